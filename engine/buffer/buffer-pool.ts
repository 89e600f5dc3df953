import type { Settings } from '../common/settings';
import type { Signal } from '../common/steps';
import type { Tablespace } from '../files/tablespace';
import { PAGE_SIZE, pageLsnOf } from '../format/fil-page';
import type { Environment } from '../io/environment';
import type { Fuse } from '../io/fuse';
import type { RedoLog } from '../redo/redo-log';
import { FlushList } from './flush-list';
import { Frame } from './frame';
import { FrameTable } from './frame-table';
import { LruList } from './lru-list';
import { DamagedPageError, loadPage, storePage, unpackPage } from './page-image';
import { BATCH_PAGES, PageWriter, type WriteStage } from './page-writer';

/** How far from the end of the LRU list dirty pages are gathered for a batch. */
const LRU_SCAN_DEPTH = 1024;
/** How far from the end a clean page is looked for, before a reader waits for a dirty one to be written. */
const CLEAN_SEARCH_DEPTH = 100;
/** So many of the pages that were read last are likely to be wanted again at once. */
const JUST_READ = 16;
const PRESSURE_INTERVAL = 16;
/** Enough clean frames to last until the next look at them, and then to the end of a row that changes many indexes. */
const CLEAN_RESERVE = 3 * PRESSURE_INTERVAL;

/** A temporary page is written at once, with no sync to wait for. */
const canLeaveAtOnce = (frame: Frame): boolean => frame.space.temporary || !(frame.dirty || frame.writing);
const imagePagesOf = ({ space }: Frame): number => (space.compressed ? space.physicalPageSize / PAGE_SIZE : 0);

/** The pages in memory. A frame that is not pinned may hold another page after any call that reads one. */
export class BufferPool {
  readonly lru: LruList;
  readonly flushList = new FlushList();
  readonly writer: PageWriter;
  readonly counters = { gets: 0, reads: 0, created: 0, evictions: 0, waitsForFree: 0 };
  /** Sees each page that was just read, pinned, before its reader does: the change buffer merges here. */
  onRead: ((frame: Frame) => void) | undefined;
  /** May give another error to throw in place of a failed read's. */
  onReadFailure: ((error: unknown) => unknown) | undefined;
  /** Called every so many evictions, so that dirty pages can be written before their turn comes. */
  onPressure: (() => void) | undefined;
  /** Called when the clean frames may run out before the next `onPressure`. Who uses them up should then wait. */
  onShortage: (() => void) | undefined;
  /** Told of each page that is asked for. For the trace. */
  observer: ((frame: Frame, fromDisk: boolean) => void) | null = null;
  private readonly table = new FrameTable();
  /** Frames whose pages were dropped. The rest of the free list is memory not yet asked for. */
  private readonly free: Frame[] = [];
  /** The room, in pages, of the compressed images that frames keep beside their bytes. */
  private imagePages = 0;
  private isShort = false;

  constructor(
    env: Environment,
    private readonly settings: Settings,
    fuse: Fuse,
    private readonly log: RedoLog,
  ) {
    this.lru = new LruList(settings, env.clock);
    this.writer = new PageWriter(env, fuse, log, this.flushList);
  }

  /** In pages. */
  get capacity(): number {
    return Math.floor(this.settings.bufferPoolSize / PAGE_SIZE);
  }

  get freePages(): number {
    return Math.max(0, this.capacity - this.lru.length - Math.ceil(this.imagePages));
  }

  /** Every change before this LSN is durable in its tablespace; Infinity if all are. */
  get oldestModification(): number {
    return Math.min(this.flushList.oldest?.oldestModification ?? Infinity, this.writer.oldestModification);
  }

  private get searchDepth(): number {
    return Math.min(CLEAN_SEARCH_DEPTH, this.lru.oldLength >> 1);
  }

  get(space: Tablespace, pageNo: number): Frame {
    this.counters.gets++;
    const frame = this.table.find(space, pageNo);
    if (frame === null) return this.read(space, pageNo);
    this.lru.touch(frame);
    this.observer?.(frame, false);
    return frame;
  }

