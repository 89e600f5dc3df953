// A row as its clustered record holds it, the older versions that undo gives, and the index entries of each.
import { readOverflow } from '../btree/overflow';
import type { BufferPool } from '../buffer/buffer-pool';
import type { Index, Table } from '../dictionary/table';
import { read48, sameBytes, write48 } from '../format/bytes';
import { OVERFLOW_POINTER_SIZE, readOverflowPointer } from '../format/overflow';
import { type Field, NONE_EXTERNAL, RecordFields, type Tuple, tupleOf } from '../format/record';
import { InfoBit, infoBitsOf } from '../format/record-header';
import {
  readRollPointer,
  ROLL_POINTER_SIZE,
  TRX_ID_SIZE,
  type VersionStamp,
  writeRollPointer,
} from '../format/system-columns';
import type { UndoField, UndoRecord } from '../format/undo-record';
import type { TransactionSystem } from '../trx/transaction-system';
import { prefixByteLength } from '../values/stored-order';

/** No index sorts by more of a value than this. */
export const MAX_INDEXED_BYTES = 3072;

export interface RowVersion extends Tuple {
  /** The starts of external values that came from undo, whose overflow pages may be gone. */
  prefixes?: Map<number, Buffer>;
}

const located = new RecordFields();

/** With `indexedOnly`, the fields after the last that an index needs may be left out. */
export function readVersion(table: Table, page: Buffer, record: number, indexedOnly = false): RowVersion {
  const { layout } = table.clustered;
  located.parse(page, record, layout);
  const fields = located.copyFields(indexedOnly && !located.anyExternal ? table.indexedFieldCount : located.count);
  const external = located.anyExternal
    ? [...fields.keys()].filter((field) => located.isExternal(field))
    : NONE_EXTERNAL;
  return { fields, external, infoBits: infoBitsOf(page, record, layout.compact) };
}

export const isDeleted = (version: Tuple): boolean => (version.infoBits & InfoBit.DELETED) !== 0;
export const keyOfVersion = (table: Table, version: Tuple): Field[] => version.fields.slice(0, table.trxIdPosition);

export function stampOf(table: Table, { fields }: Tuple): VersionStamp {
  return {
    trxId: read48(fields[table.trxIdPosition] as Buffer, 0),
    rollPointer: readRollPointer(fields[table.trxIdPosition + 1] as Buffer, 0),
  };
}

/** Room for DB_TRX_ID and DB_ROLL_PTR. */
export const stampFields = (): Buffer[] => [Buffer.allocUnsafe(TRX_ID_SIZE), Buffer.allocUnsafe(ROLL_POINTER_SIZE)];

export function setStamp(
  table: Table,
  { fields }: Tuple,
  { trxId, rollPointer }: VersionStamp,
  into = stampFields(),
): void {
  write48((fields[table.trxIdPosition] = into[0]), 0, trxId);
  writeRollPointer((fields[table.trxIdPosition + 1] = into[1]), 0, rollPointer);
}

/** A copy with some fields replaced. */
export function withFields(version: RowVersion, changes: readonly UndoField[]): RowVersion {
  const next: RowVersion = { fields: version.fields.slice(), external: version.external, infoBits: version.infoBits };
  if (version.prefixes) next.prefixes = new Map(version.prefixes);
  for (const { position, value, external, prefix } of changes) {
    next.fields[position] = value;
    if (external !== next.external.includes(position)) {
      next.external = external ? [...next.external, position] : next.external.filter((other) => other !== position);
    }
    if (prefix) (next.prefixes ??= new Map()).set(position, prefix);
    else next.prefixes?.delete(position);
  }
  return next;
}

/** The version before the change that an update undo record describes. */
export function undone(table: Table, version: RowVersion, undo: UndoRecord): RowVersion {
  const previous = withFields(version, undo.changed);
  previous.infoBits = undo.infoBits;
  if (undo.previous) setStamp(table, previous, undo.previous);
  return previous;
}

/** Null if the row was inserted as this version, or if everybody sees this version, so that its undo may be gone. */
export function previousVersion(transactions: TransactionSystem, table: Table, version: RowVersion): RowVersion | null {
  const { trxId, rollPointer } = stampOf(table, version);
  if (rollPointer.insert || transactions.purgeView.sees(trxId)) return null;
  return undone(table, version, transactions.readUndo(table, rollPointer));
}

