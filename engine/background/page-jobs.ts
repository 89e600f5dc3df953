import { BATCH_PAGES } from '../buffer/page-writer';
import { PAUSE, type Steps } from '../common/steps';
import type { PageStore } from '../mtr/page-store';
import type { Job } from './job';

/** The share of the usable ring at which flushing starts. Starting late lets a hot page be written once, not often. */
const RING_FLUSH_SHARE = 0.7;
const SECOND = 1000;

/** Writes dirty pages before a statement has to: as the ring fills, as the pool does, and when all is quiet. */
export class FlushJob implements Job {
  private quietSince = 0;
  private quietAtChange = -1;
  private writtenWhileQuiet = 0;
  private evictionsSeen = 0;

  constructor(private readonly pages: PageStore) {}

  due(): boolean {
    return (
      this.pages.pool.flushList.length > 0 &&
      (this.mustFlushOldest() || this.mustCleanLru() || this.quietAllowance() > 0)
    );
  }

  *round(): Steps {
    const { pool } = this.pages;
    while (pool.writer.busy) yield pool.writer.busy;
    if (this.mustCleanLru()) {
      this.evictionsSeen = pool.counters.evictions;
      pool.flushLruEnd('started');
    } else if (this.mustFlushOldest()) pool.flushOldest();
    else this.writtenWhileQuiet += pool.flushOldest(this.quietAllowance() || BATCH_PAGES);
    yield pool.writer.busy ?? PAUSE;
  }

  private mustFlushOldest(): boolean {
    const { pool, log, settings, pagesFlushedLsn, maxCheckpointAge } = this.pages;
    if (log.lsn - pagesFlushedLsn > RING_FLUSH_SHARE * maxCheckpointAge) return true;
    return 100 * pool.flushList.length > settings.maxDirtyPagesPct * pool.capacity;
  }

  private mustCleanLru(): boolean {
    const { pool } = this.pages;
    return pool.counters.evictions > this.evictionsSeen && pool.evictsDirtySoon();
  }

  /** innodb_io_capacity pages for each whole second in which nothing was changed. */
  private quietAllowance(): number {
    const { env, settings, changeCount } = this.pages;
    if (changeCount !== this.quietAtChange) {
      this.quietAtChange = changeCount;
      this.quietSince = env.clock.now();
      this.writtenWhileQuiet = 0;
    }
    const seconds = Math.floor((env.clock.now() - this.quietSince) / SECOND);
    return Math.max(0, seconds * settings.ioCapacity - this.writtenWhileQuiet);
  }
}

/** Follows the flushing: each second, or sooner if that frees a good part of the ring. */
export class CheckpointJob implements Job {
  private lastRun: number;

  constructor(private readonly pages: PageStore) {
    this.lastRun = pages.env.clock.now();
  }

  due(): boolean {
    const { log, env, pagesFlushedLsn, canCheckpoint } = this.pages;
    return (
      canCheckpoint &&
      (env.clock.now() - this.lastRun >= SECOND || pagesFlushedLsn - log.checkpointLsn > log.ring.capacity / 32)
    );
  }

  *round(): Steps {
    yield* this.pages.checkpointInBackground();
    this.lastRun = this.pages.env.clock.now();
    yield PAUSE;
  }
}
