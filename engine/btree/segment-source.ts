// An index keeps its leaves and overflow pages in one segment, and the levels above in another.
import type { Frame } from '../buffer/frame';
import type { Tablespace } from '../files/tablespace';
import { PageType, pageTypeOf } from '../format/fil-page';
import { INDEX_PAGE, indexIdOf } from '../format/index-page';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { PageStore } from '../mtr/page-store';
import { Segment } from '../space/segment';
import { SpaceAllocator } from '../space/space-allocator';

export function segmentFor(mtr: MiniTransaction, root: Frame, level: number): Segment {
  return Segment.at(mtr, root, level === 0 ? INDEX_PAGE.leafSegment : INDEX_PAGE.internalSegment);
}

/** Makes both segments, and returns the root, which is not formatted yet. */
export function createTreeSegments(mtr: MiniTransaction, space: Tablespace): Frame {
  const root = Segment.createWithPage(mtr, space, INDEX_PAGE.internalSegment);
  Segment.create(mtr, space).writeHeader(root, INDEX_PAGE.leafSegment);
  return root;
}

/** Frees all pages of a tree. It can be repeated, also after a crash half-way: the root goes last. */
export function* freeTreeSegments(
  pages: PageStore,
  space: Tablespace,
  rootPage: number,
  indexId: number,
): Generator<void> {
  const step = (mtr: MiniTransaction): boolean => {
    if (new SpaceAllocator(mtr, space).findExtent(rootPage)?.isFree(rootPage) !== false) return false;
    const root = mtr.page(space, rootPage);
    if (pageTypeOf(root.bytes) !== PageType.INDEX || indexIdOf(root.bytes) !== indexId) return false;
    const leaves = Segment.find(mtr, root, INDEX_PAGE.leafSegment);
    if (leaves?.shrink()) return true;
    const internal = Segment.at(mtr, root, INDEX_PAGE.internalSegment);
    if (internal.shrink(rootPage)) return true;
    leaves?.destroy();
    internal.destroy();
    mtr.write64(root, INDEX_PAGE.indexId, 0);
    return false;
  };
  while (pages.run(step)) yield;
}
