import Queue from 'better-queue';
import MemoryStore from 'better-queue-memory';
import type { Clock } from '../io/clock';
import { SimulatedClock } from '../io/simulated-clock';
import { JOB_NAMES, type JobName } from './job';

export interface JobQueue {
  push(name: JobName): void;
  close(): void;
}

/** What better-queue takes to start a job, in milliseconds. */
const LATENCY = 1;

/** better-queue runs on real timers, so a simulated clock has to stand in for it. */
export function createJobQueue(clock: Clock, run: (name: JobName, done: () => void) => void): JobQueue {
  if (clock instanceof SimulatedClock) {
    return { push: (name) => void clock.after(LATENCY, () => run(name, () => {})), close: () => {} };
  }
  const queue = new Queue<{ name: JobName }>(({ name }, done) => run(name, () => done()), {
    concurrent: JOB_NAMES.length,
    store: new MemoryStore(),
  });
  return { push: (name) => void queue.push({ name }), close: () => queue.destroy(() => {}) };
}
