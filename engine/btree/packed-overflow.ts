// A COMPRESSED table's long value is one zlib stream, which fills each page of its chain after the file header.
import { createDeflate, createInflate } from 'node:zlib';
import { FIL, FIL_HEADER_SIZE, nextPageOf, NO_PAGE, PAGE_SIZE, PageType } from '../format/fil-page';
import { ZlibStream } from '../format/zip/zlib-stream';
import type { ChainFormat } from './overflow';

/** So many bytes are compressed in a few milliseconds. */
const PACKED_PER_STEP = 128 * 1024;

export const PACKED_CHAIN: ChainFormat = {
  link: FIL.next,
  start: FIL.next,
  pageTypes: [PageType.ZBLOB, PageType.ZBLOB2],
  *parts(value, pageSize) {
    // Each part is held back until it is known whether it is the last.
    const held = Buffer.allocUnsafe(pageSize - FIL_HEADER_SIZE);
    let length = 0;
    const stream = new ZlibStream(createDeflate(), held.length);
    for (let done = 0; done < value.length;) {
      if (done > 0) yield 'pause';
      for (const bytes of stream.feed(value.subarray(done, (done += PACKED_PER_STEP)), done >= value.length)) {
        if (length > 0) yield { bytes: held, readable: 0 };
        length = bytes.copy(held);
      }
    }
    stream.close();
    yield { bytes: held.subarray(0, length), readable: value.length };
  },
  write(mtr, page, part, isFirst) {
    mtr.write16(page, FIL.type, isFirst ? PageType.ZBLOB : PageType.ZBLOB2);
    mtr.writeBytes(page, FIL_HEADER_SIZE, part);
  },
  *read(pages, pageSize) {
    const stream = new ZlibStream(createInflate(), PAGE_SIZE);
    // Its page may be evicted before all of it is unpacked.
    const part = Buffer.allocUnsafe(pageSize - FIL_HEADER_SIZE);
    try {
      for (const page of pages) {
        page.copy(part, 0, FIL_HEADER_SIZE);
        yield* stream.feed(part, nextPageOf(page) === NO_PAGE);
      }
    } finally {
      stream.close();
    }
  },
};
