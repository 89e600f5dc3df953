import type { Frame } from '../buffer/frame';
import { invariant } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { read32 } from '../format/bytes';
import { FIL, PAGE_SIZE, PageType } from '../format/fil-page';
import type { FileAddress } from '../format/file-list';
import {
  descriptorAddress,
  ExtentState,
  firstPageOfExtent,
  SPACE_HEADER,
  type SpaceGeometry,
  spaceGeometry,
  XDES,
} from '../format/space-pages';
import { SYSTEM_SPACE_ID } from '../format/system-pages';
import type { MiniTransaction } from '../mtr/mini-transaction';
import { Mlog } from '../format/redo-types';
import { initChangeBufferBitmap } from '../page/bitmap-page-changes';
import { Extent, EXTENT_PAGES } from './extent';
import { PageList } from './page-list';

/** A file grows by one extent at a time up to this size, and then by several. */
const SLOW_GROWTH_PAGES = 32 * EXTENT_PAGES;
const FAST_GROWTH_EXTENTS = 4;
const SHARED_GROWTH_EXTENTS = 8;
/** Descriptors are initialised this many at a time, as the free limit moves up. */
const EXTENTS_PREPARED = 4;
/** A file under one extent keeps this many pages spare for the next operation. */
const SPARE_PAGES = 2;

/** Hands out a tablespace's extents and single (fragment) pages, within one mini-transaction. */
export class SpaceAllocator {
  readonly geometry: SpaceGeometry;
  readonly header: Frame;

  constructor(
    readonly mtr: MiniTransaction,
    readonly space: Tablespace,
  ) {
    this.geometry = spaceGeometry(PAGE_SIZE, space.physicalPageSize);
    this.header = mtr.page(space, 0);
  }

  /** Writes the header of a new tablespace, whose file already has its first size. */
  static format(mtr: MiniTransaction, space: Tablespace): void {
    const header = mtr.newPage(space, 0);
    mtr.write16(header, FIL.type, PageType.FSP_HDR);
    mtr.write32(header, SPACE_HEADER.spaceId, space.id);
    mtr.write32(header, SPACE_HEADER.size, space.size);
    mtr.write32(header, SPACE_HEADER.flags, space.flags);
    mtr.write64(header, SPACE_HEADER.nextSegmentId, 1);
    const allocator = new SpaceAllocator(mtr, space);
    const { free, freeFragment, fullFragment, fullInodePages, freeInodePages } = SPACE_HEADER;
    for (const base of [free, freeFragment, fullFragment, fullInodePages, freeInodePages]) allocator.list(base).init();
    allocator.prepareExtent(0);
    allocator.prepareExtents();
  }

  list(base: number): PageList {
    return new PageList(this.mtr, this.header, base);
  }

  /** Null beyond the free limit, where descriptors do not exist yet. */
  findExtent(pageNo: number): Extent | null {
    return pageNo >= 0 && pageNo < this.field(SPACE_HEADER.freeLimit) ? this.extentOf(pageNo) : null;
  }

  extentOf(pageNo: number): Extent {
    return this.extentAt(descriptorAddress(this.geometry, pageNo));
  }

  firstExtentIn(list: PageList): Extent | null {
    const node = list.first;
    return node && this.extentAt({ pageNo: node.pageNo, offset: node.offset - XDES.node });
  }

  keepSparePages(): void {
    const size = this.field(SPACE_HEADER.size);
    if (size >= EXTENT_PAGES) return;
    const wanted = Math.min(EXTENT_PAGES, this.extentOf(0).usedPages + SPARE_PAGES);
    if (wanted > size) this.growTo(wanted);
  }

  /** Takes the hinted extent off the free list if it is there, and otherwise the first. */
  takeExtent(hint: number): Extent {
    const free = this.list(SPACE_HEADER.free);
    const hinted = this.findExtent(hint);
    let extent = hinted?.state === ExtentState.FREE ? hinted : this.firstExtentIn(free);
    while (!extent) {
      if (this.field(SPACE_HEADER.freeLimit) + EXTENT_PAGES > this.field(SPACE_HEADER.size)) this.grow();
      this.prepareExtents();
      extent = this.firstExtentIn(free);
    }
    free.remove(extent.node);
    return extent;
  }

  returnExtent(extent: Extent): void {
    extent.reset();
    this.list(SPACE_HEADER.free).addLast(extent.node);
  }

