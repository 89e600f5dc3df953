// The segments of a tablespace, and what each is for.
import { read32, read64 } from '../format/bytes';
import { NO_PAGE } from '../format/fil-page';
import { type FileAddress, listLength } from '../format/file-list';
import { INDEX_PAGE, indexIdOf } from '../format/index-page';
import {
  firstPageOfExtent,
  fragmentPageOf,
  INODE,
  INODE_ARRAY,
  INODE_MAGIC,
  inodeAddressOf,
  SPACE_HEADER,
  XDES,
  XDES_ARRAY,
} from '../format/space-pages';
import { DOUBLEWRITE, DOUBLEWRITE_FROM_END, SYSTEM_SPACE_ID, SystemPage } from '../format/system-pages';
import { indexOfPage } from './index-of-page';
import { extentReader, type ExtentView } from './extents';
import { walkList } from './file-lists';
import { type IndexLabel, labelOf } from './index-info';
import { holdsRecords, type PageKind, pageKindOf } from './page-kind';
import { addressText } from './parts/part';
import { hasPage, type Source, type Space } from './source';

const MAX_INODE_PAGES = 4096;
const MAX_LISTED_EXTENTS = 512;
const SEGMENT_LISTS = { FSEG_FULL: INODE.full, FSEG_NOT_FULL: INODE.notFull, FSEG_FREE: INODE.free };

export interface SegmentView {
  id: number;
  inode: FileAddress;
  /** The kind of page that it mostly holds. */
  kind: PageKind;
  /** The page that points to the inode: for an index, its root. */
  ownerPage: number | null;
  indexId: number | null;
  index: IndexLabel | null;
  /** By slot; null for an empty one. */
  fragments: (number | null)[];
  extentCount: number;
  usedPages: number;
  reservedPages: number;
}

export interface ExtentList {
  name: string;
  length: number;
  /** The first few hundred. */
  extents: ExtentView[];
  problem: string | null;
}

function inodePages(space: Space, problems: string[]): number[] {
  const header = space.newest(0).bytes;
  const pages = [SPACE_HEADER.fullInodePages, SPACE_HEADER.freeInodePages].flatMap((base) => {
    const { nodes, problem } = walkList(space, header, base, MAX_INODE_PAGES);
    if (problem) problems.push(`Inode pages: ${problem}`);
    return nodes.map((node) => node.pageNo);
  });
  return [...new Set(pages)];
}

function readInode({ geometry }: Space, page: Buffer, inode: FileAddress): SegmentView {
  const { offset } = inode;
  const fragments = Array.from({ length: geometry.fragmentSlots }, (_, slot) => {
    const pageNo = fragmentPageOf(page, offset, slot);
    return pageNo === NO_PAGE ? null : pageNo;
  });
  const fragmentCount = fragments.filter((pageNo) => pageNo !== null).length;
  const extentCount = Object.values(SEGMENT_LISTS).reduce((sum, base) => sum + listLength(page, offset + base), 0);
  const inFullExtents = geometry.extentPages * listLength(page, offset + INODE.full);
  return {
    id: read64(page, offset + INODE.segmentId),
    inode,
    kind: 'unknown',
    ownerPage: null,
    indexId: null,
    index: null,
    fragments,
    extentCount,
    usedPages: fragmentCount + inFullExtents + read32(page, offset + INODE.notFullPagesUsed),
    reservedPages: fragmentCount + extentCount * geometry.extentPages,
  };
}

/** The inodes alone, without asking whose they are. */
export function readSegments(space: Space, problems: string[] = []): SegmentView[] {
  const { inodeSize, inodesPerPage } = space.geometry;
  const segments: SegmentView[] = [];
  for (const pageNo of inodePages(space, problems)) {
    const { bytes } = space.newest(pageNo);
    for (let offset = INODE_ARRAY; offset < INODE_ARRAY + inodesPerPage * inodeSize; offset += inodeSize) {
      const used = read64(bytes, offset + INODE.segmentId) !== 0 && read32(bytes, offset + INODE.magic) === INODE_MAGIC;
      if (used) segments.push(readInode(space, bytes, { pageNo, offset }));
    }
  }
  return segments.sort((a, b) => a.id - b.id);
}

/** An inode does not name its owner, but the owner lives on the segment's first page. A root owns its leaves' too. */
export function listSegments(source: Source, space: Space, problems: string[] = []): SegmentView[] {
  const segments = readSegments(space, problems);
  const byInode = new Map(segments.map((segment) => [addressText(segment.inode), segment]));
  const claim = (page: Buffer, header: number, owner: Partial<SegmentView>): void => {
    Object.assign(byInode.get(addressText(inodeAddressOf(page, header))) ?? {}, owner);
  };
  for (const segment of segments) {
    const [ownerPage] = segment.fragments;
    if (ownerPage === null || segment.ownerPage !== null || !hasPage(space, ownerPage)) continue;
    const head = Buffer.from(space.head(ownerPage));
    if (holdsRecords(head)) {
      const index = indexOfPage(source, space.info.id, head);
      const owner = { ownerPage, indexId: indexIdOf(head), index: index && labelOf(index) };
      claim(head, INDEX_PAGE.internalSegment, { ...owner, kind: 'branch' });
      claim(head, INDEX_PAGE.leafSegment, { ...owner, kind: 'leaf' });
    } else Object.assign(segment, { ownerPage, kind: pageKindOf(head) });
  }
  if (space.info.id === SYSTEM_SPACE_ID && hasPage(space, SystemPage.TRX_SYS)) {
    const { bytes } = space.newest(SystemPage.TRX_SYS);
    const header = bytes.length - DOUBLEWRITE_FROM_END + DOUBLEWRITE.segment;
    claim(bytes, header, { kind: 'doublewrite', ownerPage: SystemPage.TRX_SYS });
  }
  return segments;
}

/** The extents in each of the named lists whose bases lie on a page. */
export function extentLists(space: Space, page: Buffer, bases: Record<string, number>, from = 0): ExtentList[] {
  const { geometry } = space;
  const read = extentReader(space);
  return Object.entries(bases).map(([name, base]) => {
    const { length, nodes, problem } = walkList(space, page, from + base, MAX_LISTED_EXTENTS);
    const extents = nodes
      .map(({ pageNo, offset }) => ({ pageNo, offset: offset - XDES.node }))
      .filter(({ offset }) => offset >= XDES_ARRAY)
      .map((descriptor) => firstPageOfExtent(geometry, descriptor))
      .filter((firstPage) => firstPage % geometry.extentPages === 0 && hasPage(space, firstPage))
      .map((firstPage) => read(firstPage / geometry.extentPages));
    return { name, length, extents, problem };
  });
}

export function segmentLists(space: Space, inode: FileAddress): ExtentList[] {
  return extentLists(space, space.newest(inode.pageNo).bytes, SEGMENT_LISTS, inode.offset);
}

/** The segment that has a page, in use or in reserve. */
export function segmentOfPage(space: Space, extent: ExtentView, pageNo: number): number | null {
  return extent.segment ?? readSegments(space).find(({ fragments }) => fragments.includes(pageNo))?.id ?? null;
}