  /** A frame of zeros for a page whose old content does not matter. */
  create(space: Tablespace, pageNo: number): Frame {
    let frame = this.table.find(space, pageNo);
    if (frame) frame.releaseWatchers();
    else this.admit((frame = this.takeFrame(space, pageNo)), false);
    frame.bytes.fill(0);
    frame.packed = null;
    this.counters.created++;
    return frame;
  }

  resident(space: Tablespace, pageNo: number): Frame | undefined {
    return this.table.find(space, pageNo) ?? undefined;
  }

  /** The page from memory or else from its file, checked. It changes nothing. */
  peek(space: Tablespace, pageNo: number): Buffer {
    const frame = this.table.find(space, pageNo);
    if (frame) return frame.bytes;
    const bytes = Buffer.allocUnsafe(PAGE_SIZE);
    loadPage(space, pageNo, bytes);
    return bytes;
  }

  /** For recovery, which works on pages in their stored form: a page in memory, as it would be written. */
  copyStored(space: Tablespace, pageNo: number, stored: Buffer): boolean {
    const frame = this.table.find(space, pageNo);
    if (frame) storePage(frame, stored);
    return frame !== null;
  }

  /** For recovery: takes in a page in its stored form, which its file lacks from `oldestModification` on. */
  install(space: Tablespace, pageNo: number, stored: Buffer, oldestModification: number): void {
    let frame = this.table.find(space, pageNo);
    if (!frame) this.admit((frame = this.takeFrame(space, pageNo)), true);
    frame.packed = unpackPage(space, stored, frame.bytes);
    this.flushList.noteChange(frame, oldestModification, pageLsnOf(stored));
  }

  /** Forgets a tablespace's pages without writing them. None may be in a batch. */
  dropSpace(space: Tablespace): void {
    for (let next = this.lru.oldest, frame; (frame = next);) {
      next = frame.lruNewer;
      if (frame.space === space) this.drop(frame);
    }
  }

  /** Forgets a page without writing it. It may not be in a batch. */
  drop(frame: Frame): void {
    this.flushList.markClean(frame);
    this.expel(frame);
    if (frame.pins === 0) this.free.push(frame);
  }

  /** Starts a batch of the pages that have been dirty longest, and returns how many it has. */
  flushOldest(limit = BATCH_PAGES): number {
    const frames = this.oldestDirty(Math.min(limit, BATCH_PAGES), Infinity);
    this.writer.write(frames, 'started');
    return frames.length;
  }

  /** Makes durable, now, every page that was first changed before an LSN, but for held ones. */
  flushBefore(lsn: number, space?: Tablespace): void {
    this.writer.finish();
    for (let frames; (frames = this.oldestDirty(BATCH_PAGES, lsn, space)).length > 0;)
      this.writer.write(frames, 'durable');
  }

  /** Whether a dirty page is so near the end of the LRU list that a batch should start now. */
  evictsDirtySoon(): boolean {
    let frame = this.lru.oldest;
    for (let depth = Math.min(LRU_SCAN_DEPTH, this.lru.oldLength) / 4; frame && depth > 0; depth--) {
      if (frame.oldestModification !== 0) return true;
      frame = frame.lruNewer;
    }
    return false;
  }

  /** After `onShortage`, starts the writes that it called for. Gives the batch to wait for; undefined at other times. */
  backlog(): Signal | undefined {
    if (!this.isShort) return undefined;
    this.isShort = false;
    if (!this.writer.busy) this.flushLruEnd('started');
    return this.writer.busy;
  }

  /** Starts a batch of the dirty pages that are next to be evicted. */
  flushLruEnd(until: WriteStage): void {
    const frames: Frame[] = [];
    let depth = Math.min(LRU_SCAN_DEPTH, this.lru.oldLength);
    for (let frame = this.lru.oldest; frame && frames.length < BATCH_PAGES; frame = frame.lruNewer) {
      if (frame.pins > 0) continue;
      if (frame.dirty && !frame.space.temporary) frames.push(frame);
      if (--depth <= 0) break;
    }
    this.writer.write(frames, until);
  }

