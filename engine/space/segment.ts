import type { Frame } from '../buffer/frame';
import { CorruptionError, invariant } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { read32, read64 } from '../format/bytes';
import { NO_PAGE } from '../format/fil-page';
import {
  ExtentState,
  fragmentPageOf,
  INODE,
  INODE_MAGIC,
  inodeAddressOf,
  SEGMENT_HEADER,
  SPACE_HEADER,
} from '../format/space-pages';
import type { MiniTransaction } from '../mtr/mini-transaction';
import { type Extent, EXTENT_PAGES } from './extent';
import { returnInode, takeInode } from './inodes';
import { PageList } from './page-list';
import { SpaceAllocator } from './space-allocator';

/** Which way a run of pages is growing, so that the next can lie beside it. */
export type Growth = 'up' | 'down' | 'none';

/** A segment takes another extent for the sake of order only if less than this share of its pages is unused. */
const MAX_UNUSED_SHARE = 1 / 8;

/** The pages of one owner: single fragment pages while it is small, then whole extents. Lives for one mini-transaction. */
export class Segment {
  private readonly mtr: MiniTransaction;

  private constructor(
    private readonly allocator: SpaceAllocator,
    private readonly frame: Frame,
    private readonly inode: number,
  ) {
    this.mtr = allocator.mtr;
  }

  /** A new segment without pages. Its owner must keep it with `writeHeader`. */
  static create(mtr: MiniTransaction, space: Tablespace): Segment {
    const allocator = new SpaceAllocator(mtr, space);
    allocator.keepSparePages();
    const { frame, offset } = takeInode(allocator);
    const segment = new Segment(allocator, frame, offset);
    const id = read64(allocator.header.bytes, SPACE_HEADER.nextSegmentId);
    mtr.write64(allocator.header, SPACE_HEADER.nextSegmentId, id + 1);
    mtr.write64(frame, offset + INODE.segmentId, id);
    mtr.write32(frame, offset + INODE.notFullPagesUsed, 0);
    for (const base of [INODE.free, INODE.notFull, INODE.full]) segment.list(base).init();
    mtr.write32(frame, offset + INODE.magic, INODE_MAGIC);
    mtr.writeBytes(frame, offset + INODE.fragments, Buffer.alloc(4 * allocator.geometry.fragmentSlots, 0xff));
    return segment;
  }

  /** A new segment whose first page, which is returned, holds its header. */
  static createWithPage(mtr: MiniTransaction, space: Tablespace, header: number): Frame {
    const segment = Segment.create(mtr, space);
    const frame = segment.allocatePage(0, 'up');
    segment.writeHeader(frame, header);
    return frame;
  }

  /** The segment that a header on a page points to; null if it has been freed. */
  static find(mtr: MiniTransaction, owner: Frame, header: number): Segment | null {
    const address = inodeAddressOf(owner.bytes, header);
    if (!address) return null;
    const segment = new Segment(
      new SpaceAllocator(mtr, owner.space),
      mtr.page(owner.space, address.pageNo),
      address.offset,
    );
    return segment.id !== 0 && segment.field(INODE.magic) === INODE_MAGIC ? segment : null;
  }

  static at(mtr: MiniTransaction, owner: Frame, header: number): Segment {
    const segment = Segment.find(mtr, owner, header);
    if (!segment) throw new CorruptionError(`Page ${owner.pageNo} of ${owner.space.name} points to no segment`);
    return segment;
  }

  get usedPages(): number {
    return (
      this.fragmentPages().length + this.field(INODE.notFullPagesUsed) + EXTENT_PAGES * this.list(INODE.full).length
    );
  }

  get reservedPages(): number {
    const extents = this.list(INODE.free).length + this.list(INODE.notFull).length + this.list(INODE.full).length;
    return this.fragmentPages().length + EXTENT_PAGES * extents;
  }

  writeHeader(owner: Frame, header: number): void {
    this.mtr.write32(owner, header + SEGMENT_HEADER.spaceId, owner.space.id);
    this.mtr.write32(owner, header + SEGMENT_HEADER.inodePage, this.frame.pageNo);
    this.mtr.write16(owner, header + SEGMENT_HEADER.inodeOffset, this.inode);
  }

  /** Returns the page zeroed. */
  allocatePage(hint: number, growth: Growth): Frame {
    return this.mtr.newPage(this.allocator.space, this.takePage(hint, growth));
  }

  /** Claims a page without writing to it. */
  takePage(hint: number, growth: Growth): number {
    const pageNo = this.choosePage(hint, growth);
    if (pageNo === null) {
      const fragment = this.allocator.takeFragmentPage(hint);
      this.setFragmentSlot(NO_PAGE, fragment);
      this.allocator.keepSparePages();
      return fragment;
    }
    const extent = this.allocator.extentOf(pageNo);
    const used = extent.usedPages;
    extent.mark(pageNo, false);
    this.refile(extent, used, used + 1);
    return pageNo;
  }

