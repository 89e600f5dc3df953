import type { Frame } from '../buffer/frame';
import type { Index } from '../dictionary/table';
import { SUPREMUM_HEAP_NO } from '../format/index-page';
import type { RecordLock } from './lock';
import type { RecordRequest } from './lock-queues';
import type { LockSystem } from './lock-system';

/** A lock taken off its record, to be put back where the record lands. */
export interface LiftedLock {
  lock: RecordLock;
  heapNo: number;
  reason: RecordRequest['reason'];
}

/** Keeps one index's locks with their records and gaps while its tree changes shape. */
export class LockMoves {
  constructor(
    private readonly locks: LockSystem,
    private readonly index: Index,
  ) {}

  anyOn(frame: Frame): boolean {
    return this.on(frame).length > 0;
  }

  /** Takes the locks off the given records, in queue order. */
  lift(frame: Frame, heapNos: readonly number[]): LiftedLock[] {
    const lifted: LiftedLock[] = [];
    for (const lock of this.on(frame)) {
      for (const heapNo of heapNos) {
        if (!lock.has(heapNo)) continue;
        lifted.push({ lock, heapNo, reason: lock.reasonFor(heapNo) });
        lock.remove(heapNo);
      }
    }
    return lifted;
  }

  place(lifted: readonly LiftedLock[], frame: Frame, newHeapNo: (old: number) => number): void {
    for (const { lock, heapNo, reason } of lifted) {
      const { owner, mode, span } = lock;
      const request = { owner, index: this.index, frame, heapNo: newHeapNo(heapNo), mode, span, reason };
      if (!lock.waiting) this.locks.queues.grant(request);
      else {
        lock.waiting = false;
        owner.waitingFor = this.locks.queues.create(request);
        owner.waitingFor.waiting = true;
      }
    }
  }

  /** `moved` maps old heap numbers to new ones. */
  follow(from: Frame, to: Frame, moved: ReadonlyMap<number, number>): void {
    this.place(this.lift(from, [...moved.keys()]), to, (old) => moved.get(old) ?? old);
  }

  followSupremum(from: Frame, to: Frame): void {
    this.place(this.lift(from, [SUPREMUM_HEAP_NO]), to, () => SUPREMUM_HEAP_NO);
  }

  /** A new record splits a gap: whoever had locked it has locked both halves. */
  splitGap(frame: Frame, newHeapNo: number, nextHeapNo: number): void {
    this.inherit(frame, newHeapNo, frame, nextHeapNo, (lock) => lock.span !== 'record');
  }

  /** The gap before the heir comes to include what the donor's locks covered. */
  bequeath(heirFrame: Frame, heir: number, donorFrame: Frame, donor: number): void {
    // Below REPEATABLE READ, only the locks that guard a constraint live on as gap locks.
    const guardsConstraint = ({ owner, mode }: RecordLock): boolean => mode === (owner.replacesDuplicates ? 'X' : 'S');
    this.inherit(heirFrame, heir, donorFrame, donor, (lock) => lock.owner.locksGaps || guardsConstraint(lock));
  }

  /** Drops the locks on a record that is going away; those who waited for it will search again. */
  clear(frame: Frame, heapNo: number): void {
    for (const { lock } of this.lift(frame, [heapNo])) if (lock.waiting) this.locks.endWait(lock);
  }

  /** Drops the emptied structures of a page that is being freed. */
  forgetPage(frame: Frame): void {
    for (const lock of [...this.on(frame)]) this.locks.queues.discard(lock);
  }

  private on(frame: Frame): readonly RecordLock[] {
    return this.locks.queues.onPage(this.index, frame.pageNo);
  }

  private inherit(
    frame: Frame,
    heapNo: number,
    from: Frame,
    donor: number,
    passes: (lock: RecordLock) => boolean,
  ): void {
    const passing = this.on(from).filter((lock) => lock.has(donor) && lock.span !== 'insert-intention' && passes(lock));
    for (const { owner, mode } of passing) {
      this.locks.queues.grant({ owner, index: this.index, frame, heapNo, mode, span: 'gap', reason: 'inherited' });
    }
  }
}
