// Giving a leaf record new content under the same key.
import { dataSizeOf, SUPREMUM_HEAP_NO } from '../format/index-page';
import { encodeRecord, RecordFields, type RecordShape, type Tuple } from '../format/record';
import type { FieldChange } from '../page/record-changes';
import { insertAfter } from './insert';
import { mergeIfUnderfull } from './remove';
import type { Position } from './search';
import type { TreeEdit } from './tree-edit';

const located = new RecordFields();

/** Whether each new value takes exactly the room of the old one, with no overflow pages involved. */
export function fitsInPlace(shape: RecordShape, { frame, record }: Position, changes: readonly FieldChange[]): boolean {
  located.parse(frame.bytes, record, shape);
  // New values go through the modification log of a compressed page; the hidden columns and info bits do not.
  if (frame.packed && changes.length > 0 && frame.packed.room() < located.size) return false;
  for (const { position, value } of changes) {
    if (located.isExternal(position) || (shape.compact && (value === null) !== located.isNull(position))) return false;
    const length = value?.length ?? (shape.compact ? 0 : shape.fields[position].fixedLength);
    if (length !== located.end(position) - located.start(position)) return false;
  }
  return true;
}

/** Deletes the record and inserts it anew. Its locks stay with it. */
export function rewriteRecord(edit: TreeEdit, { frame, record }: Position, tuple: Tuple): void {
  const sizeBefore = dataSizeOf(frame.bytes);
  const locks = edit.locks.lift(frame, [edit.heapNo(frame, record)]);
  const previous = edit.changes.delete(frame, record);
  edit.noteResized(frame);
  const inserted = insertAfter(edit, { frame, record: previous }, encodeRecord(edit.index.layout, tuple));
  const heapNo = edit.heapNo(inserted.frame, inserted.record);
  edit.locks.place(locks, inserted.frame, () => heapNo);
  if (!edit.reshaped) {
    if (dataSizeOf(frame.bytes) < sizeBefore) mergeIfUnderfull(edit, frame);
    return;
  }
  // A page boundary made while the record was away must learn of the gap locks that it carries.
  const left = inserted.record === edit.first(inserted.frame) ? edit.sibling(inserted.frame, 'left') : null;
  const guardsGap = locks.some(({ lock }) => lock.span !== 'record');
  if (left && guardsGap) edit.locks.bequeath(left, SUPREMUM_HEAP_NO, inserted.frame, heapNo);
}
