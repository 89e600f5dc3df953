// Locks and deadlocks as data that outlives them. Making a report changes nothing.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Index, Table } from '../dictionary/table';
import { infimumOf, isUserRecord, SUPREMUM_HEAP_NO } from '../format/index-page';
import { type Field, RecordFields } from '../format/record';
import { heapNoOf, isDeleteMarked, nextRecord } from '../format/record-header';
import type { Cycle } from './deadlock';
import type { Lock, LockMode, LockReason, LockSpan, RecordLock } from './lock';

export interface LockedRecord {
  heapNo: number;
  /** The fields that identify the record in its tree; null for the supremum. */
  key: Field[] | null;
  deleteMarked: boolean;
  reason: LockReason;
}

export interface LockReport {
  trxId: number;
  client: number;
  table: Table;
  mode: LockMode;
  waiting: boolean;
  /** Null for a table lock. */
  place: { index: Index; pageNo: number; span: LockSpan; capacity: number; records: LockedRecord[] } | null;
}

export interface DeadlockParty {
  trxId: number;
  client: number;
  statement: string | null;
  undoRecords: number;
  lockStructures: number;
  waitsFor: LockReport;
  /** Its lock that holds up the party before it. */
  holds: LockReport;
  victim: boolean;
}

export interface DeadlockReport {
  /** Wall-clock milliseconds. */
  time: number;
  /** The first closed the cycle; each waits for the next, and the last for the first. */
  parties: DeadlockParty[];
}

/** In key order. */
export function lockedRecords(pool: BufferPool, lock: RecordLock): LockedRecord[] {
  const { layout, space } = lock.index;
  const page = pool.peek(space, lock.pageNo);
  const fields = new RecordFields();
  const records: LockedRecord[] = [];
  const next = (record: number): number => nextRecord(page, record, layout.compact);
  for (let record = next(infimumOf(layout.compact)); isUserRecord(record); record = next(record)) {
    const heapNo = heapNoOf(page, record, layout.compact);
    if (!lock.has(heapNo)) continue;
    const key = fields.parse(page, record, layout, layout.keyFieldCount).copyFields();
    records.push({
      heapNo,
      key,
      deleteMarked: isDeleteMarked(page, record, layout.compact),
      reason: lock.reasonFor(heapNo),
    });
  }
  if (lock.has(SUPREMUM_HEAP_NO)) {
    records.push({
      heapNo: SUPREMUM_HEAP_NO,
      key: null,
      deleteMarked: false,
      reason: lock.reasonFor(SUPREMUM_HEAP_NO),
    });
  }
  return records;
}

export function reportLock(pool: BufferPool, lock: Lock): LockReport {
  const { owner, table, mode, waiting } = lock;
  const place =
    lock.kind === 'record'
      ? {
          index: lock.index,
          pageNo: lock.pageNo,
          span: lock.span,
          capacity: lock.capacity,
          records: lockedRecords(pool, lock),
        }
      : null;
  return { trxId: owner.id, client: owner.client, table, mode, waiting, place };
}

export function reportDeadlock(pool: BufferPool, { edges, victim }: Cycle, time: number): DeadlockReport {
  const parties = edges.map(({ waiting }, at): DeadlockParty => {
    const { owner } = waiting;
    return {
      trxId: owner.id,
      client: owner.client,
      statement: owner.statement,
      undoRecords: owner.undoNo,
      lockStructures: owner.locks.length,
      waitsFor: reportLock(pool, waiting),
      holds: reportLock(pool, edges[(at + edges.length - 1) % edges.length].blocker),
      victim: owner === victim,
    };
  });
  return { time, parties };
}
