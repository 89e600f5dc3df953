/** Something that happens once: a lock granted, a log flush finished, a socket drained. */
export class Signal {
  fired = false;
  private listeners: (() => void)[] = [];

  listen(listener: () => void): void {
    if (this.fired) listener();
    else this.listeners.push(listener);
  }

  fire(): void {
    if (this.fired) return;
    this.fired = true;
    for (const listener of this.listeners) listener();
    this.listeners = [];
  }
}

/** Yielded to let other work run before going on. */
export const PAUSE: Signal = new Signal();
PAUSE.fire();

/** Work that may suspend between mini-transactions. It yields the signal that it waits for. */
export type Steps<T = void> = Generator<Signal, T, void>;

/** Runs a task on a later turn of the event loop. */
export type Defer = (task: () => void) => void;

/**
 * Runs steps at once, up to their first suspension. They always resume on a later turn, because a signal fires
 * deep inside somebody else's storage call.
 */
export function drive<T>(
  steps: Steps<T>,
  defer: Defer,
  done: (value: T) => void,
  failed: (error: unknown) => void,
): void {
  const advance = (): void => {
    let step: IteratorResult<Signal, T>;
    try {
      step = steps.next();
    } catch (error) {
      failed(error);
      return;
    }
    if (step.done) done(step.value);
    // What others start during the first turn, such as a reply, is done on the second, before this goes on.
    else if (step.value === PAUSE) defer(() => defer(advance));
    else step.value.listen(() => defer(advance));
  };
  advance();
}

export function toPromise<T>(steps: Steps<T>, defer: Defer = setImmediate): Promise<T> {
  return new Promise((resolve, reject) => drive(steps, defer, resolve, reject));
}

/** Runs steps that have nobody to wait for, as at start-up. */
export function runNow<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (!step.value.fired) throw new Error('Work that must not wait had to wait');
  }
}