  freePage(pageNo: number): void {
    const extent = this.allocator.extentOf(pageNo);
    if (extent.state !== ExtentState.FSEG) {
      this.setFragmentSlot(pageNo, NO_PAGE);
      return this.allocator.returnFragmentPage(pageNo);
    }
    invariant(extent.belongsTo(this.id) && !extent.isFree(pageNo), `page ${pageNo} is freed once, by its own segment`);
    const used = extent.usedPages;
    if (used === 1) return this.freeExtent(extent);
    extent.mark(pageNo, true);
    this.refile(extent, used, used - 1);
  }

  /** Frees one extent or fragment page, but never the page `kept`. False if there was nothing else. */
  shrink(kept = NO_PAGE): boolean {
    for (const base of [INODE.full, INODE.notFull, INODE.free]) {
      const extent = this.allocator.firstExtentIn(this.list(base));
      if (!extent) continue;
      this.freeExtent(extent);
      return true;
    }
    const pageNo = this.fragmentPages().findLast((fragment) => fragment !== kept);
    if (pageNo !== undefined) this.freePage(pageNo);
    return pageNo !== undefined;
  }

  /** Frees all that is left. A large segment is first shrunk in other mini-transactions, to keep this one small. */
  destroy(): void {
    while (this.shrink());
    returnInode(this.allocator, this.frame, this.inode);
  }

  private get id(): number {
    return read64(this.frame.bytes, this.inode + INODE.segmentId);
  }

  private field(offset: number): number {
    return read32(this.frame.bytes, this.inode + offset);
  }

  private list(base: number): PageList {
    return new PageList(this.mtr, this.frame, this.inode + base);
  }

  private fragmentPages(): number[] {
    const pages: number[] = [];
    for (let slot = 0; slot < this.allocator.geometry.fragmentSlots; slot++) {
      const pageNo = fragmentPageOf(this.frame.bytes, this.inode, slot);
      if (pageNo !== NO_PAGE) pages.push(pageNo);
    }
    return pages;
  }

  private setFragmentSlot(holding: number, pageNo: number): void {
    let slot = 0;
    while (fragmentPageOf(this.frame.bytes, this.inode, slot) !== holding) {
      invariant(++slot < this.allocator.geometry.fragmentSlots, `a segment has a fragment slot for page ${holding}`);
    }
    this.mtr.write32(this.frame, this.inode + INODE.fragments + 4 * slot, pageNo);
  }

  /** A free page in one of the segment's extents, adding one if need be; null if a fragment page is due. */
  private choosePage(hint: number, growth: Growth): number | null {
    const hinted = this.allocator.findExtent(hint);
    const ownsHinted = hinted?.belongsTo(this.id) === true;
    if (ownsHinted && hinted.isFree(hint)) return hint;

    const { usedPages, reservedPages } = this;
    const small = usedPages < this.allocator.geometry.fragmentSlots;
    const mayGrow = !small && reservedPages - usedPages < reservedPages * MAX_UNUSED_SHARE;
    if (mayGrow && hinted?.state === ExtentState.FREE) {
      this.addExtent(hint);
      return hint;
    }
    if (mayGrow && growth !== 'none') return this.emptyExtent().firstPage + (growth === 'down' ? EXTENT_PAGES - 1 : 0);
    const nearHint = ownsHinted ? hinted.freePageNear(hint) : null;
    if (nearHint !== null) return nearHint;
    if (small && reservedPages === usedPages) return null;
    return (this.allocator.firstExtentIn(this.list(INODE.notFull)) ?? this.emptyExtent()).freePageNear(0);
  }

  private emptyExtent(): Extent {
    return this.allocator.firstExtentIn(this.list(INODE.free)) ?? this.addExtent(0);
  }

  private addExtent(hint: number): Extent {
    const extent = this.allocator.takeExtent(hint);
    extent.giveTo(this.id);
    this.list(INODE.free).addLast(extent.node);
    return extent;
  }

  private freeExtent(extent: Extent): void {
    const used = extent.usedPages;
    this.list(listFor(used)).remove(extent.node);
    this.countPartlyUsed(-partlyUsed(used));
    this.allocator.returnExtent(extent);
  }

  /** Moves an extent to the list for its new number of used pages. */
  private refile(extent: Extent, before: number, after: number): void {
    this.countPartlyUsed(partlyUsed(after) - partlyUsed(before));
    if (listFor(before) === listFor(after)) return;
    this.list(listFor(before)).remove(extent.node);
    this.list(listFor(after)).addLast(extent.node);
  }

  private countPartlyUsed(change: number): void {
    if (change !== 0)
      this.mtr.write32(this.frame, this.inode + INODE.notFullPagesUsed, this.field(INODE.notFullPagesUsed) + change);
  }
}

function listFor(usedPages: number): number {
  return usedPages === 0 ? INODE.free : usedPages === EXTENT_PAGES ? INODE.full : INODE.notFull;
}

/** What an extent adds to FSEG_NOT_FULL_N_USED. */
function partlyUsed(usedPages: number): number {
  return usedPages % EXTENT_PAGES;
}
