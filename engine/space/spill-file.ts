import { drive, PAUSE, type Steps } from '../common/steps';
import type { Tablespace } from '../files/tablespace';
import { copyBytes } from '../format/bytes';
import { FIL_HEADER_SIZE, FIL_TRAILER_SIZE, PAGE_SIZE } from '../format/fil-page';
import { SEGMENT_HEADER_SIZE } from '../format/space-pages';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { PageStore } from '../mtr/page-store';
import { EXTENT_PAGES } from './extent';
import { Segment } from './segment';

const SEGMENT_HEADER_AT = FIL_HEADER_SIZE;
const DATA_START = SEGMENT_HEADER_AT + SEGMENT_HEADER_SIZE;
const DATA_SIZE = PAGE_SIZE - DATA_START - FIL_TRAILER_SIZE;
const EXTENTS_AT_ONCE = 128;

/** A growing run of bytes in a segment of the temporary tablespace, for work that outgrows memory. */
export class SpillFile {
  size = 0;
  /** How often a page was wanted that had left the pool. */
  diskReads = 0;
  private pageNos: number[] = [];
  private readonly space: Tablespace;

  constructor(private readonly pages: PageStore) {
    this.space = pages.spaces.temporary;
  }

  /** Cheapest in pieces of a page or more. Returns the position of the first byte. */
  append(bytes: Uint8Array, start = 0, end = bytes.length): number {
    const position = this.size;
    while (start < end) {
      const within = this.size % DATA_SIZE;
      const length = Math.min(end - start, DATA_SIZE - within);
      if (within === 0) this.addPage();
      this.pages.run((mtr) => {
        const frame = mtr.page(this.space, this.pageNos[this.pageNos.length - 1]);
        mtr.writeBytes(frame, DATA_START + within, bytes.subarray(start, start + length));
      });
      start += length;
      this.size += length;
    }
    return position;
  }

  /** What has left the pool is not brought back: a run is read once, and a hash table a few bytes at a time. */
  read(position: number, length: number, into: Buffer = Buffer.allocUnsafe(length), at = 0): Buffer {
    for (let done = 0; done < length;) {
      const within = (position + done) % DATA_SIZE;
      const part = Math.min(length - done, DATA_SIZE - within);
      const pageNo = this.pageNos[Math.floor((position + done) / DATA_SIZE)];
      const start = DATA_START + within;
      const frame = this.pages.pool.resident(this.space, pageNo);
      if (frame) copyBytes(frame.bytes, start, start + part, into, at + done);
      else {
        this.space.file.read(into.subarray(at + done, at + done + part), pageNo * PAGE_SIZE + start);
        this.diskReads++;
      }
      done += part;
    }
    return into;
  }

  /** Gives the pages back, those of a large file over the next turns. The file is then empty, and can be used again. */
  free(): void {
    if (this.pageNos.length === 0) return;
    const { env, fuse } = this.pages;
    drive(
      this.freeing(this.pageNos),
      env.clock.soon,
      () => {},
      (error) => fuse.blow(error),
    );
    this.pageNos = [];
    this.size = 0;
  }

  private *freeing(pageNos: readonly number[]): Steps {
    const { pool } = this.pages;
    const firstPage = pageNos[0];
    // Left in the pool, they would be written for nothing, and keep the tables' pages out.
    for (let at = 1; at < pageNos.length; at++) {
      const frame = pool.resident(this.space, pageNos[at]);
      if (frame) pool.drop(frame);
      if (at % (EXTENTS_AT_ONCE * EXTENT_PAGES) === 0) yield PAUSE;
    }
    const freeSome = (mtr: MiniTransaction): boolean => {
      const segment = Segment.at(mtr, mtr.page(this.space, firstPage), SEGMENT_HEADER_AT);
      for (let count = 0; segment.shrink(firstPage);) if (++count === EXTENTS_AT_ONCE) return true;
      segment.destroy();
      return false;
    };
    while (this.pages.run(freeSome)) yield PAUSE;
  }

  private addPage(): void {
    const { space, pageNos } = this;
    const frame = this.pages.run((mtr) =>
      pageNos.length === 0
        ? Segment.createWithPage(mtr, space, SEGMENT_HEADER_AT)
        : Segment.at(mtr, mtr.page(space, pageNos[0]), SEGMENT_HEADER_AT).allocatePage(
            pageNos[pageNos.length - 1] + 1,
            'up',
          ),
    );
    pageNos.push(frame.pageNo);
  }
}
