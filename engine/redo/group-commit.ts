import { Signal } from '../common/steps';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import type { RedoLog } from './redo-log';

/** After so many groups of one, nobody seems to be there to use the thread during a sync. */
const LONE_GROUPS = 16;
/** A disk slower than this, in milliseconds, would hold up readers noticeably. */
const QUICK_SYNC = 2;
/** More log than this, in bytes, comes from a long statement, whose pages keep the disk busy too. */
const SMALL_GROUP = 32 * 1024;
/** The longest that a group stays open for others who are writing: in milliseconds, and in turns of the event loop. */
const GATHERING_TIME = 2;
const GATHERING_TURNS = 16;

/**
 * Lets commits share a sync. A group gathers during the sync before it, and for as long as others keep the log
 * growing. Its sync runs on another thread, but for a lone committer on a quick disk, who would only pay for the detour.
 */
export class GroupCommit {
  /** A group waits for a sync on another thread. */
  syncing = false;
  /** Called when such a wait begins. */
  onWait: (() => void) | undefined;
  private gathering: Signal | undefined;
  private members = 0;
  private loneGroups = LONE_GROUPS;
  private syncTime = 0;
  private openedAt = 0;
  private turnsOpen = 0;
  /** The end of the log when the group was opened or last looked at. */
  private lsnSeen = 0;

  constructor(
    private readonly log: RedoLog,
    private readonly env: Environment,
    private readonly fuse: Fuse,
  ) {}

  /** Fires once all of the log so far is durable; never, if the engine stops first. */
  join(): Signal {
    if (++this.members > 1 || this.syncing) this.loneGroups = 0;
    if (this.gathering) return this.gathering;
    this.openedAt = this.env.clock.now();
    this.turnsOpen = 0;
    this.lsnSeen = this.log.lsn;
    if (!this.syncing) this.env.clock.soon(this.gatherOrFlush);
    return (this.gathering = new Signal());
  }

  private readonly gatherOrFlush = (): void => {
    const { log, env, gathering } = this;
    if (!gathering) return;
    if (log.heldBy) return log.onceReleased(this.gatherOrFlush);
    const othersWrite = log.lsn !== this.lsnSeen;
    this.lsnSeen = log.lsn;
    if (othersWrite && this.turnsOpen++ < GATHERING_TURNS && env.clock.now() - this.openedAt < GATHERING_TIME)
      env.clock.soon(this.gatherOrFlush);
    else this.flush(gathering);
  };

  private flush(group: Signal): void {
    const { log, env } = this;
    this.gathering = undefined;
    this.members = 0;
    try {
      log.write();
      env.reach?.('before-commit-sync');
      const started = env.clock.now();
      const isQuick = this.syncTime < QUICK_SYNC && log.lsn - log.flushedLsn < SMALL_GROUP;
      if (++this.loneGroups > LONE_GROUPS && isQuick) {
        log.flushUpTo(log.lsn);
        this.finish(group, started);
      } else {
        this.syncing = true;
        log.flushInBackground(() => this.finish(group, started));
        this.onWait?.();
      }
    } catch (error) {
      this.fuse.blow(error);
    }
  }

  private finish(group: Signal, started: number): void {
    this.syncing = false;
    this.syncTime += (this.env.clock.now() - started - this.syncTime) / 8;
    this.env.reach?.('after-commit-sync');
    group.fire();
    this.gatherOrFlush();
  }
}
