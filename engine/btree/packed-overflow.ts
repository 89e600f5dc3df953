// A COMPRESSED table's long value is one zlib stream, which fills each page of its chain after the file header.
import { deflateSync } from 'node:zlib';
import type { BufferPool } from '../buffer/buffer-pool';
import type { Tablespace } from '../files/tablespace';
import { copyOf } from '../format/bytes';
import { FIL, FIL_HEADER_SIZE, PageType } from '../format/fil-page';
import { readOverflow } from '../format/lob/read-overflow';
import { readOverflowPointer } from '../format/overflow';
import type { ChainFormat } from './overflow';

export const PACKED_CHAIN: ChainFormat = {
  link: FIL.next,
  start: FIL.next,
  pageTypes: [PageType.ZBLOB, PageType.ZBLOB2],
  *parts(value, pageSize) {
    const stream = deflateSync(value);
    const size = pageSize - FIL_HEADER_SIZE;
    for (let done = 0; done < stream.length; done += size) {
      yield { bytes: stream.subarray(done, done + size), readable: done + size < stream.length ? 0 : value.length };
    }
  },
  write(mtr, page, part, isFirst) {
    mtr.write16(page, FIL.type, isFirst ? PageType.ZBLOB : PageType.ZBLOB2);
    mtr.writeBytes(page, FIL_HEADER_SIZE, part);
  },
};

/** Empty while the chain is half written or half freed. */
export function readPackedOverflow(pool: BufferPool, space: Tablespace, field: Buffer): Buffer {
  const pointer = readOverflowPointer(field, field.length);
  const readPage = (pageNo: number): Buffer => copyOf(pool.get(space, pageNo).bytes, 0, space.physicalPageSize);
  const pieces: Buffer[] = [];
  if (pointer.length > 0) readOverflow(pointer, readPage, (piece) => pieces.push(piece));
  return Buffer.concat(pieces);
}
