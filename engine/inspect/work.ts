/** Long reading, in slices. Between two it yields how far it has come, from 0 to 1, and may be dropped. */
export type Work<T> = Generator<number, T, void>;

export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
