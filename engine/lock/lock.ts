// Locks as InnoDB keeps them: one structure for each table and mode, or page and mode, with a bit for each record.
import type { SqlError } from '../common/errors';
import type { Signal } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import { SUPREMUM_HEAP_NO } from '../format/index-page';

export type RecordLockMode = 'S' | 'X';
export type LockMode = RecordLockMode | 'IS' | 'IX' | 'AUTO_INC';

/** What a record lock covers: the record, the gap before it, both, or a wish to insert into that gap. */
export type LockSpan = 'next-key' | 'gap' | 'record' | 'insert-intention';

export type LockReason =
  /** Announces record locks in the table. */
  | 'intention'
  | 'auto-increment'
  /** A locking read, UPDATE or DELETE passed over the record. */
  | 'scan'
  /** The search named this very key, so the gap before it needs no lock. */
  | 'exact-key'
  /** The first record past an equality search, or above a descending scan: it closes the gap. */
  | 'range-end'
  /** The clustered record of a secondary entry that was locked. */
  | 'row-of-entry'
  | 'duplicate-check'
  | 'foreign-key-check'
  | 'cascade'
  /** The owner had written the record; its implicit lock was made explicit. */
  | 'written'
  /** The owner had to wait before it could change the record. */
  | 'change'
  /** The owner had to wait before it could insert into the gap. */
  | 'insert'
  /** Passed on from a neighbour that was inserted, removed or moved to another page. */
  | 'inherited';

/** What the lock system knows of a transaction. */
export class LockOwner {
  /** 0 until the first write. */
  id = 0;
  /** The connection, and the statement that it runs; for monitors and deadlock reports. */
  client = 0;
  statement: string | null = null;
  /** How many undo records it has; also the number of the next. */
  undoNo = 0;
  /** False below REPEATABLE READ. */
  locksGaps = true;
  /** In REPLACE and ON DUPLICATE KEY UPDATE, whose duplicate checks lock exclusively. */
  replacesDuplicates = false;
  /** In seconds. */
  lockWaitTimeout = 50;
  /** In order of creation. A structure stays, and weighs, even when all its bits are gone. */
  locks: Lock[] = [];
  tableLocks: TableLock[] = [];
  waitingFor: Lock | null = null;
  /** Set while suspended; `since` is wall-clock time. */
  wait: { signal: Signal; since: number } | null = null;
  /** Why the wait ended without the lock. */
  waitFailure: SqlError | null = null;

  /** The lighter of two transactions in a deadlock is rolled back. */
  get weight(): number {
    return this.undoNo + this.locks.length;
  }
}

export class TableLock {
  readonly kind = 'table';
  waiting = false;

  constructor(
    readonly owner: LockOwner,
    readonly table: Table,
    readonly mode: LockMode,
  ) {}

  get reason(): LockReason {
    return this.mode === 'AUTO_INC' ? 'auto-increment' : 'intention';
  }
}

/** Room in a bitmap for records that the page does not have yet. */
const SPARE_BITS = 64;
const ALL_BITS = ~0;

export class RecordLock {
  readonly kind = 'record';
  waiting = false;
  /** How many heap numbers the bitmap has room for. */
  readonly capacity: number;
  private readonly bits: number[];
  private otherReasons: Map<number, LockReason> | null = null;

  constructor(
    readonly owner: LockOwner,
    readonly index: Index,
    readonly pageNo: number,
    readonly mode: RecordLockMode,
    readonly span: LockSpan,
    private readonly reason: LockReason,
    heapCount: number,
  ) {
    this.capacity = 8 * (1 + ((heapCount + SPARE_BITS) >> 3));
    this.bits = new Array<number>((this.capacity + 31) >> 5);
    for (let word = 0; word < this.bits.length; word++) this.bits[word] = 0;
  }

  get table(): Table {
    return this.index.table;
  }

  /** Of the records that it locks. */
  get count(): number {
    let count = 0;
    for (const word of this.bits) {
      if (word === ALL_BITS) count += 32;
      else for (let left = word; left !== 0; left &= left - 1) count++;
    }
    return count;
  }

  has(heapNo: number): boolean {
    return heapNo < this.capacity && ((this.bits[heapNo >> 5] >> (heapNo & 31)) & 1) === 1;
  }

  add(heapNo: number, reason: LockReason): void {
    this.bits[heapNo >> 5] |= 1 << (heapNo & 31);
    if (reason !== this.reason) (this.otherReasons ??= new Map()).set(heapNo, reason);
  }

  remove(heapNo: number): void {
    this.bits[heapNo >> 5] &= ~(1 << (heapNo & 31));
    this.otherReasons?.delete(heapNo);
  }

  reasonFor(heapNo: number): LockReason {
    return this.otherReasons?.get(heapNo) ?? this.reason;
  }

  heapNos(): number[] {
    const found: number[] = [];
    for (let heapNo = 0; heapNo < this.capacity; heapNo++) if (this.has(heapNo)) found.push(heapNo);
    return found;
  }
}

export type Lock = TableLock | RecordLock;

const COMPATIBLE: Record<LockMode, readonly LockMode[]> = {
  IS: ['IS', 'IX', 'S', 'AUTO_INC'],
  IX: ['IS', 'IX', 'AUTO_INC'],
  S: ['IS', 'S'],
  X: [],
  AUTO_INC: ['IS', 'IX'],
};

export const modesConflict = (a: LockMode, b: LockMode): boolean => !COMPATIBLE[a].includes(b);

export function modeCovers(held: LockMode, wanted: LockMode): boolean {
  return held === wanted || held === 'X' || (wanted === 'IS' && held !== 'AUTO_INC');
}

/** Whether a request of another transaction must wait for a lock on the same record. */
export function blocksRequest(held: RecordLock, mode: RecordLockMode, span: LockSpan, heapNo: number): boolean {
  if ((held.mode === 'S' && mode === 'S') || held.span === 'insert-intention') return false;
  if (span === 'insert-intention') return held.span !== 'record';
  // Gap locks only ever keep inserts out, and the supremum stands for nothing but a gap.
  return span !== 'gap' && heapNo !== SUPREMUM_HEAP_NO && held.span !== 'gap';
}

/** Whether a transaction's lock on a record makes its own request needless. */
export function coversRequest(held: RecordLock, mode: RecordLockMode, span: LockSpan): boolean {
  return !held.waiting && (held.mode === 'X' || mode === 'S') && (held.span === 'next-key' || held.span === span);
}
