/** So many terms are parsed, resolved or compiled in a few milliseconds. */
const TERMS_PER_STEP = 1024;

/** Tells the preparing of a statement when to pause. It counts terms, not time, so a short statement never pauses. */
export class Pace {
  private done = 0;

  count(terms: number): void {
    this.done += terms;
  }

  /** Counts terms. True if the caller should pause now. */
  isDue(terms: number): boolean {
    if ((this.done += terms) < TERMS_PER_STEP) return false;
    this.done = 0;
    return true;
  }
}
