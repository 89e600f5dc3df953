// The pages that manage a tablespace's room: its header, extent descriptors and segment inodes.
import { read32 } from './bytes';
import { type FileAddress, readAddress } from './file-list';
import { defineLayout } from './layout';

/** On page 0. XDES pages leave these bytes zero. */
export const SPACE_HEADER = defineLayout({
  spaceId: [38, 4, 'FSP_SPACE_ID'],
  unused: [42, 4, 'FSP_NOT_USED'],
  size: [46, 4, 'FSP_SIZE'],
  freeLimit: [50, 4, 'FSP_FREE_LIMIT'],
  flags: [54, 4, 'FSP_SPACE_FLAGS', 'flags'],
  fragmentPagesUsed: [58, 4, 'FSP_FRAG_N_USED'],
  free: [62, 16, 'FSP_FREE', 'listBase'],
  freeFragment: [78, 16, 'FSP_FREE_FRAG', 'listBase'],
  fullFragment: [94, 16, 'FSP_FULL_FRAG', 'listBase'],
  nextSegmentId: [110, 8, 'FSP_SEG_ID'],
  fullInodePages: [118, 16, 'FSP_SEG_INODES_FULL', 'listBase'],
  freeInodePages: [134, 16, 'FSP_SEG_INODES_FREE', 'listBase'],
});

export const SpaceFlag = {
  POST_ANTELOPE: 1,
  ZIP_SHIFT: 1,
  ATOMIC_BLOBS: 1 << 5,
  PAGE_SIZE_SHIFT: 6,
  DATA_DIRECTORY: 1 << 10,
  SHARED: 1 << 11,
  TEMPORARY: 1 << 12,
  ENCRYPTED: 1 << 13,
} as const;

/** One extent's descriptor. An array of them follows the space header, on page 0 and on every XDES page. */
export const XDES = defineLayout({
  segmentId: [0, 8, 'XDES_ID'],
  node: [8, 12, 'XDES_FLST_NODE', 'listNode'],
  state: [20, 4, 'XDES_STATE'],
  /** Two bits a page, lowest first: free, and one unused. Longer for pages under 16 KiB. */
  bitmap: [24, 16, 'XDES_BITMAP', 'bytes'],
});
export const XDES_ARRAY = 150;

export const ExtentState = { FREE: 1, FREE_FRAG: 2, FULL_FRAG: 3, FSEG: 4 } as const;

export const INODE_PAGE = defineLayout({ node: [38, 12, 'FSEG_INODE_PAGE_NODE', 'listNode'] });
export const INODE_ARRAY = 50;

export const INODE = defineLayout({
  segmentId: [0, 8, 'FSEG_ID'],
  notFullPagesUsed: [8, 4, 'FSEG_NOT_FULL_N_USED'],
  free: [12, 16, 'FSEG_FREE', 'listBase'],
  notFull: [28, 16, 'FSEG_NOT_FULL', 'listBase'],
  full: [44, 16, 'FSEG_FULL', 'listBase'],
  magic: [60, 4, 'FSEG_MAGIC_N'],
  /** Half an extent's worth of page numbers. */
  fragments: [64, 128, 'FSEG_FRAG_ARR', 'bytes'],
});
export const INODE_MAGIC = 97937874;

/** How an owner (an index root, an undo log, a system page) points to its segment. */
export const SEGMENT_HEADER = defineLayout({
  spaceId: [0, 4, 'FSEG_HDR_SPACE'],
  inodePage: [4, 4, 'FSEG_HDR_PAGE_NO', 'page'],
  inodeOffset: [8, 2, 'FSEG_HDR_OFFSET'],
});
export const SEGMENT_HEADER_SIZE = 10;

/** The sizes that follow from a tablespace's page size. */
export interface SpaceGeometry {
  extentPages: number;
  descriptorSize: number;
  /** Each such run of pages starts with a descriptor page and a change buffer bitmap page. */
  pagesPerDescriptorPage: number;
  fragmentSlots: number;
  inodeSize: number;
  inodesPerPage: number;
}

export function spaceGeometry(logicalPageSize: number, physicalPageSize: number): SpaceGeometry {
  const extentPages = Math.max(64, 2 ** 20 / logicalPageSize);
  const inodeSize = INODE.fragments + 2 * extentPages;
  return {
    extentPages,
    descriptorSize: XDES.bitmap + extentPages / 4,
    pagesPerDescriptorPage: physicalPageSize,
    fragmentSlots: extentPages / 2,
    inodeSize,
    inodesPerPage: Math.floor((physicalPageSize - INODE_ARRAY - 10) / inodeSize),
  };
}

/** Where the descriptor of the extent that holds a page lies. */
export function descriptorAddress(geometry: SpaceGeometry, pageNo: number): FileAddress {
  const within = pageNo % geometry.pagesPerDescriptorPage;
  return {
    pageNo: pageNo - within,
    offset: XDES_ARRAY + geometry.descriptorSize * Math.floor(within / geometry.extentPages),
  };
}

export function firstPageOfExtent(geometry: SpaceGeometry, descriptor: FileAddress): number {
  return descriptor.pageNo + ((descriptor.offset - XDES_ARRAY) / geometry.descriptorSize) * geometry.extentPages;
}

export function isFreeInExtent(page: Uint8Array, descriptor: number, pageInExtent: number): boolean {
  return ((page[descriptor + XDES.bitmap + (pageInExtent >> 2)] >> (2 * (pageInExtent & 3))) & 1) === 1;
}

export function fragmentPageOf(page: Uint8Array, inode: number, slot: number): number {
  return read32(page, inode + INODE.fragments + 4 * slot);
}

export function inodeAddressOf(page: Uint8Array, segmentHeader: number): FileAddress | null {
  return readAddress(page, segmentHeader + SEGMENT_HEADER.inodePage);
}
