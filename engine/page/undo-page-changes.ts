// Changes to one undo page; each serves both the change and its redo.
import { copyBytes, read16, write16, write64 } from '../format/bytes';
import { FIL, FIL_TRAILER_SIZE, PageType } from '../format/fil-page';
import {
  UNDO_LOG,
  UNDO_LOG_HEADER_SIZE,
  UNDO_PAGE,
  UNDO_PAGE_HEADER_END,
  UNDO_SEGMENT,
  UNDO_SEGMENT_HEADER_END,
  UndoState,
} from '../format/undo-pages';

/** MLOG_UNDO_INIT */
export function initUndoPage(page: Buffer, kind: number): void {
  write16(page, FIL.type, PageType.UNDO_LOG);
  write16(page, UNDO_PAGE.kind, kind);
  write16(page, UNDO_PAGE.latestStart, UNDO_PAGE_HEADER_END);
  write16(page, UNDO_PAGE.free, UNDO_PAGE_HEADER_END);
}

/** MLOG_UNDO_INSERT. Returns the record's offset. */
export function appendUndoRecord(page: Buffer, body: Uint8Array, length = body.length): number {
  const record = read16(page, UNDO_PAGE.free);
  const end = record + length + 4;
  write16(page, record, end);
  copyBytes(body, 0, length, page, record + 2);
  write16(page, end - 2, record);
  write16(page, UNDO_PAGE.free, end);
  return record;
}

/** MLOG_UNDO_ERASE_END */
export function eraseUndoPageEnd(page: Buffer): void {
  page.fill(0xff, read16(page, UNDO_PAGE.free), page.length - FIL_TRAILER_SIZE);
}

function startLog(page: Buffer, header: number, trxId: number): void {
  const records = header + UNDO_LOG_HEADER_SIZE;
  write16(page, UNDO_PAGE.latestStart, records);
  write16(page, UNDO_PAGE.free, records);
  write16(page, UNDO_SEGMENT.state, UndoState.ACTIVE);
  write64(page, header + UNDO_LOG.trxId, trxId);
  write16(page, header + UNDO_LOG.firstRecord, records);
  page[header + UNDO_LOG.hasXid] = 0;
  page[header + UNDO_LOG.changesDictionary] = 0;
}

/** MLOG_UNDO_HDR_CREATE: a new log after those on the page. Returns its header's offset. */
export function createUndoLogHeader(page: Buffer, trxId: number): number {
  const header = read16(page, UNDO_PAGE.free);
  const previous = read16(page, UNDO_SEGMENT.lastLog);
  startLog(page, header, trxId);
  if (previous !== 0) write16(page, previous + UNDO_LOG.nextLog, header);
  write16(page, UNDO_SEGMENT.lastLog, header);
  write16(page, header + UNDO_LOG.needsPurge, 1);
  write16(page, header + UNDO_LOG.nextLog, 0);
  write16(page, header + UNDO_LOG.previousLog, previous);
  return header;
}

/** MLOG_UNDO_HDR_REUSE: nobody needs an insert log after its commit, so the next one overwrites it. */
export function reuseUndoLogHeader(page: Buffer, trxId: number): number {
  startLog(page, UNDO_SEGMENT_HEADER_END, trxId);
  return UNDO_SEGMENT_HEADER_END;
}

/** MLOG_UNDO_HDR_DISCARD */
export function discardUndoLogHeader(page: Buffer): void {
  const header = read16(page, UNDO_SEGMENT.lastLog);
  const previous = read16(page, header + UNDO_LOG.previousLog);
  if (previous !== 0) {
    write16(page, UNDO_PAGE.latestStart, read16(page, previous + UNDO_LOG.firstRecord));
    write16(page, previous + UNDO_LOG.nextLog, 0);
  }
  write16(page, UNDO_PAGE.free, header);
  write16(page, UNDO_SEGMENT.state, UndoState.CACHED);
  write16(page, UNDO_SEGMENT.lastLog, previous);
}
