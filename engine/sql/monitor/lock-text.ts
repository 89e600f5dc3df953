import type { Catalog } from '../../catalog/catalog';
import type { Index, Table } from '../../dictionary/table';
import type { Field } from '../../format/record';
import type { Lock, LockOwner } from '../../lock/lock';
import { type LockedRecord, lockedRecords } from '../../lock/lock-report';
import { type QualifiedName, qualifiedNameOf } from '../../schema/file-names';
import { quoteName } from '../../schema/quote-name';
import { codecFor } from '../../values/codec';
import { sqlLiteral } from '../../values/text';
import type { StatementContext } from '../context';

/** MySQL shows a transaction that has no id yet by a number above all real ids. */
const FIRST_PLACEHOLDER_ID = 2 ** 48;

export const shownId = ({ id, client }: Pick<LockOwner, 'id' | 'client'>): number =>
  id || FIRST_PLACEHOLDER_ID + client;

/** A table lock, or one record of a record lock. */
export interface LockEntry {
  lock: Lock;
  record: LockedRecord | undefined;
}

export function entriesOf(lock: Lock, { storage }: StatementContext): LockEntry[] {
  if (lock.kind === 'table') return [{ lock, record: undefined }];
  return lockedRecords(storage.pages.pool, lock).map((record) => ({ lock, record }));
}

/** Each waiting request with each lock in its way. */
export function lockWaits(context: StatementContext): { requested: LockEntry; blocking: LockEntry }[] {
  const { transactions, locks } = context.storage;
  return [...transactions.open].flatMap(({ waitingFor }) => {
    if (!waitingFor) return [];
    const [requested] = entriesOf(waitingFor, context);
    return locks.queues
      .blockersOf(waitingFor)
      .map((lock) => ({ requested, blocking: { lock, record: requested.record } }));
  });
}

export function lockId({ lock, record }: LockEntry): string {
  const place = lock.kind === 'table' ? [lock.table.id] : [lock.index.space.id, lock.pageNo, record!.heapNo];
  return [shownId(lock.owner), ...place].join(':');
}

export function namesOf(table: Table, catalog: Catalog): QualifiedName {
  return catalog.definitionOf(table) ?? qualifiedNameOf(table.name);
}

export function qualifiedName(table: Table, catalog: Catalog): string {
  const { database, name } = namesOf(table, catalog);
  return `${quoteName(database)}.${quoteName(name)}`;
}

/** A key as SQL literals; what has no SQL type, such as a hidden row id, in hexadecimal. */
export function keyText(index: Index, key: readonly Field[] | null, context: StatementContext): string {
  if (key === null) return 'supremum pseudo-record';
  const open = context.catalog.definitionOf(index.table);
  const literals = key.map((bytes, at) => {
    if (bytes === null) return 'NULL';
    const type = open?.schema.columns[index.layout.fields[at].column]?.type;
    if (!type) return `0x${bytes.toString('hex').toUpperCase()}`;
    return sqlLiteral(
      codecFor(type, { redundant: open.redundant, session: context }).decode(bytes, 0, bytes.length),
      type,
    );
  });
  return literals.join(', ');
}

export function lockedRowCount({ locks }: LockOwner): number {
  return locks.reduce((count, lock) => count + (lock.kind === 'record' ? lock.count : 0), 0);
}
