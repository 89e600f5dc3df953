// MySQL 8's views of all locks. THREAD_ID is the connection's id, and LOCK_REASON is our addition.
import type { LockSpan } from '../../lock/lock';
import type { SystemTable } from '../context';
import { LOCK_DURATIONS, type LockDuration, type MetadataLock, type MetadataMode } from '../session/metadata-locks';
import type { SessionContext } from '../session/session-context';
import { entriesOf, keyText, type LockEntry, lockId, lockWaits, namesOf, shownId } from './lock-text';
import { type MonitorColumn, monitorTable, NAME, NUMBER, TEXT } from './monitor-table';

const SPAN_SUFFIXES: Record<LockSpan, string> = {
  'next-key': '',
  gap: ',GAP',
  record: ',REC_NOT_GAP',
  'insert-intention': ',GAP,INSERT_INTENTION',
};

function modeText({ lock, record }: LockEntry): string {
  if (lock.kind === 'table') return lock.mode;
  const suffix = SPAN_SUFFIXES[lock.span];
  return lock.mode + (record!.key === null ? suffix.replace(',GAP', '') : suffix);
}

/** One transaction may hold several locks on one record, and each needs an id of its own. */
const uniqueId = (entry: LockEntry): string => `${lockId(entry)}:${modeText(entry)}`;

/** It walks the live lists, so a lock released while the query pauses is not listed afterwards. */
function* allLocks(context: SessionContext): Iterable<LockEntry> {
  for (const trx of [...context.storage.transactions.open].reverse()) {
    for (const lock of trx.locks) yield* entriesOf(lock, context);
  }
}

const dataLocks = monitorTable(allLocks, {
  ENGINE: [NAME, () => 'INNODB'],
  ENGINE_LOCK_ID: [NAME, uniqueId],
  ENGINE_TRANSACTION_ID: [NUMBER, ({ lock }) => shownId(lock.owner)],
  THREAD_ID: [NUMBER, ({ lock }) => lock.owner.client],
  EVENT_ID: [NUMBER, () => null],
  OBJECT_SCHEMA: [NAME, ({ lock }, { catalog }) => namesOf(lock.table, catalog).database],
  OBJECT_NAME: [NAME, ({ lock }, { catalog }) => namesOf(lock.table, catalog).name],
  PARTITION_NAME: [NAME, () => null],
  SUBPARTITION_NAME: [NAME, () => null],
  INDEX_NAME: [NAME, ({ lock }) => (lock.kind === 'record' ? lock.index.name : null)],
  OBJECT_INSTANCE_BEGIN: [NUMBER, () => null],
  LOCK_TYPE: [NAME, ({ lock }) => lock.kind.toUpperCase()],
  LOCK_MODE: [NAME, modeText],
  LOCK_STATUS: [NAME, ({ lock }) => (lock.waiting ? 'WAITING' : 'GRANTED')],
  LOCK_DATA: [
    TEXT,
    ({ lock, record }, context) => (lock.kind === 'record' ? keyText(lock.index, record!.key, context) : null),
  ],
  LOCK_REASON: [NAME, ({ lock, record }) => (lock.kind === 'table' ? lock.reason : record!.reason)],
});

type Wait = ReturnType<typeof lockWaits>[number];

function sideOfWait(prefix: string, side: keyof Wait): Record<string, MonitorColumn<Wait>> {
  return {
    [`${prefix}_ENGINE_LOCK_ID`]: [NAME, (wait) => uniqueId(wait[side])],
    [`${prefix}_ENGINE_TRANSACTION_ID`]: [NUMBER, (wait) => shownId(wait[side].lock.owner)],
    [`${prefix}_THREAD_ID`]: [NUMBER, (wait) => wait[side].lock.owner.client],
    [`${prefix}_EVENT_ID`]: [NUMBER, () => null],
    [`${prefix}_OBJECT_INSTANCE_BEGIN`]: [NUMBER, () => null],
  };
}

const dataLockWaits = monitorTable(lockWaits, {
  ENGINE: [NAME, () => 'INNODB'],
  ...sideOfWait('REQUESTING', 'requested'),
  ...sideOfWait('BLOCKING', 'blocking'),
});

const METADATA_MODES: Record<MetadataMode, [ofTable: string, ofScope: string]> = {
  read: ['SHARED_READ', 'SHARED'],
  write: ['SHARED_WRITE', 'INTENTION_EXCLUSIVE'],
  'no-write': ['SHARED_READ_ONLY', 'SHARED'],
  exclusive: ['EXCLUSIVE', 'EXCLUSIVE'],
};

interface MetadataEntry {
  lock: MetadataLock;
  duration: LockDuration;
  status: string;
  connectionId: number;
}

function metadataEntries({ server }: SessionContext): MetadataEntry[] {
  return [...server.sessions.values()].flatMap(({ context }) => {
    const { held, wait, connectionId } = context.tables.owner;
    const granted = LOCK_DURATIONS.flatMap((duration) =>
      held[duration].map((lock) => ({ lock, duration, status: 'GRANTED', connectionId })),
    );
    return wait ? [...granted, { lock: wait.lock, duration: wait.duration, status: 'PENDING', connectionId }] : granted;
  });
}

const metadataLocks = monitorTable(metadataEntries, {
  OBJECT_TYPE: [NAME, ({ lock }) => (lock.object === 'user' ? 'USER LEVEL LOCK' : lock.object.toUpperCase())],
  OBJECT_SCHEMA: [NAME, ({ lock }) => lock.database || null],
  OBJECT_NAME: [NAME, ({ lock }) => lock.name || null],
  LOCK_TYPE: [NAME, ({ lock }) => METADATA_MODES[lock.mode][lock.object === 'table' ? 0 : 1]],
  LOCK_DURATION: [NAME, ({ duration }) => duration.toUpperCase()],
  LOCK_STATUS: [NAME, ({ status }) => status],
  OWNER_THREAD_ID: [NUMBER, ({ connectionId }) => connectionId],
});

export const PERFORMANCE_LOCK_TABLES: Record<string, SystemTable> = {
  data_locks: dataLocks,
  data_lock_waits: dataLockWaits,
  metadata_locks: metadataLocks,
};
