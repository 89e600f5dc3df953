// Changes to secondary entries. They write no undo: the row's undo record tells which entries there were.
import { maxRecordSize } from '../btree/overflow';
import { removeRecord } from '../btree/remove';
import { fitsInPlace, rewriteRecord } from '../btree/rewrite';
import { isAtKey, type Position, Stop, seek } from '../btree/search';
import { TreeCursor } from '../btree/tree-cursor';
import { CorruptionError } from '../common/errors';
import type { Index } from '../dictionary/table';
import { isInfimum, isSupremum } from '../format/index-page';
import { type Field, RecordFields, recordSize, tupleOf } from '../format/record';
import { isDeleteMarked } from '../format/record-header';
import { Grant } from '../lock/lock-system';
import type { Transaction } from '../trx/transaction';
import { insertLeafRecord } from './clustered-records';
import { DuplicateKeyError, rowTooBig } from './errors';
import { lockToRead, mayChange, mayInsertAfter } from './row-locks';
import type { RowServices } from './row-services';

const located = new RecordFields();

export const isMarked = (index: Index, { frame, record }: Position): boolean =>
  isDeleteMarked(frame.bytes, record, index.layout.compact);

export function markEntry({ trees }: RowServices, trx: Transaction, index: Index, { frame, record }: Position): void {
  trees.edit(index, frame, (edit) => {
    edit.raiseMaxTrxId(frame, trx.id);
    edit.changes.setDeleteMark(frame, record, true, null);
  });
}

export function removeEntry({ trees }: RowServices, index: Index, position: Position): void {
  trees.edit(index, position.frame, (edit) => removeRecord(edit, position));
}

/** Makes an entry live: by inserting it after the position, or by reviving the record there if that has its key. */
export function putEntry(
  { trees }: RowServices,
  trx: Transaction,
  index: Index,
  position: Position,
  entry: Field[],
): void {
  const { frame, record } = position;
  const exists = isAtKey(index, position, entry);
  trees.edit(index, frame, (edit) => {
    // Pages that a split makes take the id over from this one.
    edit.raiseMaxTrxId(frame, trx.id);
    if (!exists) return edit.raiseMaxTrxId(insertLeafRecord(edit, position, tupleOf(entry)).frame, trx.id);
    edit.noteResized(frame);
    // Keys that are equal by their collation may differ in their bytes.
    located.parse(frame.bytes, record, index.layout);
    const changes = entry
      .map((value, at) => ({ position: at, value }))
      .filter((change) => !located.holds(change.position, change.value));
    if (changes.length === 0) edit.changes.setDeleteMark(frame, record, false, null);
    else if (fitsInPlace(index.layout, position, changes)) edit.changes.updateInPlace(frame, record, 0, changes, null);
    else rewriteRecord(edit, position, tupleOf(entry));
  });
}

/**
 * Locks every entry with the new one's unique key and the record after them, if there are any, so that none can come
 * back to life. False if it must wait.
 */
function tryDuplicateCheck(services: RowServices, trx: Transaction, index: Index, key: Field[]): boolean {
  const { pool } = services.pages;
  const start = seek(pool, index, key, Stop.Below);
  const cursor = new TreeCursor(pool, index);
  try {
    cursor.moveTo(start);
    if (!cursor.nextUserRecord() || !isAtKey(index, cursor, key)) return true;
    cursor.moveTo(seek(pool, index, key, Stop.Below));
    while (cursor.next()) {
      if (isInfimum(cursor.record)) continue;
      if (
        lockToRead(services, trx, index, cursor, trx.replacesDuplicates ? 'X' : 'S', 'next-key', 'duplicate-check') ===
        Grant.Wait
      )
        return false;
      if (isSupremum(cursor.record)) continue;
      if (!isAtKey(index, cursor, key)) break;
      if (!isMarked(index, cursor)) throw new DuplicateKeyError(index, key);
    }
    return true;
  } finally {
    cursor.close();
  }
}

/** The limit on a key's length lets every entry fit an uncompressed page, but not every small compressed one. */
export function checkEntrySize(index: Index, entry: Field[]): void {
  if (index.space.compressed && recordSize(index.layout, tupleOf(entry)) > maxRecordSize(index)) throw rowTooBig(index);
}

/** False if a lock must be waited for; nothing has changed then. */
export function tryInsertEntry(services: RowServices, trx: Transaction, index: Index, entry: Field[]): boolean {
  checkEntrySize(index, entry);
  if (index.unique) {
    const key = entry.slice(0, index.layout.uniqueFieldCount);
    if (!key.includes(null) && !tryDuplicateCheck(services, trx, index, key)) return false;
  }
  const position = services.trees.changeBuffer.seekOrBuffer(index, 'insert', entry, trx.id);
  if (!position) return true;
  const allowed = isAtKey(index, position, entry) ? mayChange : mayInsertAfter;
  if (!allowed(services, trx, index, position)) return false;
  putEntry(services, trx, index, position, entry);
  return true;
}

export function tryMarkEntry(services: RowServices, trx: Transaction, index: Index, entry: Field[]): boolean {
  const position = services.trees.changeBuffer.seekOrBuffer(index, 'delete-mark', entry, trx.id);
  if (!position) return true;
  if (!isAtKey(index, position, entry))
    throw new CorruptionError(`Index ${index.name} of ${index.table.name} lacks the entry of a row`);
  if (!mayChange(services, trx, index, position)) return false;
  markEntry(services, trx, index, position);
  return true;
}
