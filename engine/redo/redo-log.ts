import { invariant } from '../common/errors';
import type { Settings } from '../common/settings';
import { PAUSE, Signal } from '../common/steps';
import { BLOCK_SIZE, blockStartOf, type Checkpoint, sealBlocks } from '../format/redo-blocks';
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
  /** Until this is set, as at start-up, a commit syncs on the spot and never has to be waited for. */
  groupsCommits = false;
  private syncsUnderWay = 0;
  private syncEnded: Signal | undefined;
  private readonly buffer: LogBuffer;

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

  /** Adds a mini-transaction's records, whole, and returns its end LSN. */
  append(records: Buffer): number {
    this.buffer.append(records);
    this.counters.groups++;
    if (this.buffer.used >= Math.min(PIECE, this.settings.logBufferSize / 2)) {
      if (this.syncsUnderWay === 0) this.flushInBackground();
      else this.write();
    }
    return this.buffer.lsn;
  }

  /** Fires once a commit that ended at `lsn` is as durable as the flush mode promises. */
  commit(lsn: number): Signal {
    if (this.fuse.error) throw this.fuse.error;
    const mode = this.settings.flushLogAtTrxCommit;
    if (mode === 1 && lsn > this.flushedLsn) {
      if (this.groupsCommits) return this.groupCommit.join();
      this.flushUpTo(lsn);
    } else {
      if (mode === 2 && lsn > this.writtenLsn) this.write();
      if (mode !== 1) this.env.reach?.('before-commit-sync');
    }
    return PAUSE;
  }

  /** What a writer yields when its time slice is over. */
  pause(): Signal {
    const isAhead = this.groupsCommits && this.syncsUnderWay > 0 && this.lsn - this.flushedLsn > LONGEST_LEAD;
    return isAhead ? (this.syncEnded ??= new Signal()) : PAUSE;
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

  /** `done` is not called if the sync fails. */
  flushInBackground(done?: () => void): void {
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

  /** Everything before `lsn` must be durable in the tablespaces; that stretch of the ring is then free. */
  writeCheckpoint(lsn: number): void {
    this.flushUpTo(this.lsn);
    this.fuse.guard(() => {
      this.ring.writeCheckpoint(this.checkpointNo + 1, lsn, this.settings.logBufferSize);
      this.env.reach?.('during-checkpoint');
      this.ring.files[0].sync();
    });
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
