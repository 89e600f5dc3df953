import type Queue from 'better-queue';
import type { Clock } from '../io/clock';
import { SimulatedClock } from '../io/simulated-clock';
import { JOB_NAMES, type JobName } from './job';

export interface JobQueue {
  push(name: JobName): void;
  close(): void;
}

type Run = (name: JobName, done: () => void) => void;

/** What better-queue takes to start a job, in milliseconds. */
const LATENCY = 1;

async function openQueue(run: Run): Promise<Queue<{ name: JobName }>> {
  const [queue, store] = await Promise.all([import('better-queue'), import('better-queue-memory')]);
  return new queue.default<{ name: JobName }>(({ name }, done) => run(name, () => done()), {
    concurrent: JOB_NAMES.length,
    store: new store.default(),
  });
}

/**
 * better-queue is loaded for the first job, so that the first query does not wait for it. It runs on real timers, so
 * a simulated clock has to stand in for it.
 */
export function createJobQueue(clock: Clock, run: Run, failed: (error: unknown) => void): JobQueue {
  if (clock instanceof SimulatedClock) {
    return { push: (name) => void clock.after(LATENCY, () => run(name, () => {})), close: () => {} };
  }
  let opening: ReturnType<typeof openQueue> | undefined;
  return {
    push: (name) => void (opening ??= openQueue(run)).then((queue) => queue.push({ name }), failed),
    close: () => void opening?.then((queue) => queue.destroy(() => {}), failed),
  };
}
