import type { SqlError } from '../common/errors';
import { Signal, type Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import type { PageStore } from '../mtr/page-store';
import { findCycle } from './deadlock';
import { deadlockError, lockWaitTimeout } from './errors';
import {
  blocksRequest,
  coversRequest,
  type Lock,
  type LockMode,
  type LockOwner,
  modeCovers,
  modesConflict,
  type RecordLockMode,
  TableLock,
} from './lock';
import { LockQueues, type RecordRequest } from './lock-queues';
import { type DeadlockReport, reportDeadlock } from './lock-report';

/** After `Wait`, the caller must leave its mini-transaction, run `wait`, and try again from its search. */
export const Grant = { Held: 0, Taken: 1, Wait: 2 } as const;
export type Grant = (typeof Grant)[keyof typeof Grant];

const DEADLOCKS_KEPT = 20;

/** Grants table and record locks, and makes those who cannot have them wait. */
export class LockSystem {
  readonly queues = new LockQueues();
  /** The newest last. */
  readonly deadlocks: DeadlockReport[] = [];
  /** Of record locks; times in milliseconds. */
  readonly counters = { currentWaits: 0, waits: 0, waitTime: 0, longestWait: 0, deadlocks: 0, timeouts: 0 };
  /** Told of each lock as it is granted or queued. For the trace. */
  observer: ((request: RecordRequest | TableLock, waiting: boolean) => void) | null = null;
  /** Called when a waiter goes on. */
  onResume: (() => void) | undefined;

  constructor(private readonly pages: PageStore) {}

  lockTable(owner: LockOwner, table: Table, mode: LockMode): Grant {
    for (const lock of owner.tableLocks) if (lock.table === table && modeCovers(lock.mode, mode)) return Grant.Held;
    let blocked = false;
    for (const lock of this.queues.onTable(table)) blocked ||= lock.owner !== owner && modesConflict(lock.mode, mode);
    const lock = new TableLock(owner, table, mode);
    this.queues.addTableLock(lock);
    this.observer?.(lock, blocked);
    return blocked ? this.beginWait(lock) : Grant.Taken;
  }

  /** With `implicitly`, a free record gets no lock structure, because the change that follows will stand for one. */
  lockRecord(request: RecordRequest, implicitly = false): Grant {
    const { owner, heapNo, mode, span } = request;
    let blocked = false;
    for (const lock of this.queues.onPage(request.index, request.frame.pageNo)) {
      if (!lock.has(heapNo)) continue;
      if (lock.owner !== owner) blocked ||= blocksRequest(lock, mode, span, heapNo);
      else if (span !== 'insert-intention' && coversRequest(lock, mode, span)) return Grant.Held;
    }
    if (implicitly && !blocked) return Grant.Held;
    this.observer?.(request, blocked);
    if (blocked) return this.beginWait(this.queues.create(request));
    this.queues.grant(request);
    return Grant.Taken;
  }

  /** Writes down a lock that its owner holds by having written the record. */
  makeExplicit(request: RecordRequest): void {
    const { owner, heapNo, mode, span } = request;
    for (const lock of this.queues.onPage(request.index, request.frame.pageNo)) {
      if (lock.owner === owner && lock.has(heapNo) && coversRequest(lock, mode, span)) return;
    }
    this.queues.grant(request);
  }

  /** Suspends until the queued request is granted, or moot because its record is gone. */
  *wait(owner: LockOwner): Steps {
    if (owner.waitingFor) {
      const { clock } = this.pages.env;
      owner.wait = { signal: new Signal(), since: clock.wallTime() };
      if (owner.waitingFor.kind === 'record') {
        this.counters.waits++;
        this.counters.currentWaits++;
      }
      const cancelTimeout = clock.after(1000 * owner.lockWaitTimeout, () => {
        if (owner.waitingFor) this.counters.timeouts++;
        this.cancelWait(owner, lockWaitTimeout());
      });
      yield owner.wait.signal;
      cancelTimeout();
      this.onResume?.();
    }
    const failure = owner.waitFailure;
    owner.waitFailure = null;
    if (failure) throw failure;
  }

  /** Withdraws the owner's queued request, if it has one. */
  cancelWait(owner: LockOwner, failure: SqlError | null): void {
    const lock = owner.waitingFor;
    if (!lock) return;
    owner.waitFailure = failure;
    this.endWait(lock);
    this.grantWaiters(this.queues.discard(lock));
  }

  /** Lets the owner of a waiting lock go on. */
  endWait(lock: Lock): void {
    const { owner } = lock;
    lock.waiting = false;
    owner.waitingFor = null;
    if (!owner.wait) return;
    if (lock.kind === 'record') {
      const waited = this.pages.env.clock.wallTime() - owner.wait.since;
      this.counters.currentWaits--;
      this.counters.waitTime += waited;
      this.counters.longestWait = Math.max(this.counters.longestWait, waited);
    }
    owner.wait.signal.fire();
    owner.wait = null;
  }

  /** Gives up one record early, as READ COMMITTED does for a row that the statement passes over. */
  unlockRecord(owner: LockOwner, index: Index, pageNo: number, heapNo: number, mode: RecordLockMode): void {
    const queue = this.queues.onPage(index, pageNo);
    queue.find((lock) => lock.owner === owner && lock.mode === mode && lock.has(heapNo))?.remove(heapNo);
    this.grantWaiters(queue);
  }

  releaseAutoIncrement(owner: LockOwner): void {
    for (let at = owner.tableLocks.length - 1; at >= 0; at--) {
      if (owner.tableLocks[at].mode === 'AUTO_INC') this.grantWaiters(this.queues.discard(owner.tableLocks[at]));
    }
  }

  /**
   * In MySQL, waiters that are freed together race. The first to be woken mostly wins while the releasing thread is
   * busy with its log, and the last where that thread wrote nothing, and so hands over its core at once.
   */
  releaseAll(owner: LockOwner, hasWritten: boolean): void {
    if (owner.locks.length === 0) return;
    this.cancelWait(owner, null);
    const freed: Lock[] = [];
    for (let lock; (lock = owner.locks.pop());) this.grantWaiters(this.queues.unqueue(lock), freed);
    owner.tableLocks.length = 0;
    for (const lock of hasWritten ? freed : freed.reverse()) this.endWait(lock);
  }

  /** Gives up so many of an owner's locks, ahead of `releaseAll`. */
  releaseNewest({ locks }: LockOwner, count: number): void {
    for (const lock of locks.slice(-count).reverse()) this.grantWaiters(this.queues.discard(lock));
  }

  /** With `freed`, waking them is left to the caller. */
  private grantWaiters(queue: readonly Lock[], freed?: Lock[]): void {
    for (const lock of queue) {
      if (!lock.waiting || this.queues.blockersOf(lock).length > 0) continue;
      lock.waiting = false;
      if (freed) freed.push(lock);
      else this.endWait(lock);
    }
  }

  private beginWait(lock: Lock): Grant {
    const { owner } = lock;
    lock.waiting = true;
    owner.waitingFor = lock;
    if (!this.pages.settings.deadlockDetect) return Grant.Wait;
    for (let cycle; (cycle = findCycle(this.queues, owner));) {
      this.counters.deadlocks++;
      this.deadlocks.push(reportDeadlock(this.pages.pool, cycle, this.pages.env.clock.wallTime()));
      if (this.deadlocks.length > DEADLOCKS_KEPT) this.deadlocks.shift();
      this.cancelWait(cycle.victim, deadlockError());
    }
    return owner.waitingFor || owner.waitFailure ? Grant.Wait : Grant.Taken;
  }
}
