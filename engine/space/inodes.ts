// The slots in which segments are described, on pages that are listed as full or not.
import type { Frame } from '../buffer/frame';
import { read64 } from '../format/bytes';
import { FIL, PageType } from '../format/fil-page';
import type { FileAddress } from '../format/file-list';
import { INODE, INODE_ARRAY, INODE_PAGE, SPACE_HEADER } from '../format/space-pages';
import type { SpaceAllocator } from './space-allocator';

const FREED_MAGIC = 0xfa05_1ce3;

const nodeOf = (frame: Frame): FileAddress => ({ pageNo: frame.pageNo, offset: INODE_PAGE.node });

function unusedInodes({ geometry }: SpaceAllocator, frame: Frame): number[] {
  const offsets = Array.from({ length: geometry.inodesPerPage }, (_, slot) => INODE_ARRAY + slot * geometry.inodeSize);
  return offsets.filter((offset) => read64(frame.bytes, offset + INODE.segmentId) === 0);
}

/** The caller must give the inode a segment id before it takes another. */
export function takeInode(allocator: SpaceAllocator): { frame: Frame; offset: number } {
  const { mtr, space } = allocator;
  const withRoom = allocator.list(SPACE_HEADER.freeInodePages);
  const listed = withRoom.first;
  const frame = listed ? mtr.page(space, listed.pageNo) : mtr.newPage(space, allocator.takeFragmentPage(0));
  if (!listed) {
    mtr.write16(frame, FIL.type, PageType.INODE);
    withRoom.addLast(nodeOf(frame));
  }
  const unused = unusedInodes(allocator, frame);
  if (unused.length === 1) {
    withRoom.remove(nodeOf(frame));
    allocator.list(SPACE_HEADER.fullInodePages).addLast(nodeOf(frame));
  }
  return { frame, offset: unused[0] };
}

export function returnInode(allocator: SpaceAllocator, frame: Frame, offset: number): void {
  const withRoom = allocator.list(SPACE_HEADER.freeInodePages);
  allocator.mtr.write64(frame, offset + INODE.segmentId, 0);
  allocator.mtr.write32(frame, offset + INODE.magic, FREED_MAGIC);
  const unused = unusedInodes(allocator, frame).length;
  if (unused === 1) {
    allocator.list(SPACE_HEADER.fullInodePages).remove(nodeOf(frame));
    withRoom.addLast(nodeOf(frame));
  }
  if (unused === allocator.geometry.inodesPerPage) {
    withRoom.remove(nodeOf(frame));
    allocator.returnFragmentPage(frame.pageNo);
  }
}
