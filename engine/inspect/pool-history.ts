import type { BufferPool } from '../buffer/buffer-pool';
import type { Cancel, Clock } from '../io/clock';

const SECONDS_KEPT = 300;

/** One second of the pool's work. */
export interface PoolSample {
  gets: number;
  reads: number;
  dirtyPages: number;
}

/** Samples the pool's counters each second, until it is closed. */
export class PoolHistory {
  /** The oldest first. */
  readonly samples: PoolSample[] = [];
  readonly close: Cancel;

  constructor(pool: BufferPool, clock: Clock) {
    let before = { ...pool.counters };
    this.close = clock.every(1000, () => {
      const now = { ...pool.counters };
      const sample = {
        gets: now.gets - before.gets,
        reads: now.reads - before.reads,
        dirtyPages: pool.flushList.length,
      };
      if (this.samples.push(sample) > SECONDS_KEPT) this.samples.shift();
      before = now;
    });
  }
}
