// The searches that enforce a foreign key. They lock what they find, or the gap where they find nothing.
import { find, isAtKey, type Position, seek, Stop } from '../btree/search';
import { TreeCursor } from '../btree/tree-cursor';
import type { ForeignKey, Index } from '../dictionary/table';
import { isInfimum, isSupremum } from '../format/index-page';
import type { Field } from '../format/record';
import type { LockSpan } from '../lock/lock';
import { Grant } from '../lock/lock-system';
import type { Transaction } from '../trx/transaction';
import { charWidths } from '../values/stored-order';
import { MType, PrType } from '../values/stored-type';
import { noReferencedRow, rowIsReferenced } from './errors';
import { lockTable, lockToRead } from './row-locks';
import type { RowServices } from './row-services';
import { rowKeyOf } from './row-version';
import { isMarked } from './secondary-writes';

export interface ColumnChange {
  column: number;
  value: Field;
}

/** The next live entry with a key, after the given one; its key fields, or null if there is none. */
function findLive(
  services: RowServices,
  trx: Transaction,
  index: Index,
  key: Field[],
  after: Field[] | null,
): Field[] | null | 'wait' {
  if (lockTable(services, trx, index.table, 'IS') === Grant.Wait) return 'wait';
  const { pool } = services.pages;
  const cursor = new TreeCursor(pool, index);
  const mustWait = (span: LockSpan): boolean =>
    lockToRead(services, trx, index, cursor, 'S', span, 'foreign-key-check') === Grant.Wait;
  try {
    cursor.moveTo(after ? seek(pool, index, after, Stop.AtOrBelow) : seek(pool, index, key, Stop.Below));
    while (cursor.next()) {
      if (isInfimum(cursor.record)) continue;
      if (!isAtKey(index, cursor, key)) {
        if (trx.locksGaps) mustWait('gap');
        if (isSupremum(cursor.record)) continue;
        break;
      }
      const marked = isMarked(index, cursor);
      if (mustWait(marked && trx.locksGaps ? 'next-key' : 'record')) return 'wait';
      if (!marked) return cursor.key();
    }
    return null;
  } finally {
    cursor.close();
  }
}

/** Checks that the rows to which a new entry refers exist. False if a lock must be waited for. */
export function tryFindParents(
  services: RowServices,
  trx: Transaction,
  index: Index,
  entry: Field[],
  cascading: ForeignKey | null,
): boolean {
  for (const constraint of index.table.foreignKeys) {
    // While a change cascades, the parent's new key is not in its index yet.
    if (constraint.child !== index || constraint === cascading) continue;
    const key = entry.slice(0, constraint.fieldCount);
    if (key.includes(null)) continue;
    const parent = constraint.parent && findLive(services, trx, constraint.parent, key, null);
    if (parent === 'wait') return false;
    if (parent === null) throw noReferencedRow(constraint);
  }
  return true;
}

export function findChild(
  services: RowServices,
  trx: Transaction,
  { child }: ForeignKey,
  key: Field[],
  after: Field[] | null,
): Field[] | null | 'wait' {
  return findLive(services, trx, child, key, after);
}

/** Locks the row of a child entry for a cascade; null if it is already being deleted. */
export function lockChildRow(
  services: RowServices,
  trx: Transaction,
  { child }: ForeignKey,
  entry: Field[],
): Position | null | 'wait' {
  const { clustered } = child.table;
  if (lockTable(services, trx, child.table, 'IX') === Grant.Wait) return 'wait';
  const row = find(services.pages.pool, clustered, child.clustered ? entry : rowKeyOf(child, entry));
  if (!row) return null;
  if (lockToRead(services, trx, clustered, row, 'X', 'record', 'cascade') === Grant.Wait) return 'wait';
  return isMarked(clustered, row) ? null : row;
}

/** Sets a child's columns to the parent's new key, or to NULL. A value that the child cannot hold forbids the change. */
export function cascadedChanges(constraint: ForeignKey, parentEntry: Field[] | null): ColumnChange[] {
  return constraint.child.layout.fields
    .slice(0, constraint.fieldCount)
    .map(({ column, definition, fixedLength }, field) => {
      const value = parentEntry?.[field] ?? null;
      if (value === null ? definition.prtype & PrType.NotNull : value.length > definition.length)
        throw rowIsReferenced(constraint);
      const padded =
        fixedLength || (definition.mtype === MType.Mysql ? definition.length / charWidths(definition.prtype).max : 0);
      if (value === null || value.length >= padded) return { column, value };
      if (definition.mtype === MType.FixedBinary) throw rowIsReferenced(constraint);
      return { column, value: Buffer.concat([value, Buffer.alloc(padded - value.length, ' ')]) };
    });
}
