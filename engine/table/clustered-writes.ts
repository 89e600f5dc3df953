// A transaction's changes to clustered records: the undo record first, then the change that points to it.
import { cutToFit } from '../btree/overflow';
import { isAtKey, type Position } from '../btree/search';
import type { Table } from '../dictionary/table';
import type { Field, Tuple } from '../format/record';
import { isDeleteMarked } from '../format/record-header';
import type { VersionStamp } from '../format/system-columns';
import { type UndoField, UndoType } from '../format/undo-record';
import { Grant } from '../lock/lock-system';
import type { FieldChange } from '../page/record-changes';
import type { Transaction } from '../trx/transaction';
import { insertLeafRecord, overwriteRow, storeOverflow } from './clustered-records';
import { DuplicateKeyError, rowTooBig } from './errors';
import { lockToRead, mayChange, mayInsertAfter } from './row-locks';
import type { RowServices } from './row-services';
import {
  indexedPrefix,
  isDeleted,
  keyOfVersion,
  readVersion,
  type RowVersion,
  sameValue,
  setStamp,
  stampFields,
  stampOf,
} from './row-version';

const NO_FIELDS: UndoField[] = [];
/** A new stamp goes into its page at once, so all can share these. */
const NEW_STAMP = stampFields();

function oldValue({ pages }: RowServices, table: Table, old: RowVersion, position: number): UndoField {
  const field: UndoField = { position, value: old.fields[position], external: old.external.includes(position) };
  // Purge builds index entries from undo alone. A deleted row's pages may be gone, and so are its entries.
  if (field.external && table.atomicOverflow && table.indexedLengths[position] > 0 && !isDeleted(old)) {
    field.prefix = indexedPrefix(pages.pool, table, old, position);
  }
  return field;
}

/** `changes` is null for a delete mark. */
function logOldVersion(
  services: RowServices,
  trx: Transaction,
  table: Table,
  old: RowVersion,
  changes: readonly FieldChange[] | null,
  hasIndexedColumns: boolean,
): VersionStamp {
  const changed = changes?.map(({ position }) => oldValue(services, table, old, position)) ?? NO_FIELDS;
  const rollPointer = services.transactions.writeUndo(trx, table.space, {
    type: changes === null ? UndoType.DEL_MARK_REC : isDeleted(old) ? UndoType.UPD_DEL_REC : UndoType.UPD_EXIST_REC,
    undoNo: trx.undoNo,
    tableId: table.id,
    replacesOverflow: changed.some((field) => field.external),
    hasIndexedColumns,
    key: keyOfVersion(table, old),
    infoBits: old.infoBits,
    previous: stampOf(table, old),
    changed,
    indexed: hasIndexedColumns
      ? table.indexedPositions.map((position) => oldValue(services, table, old, position))
      : NO_FIELDS,
  });
  return { trxId: trx.id, rollPointer };
}

function logInsert({ transactions }: RowServices, trx: Transaction, table: Table, key: Field[]): VersionStamp {
  const rollPointer = transactions.writeUndo(trx, table.space, {
    type: UndoType.INSERT_REC,
    undoNo: trx.undoNo,
    tableId: table.id,
    replacesOverflow: false,
    hasIndexedColumns: false,
    key,
    infoBits: 0,
    previous: null,
    changed: NO_FIELDS,
    indexed: NO_FIELDS,
  });
  return { trxId: trx.id, rollPointer };
}

/** The fields of a live record with a row's values; they are shortened to pointers where the record would not fit. */
function storedFormOf(row: Tuple): Tuple {
  return { fields: row.fields.slice(), external: row.external, infoBits: 0 };
}

function differences(table: Table, old: Tuple, next: Tuple): FieldChange[] {
  const changes: FieldChange[] = [];
  for (let position = 0; position < next.fields.length; position++) {
    const value = next.fields[position];
    if (value === old.fields[position] || position === table.trxIdPosition || position === table.trxIdPosition + 1)
      continue;
    const external = old.external.includes(position) || next.external.includes(position);
    if (external || !sameValue(value, old.fields[position])) changes.push({ position, value });
  }
  return changes;
}

/** Gives a locked record, live or delete-marked, the values of `row`. */
export function updateRecord(
  services: RowServices,
  trx: Transaction,
  table: Table,
  position: Position,
  old: RowVersion,
  row: Tuple,
  changesIndexes: boolean,
): void {
  const next = storedFormOf(row);
  const overflow = cutToFit(table.clustered, next);
  if (!overflow) throw rowTooBig(table.clustered);
  // An unchanged value that is pushed out counts as changed, so undo has it if a crash comes before its pages.
  const changes = differences(table, old, next);
  services.trees.edit(table.clustered, position.frame, (edit) => {
    setStamp(table, next, logOldVersion(services, trx, table, old, changes, changesIndexes), NEW_STAMP);
    overwriteRow(edit, position, next, changes);
  });
  if (overflow.length > 0) trx.overflowLeft = storeOverflow(services, table, keyOfVersion(table, next), overflow);
}

export function markRecordDeleted(
  services: RowServices,
  trx: Transaction,
  table: Table,
  { frame, record }: Position,
  old: RowVersion,
): void {
  services.trees.edit(table.clustered, frame, (edit) =>
    edit.changes.setDeleteMark(frame, record, true, logOldVersion(services, trx, table, old, null, true)),
  );
}

/** False if a lock must be waited for; nothing has changed then. */
export function tryInsertRecord(services: RowServices, trx: Transaction, table: Table, row: Tuple): boolean {
  const index = table.clustered;
  const key = keyOfVersion(table, row);
  const position = services.trees.seekToInsert(index, key);
  const { frame, record } = position;
  if (isAtKey(index, position, key)) {
    if (
      lockToRead(services, trx, index, position, trx.replacesDuplicates ? 'X' : 'S', 'record', 'duplicate-check') ===
      Grant.Wait
    )
      return false;
    if (!isDeleteMarked(frame.bytes, record, index.layout.compact)) throw new DuplicateKeyError(index, key);
    if (!mayChange(services, trx, index, position)) return false;
    updateRecord(services, trx, table, position, readVersion(table, frame.bytes, record), row, true);
    return true;
  }

  const stored = storedFormOf(row);
  const overflow = cutToFit(index, stored);
  if (!overflow) throw rowTooBig(index);
  if (!mayInsertAfter(services, trx, index, position)) return false;
  services.trees.edit(index, frame, (edit) => {
    setStamp(table, stored, logInsert(services, trx, table, key), NEW_STAMP);
    insertLeafRecord(edit, position, stored);
  });
  if (overflow.length > 0) trx.overflowLeft = storeOverflow(services, table, key, overflow);
  return true;
}
