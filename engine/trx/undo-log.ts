import type { Frame } from '../buffer/frame';
import type { ByteWriter } from '../format/byte-stream';
import { read16, read64 } from '../format/bytes';
import { FIL_TRAILER_SIZE, PAGE_SIZE } from '../format/fil-page';
import { type FileAddress, LIST_BASE, LIST_NODE, listLength, readAddress } from '../format/file-list';
import { Mlog } from '../format/redo-types';
import type { RollPointer } from '../format/system-columns';
import {
  UNDO_LOG,
  UNDO_PAGE,
  UNDO_PAGE_HEADER_END,
  UNDO_SEGMENT,
  UNDO_SEGMENT_HEADER_END,
  UNDO_XID_SIZE,
  UndoKind,
  undoRecordRange,
  UndoState,
} from '../format/undo-pages';
import { decodeUndoHeader } from '../format/undo-record';
import type { MiniTransaction } from '../mtr/mini-transaction';
import {
  appendUndoRecord,
  createUndoLogHeader,
  eraseUndoPageEnd,
  initUndoPage,
  reuseUndoLogHeader,
} from '../page/undo-page-changes';
import { PageList } from '../space/page-list';
import { Segment } from '../space/segment';
import { undoRecordTooBig } from './errors';
import type { RollbackSegment } from './rollback-segment';

/** A record ends before this, leaving the margin that InnoDB leaves; it takes four bytes for its links. */
const RECORDS_END = PAGE_SIZE - FIL_TRAILER_SIZE - 10;
const LINKS_SIZE = 4;
/** A one-page log that ends below this is kept for the next transaction. */
const REUSE_LIMIT = (3 * PAGE_SIZE) / 4;

const nodeOf = (frame: Frame): FileAddress => ({ pageNo: frame.pageNo, offset: UNDO_PAGE.node });

/** One transaction's inserts, or its updates and deletes, on a list of pages. */
export class UndoLog {
  state: number = UndoState.ACTIVE;
  trxId = 0;
  changesDictionary = false;
  /** It has records that leave something for purge to do. */
  needsPurge = false;
  pageCount = 1;
  /** The newest record. */
  top: (RollPointer & { undoNo: number }) | null = null;
  private lastPage: number;

  private constructor(
    readonly segment: RollbackSegment,
    readonly slot: number,
    readonly kind: UndoKind,
    public header: FileAddress,
  ) {
    this.lastPage = header.pageNo;
  }

  static create(mtr: MiniTransaction, segment: RollbackSegment, slot: number, kind: UndoKind): UndoLog {
    const frame = Segment.createWithPage(mtr, segment.space, UNDO_SEGMENT.segment);
    const log = new UndoLog(segment, slot, kind, { pageNo: frame.pageNo, offset: 0 });
    log.pageList(mtr).init();
    log.adopt(mtr, frame);
    mtr.write16(frame, UNDO_PAGE.free, UNDO_SEGMENT_HEADER_END);
    return log;
  }

  static load(segment: RollbackSegment, slot: number, pageNo: number): UndoLog {
    const page = segment.pages.pool.get(segment.space, pageNo).bytes;
    const offset = read16(page, UNDO_SEGMENT.lastLog);
    const log = new UndoLog(segment, slot, read16(page, UNDO_PAGE.kind) as UndoKind, { pageNo, offset });
    log.state = read16(page, UNDO_SEGMENT.state);
    log.trxId = read64(page, offset + UNDO_LOG.trxId);
    log.changesDictionary = page[offset + UNDO_LOG.changesDictionary] !== 0;
    log.needsPurge = true;
    log.pageCount = listLength(page, UNDO_SEGMENT.pages);
    log.lastPage = readAddress(page, UNDO_SEGMENT.pages + LIST_BASE.last)?.pageNo ?? pageNo;
    if (log.state === UndoState.ACTIVE) log.findTop();
    return log;
  }

  /** Writes the header of a transaction's log, on a new or a cached page. */
  start(mtr: MiniTransaction, trxId: number, changesDictionary: boolean): void {
    const frame = this.firstPage(mtr);
    const overwrites = this.kind === UndoKind.INSERT && this.state === UndoState.CACHED;
    const offset = overwrites ? reuseUndoLogHeader(frame.bytes, trxId) : createUndoLogHeader(frame.bytes, trxId);
    mtr.record(overwrites ? Mlog.UNDO_HDR_REUSE : Mlog.UNDO_HDR_CREATE, frame).u64Compressed(trxId);
    const records = read16(frame.bytes, UNDO_PAGE.free) + UNDO_XID_SIZE;
    mtr.write16(frame, UNDO_PAGE.latestStart, records);
    mtr.write16(frame, UNDO_PAGE.free, records);
    mtr.write16(frame, offset + UNDO_LOG.firstRecord, records);
    if (changesDictionary) {
      mtr.write8(frame, offset + UNDO_LOG.changesDictionary, 1);
      // A table id here would make mysqld drop that table after rolling the transaction back.
      mtr.write64(frame, offset + UNDO_LOG.tableId, 0);
    }
    this.header = { pageNo: frame.pageNo, offset };
    this.state = UndoState.ACTIVE;
    this.trxId = trxId;
    this.changesDictionary = changesDictionary;
    this.needsPurge = false;
    this.top = null;
  }

