import type { Frame } from '../buffer/frame';
import type { Tablespace } from '../files/tablespace';
import { read16, read32, read64 } from '../format/bytes';
import { FIL, NO_PAGE, PageType } from '../format/fil-page';
import { type FileAddress, LIST_BASE, listLength, readAddress } from '../format/file-list';
import { ROLLBACK_SEGMENT, UNDO_LOG, UNDO_SEGMENT, UNDO_SLOT_COUNT, UndoKind, UndoState } from '../format/undo-pages';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { PageStore } from '../mtr/page-store';
import { PageList } from '../space/page-list';
import { Segment } from '../space/segment';
import { tooManyTransactions } from './errors';
import type { History } from './history';
import { UndoLog } from './undo-log';

const FREE_SLOTS = Buffer.alloc(4 * UNDO_SLOT_COUNT, 0xff);

/** Slots are taken from the start, so one comparison usually passes over nearly all. */
function usedSlots(header: Buffer): [slot: number, firstPage: number][] {
  const slots = header.subarray(ROLLBACK_SEGMENT.slots, ROLLBACK_SEGMENT.slots + FREE_SLOTS.length);
  const used: [number, number][] = [];
  for (let at = 0; slots.compare(FREE_SLOTS, at, undefined, at) !== 0; at += 4)
    if (read32(slots, at) !== NO_PAGE) used.push([at / 4, read32(slots, at)]);
  return used;
}

/** A page of slots for the undo logs of running transactions, and the history of those that have committed. */
export class RollbackSegment {
  /** One-page logs that keep their slot, ready for the next transaction. */
  readonly cached: Record<UndoKind, UndoLog[]> = { [UndoKind.INSERT]: [], [UndoKind.UPDATE]: [] };
  /** The header of the oldest log in the history; its commit number is Infinity while there is none. */
  oldest: FileAddress | null = null;
  oldestCommitNo = Infinity;

  constructor(
    readonly pages: PageStore,
    readonly id: number,
    readonly space: Tablespace,
    readonly pageNo: number,
    private readonly allHistory: History<RollbackSegment>,
  ) {}

  /** Returns the header page. */
  static create(mtr: MiniTransaction, space: Tablespace): number {
    const header = Segment.createWithPage(mtr, space, ROLLBACK_SEGMENT.segment);
    mtr.write16(header, FIL.type, PageType.SYS);
    mtr.write32(header, ROLLBACK_SEGMENT.maxSize, NO_PAGE - 1);
    new PageList(mtr, header, ROLLBACK_SEGMENT.history).init();
    mtr.writeBytes(header, ROLLBACK_SEGMENT.slots, FREE_SLOTS);
    return header.pageNo;
  }

  /** Reads the slots at start-up. Returns the logs of transactions that had not ended. */
  load(): UndoLog[] {
    const header = this.pages.pool.get(this.space, this.pageNo).bytes;
    this.allHistory.length += listLength(header, ROLLBACK_SEGMENT.history);
    const unfinished: UndoLog[] = [];
    for (const [slot, firstPage] of usedSlots(header)) {
      const log = UndoLog.load(this, slot, firstPage);
      if (log.state === UndoState.CACHED) this.cached[log.kind].push(log);
      else if (log.state === UndoState.TO_FREE) this.release(log);
      else unfinished.push(log);
    }
    this.findOldest();
    return unfinished;
  }

  startLog(kind: UndoKind, trxId: number, changesDictionary: boolean): UndoLog {
    return this.pages.run((mtr) => {
      const log = this.cached[kind].pop() ?? this.createLog(mtr, kind);
      log.start(mtr, trxId, changesDictionary);
      return log;
    });
  }

  /** Ends a log in the mini-transaction that commits. An update log joins the history. */
  finishLog(mtr: MiniTransaction, log: UndoLog, commitNo: number): void {
    log.finish(mtr, commitNo);
    if (log.state === UndoState.CACHED) this.cached[log.kind].push(log);
    if (log.kind === UndoKind.INSERT) return;
    if (log.state === UndoState.TO_PURGE) {
      this.setSlot(mtr, log.slot, NO_PAGE);
      this.countHistoryPages(mtr, log.pageCount);
    }
    this.history(mtr).addFirst({ pageNo: log.header.pageNo, offset: log.header.offset + UNDO_LOG.historyNode });
    this.allHistory.length++;
    if (this.oldest) return;
    this.oldest = log.header;
    this.oldestCommitNo = commitNo;
    this.allHistory.reorder(this);
  }

