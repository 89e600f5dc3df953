/** Counts what a simulation reached, so that a test can tell that it was no easy ride. */
export class Tally {
  readonly counts: Record<string, number> = {};

  add(what: string, count = 1) {
    this.counts[what] = this.of(what) + count;
  }

  of(what: string) {
    return this.counts[what] ?? 0;
  }
}
