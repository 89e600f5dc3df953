import { performance } from 'node:perf_hooks';
import type { Defer } from '../common/steps';

export type Cancel = () => void;

export interface Clock {
  /** Monotonic milliseconds. */
  now(): number;
  /** Milliseconds since 1970. */
  wallTime(): number;
  after(milliseconds: number, task: () => void): Cancel;
  /** Unlike `after`, this never keeps the process alive. */
  every(milliseconds: number, task: () => void): Cancel;
  /** May be passed on unbound. */
  readonly soon: Defer;
}

/** Node fires a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export const realClock: Clock = {
  now: () => performance.now(),
  wallTime: () => Date.now(),
  after(milliseconds, task) {
    const timer = setTimeout(task, Math.min(milliseconds, LONGEST_TIMER));
    return () => clearTimeout(timer);
  },
  every(milliseconds, task) {
    const timer = setInterval(task, milliseconds).unref();
    return () => clearInterval(timer);
  },
  soon: (task) => void setImmediate(task),
};
