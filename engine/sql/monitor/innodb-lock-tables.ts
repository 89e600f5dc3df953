// The views of transactions and lock waits that MySQL 5.7 has in information_schema.
import type { RecordLock } from '../../lock/lock';
import type { Transaction, TransactionState } from '../../trx/transaction';
import type { SystemTable } from '../context';
import type { SessionContext } from '../session/session-context';
import {
  entriesOf,
  keyText,
  type LockEntry,
  lockedRowCount,
  lockId,
  lockWaits,
  qualifiedName,
  shownId,
} from './lock-text';
import { MOMENT, momentOf, type MonitorColumn, monitorTable, NAME, NUMBER, TEXT } from './monitor-table';

const LONGEST_QUERY = 1024;
const STATE_WORDS: Partial<Record<TransactionState, string>> = {
  failed: 'ROLLING BACK',
  'partly-committed': 'COMMITTING',
};

const transactionTable = monitorTable<Transaction>(({ storage }) => [...storage.transactions.open].reverse(), {
  trx_id: [NAME, (trx) => `${shownId(trx)}`],
  trx_state: [NAME, (trx) => (trx.waitingFor ? 'LOCK WAIT' : (STATE_WORDS[trx.state] ?? 'RUNNING'))],
  trx_started: [MOMENT, (trx, context) => momentOf(trx.startedAt, context)],
  trx_requested_lock_id: [NAME, ({ waitingFor }, context) => waitingFor && lockId(entriesOf(waitingFor, context)[0])],
  trx_wait_started: [MOMENT, ({ wait }, context) => wait && momentOf(wait.since, context)],
  trx_weight: [NUMBER, (trx) => trx.weight],
  trx_mysql_thread_id: [NUMBER, (trx) => trx.client],
  trx_query: [TEXT, (trx) => trx.statement?.slice(0, LONGEST_QUERY)],
  trx_operation_state: [NAME, () => null],
  trx_tables_in_use: [NUMBER, () => null],
  trx_tables_locked: [NUMBER, (trx) => new Set(trx.tableLocks.map(({ table }) => table)).size],
  trx_lock_structs: [NUMBER, (trx) => trx.locks.length],
  trx_lock_memory_bytes: [NUMBER, () => null],
  trx_rows_locked: [NUMBER, lockedRowCount],
  trx_rows_modified: [NUMBER, (trx) => trx.undoNo],
  trx_concurrency_tickets: [NUMBER, () => 0],
  trx_isolation_level: [NAME, (trx) => trx.isolation.replace('-', ' ')],
  trx_unique_checks: [NUMBER, () => 1],
  trx_foreign_key_checks: [NUMBER, (trx) => Number(trx.foreignKeyChecks)],
  trx_last_foreign_key_error: [TEXT, () => null],
  trx_adaptive_hash_latched: [NUMBER, () => 0],
  trx_adaptive_hash_timeout: [NUMBER, () => 0],
  trx_is_read_only: [NUMBER, (trx) => Number(trx.readOnly)],
  trx_autocommit_non_locking: [NUMBER, (trx) => Number(trx.autocommit && trx.locks.length === 0)],
});

/** This view lists only the locks that wait or are waited for. */
function contestedLocks(context: SessionContext): Iterable<LockEntry> {
  const entries = lockWaits(context).flatMap(({ requested, blocking }) => [requested, blocking]);
  return new Map(entries.map((entry) => [`${lockId(entry)} ${modeText(entry)}`, entry])).values();
}

function modeText({ lock, record }: LockEntry): string {
  const onGap =
    lock.kind === 'record' && record!.key !== null && (lock.span === 'gap' || lock.span === 'insert-intention');
  return onGap ? `${lock.mode},GAP` : lock.mode;
}

const ofRecordLock =
  (read: (lock: RecordLock) => string | number): MonitorColumn<LockEntry>[1] =>
  ({ lock }) =>
    lock.kind === 'record' ? read(lock) : null;

const lockTable = monitorTable(contestedLocks, {
  lock_id: [NAME, lockId],
  lock_trx_id: [NAME, ({ lock }) => `${shownId(lock.owner)}`],
  lock_mode: [NAME, modeText],
  lock_type: [NAME, ({ lock }) => lock.kind.toUpperCase()],
  lock_table: [TEXT, ({ lock }, { catalog }) => qualifiedName(lock.table, catalog)],
  lock_index: [NAME, ofRecordLock(({ index }) => index.name)],
  lock_space: [NUMBER, ofRecordLock(({ index }) => index.space.id)],
  lock_page: [NUMBER, ofRecordLock(({ pageNo }) => pageNo)],
  lock_rec: [NUMBER, ({ record }) => record?.heapNo],
  lock_data: [
    TEXT,
    ({ lock, record }, context) =>
      lock.kind === 'record'
        ? keyText(lock.index, record!.key?.slice(0, lock.index.layout.uniqueFieldCount) ?? null, context)
        : null,
  ],
});

const waitTable = monitorTable(lockWaits, {
  requesting_trx_id: [NAME, ({ requested }) => `${shownId(requested.lock.owner)}`],
  requested_lock_id: [NAME, ({ requested }) => lockId(requested)],
  blocking_trx_id: [NAME, ({ blocking }) => `${shownId(blocking.lock.owner)}`],
  blocking_lock_id: [NAME, ({ blocking }) => lockId(blocking)],
});

export const INNODB_LOCK_TABLES: Record<string, SystemTable> = {
  INNODB_TRX: transactionTable,
  INNODB_LOCKS: lockTable,
  INNODB_LOCK_WAITS: waitTable,
};
