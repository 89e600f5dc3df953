// Who holds which locks and who waits, now and in past deadlocks.
import type { Index } from '../dictionary/table';
import type { Lock, RecordLock } from '../lock/lock';
import { type LockReport, reportLock } from '../lock/lock-report';
import type { Storage } from '../storage/storage';
import type { Transaction } from '../trx/transaction';
import { shorten } from './index-info';
import { type KeyLine, keyLineOf } from './key-line';
import type { LockFact, LockLabels } from './lock-facts';

const HOLDERS_LISTED = 60;
const WAITS_LISTED = 20;
const BLOCKERS_LISTED = 5;
const LINES_DRAWN = 12;

export interface LockHolder {
  name: string;
  trxId: number;
  statement: string | null;
  waiting: boolean;
  undoRecords: number;
  lockStructures: number;
  recordLocks: number;
  tableLocks: LockFact[];
}

export interface CurrentLocks {
  holders: LockHolder[];
  waits: { wanted: LockFact; blockers: LockFact[] }[];
  lines: KeyLine[];
  deadlockCount: number;
}

export interface Deadlock {
  time: number;
  /** The first closed the cycle; each waits for the next, and the last for the first. */
  parties: {
    name: string;
    statement: string | null;
    undoRecords: number;
    lockStructures: number;
    waitsFor: LockFact;
    holds: LockFact;
    victim: boolean;
  }[];
}

/** A waiting request is for one record. */
const wantedRecord = ({ place }: LockReport): number | undefined => place?.records[0]?.heapNo;

export function currentLocks(storage: Storage, labels: LockLabels): CurrentLocks {
  const { pool } = storage.pages;
  const owners = [...storage.transactions.open].filter(({ locks }) => locks.length > 0);
  const byIndex = new Map<Index, Map<number, RecordLock[]>>();

  function noteRecordLock(lock: RecordLock): number {
    const { count } = lock;
    if (count === 0) return 0;
    if (!byIndex.has(lock.index)) byIndex.set(lock.index, new Map());
    const pages = byIndex.get(lock.index)!;
    pages.set(lock.pageNo, [...(pages.get(lock.pageNo) ?? []), lock]);
    return count;
  }

  const holderOf = (trx: Transaction): LockHolder => ({
    name: labels.holder(trx.client, trx.id),
    trxId: trx.id,
    statement: trx.statement && shorten(trx.statement),
    waiting: trx.waitingFor !== null,
    undoRecords: trx.undoNo,
    lockStructures: trx.locks.length,
    recordLocks: trx.locks.reduce((sum, lock) => sum + (lock.kind === 'record' ? noteRecordLock(lock) : 0), 0),
    tableLocks: trx.tableLocks.map((lock) => labels.fact(reportLock(pool, lock))),
  });

  function waitOf(lock: Lock): CurrentLocks['waits'][number] {
    const wanted = reportLock(pool, lock);
    const blockers = storage.locks.queues.blockersOf(lock).slice(0, BLOCKERS_LISTED);
    return {
      wanted: labels.fact(wanted),
      blockers: blockers.map((blocker) => labels.fact(reportLock(pool, blocker), wantedRecord(wanted))),
    };
  }

  const holders = owners.map(holderOf).slice(0, HOLDERS_LISTED);
  const waiting = owners.flatMap(({ waitingFor }) => waitingFor ?? []);
  return {
    holders: holders.sort((a, b) => a.name.localeCompare(b.name)),
    waits: waiting.slice(0, WAITS_LISTED).map(waitOf),
    lines: [...byIndex]
      .sort(([a], [b]) => a.id - b.id)
      .slice(0, LINES_DRAWN)
      .map(([index, pages]) => keyLineOf(pool, labels, index, pages)),
    deadlockCount: storage.locks.counters.deadlocks,
  };
}

/** The latest first. */
export function pastDeadlocks(storage: Storage, labels: LockLabels): Deadlock[] {
  return storage.locks.deadlocks.toReversed().map(({ time, parties }) => ({
    time,
    parties: parties.map(({ client, trxId, statement, undoRecords, lockStructures, waitsFor, holds, victim }, at) => ({
      name: labels.holder(client, trxId),
      statement: statement && shorten(statement),
      undoRecords,
      lockStructures,
      waitsFor: labels.fact(waitsFor),
      holds: labels.fact(holds, wantedRecord(parties.at(at - 1)!.waitsFor)),
      victim,
    })),
  }));
}