  append({ buffer, length }: ByteWriter, undoNo: number): RollPointer {
    if (UNDO_PAGE_HEADER_END + length + LINKS_SIZE > RECORDS_END) throw undoRecordTooBig();
    return this.segment.pages.run((mtr) => {
      let frame = mtr.page(this.segment.space, this.lastPage);
      if (read16(frame.bytes, UNDO_PAGE.free) + length + LINKS_SIZE > RECORDS_END) frame = this.addPage(mtr, frame);
      const offset = appendUndoRecord(frame.bytes, buffer, length);
      mtr.record(Mlog.UNDO_INSERT, frame).u16(length).bytes(buffer, 0, length);
      return this.setTop(frame.pageNo, offset, undoNo);
    });
  }

  /** The tables that its records are about. */
  tableIds(): Set<number> {
    const ids = new Set<number>();
    for (let pageNo: number | undefined = this.header.pageNo; pageNo !== undefined;) {
      const page: Buffer = this.segment.pages.pool.get(this.segment.space, pageNo).bytes;
      const { start, end } = undoRecordRange(page, this.header);
      for (let offset = start; offset < end; offset = read16(page, offset))
        ids.add(decodeUndoHeader(page, offset).tableId);
      pageNo = readAddress(page, UNDO_PAGE.node + LIST_NODE.next)?.pageNo;
    }
    return ids;
  }

  /** Forgets the newest record, once it has been undone. */
  removeTop(): void {
    const { top, segment } = this;
    if (!top) return;
    segment.pages.run((mtr) => {
      const frame = mtr.page(segment.space, top.pageNo);
      mtr.write16(frame, UNDO_PAGE.free, top.offset);
      if (top.offset !== UNDO_PAGE_HEADER_END) return;
      const list = this.pageList(mtr);
      list.remove(nodeOf(frame));
      Segment.at(mtr, this.firstPage(mtr), UNDO_SEGMENT.segment).freePage(frame.pageNo);
      this.lastPage = list.last?.pageNo ?? this.header.pageNo;
      this.pageCount--;
    });
    this.findTop();
  }

  /** Leaving the ACTIVE state is what commits a transaction. */
  finish(mtr: MiniTransaction, commitNo: number): void {
    const frame = this.firstPage(mtr);
    const reusable = this.pageCount === 1 && read16(frame.bytes, UNDO_PAGE.free) < REUSE_LIMIT;
    this.state = reusable ? UndoState.CACHED : this.kind === UndoKind.INSERT ? UndoState.TO_FREE : UndoState.TO_PURGE;
    mtr.write16(frame, UNDO_SEGMENT.state, this.state);
    if (this.kind === UndoKind.INSERT) return;
    mtr.write64(frame, this.header.offset + UNDO_LOG.commitNo, commitNo);
    if (!this.needsPurge) mtr.write16(frame, this.header.offset + UNDO_LOG.needsPurge, 0);
  }

  private firstPage(mtr: MiniTransaction): Frame {
    return mtr.page(this.segment.space, this.header.pageNo);
  }

  private pageList(mtr: MiniTransaction): PageList {
    return new PageList(mtr, this.firstPage(mtr), UNDO_SEGMENT.pages);
  }

  private adopt(mtr: MiniTransaction, frame: Frame): void {
    initUndoPage(frame.bytes, this.kind);
    mtr.record(Mlog.UNDO_INIT, frame).compressed(this.kind);
    this.pageList(mtr).addLast(nodeOf(frame));
    this.lastPage = frame.pageNo;
  }

  private addPage(mtr: MiniTransaction, full: Frame): Frame {
    eraseUndoPageEnd(full.bytes);
    mtr.record(Mlog.UNDO_ERASE_END, full);
    const frame = Segment.at(mtr, this.firstPage(mtr), UNDO_SEGMENT.segment).allocatePage(full.pageNo + 1, 'up');
    this.adopt(mtr, frame);
    this.pageCount++;
    return frame;
  }

  private setTop(pageNo: number, offset: number, undoNo: number): RollPointer {
    this.top = {
      insert: this.kind === UndoKind.INSERT,
      rollbackSegment: this.segment.id,
      pageNo,
      offset,
      undoNo,
    };
    return this.top;
  }

  private findTop(): void {
    this.top = null;
    for (let pageNo: number | undefined = this.lastPage; pageNo !== undefined;) {
      const page: Buffer = this.segment.pages.pool.get(this.segment.space, pageNo).bytes;
      const { start, end } = undoRecordRange(page, this.header);
      if (end > start) {
        const offset = read16(page, end - 2);
        return void this.setTop(pageNo, offset, decodeUndoHeader(page, offset).undoNo);
      }
      pageNo = readAddress(page, UNDO_PAGE.node + LIST_NODE.previous)?.pageNo;
    }
  }
}
