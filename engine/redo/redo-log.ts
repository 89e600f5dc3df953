import { invariant } from '../common/errors';
import type { Settings } from '../common/settings';
import { PAUSE, Signal } from '../common/steps';
import { BLOCK_SIZE, blockStartOf, type Checkpoint, sealBlocks } from '../format/redo-blocks';
import type { DiskSteps, Syncable } from '../io/disk';
import type { DiskWork } from '../io/disk-work';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import { GroupCommit } from './group-commit';
import { LogBuffer } from './log-buffer';
import type { LogRing } from './log-ring';

/**
 * No more log than this is ever written and unsynced. A power cut can leave sound blocks beyond a lost one, and this
 * tells recovery how far to look for them.
 */
export const UNSYNCED_LIMIT = 20 * 1024 * 1024;

/** A long statement's log leaves in pieces of this size, so that neither its commit nor others wait for all of it. */
const PIECE = 256 * 1024;
/** A writer that is further ahead of the disk waits for it. Otherwise the next sync on this thread would stall everybody. */
const LONGEST_LEAD = 8 * PIECE;

/** The write-ahead log: checkpointLsn ≤ flushedLsn ≤ writtenLsn ≤ lsn. */
export class RedoLog {
  /** Handed to the system: it survives a kill. */
  writtenLsn: number;
  /** Synced: it survives a power cut. */
  flushedLsn: number;
  checkpointLsn: number;
  checkpointNo: number;
  readonly counters = { groups: 0, writes: 0, bytesWritten: 0, syncs: 0, checkpoints: 0 };
  readonly groupCommit: GroupCommit;
  /** Until this is set, as at start-up, commits and changes of files sync on the spot and never have to be waited for. */
  canWait = false;
  private syncsUnderWay = 0;
  private syncEnded: Signal | undefined;
  private readonly buffer: LogBuffer;
  private readonly prerequisites = new Set<DiskWork>();
  private readonly everything: Syncable = {
    sync: () => this.flushUpTo(this.lsn),
    syncInBackground: (done) => this.flushInBackground(() => done(null)),
  };

  /** Continues a log that is durable up to `lsn`. */
  constructor(
    private readonly env: Environment,
    private readonly settings: Settings,
    private readonly fuse: Fuse,
    readonly ring: LogRing,
    checkpoint: Checkpoint,
    lsn: number,
  ) {
    this.buffer = new LogBuffer(lsn, ring.read(Buffer.alloc(BLOCK_SIZE), blockStartOf(lsn)));
    this.writtenLsn = this.flushedLsn = lsn;
    this.checkpointLsn = checkpoint.lsn;
    this.checkpointNo = checkpoint.number;
    this.groupCommit = new GroupCommit(this, env, fuse);
  }

  get lsn(): number {
    return this.buffer.lsn;
  }

  /** What the log waits for before more of it is written; undefined if nothing. */
  get heldBy(): Signal | undefined {
    if (this.prerequisites.size === 0) return undefined;
    const [oldest] = this.prerequisites;
    return oldest.finished;
  }

  /** No more of the log is written until this work is durable, because coming records depend on it. */
  holdFor(work: DiskWork): void {
    this.prerequisites.add(work);
    work.finished.listen(() => this.prerequisites.delete(work));
  }

  /** Adds a mini-transaction's records, whole, and returns its end LSN. */
  append(records: Buffer): number {
    this.buffer.append(records);
    this.counters.groups++;
    const longest = this.settings.logBufferSize / 2;
    if (this.buffer.used >= Math.min(PIECE, longest) && (!this.heldBy || this.buffer.used >= longest)) {
      this.write();
      if (this.syncsUnderWay === 0) this.flushInBackground();
    }
    return this.buffer.lsn;
  }

  /** Fires once a commit that ended at `lsn` is as durable as the flush mode promises. */
  commit(lsn: number): Signal {
    if (this.fuse.error) throw this.fuse.error;
    const mode = this.settings.flushLogAtTrxCommit;
    if (mode === 1 && lsn > this.flushedLsn) {
      if (this.canWait) return this.groupCommit.join();
      this.flushUpTo(lsn);
    } else {
      if (mode === 2 && lsn > this.writtenLsn) this.write();
      if (mode !== 1) this.env.reach?.('before-commit-sync');
    }
    return PAUSE;
  }

