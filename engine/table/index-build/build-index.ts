// Filling a new secondary index from the rows of its table, which nobody else is changing.
import { insertAfter } from '../../btree/insert';
import { keyOf, type Position, seekEdge } from '../../btree/search';
import { TreeCursor } from '../../btree/tree-cursor';
import type { TreeEdit } from '../../btree/tree-edit';
import { PAUSE, type Steps } from '../../common/steps';
import type { Index } from '../../dictionary/table';
import { read16 } from '../../format/bytes';
import { FIL_HEADER_SIZE, FIL_TRAILER_SIZE } from '../../format/fil-page';
import { INDEX_PAGE, isUserRecord, slotCountOf, slotOffset } from '../../format/index-page';
import type { RecordImage } from '../../format/record';
import { PageFiller } from '../../page/page-filler';
import type { Transaction } from '../../trx/transaction';
import { DuplicateKeyError } from '../errors';
import type { RowServices } from '../row-services';
import { isMarked } from '../secondary-writes';
import { EntryMaker } from './entry-maker';
import { RecordSorter } from './record-sorter';
import type { RunMerger } from './run-merger';

const RECORDS_PER_STEP = 256;

/** Sorts the entries of a few rows, from the cursor's on. False at the end of the table. */
function sortSome(cursor: TreeCursor, entries: EntryMaker, sorter: RecordSorter): boolean {
  for (let count = 0; count < RECORDS_PER_STEP; count++) {
    cursor.restore();
    if (!isMarked(cursor.index, cursor)) sorter.add(entries.entryFor(cursor.frame.bytes, cursor.record));
    cursor.restore();
    if (!cursor.nextUserRecord()) return false;
  }
  return true;
}

function* sortEntries({ pages, slice }: RowServices, trx: Transaction, index: Index, sorter: RecordSorter): Steps {
  const entries = new EntryMaker(pages.pool, index);
  const cursor = new TreeCursor(pages.pool, index.table.clustered);
  try {
    cursor.moveTo(seekEdge(pages.pool, cursor.index, 'first'));
    if (!isUserRecord(cursor.record)) return;
    while (sortSome(cursor, entries, sorter)) {
      if (slice.isOver(RECORDS_PER_STEP)) yield PAUSE;
      trx.throwIfInterrupted();
    }
  } finally {
    cursor.close();
  }
}

function isDuplicate(index: Index, page: Buffer, record: number, next: RecordImage): boolean {
  const count = index.layout.uniqueFieldCount;
  return (
    index.unique &&
    isUserRecord(record) &&
    index.order.compareRecords(page, record, next.page, next.origin, count) === 0 &&
    !keyOf(index, page, record).slice(0, count).includes(null)
  );
}

/** Fills the last leaf, up to any duplicate. Its bytes are logged as they come out, which costs less than each insert. */
function fillLeaf({ index, mtr }: TreeEdit, { frame, record }: Position, merger: RunMerger): void {
  const page = frame.bytes;
  const filler = new PageFiller(page, record);
  while (merger.current && !isDuplicate(index, page, filler.last, merger.current) && filler.append(merger.current))
    merger.advance();
  if (filler.last === record) return;
  filler.finish();
  const directory = slotOffset(page, slotCountOf(page) - 1);
  mtr.logBytes(frame, FIL_HEADER_SIZE, read16(page, INDEX_PAGE.heapTop) - FIL_HEADER_SIZE);
  mtr.logBytes(frame, directory, page.length - FIL_TRAILER_SIZE - directory);
}

/** Appends at least one record and at most a leaf of them, and stops before a duplicate. */
function appendSome(edit: TreeEdit, end: Position, merger: RunMerger): void {
  // Only inserting tells whether a compressed page has room.
  for (let count = 0; count < RECORDS_PER_STEP && !edit.reshaped && merger.current; count++) {
    if (isDuplicate(edit.index, end.frame.bytes, end.record, merger.current)) return;
    end = insertAfter(edit, end, merger.current);
    merger.advance();
    if (!end.frame.packed) return fillLeaf(edit, end, merger);
  }
}

/** The index has an empty tree, and is not yet among its table's. It holds only the newest versions. */
export function* buildIndex(services: RowServices, trx: Transaction, index: Index): Steps {
  services.transactions.makeWriter(trx);
  index.builtBy = trx.id;
  const sorter = new RecordSorter(services, index);
  try {
    yield* sortEntries(services, trx, index, sorter);
    const merger = yield* sorter.sorted();
    for (let next; (next = merger.current);) {
      const end = seekEdge(services.pages.pool, index, 'last');
      if (isDuplicate(index, end.frame.bytes, end.record, next))
        throw new DuplicateKeyError(
          index,
          keyOf(index, next.page, next.origin).slice(0, index.layout.uniqueFieldCount),
        );
      services.trees.edit(index, end.frame, (edit) => {
        // The pages that a split makes take the id over from this one.
        edit.raiseMaxTrxId(end.frame, trx.id);
        appendSome(edit, end, merger);
      });
      if (services.slice.isOver(RECORDS_PER_STEP)) yield services.pages.pause();
      trx.throwIfInterrupted();
    }
  } finally {
    sorter.free();
  }
}
