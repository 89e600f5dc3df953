// Undoing a transaction's changes, newest first. Each step may be repeated after a crash: it acts only while the row
// still points to the undo record, and changes the clustered record last.
import { cutToFit, PAGES_PER_STEP } from '../btree/overflow';
import { find, isAtKey, seek, Stop } from '../btree/search';
import { invariant } from '../common/errors';
import type { Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import type { Field } from '../format/record';
import { type RollPointer, sameRollPointer } from '../format/system-columns';
import { decodeUndoHeader, type UndoRecord, UndoType } from '../format/undo-record';
import type { Transaction } from '../trx/transaction';
import type { UndoLog } from '../trx/undo-log';
import {
  findRow,
  overwriteRow,
  releaseOverflow,
  removeRow,
  setOverflowOwnership,
  storeOverflow,
} from './clustered-records';
import { makeLockExplicit } from './row-locks';
import type { RowServices } from './row-services';
import {
  entryOf,
  isDeleted,
  readVersion,
  type RowVersion,
  sameEntryBytes,
  someVersionHas,
  stampOf,
  undone,
} from './row-version';
import { markEntry, putEntry, removeEntry } from './secondary-writes';
import { WRITE_WORK } from './time-slice';

function newestLog(trx: Transaction, savepoint: number): UndoLog | undefined {
  let newest: UndoLog | undefined;
  for (const log of trx.undoLogs) {
    if (log.top && log.top.undoNo >= (newest?.top?.undoNo ?? savepoint)) newest = log;
  }
  return newest;
}

/** Undoes the changes from a savepoint on. If the transaction goes on afterwards, the rollback is `partial`. */
export function* undoChanges(services: RowServices, trx: Transaction, savepoint: number, partial: boolean): Steps {
  const { pages } = services;
  for (let log; (log = newestLog(trx, savepoint))?.top;) {
    const { top, segment } = log;
    const table = services.tableById(
      decodeUndoHeader(pages.pool.get(segment.space, top.pageNo).bytes, top.offset).tableId,
    );
    while (table && !undoChange(services, trx, table, top, partial)) yield pages.pause();
    log.removeTop();
    trx.undoNo = top.undoNo;
    pages.env.reach?.('during-rollback');
    if (services.slice.isOver(WRITE_WORK)) yield pages.pause();
  }
}

/** False if a long value is not yet all freed. The step is then repeated, as it would be after a crash. */
function undoChange(
  services: RowServices,
  trx: Transaction,
  table: Table,
  pointer: RollPointer,
  partial: boolean,
): boolean {
  const undo = services.transactions.readUndo(table, pointer);
  const position = find(services.pages.pool, table.clustered, undo.key);
  const row = position && readVersion(table, position.frame.bytes, position.record);
  if (!position || !row || !sameRollPointer(stampOf(table, row).rollPointer, pointer)) return true;
  table.changeCount++;
  // The transaction goes on, and keeps the lock that it held by having written the record.
  const keepsLocks = partial && trx.locksGaps;
  if (undo.type === UndoType.INSERT_REC) return undoInsert(services, trx, table, undo.key, row, keepsLocks);
  if (keepsLocks) makeLockExplicit(services, trx, table.clustered, position);
  return undoUpdate(services, trx, table, undo, row);
}

/** A lock that is kept passes to the gap that its record leaves. */
function undoInsert(
  services: RowServices,
  trx: Transaction,
  table: Table,
  key: Field[],
  row: RowVersion,
  keepsLocks: boolean,
): boolean {
  const { pool } = services.pages;
  for (const index of table.secondaryIndexes) {
    const entry = entryOf(pool, index, row);
    const position = entry && find(pool, index, entry);
    if (!position) continue;
    if (keepsLocks) makeLockExplicit(services, trx, index, position);
    removeEntry(services, index, position);
  }
  if (!releaseOverflow(services, table, key, row.external, true, PAGES_PER_STEP)) return false;
  const position = findRow(services, table, key);
  if (keepsLocks) makeLockExplicit(services, trx, table.clustered, position);
  removeRow(services, table, position);
  return true;
}

function undoUpdate(services: RowServices, trx: Transaction, table: Table, undo: UndoRecord, row: RowVersion): boolean {
  const { key, changed } = undo;
  const previous = undone(table, row, undo);
  if (undo.hasIndexedColumns)
    for (const index of table.secondaryIndexes) restoreEntry(services, trx, index, row, previous);

  const replaced = changed.map(({ position }) => position).filter((position) => row.external.includes(position));
  if (!releaseOverflow(services, table, key, replaced, true, PAGES_PER_STEP)) return false;
  // Before the record stops pointing to this undo, which is the last moment at which a repeat would do it.
  if (undo.type === UndoType.DEL_MARK_REC) setOverflowOwnership(services, table, key, row.external, true);
  const overflow = cutToFit(table.clustered, previous);
  invariant(overflow, 'an old version of a row fits its page');
  const position = findRow(services, table, key);
  const changes =
    overflow.length === 0 ? changed : [...changed, ...overflow.map((cut) => ({ position: cut.position, value: null }))];
  services.trees.edit(table.clustered, position.frame, (edit) => overwriteRow(edit, position, previous, changes));
  // These values come out of a record, so they are too short to leave steps.
  storeOverflow(services, table, key, overflow);

  // Purge passes over a deleted row that has been reused, and will not come back for it.
  if (isDeleted(previous) && services.transactions.purgeView.sees(stampOf(table, previous).trxId)) {
    releaseOverflow(services, table, key, previous.external, false);
    removeRow(services, table, findRow(services, table, key));
  }
  return true;
}

function restoreEntry(
  services: RowServices,
  trx: Transaction,
  index: Index,
  row: RowVersion,
  previous: RowVersion,
): void {
  const { pool } = services.pages;
  const added = isDeleted(row) ? null : entryOf(pool, index, row);
  const restored = isDeleted(previous) ? null : entryOf(pool, index, previous);
  if (added && restored && sameEntryBytes(added, restored)) return;
  if (added) {
    const stillRead = someVersionHas(pool, services.transactions, index, previous, added);
    const position = seek(pool, index, added, Stop.AtOrBelow);
    if (isAtKey(index, position, added)) {
      if (stillRead) markEntry(services, trx, index, position);
      else removeEntry(services, index, position);
    }
  }
  if (restored) putEntry(services, trx, index, seek(pool, index, restored, Stop.AtOrBelow), restored);
}
