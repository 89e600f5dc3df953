// MySQL 8 stores a long value as a list of index entries, each naming one piece, so that a piece can be replaced.
// The list starts on the value's first page. In a COMPRESSED table each piece is a zlib stream of its own.
import { read16, read32 } from '../bytes';
import { FIL_TRAILER_SIZE, pageTypeOf } from '../fil-page';
import { defineLayout } from '../layout';
import { NewerPageType } from '../newer-pages';

export const LOB_FIRST = defineLayout({
  formatVersion: [38, 1, 'OFFSET_VERSION'],
  flags: [39, 1, 'OFFSET_FLAGS', 'flags'],
  version: [40, 4, 'OFFSET_LOB_VERSION'],
  lastTrxId: [44, 6, 'OFFSET_LAST_TRX_ID'],
  lastUndoNo: [50, 4, 'OFFSET_LAST_UNDO_NO'],
  dataLength: [54, 4, 'OFFSET_DATA_LEN'],
  trxId: [58, 6, 'OFFSET_TRX_ID'],
  entries: [64, 16, 'OFFSET_INDEX_LIST', 'listBase'],
  freeEntries: [80, 16, 'OFFSET_INDEX_FREE_NODES', 'listBase'],
});
const LOB_FIRST_ENTRIES = 96;

/** LOB_DATA and ZLOB_DATA pages. */
export const LOB_DATA = defineLayout({
  formatVersion: [38, 1, 'OFFSET_VERSION'],
  dataLength: [39, 4, 'OFFSET_DATA_LEN'],
  trxId: [43, 6, 'OFFSET_TRX_ID'],
});
const LOB_DATA_START = 49;

export const LOB_ENTRY = defineLayout({
  node: [0, 12, 'OFFSET_PREV, OFFSET_NEXT', 'listNode'],
  olderVersions: [12, 16, 'OFFSET_VERSIONS', 'listBase'],
  pageNo: [48, 4, 'OFFSET_PAGE_NO', 'page'],
  dataLength: [52, 2, 'OFFSET_DATA_LEN'],
  version: [56, 4, 'OFFSET_LOB_VERSION'],
});
const LOB_ENTRY_SIZE = 60;

export const ZLOB_FIRST = defineLayout({
  formatVersion: [38, 1, 'OFFSET_VERSION'],
  flags: [39, 1, 'OFFSET_FLAGS', 'flags'],
  version: [40, 4, 'OFFSET_LOB_VERSION'],
  lastTrxId: [44, 6, 'OFFSET_LAST_TRX_ID'],
  lastUndoNo: [50, 4, 'OFFSET_LAST_UNDO_NO'],
  dataLength: [54, 4, 'OFFSET_DATA_LEN'],
  trxId: [58, 6, 'OFFSET_TRX_ID'],
  indexPage: [64, 4, 'OFFSET_INDEX_PAGE_NO', 'page'],
  fragmentEntryPage: [68, 4, 'OFFSET_FRAG_NODES_PAGE_NO', 'page'],
  freeEntries: [72, 16, 'OFFSET_FREE_LIST', 'listBase'],
  entries: [88, 16, 'OFFSET_INDEX_LIST', 'listBase'],
  freeFragmentEntries: [104, 16, 'OFFSET_FREE_FRAG_LIST', 'listBase'],
  fragmentEntries: [120, 16, 'OFFSET_FRAG_LIST', 'listBase'],
});
const ZLOB_FIRST_ENTRIES = 136;

export const ZLOB_ENTRY = defineLayout({
  node: [0, 12, 'OFFSET_PREV, OFFSET_NEXT', 'listNode'],
  olderVersions: [12, 16, 'OFFSET_VERSIONS', 'listBase'],
  pageNo: [48, 4, 'OFFSET_Z_PAGE_NO', 'page'],
  fragmentId: [52, 2, 'OFFSET_Z_FRAG_ID'],
  dataLength: [54, 4, 'OFFSET_DATA_LEN'],
  packedLength: [58, 4, 'OFFSET_ZDATA_LEN'],
  version: [62, 4, 'OFFSET_LOB_VERSION'],
});
const ZLOB_ENTRY_SIZE = 66;
const FRAGMENT_ENTRY_SIZE = 24;
const FRAGMENT_LENGTH = 4;
const FRAGMENT_DATA = 8;

/** How many index entries and fragment entries a ZLOB_FIRST page has, by its size. */
const ZLOB_FIRST_COUNTS: Record<number, [entries: number, fragmentEntries: number]> = {
  1024: [5, 5],
  2048: [20, 20],
  4096: [40, 40],
  8192: [80, 100],
  16384: [100, 200],
};

/** The bytes of a value that a page holds, or null if it is no such page. Fragment pages are shared among streams. */
export function pieceOn(page: Buffer, fragmentId: number): Buffer | null {
  const piece = (start: number, length: number): Buffer => page.subarray(start, start + length);
  switch (pageTypeOf(page)) {
    case NewerPageType.LOB_FIRST: {
      const entries = Math.floor((10 * page.length) / 16384);
      return piece(LOB_FIRST_ENTRIES + entries * LOB_ENTRY_SIZE, read32(page, LOB_FIRST.dataLength));
    }
    case NewerPageType.LOB_DATA:
    case NewerPageType.ZLOB_DATA:
      return piece(LOB_DATA_START, read32(page, LOB_DATA.dataLength));
    case NewerPageType.ZLOB_FIRST: {
      const [entries, fragmentEntries] = ZLOB_FIRST_COUNTS[page.length] ?? [0, 0];
      const start = ZLOB_FIRST_ENTRIES + entries * ZLOB_ENTRY_SIZE + fragmentEntries * FRAGMENT_ENTRY_SIZE;
      return piece(start, read32(page, ZLOB_FIRST.dataLength));
    }
    case NewerPageType.ZLOB_FRAG: {
      // Before the trailer come the number of fragments and then, growing down, the offset of each.
      const fragment = read16(page, page.length - FIL_TRAILER_SIZE - 4 - 2 * fragmentId);
      return piece(fragment + FRAGMENT_DATA, read16(page, fragment + FRAGMENT_LENGTH) - FRAGMENT_DATA);
    }
    default:
      return null;
  }
}
