// The B+trees of a tablespace, found with no definition: a tree's root is the first page of one of its segments.
import { read32 } from '../format/bytes';
import { NO_PAGE, pageTypeOf } from '../format/fil-page';
import { LIST_BASE, LIST_NODE } from '../format/file-list';
import { INDEX_PAGE, indexIdOf, isCompact } from '../format/index-page';
import { NewerPageType } from '../format/newer-pages';
import {
  fragmentPageOf,
  INODE,
  INODE_ARRAY,
  INODE_MAGIC,
  INODE_PAGE,
  inodeAddressOf,
  SPACE_HEADER,
} from '../format/space-pages';
import type { TablespaceFile } from './tablespace-file';

const FIRST_INODE_PAGE = 2;

export interface IndexRoot {
  id: number;
  rootPage: number;
  compact: boolean;
  /** The tree of table definitions that MySQL 8 keeps. */
  sdi: boolean;
}

function* inodePages(file: TablespaceFile): Generator<Buffer> {
  const header = file.examine(0).bytes;
  const lists = file.traits.headerDamaged ? [] : [SPACE_HEADER.fullInodePages, SPACE_HEADER.freeInodePages];
  const pending = new Set([FIRST_INODE_PAGE, ...lists.map((base) => read32(header, base + LIST_BASE.first))]);
  for (const pageNo of pending) {
    const page = pageNo === NO_PAGE ? null : file.examine(pageNo);
    if (!page || page.problem) continue;
    yield page.bytes;
    pending.add(read32(page.bytes, INODE_PAGE.node + LIST_NODE.next));
  }
}

/** The root on a page, if it is a sound one. Only a root has segment headers. */
export function rootAt(file: TablespaceFile, rootPage: number): IndexRoot | null {
  const { bytes, problem } = file.examine(rootPage);
  if (problem || !file.isTreePage(bytes) || !inodeAddressOf(bytes, INDEX_PAGE.internalSegment)?.offset) return null;
  return { id: indexIdOf(bytes), rootPage, compact: isCompact(bytes), sdi: pageTypeOf(bytes) === NewerPageType.SDI };
}

/** In the order in which they were made. */
export function findIndexRoots(file: TablespaceFile): IndexRoot[] {
  const { inodesPerPage, inodeSize } = file.geometry;
  const roots = new Map<number, IndexRoot>();
  for (const page of inodePages(file)) {
    for (let slot = 0, inode = INODE_ARRAY; slot < inodesPerPage; slot++, inode += inodeSize) {
      const root = read32(page, inode + INODE.magic) === INODE_MAGIC && rootAt(file, fragmentPageOf(page, inode, 0));
      if (root) roots.set(root.rootPage, root);
    }
  }
  return [...roots.values()].sort((a, b) => a.id - b.id);
}
