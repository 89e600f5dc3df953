// Carrying out a buffered change on the leaf that it was meant for.
import type { Frame } from '../../buffer/frame';
import { invariant } from '../../common/errors';
import { type IndexLayout, layOutIndex } from '../../dictionary/index-layout';
import { KeyOrder } from '../../dictionary/key-order';
import { TableFlag } from '../../dictionary/table-definition';
import type { BufferedChange } from '../../format/change-buffer-record';
import { isUserRecord, recordCountOf } from '../../format/index-page';
import { encodeRecord, RecordFields, tupleOf } from '../../format/record';
import { isDeleteMarked } from '../../format/record-header';
import { IndexChanges } from '../../mtr/index-changes';
import type { MiniTransaction } from '../../mtr/mini-transaction';
import { searchPage, Stop } from '../search';

export interface BufferedIndex {
  layout: IndexLayout;
  order: KeyOrder;
}

/** The index as the change itself describes it. */
export function indexOfChange({ types, compact }: BufferedChange): BufferedIndex {
  const columns = types.map((type) => ({ name: '', ...type }));
  const fields = columns.map((_, column) => ({ column, prefixLength: 0 }));
  const table = {
    flags: compact ? TableFlag.COMPACT : 0,
    columns,
    indexes: [{ clustered: true, unique: true, fields: [] }],
  };
  const layout = layOutIndex(table, { clustered: false, unique: false, fields });
  return { layout, order: new KeyOrder(layout) };
}

export function applyBufferedChange(
  mtr: MiniTransaction,
  frame: Frame,
  index: BufferedIndex,
  { operation, entry }: BufferedChange,
): void {
  const { layout } = index;
  const page = frame.bytes;
  const changes = new IndexChanges(mtr, layout);
  const locate = (): number => searchPage(index, page, entry, Stop.AtOrBelow);
  const record = locate();
  const exists = isUserRecord(record) && index.order.compare(entry, entry.length, page, record) === 0;

  if (operation === 'delete-mark') {
    if (exists) changes.setDeleteMark(frame, record, true, null);
  } else if (operation === 'purge') {
    if (exists && isDeleteMarked(page, record, layout.compact) && recordCountOf(page) > 1)
      changes.delete(frame, record);
  } else if (exists && new RecordFields().parse(page, record, layout).equals(entry)) {
    changes.setDeleteMark(frame, record, false, null);
  } else {
    const image = encodeRecord(layout, tupleOf(entry));
    if (changes.insert(frame, exists ? changes.delete(frame, record) : record, image) !== 0) return;
    changes.reorganize(frame);
    invariant(changes.insert(frame, locate(), image) !== 0, 'a buffered insert fits its page');
  }
}
