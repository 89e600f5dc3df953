// MySQL 8's views of all locks. THREAD_ID is the connection's id, and LOCK_REASON is our addition.
import type { LockSpan } from '../../lock/lock';
import type { SystemTable } from '../context';
import { LOCK_DURATIONS, type LockDuration, type MetadataLock, type MetadataMode } from '../session/metadata-locks';
import type { SessionContext } from '../session/session-context';
import { entriesOf, keyText, type LockEntry, lockId, lockWaits, namesOf, shownId } from './lock-text';
import { liveTable } from './live-table';
import { type Fields, longText, nulls, number, text } from '../metadata/schema-table';
import { UNSIGNED_BIGINT } from '../../values/column-type';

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
function* allLocks(context: SessionContext): Iterable<LockEntry | null> {
  for (const trx of [...context.storage.transactions.open].reverse()) {
    for (const lock of trx.locks) yield* [...entriesOf(lock, context), null];
  }
}

const dataLocks = liveTable(allLocks, {
  ENGINE: text('INNODB'),
  ENGINE_LOCK_ID: text(uniqueId),
  ENGINE_TRANSACTION_ID: number(({ lock }) => shownId(lock.owner)),
  THREAD_ID: number(({ lock }) => lock.owner.client),
  ...nulls('EVENT_ID', UNSIGNED_BIGINT),
  OBJECT_SCHEMA: text(({ lock }, { catalog }) => namesOf(lock.table, catalog).database),
  OBJECT_NAME: text(({ lock }, { catalog }) => namesOf(lock.table, catalog).name),
  ...nulls('PARTITION_NAME'),
  ...nulls('SUBPARTITION_NAME'),
  INDEX_NAME: text(({ lock }) => (lock.kind === 'record' ? lock.index.name : null)),
  ...nulls('OBJECT_INSTANCE_BEGIN', UNSIGNED_BIGINT),
  LOCK_TYPE: text(({ lock }) => lock.kind.toUpperCase()),
  LOCK_MODE: text(modeText),
  LOCK_STATUS: text(({ lock }) => (lock.waiting ? 'WAITING' : 'GRANTED')),
  LOCK_DATA: longText(({ lock, record }, context) =>
    lock.kind === 'record' ? keyText(lock.index, record!.key, context) : null,
  ),
  LOCK_REASON: text(({ lock, record }) => (lock.kind === 'table' ? lock.reason : record!.reason)),
});

type Wait = ReturnType<typeof lockWaits>[number];

function sideOfWait(prefix: string, side: keyof Wait): Fields<Wait> {
  return {
    [`${prefix}_ENGINE_LOCK_ID`]: text((wait) => uniqueId(wait[side])),
    [`${prefix}_ENGINE_TRANSACTION_ID`]: number((wait) => shownId(wait[side].lock.owner)),
    [`${prefix}_THREAD_ID`]: number((wait) => wait[side].lock.owner.client),
    [`${prefix}_EVENT_ID`]: number(() => null),
    [`${prefix}_OBJECT_INSTANCE_BEGIN`]: number(() => null),
  };
}

const dataLockWaits = liveTable(lockWaits, {
  ENGINE: text('INNODB'),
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

const metadataLocks = liveTable(metadataEntries, {
  OBJECT_TYPE: text(({ lock }) => (lock.object === 'user' ? 'USER LEVEL LOCK' : lock.object.toUpperCase())),
  OBJECT_SCHEMA: text(({ lock }) => lock.database || null),
  OBJECT_NAME: text(({ lock }) => lock.name || null),
  LOCK_TYPE: text(({ lock }) => METADATA_MODES[lock.mode][lock.object === 'table' ? 0 : 1]),
  LOCK_DURATION: text(({ duration }) => duration.toUpperCase()),
  LOCK_STATUS: text(({ status }) => status),
  OWNER_THREAD_ID: number(({ connectionId }) => connectionId),
});

export const PERFORMANCE_LOCK_TABLES: Record<string, SystemTable> = {
  data_locks: dataLocks,
  data_lock_waits: dataLockWaits,
  metadata_locks: metadataLocks,
};
