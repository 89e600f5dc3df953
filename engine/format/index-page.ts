// A B+tree page: header, infimum and supremum, a heap of records growing up, a directory growing down.
import { read16, read64 } from './bytes';
import { FIL_TRAILER_SIZE } from './fil-page';
import { defineLayout } from './layout';

export const INDEX_PAGE = defineLayout({
  slotCount: [38, 2, 'PAGE_N_DIR_SLOTS'],
  heapTop: [40, 2, 'PAGE_HEAP_TOP', 'offset'],
  /** The top bit marks the compact record format. */
  heapCount: [42, 2, 'PAGE_N_HEAP'],
  firstGarbage: [44, 2, 'PAGE_FREE', 'offset'],
  garbageBytes: [46, 2, 'PAGE_GARBAGE'],
  lastInsert: [48, 2, 'PAGE_LAST_INSERT', 'offset'],
  direction: [50, 2, 'PAGE_DIRECTION'],
  directionCount: [52, 2, 'PAGE_N_DIRECTION'],
  recordCount: [54, 2, 'PAGE_N_RECS'],
  maxTrxId: [56, 8, 'PAGE_MAX_TRX_ID'],
  level: [64, 2, 'PAGE_LEVEL'],
  indexId: [66, 8, 'PAGE_INDEX_ID'],
  /** The two segment headers are set on the root alone. */
  leafSegment: [74, 10, 'PAGE_BTR_SEG_LEAF', 'segment'],
  internalSegment: [84, 10, 'PAGE_BTR_SEG_TOP', 'segment'],
});
/** PAGE_DATA: where the infimum's header starts. */
export const PAGE_DATA = 94;

/** The infimum and supremum of an empty page, with their headers. */
export const COMPACT_BOUNDS = Buffer.from('\x01\x00\x02\x00\x0dinfimum\0\x01\x00\x0b\x00\x00supremum', 'latin1');
export const REDUNDANT_BOUNDS = Buffer.from(
  '\x08\x01\x00\x00\x03\x00\x74infimum\0\x09\x01\x00\x08\x03\x00\x00supremum\0',
  'latin1',
);

export const Direction = { LEFT: 1, RIGHT: 2, NONE: 5 } as const;

export const SUPREMUM_HEAP_NO = 1;
export const MIN_OWNED = 4;
export const MAX_OWNED = 8;
export const SLOT_SIZE = 2;

export const isCompact = (page: Uint8Array): boolean => (page[INDEX_PAGE.heapCount] & 0x80) !== 0;
export const infimumOf = (compact: boolean): number => (compact ? 99 : 101);
export const supremumOf = (compact: boolean): number => (compact ? 112 : 116);
/** Where the first user record's header goes. */
export const heapStartOf = (compact: boolean): number => (compact ? 120 : 125);
/** True for any record origin but the infimum's and the supremum's, in either format. */
export const isUserRecord = (record: number): boolean => record > 116;
export const isSupremum = (record: number): boolean => record === 112 || record === 116;
export const isInfimum = (record: number): boolean => record < 112;

export const slotCountOf = (page: Uint8Array): number => read16(page, INDEX_PAGE.slotCount);
export const heapCountOf = (page: Uint8Array): number => read16(page, INDEX_PAGE.heapCount) & 0x7fff;
export const recordCountOf = (page: Uint8Array): number => read16(page, INDEX_PAGE.recordCount);
export const levelOf = (page: Uint8Array): number => read16(page, INDEX_PAGE.level);
export const indexIdOf = (page: Uint8Array): number => read64(page, INDEX_PAGE.indexId);
export const maxTrxIdOf = (page: Uint8Array): number => read64(page, INDEX_PAGE.maxTrxId);

export const slotOffset = (page: Uint8Array, slot: number): number =>
  page.length - FIL_TRAILER_SIZE - SLOT_SIZE * (slot + 1);
/** The record that owns a directory group, which is the group's last. */
export const slotRecord = (page: Uint8Array, slot: number): number => read16(page, slotOffset(page, slot));

/** The room for records and their slots in an empty page. */
export const emptyPageRoom = (pageSize: number, compact: boolean): number =>
  pageSize - heapStartOf(compact) - FIL_TRAILER_SIZE - 2 * SLOT_SIZE;

/** The directory room that so many records may come to need. */
export const directoryRoomFor = (records: number): number => (SLOT_SIZE * records + MIN_OWNED - 1) >> 2;

/** The bytes that live user records take. */
export function dataSizeOf(page: Uint8Array): number {
  return read16(page, INDEX_PAGE.heapTop) - heapStartOf(isCompact(page)) - read16(page, INDEX_PAGE.garbageBytes);
}

/** How many bytes of so many new records fit above the heap. */
export function heapRoom(page: Uint8Array, newRecords: number): number {
  const compact = isCompact(page);
  const heap = read16(page, INDEX_PAGE.heapTop) - heapStartOf(compact);
  return Math.max(0, emptyPageRoom(page.length, compact) - heap - directoryRoomFor(newRecords + heapCountOf(page) - 2));
}

/** As `heapRoom`, once the garbage has been squeezed out. */
export function reorganizedRoom(page: Uint8Array, newRecords: number): number {
  const taken = dataSizeOf(page) + directoryRoomFor(newRecords + recordCountOf(page));
  return Math.max(0, emptyPageRoom(page.length, isCompact(page)) - taken);
}
