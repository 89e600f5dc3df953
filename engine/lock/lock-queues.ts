// The queues of locks on each table and page, oldest first. A request waits only for those ahead of it.
import type { Frame } from '../buffer/frame';
import { removeFrom } from '../common/arrays';
import type { Index, Table } from '../dictionary/table';
import { heapCountOf, SUPREMUM_HEAP_NO } from '../format/index-page';
import {
  blocksRequest,
  type Lock,
  type LockOwner,
  type LockReason,
  type LockSpan,
  modesConflict,
  RecordLock,
  type RecordLockMode,
  type TableLock,
} from './lock';

const EMPTY: readonly never[] = [];
/** So many of an index's queues stay when they are empty. A small map would be rebuilt every few transactions. */
const QUEUES_KEPT = 1024;

export interface RecordRequest {
  owner: LockOwner;
  index: Index;
  frame: Frame;
  heapNo: number;
  mode: RecordLockMode;
  span: LockSpan;
  reason: LockReason;
}

/** The supremum is no record, so all its plain locks are of one kind. */
function spanOn(heapNo: number, span: LockSpan): LockSpan {
  return heapNo === SUPREMUM_HEAP_NO && span !== 'insert-intention' ? 'next-key' : span;
}

export class LockQueues {
  private readonly pages = new WeakMap<Index, Map<number, RecordLock[]>>();
  private readonly tables = new WeakMap<Table, TableLock[]>();

  onPage(index: Index, pageNo: number): readonly RecordLock[] {
    return this.pages.get(index)?.get(pageNo) ?? EMPTY;
  }

  onTable(table: Table): readonly TableLock[] {
    return this.tables.get(table) ?? EMPTY;
  }

  queueOf(lock: Lock): readonly Lock[] {
    return lock.kind === 'table' ? this.onTable(lock.table) : this.onPage(lock.index, lock.pageNo);
  }

  addTableLock(lock: TableLock): void {
    const queue = this.tables.get(lock.table);
    if (queue) queue.push(lock);
    else this.tables.set(lock.table, [lock]);
    lock.owner.locks.push(lock);
    lock.owner.tableLocks.push(lock);
  }

  /** Appends a new structure. */
  create({ owner, index, frame, heapNo, mode, span, reason }: RecordRequest): RecordLock {
    const lock = new RecordLock(
      owner,
      index,
      frame.pageNo,
      mode,
      spanOn(heapNo, span),
      reason,
      heapCountOf(frame.bytes),
    );
    lock.add(heapNo, reason);
    let pages = this.pages.get(index);
    if (!pages) this.pages.set(index, (pages = new Map()));
    const queue = pages.get(frame.pageNo);
    if (queue) queue.push(lock);
    else pages.set(frame.pageNo, [lock]);
    owner.locks.push(lock);
    return lock;
  }

  /** Records a granted lock in a structure that the owner has, unless that would put it ahead of a waiter. */
  grant(request: RecordRequest): void {
    const { owner, heapNo, mode } = request;
    const span = spanOn(heapNo, request.span);
    let similar: RecordLock | undefined;
    for (const lock of this.onPage(request.index, request.frame.pageNo)) {
      if (lock.waiting) {
        if (lock.has(heapNo)) return void this.create(request);
      } else if (lock.owner === owner && lock.mode === mode && lock.span === span && heapNo < lock.capacity) {
        similar ??= lock;
      }
    }
    if (similar) similar.add(heapNo, request.reason);
    else this.create(request);
  }

  /** Takes a lock out of its queue, but not out of its owner's list. Returns what is left of the queue. */
  unqueue(lock: Lock): readonly Lock[] {
    const queue = this.queueOf(lock) as Lock[];
    removeFrom(queue, lock);
    if (queue.length === 0 && lock.kind === 'record') {
      const pages = this.pages.get(lock.index)!;
      if (pages.size > QUEUES_KEPT) pages.delete(lock.pageNo);
    }
    return queue;
  }

  /** Takes a lock out of its queue and its owner's lists. */
  discard(lock: Lock): readonly Lock[] {
    const { locks, tableLocks } = lock.owner;
    removeFrom(locks, lock);
    if (lock.kind === 'table') removeFrom(tableLocks, lock);
    return this.unqueue(lock);
  }

  /** The locks ahead of a waiting one that keep it waiting. */
  blockersOf(waiting: Lock): Lock[] {
    const queue = this.queueOf(waiting);
    const ahead = queue.slice(0, queue.indexOf(waiting)).filter((lock) => lock.owner !== waiting.owner);
    if (waiting.kind === 'table') return ahead.filter((lock) => modesConflict(lock.mode, waiting.mode));
    const [heapNo] = waiting.heapNos();
    return (ahead as RecordLock[]).filter(
      (lock) => lock.has(heapNo) && blocksRequest(lock, waiting.mode, waiting.span, heapNo),
    );
  }
}