  /** What a writer should wait for, because it is too far ahead of the disk; undefined if nothing. */
  backlog(): Signal | undefined {
    if (this.lsn - this.flushedLsn <= LONGEST_LEAD) return undefined;
    return this.syncsUnderWay > 0 ? (this.syncEnded ??= new Signal()) : this.heldBy;
  }

  /** Hands all of the buffer to the system. */
  write(): void {
    if (this.lsn > this.writtenLsn) this.fuse.guard(() => this.writeBuffer());
  }

  flushUpTo(lsn: number): void {
    if (lsn <= this.flushedLsn) return;
    this.write();
    this.fuse.guard(() => this.sync());
  }

  /** As `flushUpTo`, on whichever thread carries the steps out. */
  *flushing(lsn = this.lsn): DiskSteps {
    if (lsn > this.flushedLsn) yield this.everything;
  }

  /** `done` is not called if the sync fails. */
  flushInBackground(done?: () => void): void {
    if (this.heldBy) return this.onceReleased(() => this.flushInBackground(done));
    this.write();
    const target = this.writtenLsn;
    const files = this.ring.filesBetween(this.flushedLsn, target);
    let pending = files.length;
    this.counters.syncs++;
    this.syncsUnderWay += pending;
    for (const file of files) {
      file.syncInBackground((error) => {
        this.syncsUnderWay--;
        this.syncEnded?.fire();
        this.syncEnded = undefined;
        try {
          if (error) throw error;
          if (this.fuse.error || --pending > 0) return;
          this.flushedLsn = Math.max(this.flushedLsn, target);
          done?.();
        } catch (failure) {
          this.fuse.blow(failure);
        }
      });
    }
  }

  /** Runs a task in a turn of its own, once the oldest work that holds the log has ended. */
  onceReleased(task: () => void): void {
    this.heldBy?.listen(() =>
      this.env.clock.soon(() => {
        try {
          if (!this.fuse.error) task();
        } catch (error) {
          this.fuse.blow(error);
        }
      }),
    );
  }

  /** Everything before `lsn` must be durable in the tablespaces; that stretch of the ring is then free. */
  *writeCheckpoint(lsn: number): DiskSteps {
    yield* this.flushing();
    this.ring.writeCheckpoint(this.checkpointNo + 1, lsn, this.settings.logBufferSize);
    this.env.reach?.('during-checkpoint');
    yield this.ring.files[0];
    this.checkpointNo++;
    this.checkpointLsn = lsn;
    this.counters.checkpoints++;
  }

  /** The whole blocks around a stretch of the log, from the files or the buffer. It changes nothing. */
  peek(startLsn: number, endLsn: number): Buffer {
    const first = blockStartOf(startLsn);
    const blocks = this.ring.read(Buffer.alloc(blockStartOf(endLsn + BLOCK_SIZE - 1) - first), first);
    const { bytes, startLsn: bufferLsn } = this.buffer;
    const from = Math.max(first, bufferLsn);
    const to = Math.min(first + blocks.length, blockStartOf(this.lsn) + BLOCK_SIZE);
    if (from < to && this.lsn > this.writtenLsn) {
      const unwritten = blocks.subarray(from - first, to - first);
      bytes.copy(unwritten, 0, from - bufferLsn, to - bufferLsn);
      sealBlocks(unwritten, from, Math.min(to, this.lsn), this.checkpointNo + 1);
    }
    return blocks;
  }

  private writeBuffer(): void {
    for (const work of this.prerequisites) work.finish();
    const { bytes, startLsn, lsn } = this.buffer;
    const length = blockStartOf(lsn) + BLOCK_SIZE - startLsn;
    invariant(
      startLsn + length - blockStartOf(this.checkpointLsn) <= this.ring.capacity,
      'live log is never overwritten',
    );
    sealBlocks(bytes, startLsn, lsn, this.checkpointNo + 1);
    for (let done = 0; done < length; done += UNSYNCED_LIMIT) {
      const end = Math.min(length, done + UNSYNCED_LIMIT);
      if (startLsn + end - blockStartOf(this.flushedLsn) > UNSYNCED_LIMIT) this.sync();
      this.ring.write(bytes, done, end, startLsn + done);
      this.writtenLsn = Math.min(lsn, startLsn + end);
    }
    this.counters.writes++;
    this.counters.bytesWritten += length;
    this.buffer.dropFullBlocks();
  }

  private sync(): void {
    for (const file of this.ring.filesBetween(this.flushedLsn, this.writtenLsn)) file.sync();
    this.flushedLsn = this.writtenLsn;
    this.counters.syncs++;
  }
}
