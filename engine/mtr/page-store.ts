import { BufferPool } from '../buffer/buffer-pool';
import { SqlError } from '../common/errors';
import type { Settings } from '../common/settings';
import { PAUSE, type Signal, type Steps } from '../common/steps';
import { physicalPageSizeOf, type Tablespace } from '../files/tablespace';
import type { Tablespaces } from '../files/tablespaces';
import { advanceLsn } from '../format/redo-blocks';
import { DiskError, type DiskSteps } from '../io/disk';
import { DiskWork } from '../io/disk-work';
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
/** With this share of the usable ring full, long work waits for pages to be written. */
const RING_WAIT_SHARE = 0.85;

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
  /** A checkpoint or a rename. They take turns, since a checkpoint names files as a crash would leave them. */
  private naming: DiskWork | undefined;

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

  /** Moves the checkpoint up to the oldest change that is not in its file, now. It writes no page. */
  checkpoint(): void {
    this.startNaming(this.checkpointSteps()).finish();
  }

  *checkpointInBackground(): Steps {
    while (this.naming) yield this.naming.finished;
    yield* this.waitFor(this.startNaming(this.checkpointSteps()));
  }

  /** What a long writer yields when its time slice is over. It waits for a disk that lags, lest all have to. */
  pause(): Signal {
    const { log, pool } = this;
    if (!log.canWait) return PAUSE;
    const ringIsNearlyFull = log.lsn - log.checkpointLsn > RING_WAIT_SHARE * this.maxCheckpointAge;
    const ringRelief = ringIsNearlyFull ? (this.naming?.finished ?? pool.writer.busy) : undefined;
    return pool.backlog() ?? log.backlog() ?? ringRelief ?? PAUSE;
  }

  /** A reader waits only for frames. */
  pauseReading(): Signal {
    return (this.log.canWait && this.pool.backlog()) || PAUSE;
  }

  /** Carries out disk steps, and lets others run during their syncs. */
  complete(steps: DiskSteps): Steps {
    return this.waitFor(this.start(steps));
  }

  /** As `complete`, for steps that must be durable before any more of the log is. */
  completeBeforeLog(steps: DiskSteps): Steps {
    const work = this.start(steps);
    this.log.holdFor(work);
    return this.waitFor(work);
  }

  /** Makes all changed pages durable, or those of one tablespace. */
  flushPages(space?: Tablespace): void {
    this.pool.flushBefore(Infinity, space);
  }

  /** Makes a user tablespace's file, durably. The caller formats its pages. */
  *createSpace(
    id: number,
    path: string,
    flags: number,
    pages = SMALLEST_FILE / physicalPageSizeOf(flags),
  ): Steps<Tablespace> {
    this.expectFree(path);
    yield* this.complete(this.spaces.create({ id, path, flags, role: 'user' }, pages));
    const space = this.spaces.required(id);
    this.fileRecords.created(space);
    return space;
  }

  /** mysqld will not recover a page that lies past the end of its file, so the new size is durable before the log. */
  extendSpace(space: Tablespace, pages: number): void {
    if (pages > space.size) this.log.holdFor(this.start(space.extendTo(pages)));
  }

  /** Durable at the end. After a crash in the middle the file may be left, with pages that mean nothing. */
  removeSpace(space: Tablespace): Steps {
    return this.complete(this.removalSteps(space));
  }

  /** Durable at the end. After a crash in the middle the file has either name. */
  *renameSpace(space: Tablespace, path: string): Steps {
    // Where letter case is ignored, a file seems to be in the way of its own new spelling.
    if (path.toLowerCase() !== space.path.toLowerCase() || this.spaces.atPath(path)) this.expectFree(path);
    while (this.naming) yield this.naming.finished;
    yield* this.waitFor(this.startNaming(this.renameSteps(space, path)));
  }

  private *checkpointSteps(): DiskSteps {
    if (!this.canCheckpoint) return;
    const lsn = this.pagesFlushedLsn;
    this.fileRecords.markCheckpoint(lsn);
    yield* this.log.writeCheckpoint(lsn);
  }

  private *renameSteps(space: Tablespace, path: string): DiskSteps {
    this.fileRecords.renaming(space, path);
    yield* this.log.flushing();
    yield* this.pool.writer.leaving(space);
    yield* this.spaces.rename(space, path);
  }

  private *removalSteps(space: Tablespace): DiskSteps {
    yield* this.pool.writer.leaving(space);
    this.fileRecords.deleting(space);
    this.pool.dropSpace(space);
    this.spaces.detach(space);
    yield* this.log.flushing();
    yield* this.spaces.remove(space);
  }

  private start(steps: DiskSteps): DiskWork {
    const work = new DiskWork(steps, this.fuse);
    work.start(() => !this.log.canWait);
    return work;
  }

  private startNaming(steps: DiskSteps): DiskWork {
    this.naming?.finish();
    const work = (this.naming = this.start(steps));
    work.finished.listen(() => (this.naming = undefined));
    return work;
  }

  private *waitFor({ finished }: DiskWork): Steps {
    if (!finished.fired) yield finished;
    if (this.fuse.error) throw this.fuse.error;
  }

  private expectFree(path: string): void {
    if (path.length - path.lastIndexOf('/') > LONGEST_NAME + 1) throw new DiskError('ENAMETOOLONG', 'create', path);
    if (this.env.disk.exists(path)) throw new DiskError('EEXIST', 'create', path);
  }
}
