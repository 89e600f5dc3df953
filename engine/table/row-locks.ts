// Record locks for row operations. A transaction holds an exclusive lock on every record that it has written without
// any lock structure; whoever asks for a lock on that record first makes it explicit.
import { find, keyOf, type Position } from '../btree/search';
import type { Index, Table } from '../dictionary/table';
import { read48 } from '../format/bytes';
import { isUserRecord, maxTrxIdOf } from '../format/index-page';
import { RecordFields } from '../format/record';
import { heapNoOf, isDeleteMarked, nextRecord } from '../format/record-header';
import type { LockReason, LockSpan, RecordLockMode } from '../lock/lock';
import type { RecordRequest } from '../lock/lock-queues';
import { Grant } from '../lock/lock-system';
import type { Transaction } from '../trx/transaction';
import type { RowServices } from './row-services';
import {
  entryOf,
  isDeleted,
  previousVersion,
  readVersion,
  rowKeyOf,
  type RowVersion,
  sameEntryBytes,
  stampOf,
} from './row-version';

const located = new RecordFields();

function requestFor(
  owner: Transaction,
  index: Index,
  { frame, record }: Position,
  mode: RecordLockMode,
  span: LockSpan,
  reason: LockReason,
): RecordRequest {
  return { owner, index, frame, heapNo: heapNoOf(frame.bytes, record, index.layout.compact), mode, span, reason };
}

export function trxIdAt(table: Table, { frame, record }: Position): number {
  return read48(frame.bytes, located.parse(frame.bytes, record, table.clustered.layout, table.trxIdPosition).last);
}

/** A secondary record names no transaction: its row's writer holds it if an earlier version had it otherwise. */
function writerOfEntry(
  { pages, transactions }: RowServices,
  index: Index,
  { frame, record }: Position,
): Transaction | undefined {
  if (maxTrxIdOf(frame.bytes) < transactions.oldestWriterId) return undefined;
  const { table } = index;
  const entry = keyOf(index, frame.bytes, record);
  const marked = isDeleteMarked(frame.bytes, record, index.layout.compact);
  const row = find(pages.pool, table.clustered, rowKeyOf(index, entry));
  const writer = row ? transactions.writers.get(trxIdAt(table, row)) : undefined;
  if (!row || !writer) return undefined;

  let version: RowVersion | null = readVersion(table, row.frame.bytes, row.record);
  while ((version = previousVersion(transactions, table, version))) {
    const own = isDeleted(version) ? null : entryOf(pages.pool, index, version);
    const wasLive = own !== null && index.order.compareKeys(own, entry, entry.length) === 0;
    if (wasLive === marked || (wasLive && !sameEntryBytes(own, entry))) return writer;
    if (stampOf(table, version).trxId !== writer.id) return undefined;
  }
  return marked ? undefined : writer;
}

function writerOf(services: RowServices, index: Index, position: Position): Transaction | undefined {
  if (index.clustered) return services.transactions.writers.get(trxIdAt(index.table, position));
  position.frame.pins++;
  try {
    return writerOfEntry(services, index, position);
  } finally {
    position.frame.pins--;
  }
}

export function makeLockExplicit({ locks }: RowServices, writer: Transaction, index: Index, position: Position): void {
  if (!index.space.temporary) locks.makeExplicit(requestFor(writer, index, position, 'X', 'record', 'written'));
}

/** Only its own connection sees a temporary table, so that is never locked. */
export function lockTable(services: RowServices, trx: Transaction, table: Table, mode: 'IS' | 'IX'): Grant {
  if (mode === 'IX') services.transactions.makeWriter(trx);
  return table.space.temporary ? Grant.Held : services.locks.lockTable(trx, table, mode);
}

export function lockToRead(
  services: RowServices,
  trx: Transaction,
  index: Index,
  position: Position,
  mode: RecordLockMode,
  span: LockSpan,
  reason: LockReason,
): Grant {
  if (index.space.temporary) return Grant.Held;
  const writer = isUserRecord(position.record) ? writerOf(services, index, position) : undefined;
  if (writer) makeLockExplicit(services, writer, index, position);
  return services.locks.lockRecord(requestFor(trx, index, position, mode, span, reason));
}

/** For a record whose row the transaction has locked already, so that nobody else can hold it implicitly. */
export function mayChange({ locks }: RowServices, trx: Transaction, index: Index, position: Position): boolean {
  return locks.lockRecord(requestFor(trx, index, position, 'X', 'record', 'change'), true) !== Grant.Wait;
}

export function mayInsertAfter(
  { locks }: RowServices,
  trx: Transaction,
  index: Index,
  { frame, record }: Position,
): boolean {
  if (locks.queues.onPage(index, frame.pageNo).length === 0) return true;
  const next = { frame, record: nextRecord(frame.bytes, record, index.layout.compact) };
  return locks.lockRecord(requestFor(trx, index, next, 'X', 'insert-intention', 'insert'), true) !== Grant.Wait;
}
