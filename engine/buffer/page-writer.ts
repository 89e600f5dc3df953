import type { Signal } from '../common/steps';
import type { Tablespace } from '../files/tablespace';
import { PAGE_SIZE } from '../format/fil-page';
import type { DiskSteps } from '../io/disk';
import { DiskWork } from '../io/disk-work';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import type { RedoLog } from '../redo/redo-log';
import type { FlushList } from './flush-list';
import type { Frame } from './frame';
import { storePage } from './page-image';

/** The two blocks of the system tablespace through which pages pass. */
export interface DoublewriteArea {
  system: Tablespace;
  firstPages: readonly [number, number];
}

export const DOUBLEWRITE_BLOCK_PAGES = 64;
export const BATCH_PAGES = 2 * DOUBLEWRITE_BLOCK_PAGES;

/** How far a batch gets before its caller goes on. Once `placed`, its frames can be evicted. */
export type WriteStage = 'started' | 'placed' | 'durable';

interface Batch {
  work: DiskWork;
  spaces: Set<Tablespace>;
  /** Every page is written in its place, if not yet synced. */
  placed: boolean;
  oldestModification: number;
}

/**
 * Writes dirty pages, one batch at a time: the log that covers them, then copies in the doublewrite area, then the
 * pages in place, each synced before the next. The syncs run on another thread, unless somebody cannot wait.
 */
export class PageWriter {
  /** Unset while a directory is being created, and with innodb_doublewrite=OFF. */
  doublewrite: DoublewriteArea | undefined;
  readonly counters = { pagesWritten: 0, batches: 0, doublewritePages: 0, doublewrites: 0, syncs: 0 };
  private batch: Batch | undefined;
  /** The batch's pages as they were when it started, so that the frames can go on changing. */
  private readonly copies = Buffer.allocUnsafeSlow(BATCH_PAGES * PAGE_SIZE);

  constructor(
    private readonly env: Environment,
    private readonly fuse: Fuse,
    private readonly log: RedoLog,
    private readonly flushList: FlushList,
  ) {}

  /** Fires when the batch under way is durable; undefined if there is none. */
  get busy(): Signal | undefined {
    return this.batch?.work.finished;
  }

  /** The pages of the batch under way have left the flush list, and still hold the checkpoint back. */
  get oldestModification(): number {
    return this.batch?.oldestModification ?? Infinity;
  }

  /** Starts on up to `BATCH_PAGES` dirty frames, none held or temporary. */
  write(frames: Frame[], until: WriteStage): void {
    this.finish();
    if (frames.length === 0) return;
    const oldestModification = Math.min(...frames.map((frame) => frame.oldestModification));
    frames.sort((a, b) => a.space.id - b.space.id || a.pageNo - b.pageNo);
    const spaces = new Set(frames.map((frame) => frame.space));
    const work = new DiskWork(this.writeBatch(frames, spaces), this.fuse);
    const batch = (this.batch = { work, spaces, placed: false, oldestModification });
    work.finished.listen(() => (this.batch = undefined));
    work.start(() => until === 'durable' || (until === 'placed' && !batch.placed));
  }

  /** Completes the batch under way on this thread. */
  finish(): void {
    this.batch?.work.finish();
  }

  /** Ends when no batch under way has pages of a tablespace, so that its file can be closed. */
  *leaving(space: Tablespace): DiskSteps {
    while (this.batch?.spaces.has(space)) {
      const { work } = this.batch;
      yield {
        sync: () => work.finish(),
        // A batch may end deep inside somebody else's storage call.
        syncInBackground: (done) => work.finished.listen(() => this.env.clock.soon(() => done(null))),
      };
    }
  }

  /** Nothing in the temporary tablespace has to survive, so it needs neither log, copy nor sync. */
  writeTemporary(frame: Frame): void {
    this.fuse.guard(() => {
      storePage(frame, frame.bytes);
      frame.space.file.write(frame.bytes, frame.pageNo * PAGE_SIZE);
    });
    this.flushList.markClean(frame);
    this.counters.pagesWritten++;
  }

  private *writeBatch(frames: Frame[], spaces: Set<Tablespace>): DiskSteps {
    const { copies, doublewrite, counters } = this;
    const newestModification = Math.max(...frames.map((frame) => frame.newestModification));
    frames.forEach((frame, slot) => {
      const start = slot * PAGE_SIZE;
      const end = start + frame.space.physicalPageSize;
      storePage(frame, copies.subarray(start, end));
      copies.fill(0, end, start + PAGE_SIZE);
      this.flushList.markClean(frame);
      frame.writing = true;
    });
    yield* this.log.flushing(newestModification);
    if (doublewrite) {
      this.writeCopies(doublewrite, frames.length);
      counters.syncs++;
      yield doublewrite.system;
      this.env.reach?.('after-doublewrite');
    }
    this.writeInPlace(frames);
    if (this.batch) this.batch.placed = true;
    counters.batches++;
    counters.syncs += spaces.size;
    counters.pagesWritten += frames.length;
    this.env.reach?.('before-page-sync');
    yield* spaces;
  }

  private writeCopies({ system, firstPages }: DoublewriteArea, count: number): void {
    firstPages.forEach((firstPage, block) => {
      const first = block * DOUBLEWRITE_BLOCK_PAGES;
      const last = Math.min(count, first + DOUBLEWRITE_BLOCK_PAGES);
      if (first < last) system.file.write(this.copies, firstPage * PAGE_SIZE, first * PAGE_SIZE, last * PAGE_SIZE);
    });
    this.counters.doublewrites++;
    this.counters.doublewritePages += count;
  }

  /** Neighbours go out in one write. */
  private writeInPlace(frames: Frame[]): void {
    for (let first = 0, next = 1; first < frames.length; first = next++) {
      const { space, pageNo } = frames[first];
      const size = space.physicalPageSize;
      while (size === PAGE_SIZE && frames[next]?.space === space && frames[next].pageNo === pageNo + next - first)
        next++;
      space.file.write(this.copies, pageNo * size, first * PAGE_SIZE, (next - 1) * PAGE_SIZE + size);
    }
    for (const frame of frames) frame.writing = false;
  }
}
