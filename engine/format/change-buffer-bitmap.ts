// The page after each descriptor page holds four bits for every page of its run, lowest bit first:
//
//   0, 1   how much room a secondary leaf has at least (high bit first): 0, 1, 2 or 4 thirty-seconds of the page
//   2      changes to the page wait in the change buffer
//   3      the page is part of the change buffer's own tree
export const BITMAP_START = 94;

export interface PageBits {
  room: number;
  buffered: boolean;
  inChangeBuffer: boolean;
}

export const bitmapPageOf = (pageNo: number, physicalPageSize: number): number =>
  pageNo - (pageNo % physicalPageSize) + 1;
export const bitmapByteOf = (pageNo: number, physicalPageSize: number): number =>
  BITMAP_START + ((pageNo % physicalPageSize) >> 1);

export function decodePageBits(byte: number, pageNo: number): PageBits {
  const bits = byte >> (4 * (pageNo & 1));
  return { room: ((bits & 1) << 1) | ((bits >> 1) & 1), buffered: (bits & 4) !== 0, inChangeBuffer: (bits & 8) !== 0 };
}

/** The byte with one page's half replaced. */
export function encodePageBits(byte: number, pageNo: number, { room, buffered, inChangeBuffer }: PageBits): number {
  const shift = 4 * (pageNo & 1);
  const bits = (room >> 1) | ((room & 1) << 1) | (buffered ? 4 : 0) | (inChangeBuffer ? 8 : 0);
  return (byte & ~(0x0f << shift)) | (bits << shift);
}

export function roomBitsFor(freeBytes: number, physicalPageSize: number): number {
  const parts = Math.floor(freeBytes / (physicalPageSize / 32));
  return parts > 3 ? 3 : Math.min(parts, 2);
}

export const bytesPromisedBy = (room: number, physicalPageSize: number): number =>
  ((room === 3 ? 4 : room) * physicalPageSize) / 32;
