// What must hold among a tablespace's extents and segments. It works on live and dead files alike, and always ends.
import { CorruptionError } from '../common/errors';
import { read32, read64 } from '../format/bytes';
import { NO_PAGE } from '../format/fil-page';
import { type FileAddress, LIST_BASE, LIST_NODE, listLength, readAddress } from '../format/file-list';
import {
  descriptorAddress,
  ExtentState,
  firstPageOfExtent,
  fragmentPageOf,
  INODE,
  INODE_ARRAY,
  INODE_MAGIC,
  isFreeInExtent,
  SPACE_HEADER,
  type SpaceGeometry,
  XDES,
} from '../format/space-pages';

export interface Problem {
  pageNo: number;
  message: string;
}

/** Gives a page, which need stay valid only until the next call. It throws a CorruptionError for a damaged one. */
export type PageReader = (pageNo: number) => Buffer;

export interface SpaceCheck {
  problems: Problem[];
  /** How many pages each segment uses, by `inodeKey`. */
  segmentPages: Map<string, number>;
}

const inodeKey = ({ pageNo, offset }: FileAddress): string => `${pageNo}:${offset}`;

type Fill = 'empty' | 'partial' | 'full';

class SpaceChecker implements SpaceCheck {
  readonly problems: Problem[] = [];
  readonly segmentPages = new Map<string, number>();
  private readonly listedExtents = new Set<number>();
  private readonly fragmentPages = new Set<number>();

  constructor(
    private readonly read: PageReader,
    private readonly geometry: SpaceGeometry,
  ) {}

  check(): void {
    const { extentPages, pagesPerDescriptorPage } = this.geometry;
    const header = Buffer.from(this.read(0));
    const base = (offset: number): FileAddress => ({ pageNo: 0, offset });
    this.checkExtents(base(SPACE_HEADER.free), ExtentState.FREE, 'empty');
    const partlyUsed = this.checkExtents(base(SPACE_HEADER.freeFragment), ExtentState.FREE_FRAG, 'partial');
    const fullyUsed = this.checkExtents(base(SPACE_HEADER.fullFragment), ExtentState.FULL_FRAG, 'full');
    this.expectCount(0, 'FSP_FRAG_N_USED', read32(header, SPACE_HEADER.fragmentPagesUsed), partlyUsed);

    const inodePages = [SPACE_HEADER.fullInodePages, SPACE_HEADER.freeInodePages].flatMap((list) =>
      this.nodesOf(base(list)),
    );
    for (const { pageNo } of inodePages) {
      this.claimFragment(pageNo, 0);
      for (let slot = 0; slot < this.geometry.inodesPerPage; slot++)
        this.checkSegment({ pageNo, offset: INODE_ARRAY + slot * this.geometry.inodeSize });
    }
    const limit = read32(header, SPACE_HEADER.freeLimit);
    this.expectCount(0, 'the extents below FSP_FREE_LIMIT', Math.ceil(limit / extentPages), this.listedExtents.size);
    const ownPages = 2 * Math.ceil(limit / pagesPerDescriptorPage);
    this.expectCount(0, 'the used fragment pages', partlyUsed + fullyUsed, this.fragmentPages.size + ownPages);
  }

  private expectCount(pageNo: number, what: string, stored: number, found: number): void {
    if (stored !== found)
      this.problems.push({ pageNo, message: `the count of ${what} is ${stored}, but ${found} were found` });
  }

  private nodesOf(base: FileAddress): FileAddress[] {
    const page = this.read(base.pageNo);
    const length = listLength(page, base.offset);
    const last = readAddress(page, base.offset + LIST_BASE.last);
    const nodes: FileAddress[] = [];
    let previous: FileAddress | null = null;
    let node = readAddress(page, base.offset + LIST_BASE.first);
    const same = (a: FileAddress | null, b: FileAddress | null): boolean =>
      a?.pageNo === b?.pageNo && a?.offset === b?.offset;
    // A node that is met again names another as its previous one, so this ends.
    while (node) {
      const holder = this.read(node.pageNo);
      if (!same(readAddress(holder, node.offset + LIST_NODE.previous), previous)) break;
      nodes.push((previous = node));
      node = readAddress(holder, node.offset + LIST_NODE.next);
    }
    if (node || nodes.length !== length || !same(previous, last)) {
      this.problems.push({
        pageNo: base.pageNo,
        message: `the list at offset ${base.offset} is not linked as its base says`,
      });
    }
    return nodes;
  }