  takeFragmentPage(hint: number): number {
    const partial = this.list(SPACE_HEADER.freeFragment);
    const hinted = this.findExtent(hint);
    let extent = hinted?.state === ExtentState.FREE_FRAG ? hinted : this.firstExtentIn(partial);
    if (!extent) {
      extent = this.takeExtent(hint);
      extent.setState(ExtentState.FREE_FRAG);
      partial.addLast(extent.node);
    }
    const pageNo = extent.freePageNear(extent.firstPage === hinted?.firstPage ? hint : 0);
    invariant(pageNo !== null, 'an extent on the FREE_FRAG list has a free page');
    if (pageNo >= this.field(SPACE_HEADER.size)) this.growTo(pageNo + 1);
    extent.mark(pageNo, false);
    if (extent.usedPages < EXTENT_PAGES) this.countFragmentPages(1);
    else {
      partial.remove(extent.node);
      extent.setState(ExtentState.FULL_FRAG);
      this.list(SPACE_HEADER.fullFragment).addLast(extent.node);
      this.countFragmentPages(1 - EXTENT_PAGES);
    }
    return pageNo;
  }

  returnFragmentPage(pageNo: number): void {
    const partial = this.list(SPACE_HEADER.freeFragment);
    const extent = this.extentOf(pageNo);
    invariant(!extent.isFree(pageNo), `page ${pageNo} of ${this.space.name} is freed only once`);
    extent.mark(pageNo, true);
    if (extent.state === ExtentState.FULL_FRAG) {
      this.list(SPACE_HEADER.fullFragment).remove(extent.node);
      extent.setState(ExtentState.FREE_FRAG);
      partial.addLast(extent.node);
      this.countFragmentPages(EXTENT_PAGES - 1);
    } else this.countFragmentPages(-1);
    if (extent.usedPages > 0) return;
    partial.remove(extent.node);
    this.returnExtent(extent);
  }

  private field(offset: number): number {
    return read32(this.header.bytes, offset);
  }

  /** FSP_FRAG_N_USED counts only the extents that are partly used. */
  private countFragmentPages(change: number): void {
    this.mtr.write32(this.header, SPACE_HEADER.fragmentPagesUsed, this.field(SPACE_HEADER.fragmentPagesUsed) + change);
  }

  private extentAt(descriptor: FileAddress): Extent {
    const frame = this.mtr.page(this.space, descriptor.pageNo);
    return new Extent(this.mtr, frame, descriptor.offset, firstPageOfExtent(this.geometry, descriptor));
  }

  private grow(): void {
    const size = Math.ceil(this.field(SPACE_HEADER.size) / EXTENT_PAGES) * EXTENT_PAGES;
    const shared = this.space.id === SYSTEM_SPACE_ID || this.space.temporary;
    const extents = shared ? SHARED_GROWTH_EXTENTS : size < SLOW_GROWTH_PAGES ? 1 : FAST_GROWTH_EXTENTS;
    this.growTo(size + extents * EXTENT_PAGES);
  }

  private growTo(pages: number): void {
    this.mtr.store.extendSpace(this.space, pages);
    this.mtr.write32(this.header, SPACE_HEADER.size, pages);
  }

  private prepareExtents(): void {
    for (let count = 0; count < EXTENTS_PREPARED; count++) {
      const limit = this.field(SPACE_HEADER.freeLimit);
      if (limit + EXTENT_PAGES > this.field(SPACE_HEADER.size)) return;
      this.prepareExtent(limit);
    }
  }

  private prepareExtent(firstPage: number): void {
    const { mtr, space } = this;
    const holdsDescriptors = firstPage % this.geometry.pagesPerDescriptorPage === 0;
    mtr.write32(this.header, SPACE_HEADER.freeLimit, firstPage + EXTENT_PAGES);
    if (!holdsDescriptors) return this.returnExtent(this.extentOf(firstPage));

    if (firstPage > 0) mtr.write16(mtr.newPage(space, firstPage), FIL.type, PageType.XDES);
    const bitmap = mtr.newPage(space, firstPage + 1);
    initChangeBufferBitmap(bitmap.bytes, space.physicalPageSize);
    mtr.record(Mlog.IBUF_BITMAP_INIT, bitmap);
    const extent = this.extentOf(firstPage);
    extent.reset();
    extent.mark(firstPage, false);
    extent.mark(firstPage + 1, false);
    extent.setState(ExtentState.FREE_FRAG);
    this.list(SPACE_HEADER.freeFragment).addLast(extent.node);
    this.countFragmentPages(2);
  }
}