/** The newest version that a transaction of which `accepts` approves has written. */
export function newestVersionBy(
  transactions: TransactionSystem,
  table: Table,
  current: RowVersion,
  accepts: (trxId: number) => boolean,
): RowVersion | null {
  let version: RowVersion | null = current;
  while (version && !accepts(stampOf(table, version).trxId)) version = previousVersion(transactions, table, version);
  return version;
}

/** Enough of an external value for any index. Undefined if a crash came before its pages were written. */
export function indexedPrefix(
  pool: BufferPool,
  table: Table,
  version: RowVersion,
  position: number,
): Buffer | undefined {
  const field = version.fields[position] as Buffer;
  if (!table.atomicOverflow) return field.subarray(0, -OVERFLOW_POINTER_SIZE);
  const known = version.prefixes?.get(position);
  if (known || readOverflowPointer(field, field.length).length === 0) return known;
  return readOverflow(
    pool,
    table.space,
    field,
    Math.min(MAX_INDEXED_BYTES, table.indexedLengths[position] || Infinity),
  );
}

/** As much of a value as an index's field holds. */
export function cutToField(index: Index, field: number, value: Field): Field {
  const { prefixLength, definition } = index.layout.fields[field];
  if (value === null || prefixLength === 0) return value;
  return value.subarray(0, prefixByteLength(definition.prtype, prefixLength, value, 0, value.length));
}

/** The key that a version has in an index. Null if a value that it needs is not there. */
export function entryOf(pool: BufferPool, index: Index, version: RowVersion): Field[] | null {
  const { table, layout } = index;
  const entry = new Array<Field>(layout.keyFieldCount);
  for (let field = 0; field < entry.length; field++) {
    const position = table.clustered.positionOfColumn[layout.fields[field].column];
    const external = version.external.length > 0 && version.external.includes(position);
    const value = external ? indexedPrefix(pool, table, version, position) : version.fields[position];
    if (value === undefined) return null;
    entry[field] = cutToField(index, field, value);
  }
  return entry;
}

export function sameValue(a: Field, b: Field): boolean {
  return a === b || (a !== null && b !== null && sameBytes(a, 0, a.length, b));
}

export function sameEntryBytes(a: readonly Field[], b: readonly Field[], count = a.length): boolean {
  for (let field = 0; field < count; field++) if (!sameValue(a[field], b[field])) return false;
  return true;
}

/** Whether an entry is the one that a version has in a secondary index. */
export function hasEntry(pool: BufferPool, index: Index, version: RowVersion, entry: readonly Field[]): boolean {
  const own = isDeleted(version) ? null : entryOf(pool, index, version);
  return own !== null && index.order.compareKeys(own, entry, entry.length) === 0;
}

/** Whether a version, or an older one that somebody may still read, has the entry. */
export function someVersionHas(
  pool: BufferPool,
  transactions: TransactionSystem,
  index: Index,
  newest: RowVersion | null,
  entry: readonly Field[],
): boolean {
  for (let version = newest; version; version = previousVersion(transactions, index.table, version)) {
    if (hasEntry(pool, index, version, entry)) return true;
  }
  return false;
}

/** The clustered key that a secondary entry holds. */
export function rowKeyOf(index: Index, entry: readonly Field[]): Field[] {
  return index.rowKeyPositions.map((position, field) => cutToField(index.table.clustered, field, entry[position]));
}

/** They take the room of DB_TRX_ID and DB_ROLL_PTR until the undo record is written. */
const UNSTAMPED = stampFields();

/** A new row's clustered record, from a value for each column. */
export function unstampedRow({ clustered }: Table, values: readonly Field[], rowId: Field): RowVersion {
  const row = new Array<Field>(clustered.layout.fields.length);
  for (let field = 0; field < row.length; field++) {
    const { column } = clustered.layout.fields[field];
    if (column < values.length) row[field] = cutToField(clustered, field, values[column]);
    else row[field] = column === values.length ? rowId : UNSTAMPED[column - values.length - 1];
  }
  return tupleOf(row);
}