  /** Frees an insert log that was too long to cache. */
  release(log: UndoLog): void {
    while (this.shrink(log.header));
    this.pages.run((mtr) => {
      this.setSlot(mtr, log.slot, NO_PAGE);
      this.segmentOf(mtr, log.header).destroy();
    });
  }

  /** Frees a little of a log that nobody needs any more. False once only its first page is left. */
  shrink(header: FileAddress): boolean {
    return this.pages.run((mtr) => {
      const first = mtr.page(this.space, header.pageNo);
      const list = new PageList(mtr, first, UNDO_SEGMENT.pages);
      if (list.length > 1) {
        // Between the steps, and after a crash, nothing may lead to pages that were freed.
        if (read16(first.bytes, UNDO_SEGMENT.state) === UndoState.TO_PURGE)
          this.countHistoryPages(mtr, 1 - list.length);
        mtr.write16(first, header.offset + UNDO_LOG.needsPurge, 0);
        list.keepFirst();
      }
      return this.segmentOf(mtr, header).shrink(header.pageNo);
    });
  }

  /**
   * Takes the oldest log, which purge has been through, off the history; its segment goes with its last log. False if
   * only a part of that was freed, and it must be called again.
   */
  dropOldest(): boolean {
    const { pages, space, oldest } = this;
    if (!oldest) return true;
    const page = pages.pool.get(space, oldest.pageNo).bytes;
    const endsSegment =
      read16(page, UNDO_SEGMENT.state) === UndoState.TO_PURGE && read16(page, oldest.offset + UNDO_LOG.nextLog) === 0;
    if (endsSegment && this.shrink(oldest)) return false;
    pages.run((mtr) => {
      this.history(mtr).remove({ pageNo: oldest.pageNo, offset: oldest.offset + UNDO_LOG.historyNode });
      if (!endsSegment) return;
      this.countHistoryPages(mtr, -1);
      this.segmentOf(mtr, oldest).destroy();
    });
    this.allHistory.length--;
    this.findOldest();
    return true;
  }

  private segmentOf(mtr: MiniTransaction, { pageNo }: FileAddress): Segment {
    return Segment.at(mtr, mtr.page(this.space, pageNo), UNDO_SEGMENT.segment);
  }

  private findOldest(): void {
    const { pool } = this.pages;
    const node = readAddress(pool.get(this.space, this.pageNo).bytes, ROLLBACK_SEGMENT.history + LIST_BASE.last);
    const oldest = node && { pageNo: node.pageNo, offset: node.offset - UNDO_LOG.historyNode };
    this.oldest = oldest;
    this.oldestCommitNo = oldest
      ? read64(pool.get(this.space, oldest.pageNo).bytes, oldest.offset + UNDO_LOG.commitNo)
      : Infinity;
    this.allHistory.reorder(this);
  }

  private createLog(mtr: MiniTransaction, kind: UndoKind): UndoLog {
    const { bytes } = this.header(mtr);
    let slot = 0;
    while (read32(bytes, ROLLBACK_SEGMENT.slots + 4 * slot) !== NO_PAGE) {
      if (++slot === UNDO_SLOT_COUNT) throw tooManyTransactions();
    }
    const log = UndoLog.create(mtr, this, slot, kind);
    this.setSlot(mtr, slot, log.header.pageNo);
    return log;
  }

  private header(mtr: MiniTransaction): Frame {
    return mtr.page(this.space, this.pageNo);
  }

  private history(mtr: MiniTransaction): PageList {
    return new PageList(mtr, this.header(mtr), ROLLBACK_SEGMENT.history);
  }

  private setSlot(mtr: MiniTransaction, slot: number, pageNo: number): void {
    mtr.write32(this.header(mtr), ROLLBACK_SEGMENT.slots + 4 * slot, pageNo);
  }

  private countHistoryPages(mtr: MiniTransaction, change: number): void {
    const header = this.header(mtr);
    mtr.write32(header, ROLLBACK_SEGMENT.historyPages, read32(header.bytes, ROLLBACK_SEGMENT.historyPages) + change);
  }
}
