// What every page of every tablespace starts and ends with.
import { read16, read32, read64 } from './bytes';
import { defineLayout } from './layout';

export const FIL = defineLayout({
  checksum: [0, 4, 'FIL_PAGE_SPACE_OR_CHKSUM', 'flags'],
  pageNo: [4, 4, 'FIL_PAGE_OFFSET'],
  previous: [8, 4, 'FIL_PAGE_PREV', 'page'],
  next: [12, 4, 'FIL_PAGE_NEXT', 'page'],
  lsn: [16, 8, 'FIL_PAGE_LSN', 'lsn'],
  type: [24, 2, 'FIL_PAGE_TYPE'],
  flushLsn: [26, 8, 'FIL_PAGE_FILE_FLUSH_LSN', 'lsn'],
  spaceId: [34, 4, 'FIL_PAGE_SPACE_ID'],
});
export const FIL_HEADER_SIZE = 38;

/** Offsets from the start of the page's last 8 bytes. Compressed pages have no trailer. */
export const FIL_TRAILER = defineLayout({
  checksum: [0, 4, 'FIL_PAGE_END_LSN_OLD_CHKSUM', 'flags'],
  lsnLow: [4, 4, 'FIL_PAGE_END_LSN_LOW32'],
});
export const FIL_TRAILER_SIZE = 8;

/** The engine's page size. Codecs that also read foreign files go by the length of the page they are given. */
export const PAGE_SIZE = 16384;
/** FIL_NULL */
export const NO_PAGE = 0xffff_ffff;

export const PageType = {
  ALLOCATED: 0,
  UNDO_LOG: 2,
  INODE: 3,
  IBUF_FREE_LIST: 4,
  IBUF_BITMAP: 5,
  SYS: 6,
  TRX_SYS: 7,
  FSP_HDR: 8,
  XDES: 9,
  BLOB: 10,
  ZBLOB: 11,
  ZBLOB2: 12,
  UNKNOWN: 13,
  COMPRESSED: 14,
  ENCRYPTED: 15,
  COMPRESSED_AND_ENCRYPTED: 16,
  ENCRYPTED_RTREE: 17,
  RTREE: 17854,
  INDEX: 17855,
} as const;

export const pageNoOf = (page: Uint8Array): number => read32(page, FIL.pageNo);
export const spaceIdOf = (page: Uint8Array): number => read32(page, FIL.spaceId);
export const pageTypeOf = (page: Uint8Array): number => read16(page, FIL.type);
export const pageLsnOf = (page: Uint8Array): number => read64(page, FIL.lsn);
export const previousPageOf = (page: Uint8Array): number => read32(page, FIL.previous);
export const nextPageOf = (page: Uint8Array): number => read32(page, FIL.next);