  private oldestDirty(limit: number, beforeLsn: number, space?: Tablespace): Frame[] {
    const frames: Frame[] = [];
    for (const frame of this.flushList) {
      if (frames.length >= limit || frame.oldestModification >= beforeLsn) break;
      if (frame.holds === 0 && (!space || frame.space === space)) frames.push(frame);
    }
    return frames;
  }

  private read(space: Tablespace, pageNo: number): Frame {
    const frame = this.takeFrame(space, pageNo);
    try {
      frame.packed = loadPage(space, pageNo, frame.bytes);
      // Recovery would take such a page for up to date, and skip whatever we did to it.
      if (pageLsnOf(frame.bytes) > this.log.lsn) {
        throw new DamagedPageError(
          space,
          pageNo,
          'its LSN is past the end of the log, so it is from another directory',
        );
      }
    } catch (error) {
      this.free.push(frame);
      throw this.onReadFailure?.(error) ?? error;
    }
    this.counters.reads++;
    this.admit(frame, true);
    this.observer?.(frame, true);
    if (this.onRead) {
      frame.pins++;
      try {
        this.onRead(frame);
      } finally {
        frame.pins--;
      }
    }
    return frame;
  }

  private admit(frame: Frame, old: boolean): void {
    this.table.add(frame);
    this.lru.add(frame, old);
    this.imagePages += imagePagesOf(frame);
  }

  private expel(frame: Frame): void {
    frame.releaseWatchers();
    this.table.remove(frame);
    this.lru.remove(frame);
    this.imagePages -= imagePagesOf(frame);
    // Otherwise whoever remembers a discarded frame keeps alive all that were discarded after it.
    frame.lruNewer = frame.lruOlder = frame.hashNext = null;
  }

  /** If every frame is pinned, the pool outgrows its size for a moment rather than fail half-way through a change. */
  private takeFrame(space: Tablespace, pageNo: number): Frame {
    const { capacity } = this;
    let frame: Frame | undefined;
    if (this.lru.length + this.imagePages > capacity) {
      // Compressed pages overfill the pool and leave room by turns, so one spare frame is soon wanted again.
      const spare = this.evict();
      if (spare && this.free.length === 0) this.free.push(spare);
    }
    if (this.lru.length + this.imagePages >= capacity) frame = this.evict();
    frame ??= this.free.pop() ?? new Frame(space, pageNo);
    frame.space = space;
    frame.pageNo = pageNo;
    frame.newestModification = 0;
    frame.searched = false;
    return frame;
  }

  /** The oldest frame that can go without a wait, if one is near either end of the old sublist; otherwise the oldest. */
  private chooseVictim(): Frame | undefined {
    const { lru } = this;
    const depth = this.searchDepth;
    let fallback: Frame | undefined;
    for (let frame = lru.oldest, left = depth; frame && (!fallback || left-- > 0); frame = frame.lruNewer) {
      if (frame.pins > 0) continue;
      if (canLeaveAtOnce(frame)) return frame;
      fallback ??= frame;
    }
    // A scan that outruns the disk goes on in the frames that it has itself just filled.
    for (let frame = lru.midpoint, at = 0; frame && at < depth; frame = frame.lruOlder, at++)
      if (at >= JUST_READ && frame.pins === 0 && canLeaveAtOnce(frame)) fallback = frame;
    return fallback;
  }

  private evict(): Frame | undefined {
    const victim = this.chooseVictim();
    if (!victim) return undefined;
    if (victim.dirty && victim.space.temporary) this.writer.writeTemporary(victim);
    else if (victim.dirty || victim.writing) {
      this.counters.waitsForFree++;
      if (victim.dirty) this.flushLruEnd('placed');
      else this.writer.finish();
    }
    this.expel(victim);
    if (++this.counters.evictions % PRESSURE_INTERVAL === 0) this.reportPressure();
    return victim;
  }

  private reportPressure(): void {
    this.onPressure?.();
    let [frame, ready] = [this.lru.oldest, 0];
    for (let left = this.searchDepth; frame && left > 0; left--, frame = frame.lruNewer)
      if (canLeaveAtOnce(frame)) ready++;
    this.isShort = ready < Math.min(CLEAN_RESERVE, this.searchDepth);
    if (this.isShort) this.onShortage?.();
  }
}
