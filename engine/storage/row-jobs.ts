import type { DivisibleJob, Job } from '../background/job';
import { PAUSE, type Steps } from '../common/steps';
import type { RowStore } from '../table/row-store';

const PURGE_STEPS_PER_NIBBLE = 20;
const PAGES_MERGED_PER_ROUND = 10;
/** Buffered changes are merged unasked once no row has been changed for so many milliseconds. */
const QUIET_TIME = 1000;

export class PurgeJob implements DivisibleJob {
  constructor(private readonly store: RowStore) {}

  due(): boolean {
    return this.store.purge.hasWork;
  }

  /** A round is a whole batch, however many time slices that takes. */
  *round(): Steps {
    const { purge, pages, slice } = this.store;
    for (let left = pages.settings.purgeBatchSize; left > 0;) {
      left -= purge.run(left, slice);
      if (!purge.hasWork) left = 0;
      slice.handOver();
      yield pages.pause();
    }
  }

  nibble(): void {
    const { purge, slice } = this.store;
    purge.run(PURGE_STEPS_PER_NIBBLE, slice);
    slice.handOver();
  }
}

/** Empties the change buffer when all is quiet, and keeps it from filling up when it is not. */
export class MergeJob implements Job {
  private changesSeen = 0;
  private quietSince = 0;

  constructor(private readonly store: RowStore) {}

  due(): boolean {
    const { trees, counters, pages } = this.store;
    if (trees.changeBuffer.isEmpty) return false;
    const changes = counters.inserted + counters.updated + counters.deleted;
    const now = pages.env.clock.now();
    if (changes !== this.changesSeen) this.quietSince = now;
    this.changesSeen = changes;
    return now - this.quietSince >= QUIET_TIME || 2 * trees.changeBuffer.spare.inUse > trees.changeBuffer.maxPages;
  }

  *round(): Steps {
    this.store.trees.changeBuffer.mergeSome(PAGES_MERGED_PER_ROUND);
    yield PAUSE;
  }
}
