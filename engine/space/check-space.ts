// What must hold among a tablespace's extents and segments. It works on live and dead files alike, and always ends.
import { CorruptionError } from '../common/errors';
import { PAUSE, runNow, type Steps } from '../common/steps';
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

/** So many nodes of lists are followed or checked in about a millisecond. */
const NODES_PER_STEP = 1024;

type Fill = 'empty' | 'partial' | 'full';

class SpaceChecker implements SpaceCheck {
  readonly problems: Problem[] = [];
  readonly segmentPages = new Map<string, number>();
  private readonly listedExtents = new Set<number>();
  private readonly fragmentPages = new Set<number>();
  private nodesSeen = 0;

  constructor(
    private readonly read: PageReader,
    private readonly geometry: SpaceGeometry,
  ) {}

  *check(): Steps {
    const { extentPages, pagesPerDescriptorPage } = this.geometry;
    const header = Buffer.from(this.read(0));
    const base = (offset: number): FileAddress => ({ pageNo: 0, offset });
    yield* this.checkExtents(base(SPACE_HEADER.free), ExtentState.FREE, 'empty');
    const partlyUsed = yield* this.checkExtents(base(SPACE_HEADER.freeFragment), ExtentState.FREE_FRAG, 'partial');
    const fullyUsed = yield* this.checkExtents(base(SPACE_HEADER.fullFragment), ExtentState.FULL_FRAG, 'full');
    this.expectCount(0, 'FSP_FRAG_N_USED', read32(header, SPACE_HEADER.fragmentPagesUsed), partlyUsed);

    for (const { pageNo } of yield* this.inodePages()) {
      this.claimFragment(pageNo, 0);
      for (let slot = 0; slot < this.geometry.inodesPerPage; slot++)
        yield* this.checkSegment({ pageNo, offset: INODE_ARRAY + slot * this.geometry.inodeSize });
    }
    const limit = read32(header, SPACE_HEADER.freeLimit);
    this.expectCount(0, 'the extents below FSP_FREE_LIMIT', Math.ceil(limit / extentPages), this.listedExtents.size);
    const ownPages = 2 * Math.ceil(limit / pagesPerDescriptorPage);
    this.expectCount(0, 'the used fragment pages', partlyUsed + fullyUsed, this.fragmentPages.size + ownPages);
  }

  /** Reads every page that the check of a sound tablespace will. */
  readAhead(): void {
    const limit = read32(this.read(0), SPACE_HEADER.freeLimit);
    for (let pageNo = 0; pageNo < limit; pageNo += this.geometry.pagesPerDescriptorPage) this.read(pageNo);
    runNow(new SpaceChecker(this.read, this.geometry).inodePages());
  }

  private *inodePages(): Steps<FileAddress[]> {
    const full = yield* this.nodesOf({ pageNo: 0, offset: SPACE_HEADER.fullInodePages });
    return [...full, ...(yield* this.nodesOf({ pageNo: 0, offset: SPACE_HEADER.freeInodePages }))];
  }

  private expectCount(pageNo: number, what: string, stored: number, found: number): void {
    if (stored !== found)
      this.problems.push({ pageNo, message: `the count of ${what} is ${stored}, but ${found} were found` });
  }

  private *nodesOf(base: FileAddress): Steps<FileAddress[]> {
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
      if (++this.nodesSeen % NODES_PER_STEP === 0) yield PAUSE;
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
  private *checkExtents(base: FileAddress, state: number, fill: Fill, segmentId?: number): Steps<number> {
    const { extentPages } = this.geometry;
    let total = 0;
    for (const node of yield* this.nodesOf(base)) {
      if (++this.nodesSeen % NODES_PER_STEP === 0) yield PAUSE;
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

  private *checkSegment(inode: FileAddress): Steps {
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
    const usedIn = (list: number, fill: Fill): Steps<number> =>
      this.checkExtents({ pageNo, offset: offset + list }, ExtentState.FSEG, fill, id);
    const partlyUsed = yield* usedIn(INODE.notFull, 'partial');
    this.expectCount(pageNo, `FSEG_NOT_FULL_N_USED of segment ${id}`, storedCount, partlyUsed);
    this.segmentPages.set(
      inodeKey(inode),
      fragments.length + partlyUsed + (yield* usedIn(INODE.full, 'full')) + (yield* usedIn(INODE.free, 'empty')),
    );
  }
}

function* checkInSteps(read: PageReader, geometry: SpaceGeometry, readsAhead: boolean): Steps<SpaceCheck> {
  let current = 0;
  const checker = new SpaceChecker((pageNo) => read((current = pageNo)), geometry);
  try {
    if (readsAhead) checker.readAhead();
    yield* checker.check();
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    checker.problems.push({ pageNo: current, message: error.message });
  }
  return checker;
}

export const checkSpace = (read: PageReader, geometry: SpaceGeometry): SpaceCheck =>
  runNow(checkInSteps(read, geometry, false));

/** Pauses while others write. It checks copies of the descriptor and inode pages, all taken before the first pause. */
export function checkChangingSpace(read: PageReader, geometry: SpaceGeometry): Steps<SpaceCheck> {
  const copies = new Map<number, Buffer>();
  const readCopy: PageReader = (pageNo) => {
    if (!copies.has(pageNo)) copies.set(pageNo, Buffer.from(read(pageNo)));
    return copies.get(pageNo)!;
  };
  return checkInSteps(readCopy, geometry, true);
}
