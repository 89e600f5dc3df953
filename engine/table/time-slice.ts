import { PAUSE, type Steps } from '../common/steps';
import type { Clock } from '../io/clock';

const SLICE_MILLISECONDS = 5;
/** Long statements that run side by side share so many slices in each turn of the event loop, down to a least length. */
const SLICES_PER_TURN = 2;
const SHORTEST_SLICE = 1;
/** Reading the clock costs about as much as reading a row, so cheap work looks at it only so often. */
const LONGEST_STRIDE = 256;
/** Dear work, such as rows with long values or long conditions, looks about as often as this. */
const MILLISECONDS_BETWEEN_LOOKS = 1;
/** Work whose pace is not yet known looks early, and then ever more seldom. */
const FIRST_STRIDE = 4;
const STRIDE_GROWTH = 16;

/** The work of changing a row, in rows read. */
export const WRITE_WORK = 16;
/** Of a stretch that is worth a look at the clock each time, such as freeing an extent or describing a table. */
export const STRETCH_WORK = 1000;

/** Tells long work when to pause. Being shared by all work, it asks for at most one pause in each slice. */
export class TimeSlice {
  /** The work from the last look at the clock to the next. */
  private stride = FIRST_STRIDE;
  private workLeft = FIRST_STRIDE;
  /** Cheap work is asked to pause only once this adds up to the longest stride. */
  private workDone = 0;
  private lookedAt = 0;
  private paceKnown = false;
  private endsAt = 0;
  private length = SLICE_MILLISECONDS;
  private pausesInTurn = 0;

  constructor(private readonly clock: Clock) {}

  /** Counts a row. False if it is time to ask `isOver`. */
  allowsRow(): boolean {
    return --this.workLeft > 0;
  }

  /** Counts work that cannot pause, in rows read, so that the clock is read sooner afterwards. */
  charge(work: number): void {
    // After a pause, an expression is evaluated again up to the subquery that paused, which must then get further.
    if (this.paceKnown || this.workLeft < this.stride) this.workLeft -= Math.min(work, LONGEST_STRIDE);
  }

  /** Counts work, in rows read. True if the caller should pause now. */
  isOver(work = 1): boolean {
    return (this.workLeft -= work) <= 0 && this.look();
  }

  /** Does work whose steps are each a `STRETCH_WORK`, and pauses between them when it is time. */
  *spread(steps: Iterator<void>): Steps {
    while (!steps.next().done) if (this.isOver(STRETCH_WORK)) yield PAUSE;
  }

  /** As `flatMap`, where each item is a `STRETCH_WORK`. */
  *flatMap<Item, Result>(items: Iterable<Item>, make: (item: Item) => Result[]): Steps<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      results.push(...make(item));
      if (this.isOver(STRETCH_WORK)) yield PAUSE;
    }
    return results;
  }

  /** Other work comes next, at a pace of its own. */
  handOver(): void {
    this.paceKnown = false;
    this.startStride(Math.min(this.stride, FIRST_STRIDE));
  }

  /** Starts a slice, for work that comes from a wait or a pause. */
  begin(): void {
    this.endsAt = this.clock.now() + this.length;
    this.handOver();
  }

  /** Makes the work that is running pause at its next chance. */
  end(): void {
    this.endsAt = this.workLeft = 0;
    this.workDone = LONGEST_STRIDE;
  }

  private look(): boolean {
    const now = this.clock.now();
    const elapsed = this.paceKnown ? now - this.lookedAt : 0;
    const work = this.stride - this.workLeft;
    const fitting = Math.ceil((work * MILLISECONDS_BETWEEN_LOOKS) / elapsed);
    this.startStride(this.paceKnown ? Math.min(fitting, work * STRIDE_GROWTH, LONGEST_STRIDE) : this.stride);
    this.lookedAt = now;
    this.paceKnown = true;
    if (this.workDone < LONGEST_STRIDE && 2 * elapsed < MILLISECONDS_BETWEEN_LOOKS) return false;
    this.workDone = 0;
    if (now < this.endsAt) return false;
    if (this.pausesInTurn++ === 0) this.clock.soon(this.endTurn);
    this.begin();
    return true;
  }

  private readonly endTurn = (): void => {
    this.length = Math.max(SHORTEST_SLICE, SLICE_MILLISECONDS * Math.min(1, SLICES_PER_TURN / this.pausesInTurn));
    this.pausesInTurn = 0;
  };

  private startStride(stride: number): void {
    this.workDone += this.stride - this.workLeft;
    this.stride = this.workLeft = stride;
  }
}
