import { BufferPool } from '../buffer/buffer-pool';
import { SqlError } from '../common/errors';
import type { Settings } from '../common/settings';
import { physicalPageSizeOf, type Tablespace } from '../files/tablespace';
import type { Tablespaces } from '../files/tablespaces';
import { advanceLsn } from '../format/redo-blocks';
import { DiskError } from '../io/disk';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import { CHECKPOINT_RECORD_SIZE, FileRecords } from '../redo/file-records';
import type { RedoLog } from '../redo/redo-log';
import { MiniTransaction, type MtrTracer } from './mini-transaction';

/** mysqld will not recover a smaller file, however small its pages. */
const SMALLEST_FILE = 64 * 1024;
/** Of a file, on every common file system. */
const LONGEST_NAME = 255;
/** The ring always has room for the largest mini-transaction: a split that runs up a tall tree. */
const LOG_MARGIN = 1024 * 1024;

/** Durable pages: the tablespaces, the pool and the log, and the rules that tie them together. */
export class PageStore {
  readonly pool: BufferPool;
  readonly fileRecords: FileRecords;
  tracer: MtrTracer | undefined;
  /** How often a writer found the ring full, and had to flush pages itself. */
  logWaits = 0;
  /** Counts the mini-transactions that changed something. */
  changeCount = 0;
  /** The checkpoint may not fall further behind than this. */
  readonly maxCheckpointAge: number;
  private readonly open: MiniTransaction[] = [];
  private readonly spare: MiniTransaction[] = [];

  constructor(
    readonly env: Environment,
    readonly settings: Settings,
    readonly fuse: Fuse,
    readonly spaces: Tablespaces,
    readonly log: RedoLog,
  ) {
    const { capacity } = log.ring;
    this.maxCheckpointAge = capacity - Math.min(capacity / 2, Math.max(LOG_MARGIN, capacity / 10));
    this.fileRecords = new FileRecords(log);
    this.pool = new BufferPool(env, settings, fuse, log);
    this.pool.onReadFailure = (error) => this.open.reduceRight((outcome, mtr) => this.abandon(mtr, outcome), error);
  }

  /** Every change before this LSN is durable in its tablespace. */
  get pagesFlushedLsn(): number {
    return Math.min(this.pool.oldestModification, this.log.lsn);
  }

  /** A checkpoint's own record is no reason for another. */
  get canCheckpoint(): boolean {
    return this.pagesFlushedLsn > advanceLsn(this.log.checkpointLsn, CHECKPOINT_RECORD_SIZE);
  }

  get inMiniTransaction(): boolean {
    return this.open.length > 0;
  }

  begin(): MiniTransaction {
    if (this.fuse.error) throw this.fuse.error;
    const mtr = this.spare.pop() ?? new MiniTransaction(this);
    this.open.push(mtr);
    return mtr;
  }

  /** Does work in a mini-transaction. It may throw an SqlError, as long as it has changed nothing. */
  run<T>(work: (mtr: MiniTransaction) => T): T {
    const mtr = this.begin();
    let result: T;
    try {
      result = work(mtr);
    } catch (error) {
      throw this.abandon(mtr, error);
    }
    mtr.commit();
    return result;
  }

  /** Half a change can be neither logged nor taken back, so it stops the engine. Returns the error to throw. */
  abandon(mtr: MiniTransaction, error: unknown): unknown {
    if (mtr.hasChanges || !(error instanceof SqlError)) return this.fuse.blow(error);
    mtr.release();
    if (this.open.includes(mtr)) this.open.splice(this.open.indexOf(mtr), 1);
    return error;
  }

  /** Called by a mini-transaction that has committed. */
  ended(mtr: MiniTransaction): void {
    const { open } = this;
    if (open.at(-1) === mtr) open.pop();
    else if (open.includes(mtr)) open.splice(open.indexOf(mtr), 1);
    else return;
    this.spare.push(mtr);
    if (open.length === 0) this.makeLogRoom();
  }

  /** Runs whenever the last open mini-transaction ends. It frees only a little of the ring, to keep the stall short. */
  makeLogRoom(): void {
    const { log, maxCheckpointAge } = this;
    if (log.lsn - log.checkpointLsn <= maxCheckpointAge) return;
    this.logWaits++;
    this.pool.flushBefore(log.lsn - maxCheckpointAge + Math.min(maxCheckpointAge / 4, LOG_MARGIN));
    this.checkpoint();
  }

  /** Moves the checkpoint up to the oldest change that is not in its file. It writes no page. */
  checkpoint(): void {
    if (!this.canCheckpoint) return;
    const lsn = this.pagesFlushedLsn;
    this.fileRecords.markCheckpoint(lsn);
    this.log.writeCheckpoint(lsn);
  }

  /** Makes all changed pages durable, or those of one tablespace. */
  flushPages(space?: Tablespace): void {
    this.pool.flushBefore(Infinity, space);
  }

  /** Makes a user tablespace's file, durably. The caller formats its pages. */
  createSpace(id: number, path: string, flags: number, pages = SMALLEST_FILE / physicalPageSizeOf(flags)): Tablespace {
    if (this.fuse.error) throw this.fuse.error;
    this.expectFree(path);
    const space = this.spaces.create({ id, path, flags, role: 'user' }, pages);
    this.fileRecords.created(space);
    return space;
  }

  /** Durable on return. After a crash in the middle the file may be left, with pages that mean nothing. */
  removeSpace(space: Tablespace): void {
    this.fileRecords.deleting(space);
    this.pool.dropSpace(space);
    this.fuse.guard(() => this.spaces.remove(space));
  }

  /** Durable on return. After a crash in the middle the file has either name. */
  renameSpace(space: Tablespace, path: string): void {
    // Where letter case is ignored, a file seems to be in the way of its own new spelling.
    if (path.toLowerCase() !== space.path.toLowerCase() || this.spaces.atPath(path)) this.expectFree(path);
    this.pool.writer.finish();
    this.fileRecords.renaming(space, path);
    this.fuse.guard(() => this.spaces.rename(space, path));
  }

  private expectFree(path: string): void {
    if (path.length - path.lastIndexOf('/') > LONGEST_NAME + 1) throw new DiskError('ENAMETOOLONG', 'create', path);
    if (this.env.disk.exists(path)) throw new DiskError('EEXIST', 'create', path);
  }
}
