// A long value stored outside its record: a 20-byte pointer to a chain of BLOB pages.
import { read32 } from './bytes';
import { defineLayout } from './layout';

export const OVERFLOW_POINTER = defineLayout({
  spaceId: [0, 4, 'BTR_EXTERN_SPACE_ID'],
  pageNo: [4, 4, 'BTR_EXTERN_PAGE_NO', 'page'],
  offset: [8, 4, 'BTR_EXTERN_OFFSET'],
  flags: [12, 4, 'BTR_EXTERN_FLAGS', 'flags'],
  length: [16, 4, 'BTR_EXTERN_LEN'],
});
export const OVERFLOW_POINTER_SIZE = 20;

/** In the first byte of the flags. */
export const OverflowFlag = {
  /** Another record owns the pages, and frees them. */
  DISOWNED: 0x80,
  /** Taken over from an earlier record by a key change, so a rollback must not free them. */
  INHERITED: 0x40,
} as const;

/** REDUNDANT and COMPACT rows keep this much of the value before the pointer. */
export const LOCAL_PREFIX_SIZE = 768;

export const BLOB_PAGE = defineLayout({
  partLength: [38, 4, 'BTR_BLOB_HDR_PART_LEN'],
  nextPage: [42, 4, 'BTR_BLOB_HDR_NEXT_PAGE_NO', 'page'],
});
export const BLOB_DATA = 46;

export interface OverflowPointer {
  spaceId: number;
  pageNo: number;
  offset: number;
  flags: number;
  /** Of the part outside the record. */
  length: number;
}

/** Reads the pointer with which a field ends. */
export function readOverflowPointer(bytes: Uint8Array, fieldEnd: number): OverflowPointer {
  const at = fieldEnd - OVERFLOW_POINTER_SIZE;
  return {
    spaceId: read32(bytes, at + OVERFLOW_POINTER.spaceId),
    pageNo: read32(bytes, at + OVERFLOW_POINTER.pageNo),
    offset: read32(bytes, at + OVERFLOW_POINTER.offset),
    flags: bytes[at + OVERFLOW_POINTER.flags],
    length: read32(bytes, at + OVERFLOW_POINTER.length),
  };
}
