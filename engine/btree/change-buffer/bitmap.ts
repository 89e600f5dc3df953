import type { BufferPool } from '../../buffer/buffer-pool';
import type { Frame } from '../../buffer/frame';
import type { Tablespace } from '../../files/tablespace';
import {
  bitmapByteOf,
  bitmapPageOf,
  decodePageBits,
  encodePageBits,
  type PageBits,
  roomBitsFor,
} from '../../format/change-buffer-bitmap';
import { PAGE_SIZE } from '../../format/fil-page';
import { reorganizedRoom } from '../../format/index-page';
import type { MiniTransaction } from '../../mtr/mini-transaction';

export function readPageBits(pool: BufferPool, space: Tablespace, pageNo: number): PageBits {
  const { bytes } = pool.get(space, bitmapPageOf(pageNo, space.physicalPageSize));
  return decodePageBits(bytes[bitmapByteOf(pageNo, space.physicalPageSize)], pageNo);
}

export function changePageBits(
  mtr: MiniTransaction,
  space: Tablespace,
  pageNo: number,
  change: Partial<PageBits>,
): void {
  const frame = mtr.page(space, bitmapPageOf(pageNo, space.physicalPageSize));
  const at = bitmapByteOf(pageNo, space.physicalPageSize);
  const old = frame.bytes[at];
  const { room, buffered, inChangeBuffer } = decodePageBits(old, pageNo);
  const bits = {
    room: change.room ?? room,
    buffered: change.buffered ?? buffered,
    inChangeBuffer: change.inChangeBuffer ?? inChangeBuffer,
  };
  const byte = encodePageBits(old, pageNo, bits);
  if (byte !== old) mtr.write8(frame, at, byte);
}

/** What a compressed page can still take is known only by compressing it, so nothing is promised for one. */
export function roomOf({ space, bytes }: Frame): number {
  return space.compressed ? 0 : roomBitsFor(reorganizedRoom(bytes, 1), PAGE_SIZE);
}
