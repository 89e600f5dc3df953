import type { Clock } from '../io/clock';

const SLICE_MILLISECONDS = 5;
/** Reading the clock costs about as much as reading a row. */
const WORK_BETWEEN_LOOKS = 256;

/** The work of changing a row, in rows read. */
export const WRITE_WORK = 16;

/** Tells long work when to pause. Being shared by all work, it asks for at most one pause in each slice. */
export class TimeSlice {
  private workLeft = WORK_BETWEEN_LOOKS;
  private endsAt = 0;

  constructor(private readonly clock: Clock) {}

  /** Counts a row. False if it is time to ask `isOver`. */
  allowsRow(): boolean {
    return --this.workLeft > 0;
  }

  /** Counts work, in rows read. True if the caller should pause now. */
  isOver(work = 1): boolean {
    if ((this.workLeft -= work) > 0) return false;
    this.workLeft = WORK_BETWEEN_LOOKS;
    const now = this.clock.now();
    if (now < this.endsAt) return false;
    this.endsAt = now + SLICE_MILLISECONDS;
    return true;
  }
}
