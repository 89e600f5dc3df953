import type { Frame } from '../buffer/frame';
import { read32, read64 } from '../format/bytes';
import type { FileAddress } from '../format/file-list';
import { ExtentState, isFreeInExtent, XDES } from '../format/space-pages';
import type { MiniTransaction } from '../mtr/mini-transaction';

export const EXTENT_PAGES = 64;

/** The descriptor of 64 consecutive pages. */
export class Extent {
  constructor(
    private readonly mtr: MiniTransaction,
    private readonly frame: Frame,
    private readonly offset: number,
    readonly firstPage: number,
  ) {}

  get node(): FileAddress {
    return { pageNo: this.frame.pageNo, offset: this.offset + XDES.node };
  }

  get state(): number {
    return read32(this.frame.bytes, this.offset + XDES.state);
  }

  get usedPages(): number {
    let used = 0;
    for (let page = 0; page < EXTENT_PAGES; page++) if (!this.isFree(this.firstPage + page)) used++;
    return used;
  }

  belongsTo(segmentId: number): boolean {
    return this.state === ExtentState.FSEG && read64(this.frame.bytes, this.offset + XDES.segmentId) === segmentId;
  }

  isFree(pageNo: number): boolean {
    return isFreeInExtent(this.frame.bytes, this.offset, pageNo - this.firstPage);
  }

  /** The first free page from the hint on, wrapping round; null if the extent is full. */
  freePageNear(hint: number): number | null {
    for (let step = 0; step < EXTENT_PAGES; step++) {
      const pageNo = this.firstPage + ((hint + step) % EXTENT_PAGES);
      if (this.isFree(pageNo)) return pageNo;
    }
    return null;
  }

  setState(state: number): void {
    this.mtr.write32(this.frame, this.offset + XDES.state, state);
  }

  giveTo(segmentId: number): void {
    this.setState(ExtentState.FSEG);
    this.mtr.write64(this.frame, this.offset + XDES.segmentId, segmentId);
  }

  mark(pageNo: number, free: boolean): void {
    const page = pageNo - this.firstPage;
    const at = this.offset + XDES.bitmap + (page >> 2);
    const bit = 1 << (2 * (page & 3));
    this.mtr.write8(this.frame, at, free ? this.frame.bytes[at] | bit : this.frame.bytes[at] & ~bit);
  }

  reset(): void {
    for (let at = 0; at < EXTENT_PAGES / 4; at += 4)
      this.mtr.write32(this.frame, this.offset + XDES.bitmap + at, 0xffff_ffff);
    this.setState(ExtentState.FREE);
  }
}
