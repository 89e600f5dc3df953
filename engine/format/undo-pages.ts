// Rollback segments and the pages of undo logs.
import { read16 } from './bytes';
import { pageNoOf } from './fil-page';
import type { FileAddress } from './file-list';
import { defineLayout } from './layout';

export const ROLLBACK_SEGMENT = defineLayout({
  maxSize: [38, 4, 'TRX_RSEG_MAX_SIZE'],
  historyPages: [42, 4, 'TRX_RSEG_HISTORY_SIZE'],
  /** Committed update undo logs, newest first. */
  history: [46, 16, 'TRX_RSEG_HISTORY', 'listBase'],
  segment: [62, 10, 'TRX_RSEG_FSEG_HEADER', 'segment'],
  /** For each slot, the first page of an undo segment. */
  slots: [72, 4096, 'TRX_RSEG_UNDO_SLOTS', 'bytes'],
});
export const UNDO_SLOT_COUNT = 1024;

export const UNDO_PAGE = defineLayout({
  kind: [38, 2, 'TRX_UNDO_PAGE_TYPE'],
  latestStart: [40, 2, 'TRX_UNDO_PAGE_START', 'offset'],
  free: [42, 2, 'TRX_UNDO_PAGE_FREE', 'offset'],
  node: [44, 12, 'TRX_UNDO_PAGE_NODE', 'listNode'],
});
export const UNDO_PAGE_HEADER_END = 56;

export const UndoKind = { INSERT: 1, UPDATE: 2 } as const;
export type UndoKind = (typeof UndoKind)[keyof typeof UndoKind];

/** Only on the first page of an undo segment. */
export const UNDO_SEGMENT = defineLayout({
  state: [56, 2, 'TRX_UNDO_STATE'],
  lastLog: [58, 2, 'TRX_UNDO_LAST_LOG', 'offset'],
  segment: [60, 10, 'TRX_UNDO_FSEG_HEADER', 'segment'],
  pages: [70, 16, 'TRX_UNDO_PAGE_LIST', 'listBase'],
});
export const UNDO_SEGMENT_HEADER_END = 86;

export const UndoState = { ACTIVE: 1, CACHED: 2, TO_FREE: 3, TO_PURGE: 4, PREPARED: 5 } as const;

/** One transaction's log. A reused update segment holds several on its first page. */
export const UNDO_LOG = defineLayout({
  trxId: [0, 8, 'TRX_UNDO_TRX_ID'],
  commitNo: [8, 8, 'TRX_UNDO_TRX_NO'],
  needsPurge: [16, 2, 'TRX_UNDO_DEL_MARKS'],
  firstRecord: [18, 2, 'TRX_UNDO_LOG_START', 'offset'],
  hasXid: [20, 1, 'TRX_UNDO_XID_EXISTS'],
  changesDictionary: [21, 1, 'TRX_UNDO_DICT_TRANS'],
  tableId: [22, 8, 'TRX_UNDO_TABLE_ID'],
  nextLog: [30, 2, 'TRX_UNDO_NEXT_LOG', 'offset'],
  previousLog: [32, 2, 'TRX_UNDO_PREV_LOG', 'offset'],
  historyNode: [34, 12, 'TRX_UNDO_HISTORY_NODE', 'listNode'],
});
export const UNDO_LOG_HEADER_SIZE = 46;
/** Left free after every log header, for an XA identifier. */
export const UNDO_XID_SIZE = 140;

/**
 * Where a log's records lie on one of its pages. Each record starts with the offset of the next, and ends with its own.
 */
export function undoRecordRange(page: Uint8Array, header: FileAddress): { start: number; end: number } {
  const free = read16(page, UNDO_PAGE.free);
  if (pageNoOf(page) !== header.pageNo) return { start: UNDO_PAGE_HEADER_END, end: free };
  return {
    start: read16(page, header.offset + UNDO_LOG.firstRecord),
    end: read16(page, header.offset + UNDO_LOG.nextLog) || free,
  };
}
