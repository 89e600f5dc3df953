/** So many terms are parsed, resolved or compiled in a few milliseconds. */
const TERMS_PER_STEP = 1024;
/** Text that is parsed is counted by its length. */
export const CHARACTERS_PER_TERM = 4;
/** Going on after a pause can cost a little for each term done, so steps grow in the end, lest that add up. */
const GROWTH = 1 / 128;

/** Tells the preparing of a statement when to pause. It counts terms, not time, so a short statement never pauses. */
export class Pace {
  private done = 0;
  private pausesAt = TERMS_PER_STEP;

  count(terms: number): void {
    this.done += terms;
  }

  /** Counts terms. True if the caller should pause now. */
  isDue(terms: number): boolean {
    if ((this.done += terms) < this.pausesAt) return false;
    this.pausesAt = this.done + Math.max(TERMS_PER_STEP, this.done * GROWTH);
    return true;
  }
}
