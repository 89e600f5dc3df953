// Filling a new secondary index from the rows of its table, which nobody else is changing.
import { insertAfter } from '../btree/insert';
import { keyOf, type Position, seekEdge } from '../btree/search';
import { TreeCursor } from '../btree/tree-cursor';
import type { TreeEdit } from '../btree/tree-edit';
import { invariant } from '../common/errors';
import { PAUSE, type Steps } from '../common/steps';
import type { Index } from '../dictionary/table';
import { copyBytes } from '../format/bytes';
import { PAGE_SIZE } from '../format/fil-page';
import { isUserRecord } from '../format/index-page';
import { encodeRecord, type Field, RecordFields, type RecordImage, tupleOf } from '../format/record';
import type { Transaction } from '../trx/transaction';
import { DuplicateKeyError } from './errors';
import { RecordSorter, type RunMerger } from './record-sorter';
import type { RowServices } from './row-services';
import { cutToField, entryOf, readVersion } from './row-version';
import { checkEntrySize, isMarked } from './secondary-writes';

const RECORDS_PER_STEP = 256;

function* sortEntries(services: RowServices, trx: Transaction, index: Index, sorter: RecordSorter): Steps {
  const { pool } = services.pages;
  const { table, layout } = index;
  const { clustered } = table;
  const positions = layout.fields.map(({ column }) => clustered.positionOfColumn[column]);
  const needed = Math.max(...positions) + 1;
  const located = new RecordFields();
  // Each entry is encoded at once, so it and its fixed-length fields are reused.
  const fields: Field[] = [];
  const buffers = layout.fields.map(({ fixedLength, prefixLength }) =>
    fixedLength > 0 && prefixLength === 0 ? Buffer.alloc(fixedLength) : null,
  );
  const image = Buffer.alloc(PAGE_SIZE);
  const cursor = new TreeCursor(pool, clustered);
  const entryAt = ({ frame, record }: Position): Field[] | null => {
    located.parse(frame.bytes, record, clustered.layout, needed);
    if (located.anyExternal) return entryOf(pool, index, readVersion(table, frame.bytes, record));
    for (let field = 0; field < positions.length; field++) {
      const position = positions[field];
      const buffer = buffers[field];
      if (!buffer || located.isNull(position)) fields[field] = cutToField(index, field, located.copy(position));
      else copyBytes(frame.bytes, located.start(position), located.end(position), (fields[field] = buffer), 0);
    }
    return fields;
  };
  try {
    cursor.moveTo(seekEdge(pool, clustered, 'first'));
    for (let more = isUserRecord(cursor.record); more; more = cursor.nextUserRecord()) {
      if (!isMarked(clustered, cursor)) {
        const entry = entryAt(cursor);
        invariant(entry, 'a live row has all its values');
        checkEntrySize(index, entry);
        sorter.add(encodeRecord(layout, tupleOf(entry), false, image));
      }
      if (services.slice.isOver(2)) yield PAUSE;
      trx.throwIfInterrupted();
      cursor.restore();
    }
  } finally {
    cursor.close();
  }
}

function duplicateOf(index: Index, { frame, record }: Position, next: RecordImage): Field[] | null {
  const count = index.layout.uniqueFieldCount;
  if (
    !index.unique ||
    !isUserRecord(record) ||
    index.order.compareRecords(frame.bytes, record, next.page, next.origin, count) !== 0
  )
    return null;
  const key = keyOf(index, next.page, next.origin).slice(0, count);
  return key.includes(null) ? null : key;
}

/** Appends records until a page splits. Returns a duplicate key, if it meets one. */
function appendSome(edit: TreeEdit, trx: Transaction, end: Position, merger: RunMerger): Field[] | null {
  for (let count = 0, record; count < RECORDS_PER_STEP && !edit.reshaped && (record = merger.current); count++) {
    const duplicate = duplicateOf(edit.index, end, record);
    if (duplicate) return duplicate;
    edit.raiseMaxTrxId(end.frame, trx.id);
    end = insertAfter(edit, end, record);
    merger.advance();
  }
  return null;
}

/** The index has an empty tree, and is not yet among its table's. It holds only the newest versions. */
export function* buildIndex(services: RowServices, trx: Transaction, index: Index): Steps {
  services.transactions.makeWriter(trx);
  index.builtBy = trx.id;
  const sorter = new RecordSorter(services, index);
  try {
    yield* sortEntries(services, trx, index, sorter);
    const merger = yield* sorter.sorted();
    while (merger.current) {
      const end = seekEdge(services.pages.pool, index, 'last');
      const duplicate = services.trees.edit(index, end.frame, (edit) => appendSome(edit, trx, end, merger));
      if (duplicate) throw new DuplicateKeyError(index, duplicate);
      if (services.slice.isOver(RECORDS_PER_STEP)) yield PAUSE;
      trx.throwIfInterrupted();
    }
  } finally {
    if (!services.pages.fuse.error) sorter.free();
  }
}