  /** Returns how many pages of the list's extents are used. */
  private checkExtents(base: FileAddress, state: number, fill: Fill, segmentId?: number): number {
    const { extentPages } = this.geometry;
    let total = 0;
    for (const node of this.nodesOf(base)) {
      const page = this.read(node.pageNo);
      const offset = node.offset - XDES.node;
      const firstPage = firstPageOfExtent(this.geometry, { pageNo: node.pageNo, offset });
      let used = 0;
      for (let at = 0; at < extentPages; at++) if (!isFreeInExtent(page, offset, at)) used++;
      const fits =
        read32(page, offset + XDES.state) === state &&
        (segmentId === undefined || read64(page, offset + XDES.segmentId) === segmentId) &&
        fill === (used === 0 ? 'empty' : used === extentPages ? 'full' : 'partial');
      if (!fits || this.listedExtents.has(firstPage)) {
        this.problems.push({ pageNo: node.pageNo, message: `the extent at page ${firstPage} is on the wrong list` });
      }
      this.listedExtents.add(firstPage);
      total += used;
    }
    return total;
  }

  private claimFragment(pageNo: number, claimant: number): void {
    const descriptor = descriptorAddress(this.geometry, pageNo);
    const page = this.read(descriptor.pageNo);
    const state = read32(page, descriptor.offset + XDES.state);
    const inUse = !isFreeInExtent(page, descriptor.offset, pageNo % this.geometry.extentPages);
    if (
      !inUse ||
      (state !== ExtentState.FREE_FRAG && state !== ExtentState.FULL_FRAG) ||
      this.fragmentPages.has(pageNo)
    ) {
      this.problems.push({ pageNo: claimant, message: `fragment page ${pageNo} is free, or has another owner too` });
    }
    this.fragmentPages.add(pageNo);
  }

  private checkSegment(inode: FileAddress): void {
    const { pageNo, offset } = inode;
    const page = this.read(pageNo);
    const id = read64(page, offset + INODE.segmentId);
    if (id === 0) return;
    if (read32(page, offset + INODE.magic) !== INODE_MAGIC)
      return void this.problems.push({ pageNo, message: `segment ${id} lacks its magic number` });
    const storedCount = read32(page, offset + INODE.notFullPagesUsed);
    const slots = Array.from({ length: this.geometry.fragmentSlots }, (_, slot) => fragmentPageOf(page, offset, slot));
    const fragments = slots.filter((fragment) => fragment !== NO_PAGE);
    for (const fragment of fragments) this.claimFragment(fragment, pageNo);
    const usedIn = (list: number, fill: Fill): number =>
      this.checkExtents({ pageNo, offset: offset + list }, ExtentState.FSEG, fill, id);
    const partlyUsed = usedIn(INODE.notFull, 'partial');
    this.expectCount(pageNo, `FSEG_NOT_FULL_N_USED of segment ${id}`, storedCount, partlyUsed);
    this.segmentPages.set(
      inodeKey(inode),
      fragments.length + partlyUsed + usedIn(INODE.full, 'full') + usedIn(INODE.free, 'empty'),
    );
  }
}

export function checkSpace(read: PageReader, geometry: SpaceGeometry): SpaceCheck {
  let current = 0;
  const checker = new SpaceChecker((pageNo) => read((current = pageNo)), geometry);
  try {
    checker.check();
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    checker.problems.push({ pageNo: current, message: error.message });
  }
  return checker;
}
