// Doubly linked lists whose nodes lie anywhere in a tablespace.
import { read16, read32 } from './bytes';
import { NO_PAGE } from './fil-page';
import { defineLayout } from './layout';

export const ADDRESS = defineLayout({
  pageNo: [0, 4, 'FIL_ADDR_PAGE', 'page'],
  offset: [4, 2, 'FIL_ADDR_BYTE'],
});

export const LIST_BASE = defineLayout({
  length: [0, 4, 'FLST_LEN'],
  first: [4, 6, 'FLST_FIRST', 'address'],
  last: [10, 6, 'FLST_LAST', 'address'],
});

export const LIST_NODE = defineLayout({
  previous: [0, 6, 'FLST_PREV', 'address'],
  next: [6, 6, 'FLST_NEXT', 'address'],
});

export interface FileAddress {
  pageNo: number;
  offset: number;
}

export function readAddress(page: Uint8Array, at: number): FileAddress | null {
  const pageNo = read32(page, at + ADDRESS.pageNo);
  return pageNo === NO_PAGE ? null : { pageNo, offset: read16(page, at + ADDRESS.offset) };
}

export const listLength = (page: Uint8Array, base: number): number => read32(page, base + LIST_BASE.length);
