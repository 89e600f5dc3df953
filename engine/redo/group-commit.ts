import { Signal } from '../common/steps';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import type { RedoLog } from './redo-log';

/** After so many groups of one, nobody seems to be there to use the thread during a sync. */
const LONE_GROUPS = 16;
/** A disk slower than this, in milliseconds, would hold up readers noticeably. */
const QUICK_SYNC = 2;

/**
 * Lets commits share a sync. Those of one turn of the event loop, or that arrive during a sync, form a group. Its
 * sync runs on another thread, but for a lone committer on a quick disk, who would only pay for the detour.
 */
export class GroupCommit {
  private gathering: Signal | undefined;
  private members = 0;
  private syncing = false;
  private loneGroups = LONE_GROUPS;
  private syncTime = 0;

  constructor(
    private readonly log: RedoLog,
    private readonly env: Environment,
    private readonly fuse: Fuse,
  ) {}

  /** Fires once all of the log so far is durable; never, if the engine stops first. */
  join(): Signal {
    if (++this.members > 1 || this.syncing) this.loneGroups = 0;
    if (!this.gathering && !this.syncing) this.env.clock.soon(this.flushGroup);
    return (this.gathering ??= new Signal());
  }

  private readonly flushGroup = (): void => {
    const { log, env, gathering: group } = this;
    if (!group) return;
    this.gathering = undefined;
    this.members = 0;
    try {
      log.write();
      env.reach?.('before-commit-sync');
      const started = env.clock.now();
      if (++this.loneGroups > LONE_GROUPS && this.syncTime < QUICK_SYNC) {
        log.flushUpTo(log.lsn);
        this.finish(group, started);
      } else {
        this.syncing = true;
        log.flushInBackground(() => this.finish(group, started));
      }
    } catch (error) {
      this.fuse.blow(error);
    }
  };

  private finish(group: Signal, started: number): void {
    this.syncing = false;
    this.syncTime += (this.env.clock.now() - started - this.syncTime) / 8;
    this.env.reach?.('after-commit-sync');
    group.fire();
    this.flushGroup();
  }
}
