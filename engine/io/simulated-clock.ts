import type { Defer, Steps } from '../common/steps';
import { drive } from '../common/steps';
import type { Cancel, Clock } from './clock';

interface Timer {
  due: number;
  task: () => void;
}

const EPOCH = Date.UTC(2020, 0, 1);
/** What a turn of the event loop is taken to last, so that busy work cannot starve the timers. */
const TURN = 0.05;
/** Periodic timers never run dry, so waiting this long means waiting for ever. */
const PATIENCE = 3_600_000;

/** An event loop that moves only when it is told to, and always the same way. */
export class SimulatedClock implements Clock {
  private time = 0;
  /** In the order in which they fire. */
  private timers: Timer[] = [];

  now(): number {
    return this.time;
  }

  wallTime(): number {
    return EPOCH + Math.floor(this.time);
  }

  after(milliseconds: number, task: () => void): Cancel {
    const timer = { due: this.time + milliseconds, task };
    this.timers.splice(this.timers.findLastIndex(({ due }) => due <= timer.due) + 1, 0, timer);
    return () => {
      const at = this.timers.indexOf(timer);
      if (at >= 0) this.timers.splice(at, 1);
    };
  }

  every(milliseconds: number, task: () => void): Cancel {
    const tick = (): void => {
      cancel = this.after(milliseconds, tick);
      task();
    };
    let cancel = this.after(milliseconds, tick);
    return () => cancel();
  }

  readonly soon: Defer = (task) => void this.after(TURN, task);

  /** Runs the next task; false if there is none. */
  step(): boolean {
    const timer = this.timers.shift();
    if (!timer) return false;
    this.time = timer.due;
    timer.task();
    return true;
  }

  /** Runs everything that falls due in so much time. */
  advance(milliseconds: number): void {
    const until = this.time + milliseconds;
    while (this.timers.length > 0 && this.timers[0].due <= until) this.step();
    this.time = until;
  }

  /** Runs the loop until the steps end. */
  run<T>(steps: Steps<T>): T {
    let outcome: { value: T } | { error: unknown } | undefined;
    drive(
      steps,
      this.soon,
      (value) => (outcome = { value }),
      (error) => (outcome = { error }),
    );
    const deadline = this.time + PATIENCE;
    while (!outcome) if (!this.step() || this.time > deadline) throw new Error('The simulated work waits for ever');
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  }

  /** Forgets all pending tasks, as the death of a process does. */
  dropTasks(): void {
    this.timers = [];
  }
}
