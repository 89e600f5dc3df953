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
import { liveTable, moment } from './live-table';
import { longText, nulls, number, text } from '../metadata/schema-table';
import { UNSIGNED_BIGINT } from '../../values/column-type';

const LONGEST_QUERY = 1024;
const STATE_WORDS: Partial<Record<TransactionState, string>> = {
  failed: 'ROLLING BACK',
  'partly-committed': 'COMMITTING',
};

const transactionTable = liveTable<Transaction>(({ storage }) => [...storage.transactions.open].reverse(), {
  trx_id: text((trx) => `${shownId(trx)}`),
  trx_state: text((trx) => (trx.waitingFor ? 'LOCK WAIT' : (STATE_WORDS[trx.state] ?? 'RUNNING'))),
  trx_started: moment((trx) => trx.startedAt),
  trx_requested_lock_id: text(({ waitingFor }, context) => waitingFor && lockId(entriesOf(waitingFor, context)[0])),
  trx_wait_started: moment(({ wait }) => wait?.since),
  trx_weight: number((trx) => trx.weight),
  trx_mysql_thread_id: number((trx) => trx.client),
  trx_query: longText((trx) => trx.statement?.slice(0, LONGEST_QUERY)),
  ...nulls('trx_operation_state'),
  ...nulls('trx_tables_in_use', UNSIGNED_BIGINT),
  trx_tables_locked: number((trx) => new Set(trx.tableLocks.map(({ table }) => table)).size),
  trx_lock_structs: number((trx) => trx.locks.length),
  ...nulls('trx_lock_memory_bytes', UNSIGNED_BIGINT),
  trx_rows_locked: number(lockedRowCount),
  trx_rows_modified: number((trx) => trx.undoNo),
  trx_concurrency_tickets: number(() => 0),
  trx_isolation_level: text((trx) => trx.isolation.replace('-', ' ')),
  trx_unique_checks: number(() => 1),
  trx_foreign_key_checks: number((trx) => Number(trx.foreignKeyChecks)),
  ...nulls('trx_last_foreign_key_error'),
  trx_adaptive_hash_latched: number(() => 0),
  trx_adaptive_hash_timeout: number(() => 0),
  trx_is_read_only: number((trx) => Number(trx.readOnly)),
  trx_autocommit_non_locking: number((trx) => Number(trx.autocommit && trx.locks.length === 0)),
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
  <T>(read: (lock: RecordLock) => T) =>
  ({ lock }: LockEntry): T | null =>
    lock.kind === 'record' ? read(lock) : null;

const lockTable = liveTable(contestedLocks, {
  lock_id: text(lockId),
  lock_trx_id: text(({ lock }) => `${shownId(lock.owner)}`),
  lock_mode: text(modeText),
  lock_type: text(({ lock }) => lock.kind.toUpperCase()),
  lock_table: longText(({ lock }, { catalog }) => qualifiedName(lock.table, catalog)),
  lock_index: text(ofRecordLock(({ index }) => index.name)),
  lock_space: number(ofRecordLock(({ index }) => index.space.id)),
  lock_page: number(ofRecordLock(({ pageNo }) => pageNo)),
  lock_rec: number(({ record }) => record?.heapNo),
  lock_data: longText(({ lock, record }, context) =>
    lock.kind === 'record'
      ? keyText(lock.index, record!.key?.slice(0, lock.index.layout.uniqueFieldCount) ?? null, context)
      : null,
  ),
});

const waitTable = liveTable(lockWaits, {
  requesting_trx_id: text(({ requested }) => `${shownId(requested.lock.owner)}`),
  requested_lock_id: text(({ requested }) => lockId(requested)),
  blocking_trx_id: text(({ blocking }) => `${shownId(blocking.lock.owner)}`),
  blocking_lock_id: text(({ blocking }) => lockId(blocking)),
});

export const INNODB_LOCK_TABLES: Record<string, SystemTable> = {
  INNODB_TRX: transactionTable,
  INNODB_LOCKS: lockTable,
  INNODB_LOCK_WAITS: waitTable,
};
