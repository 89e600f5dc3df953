// A tablespace as a whole, and its pages a run at a time.
import { read16, read32 } from '../format/bytes';
import { pageLsnOf, PageType, pageTypeOf } from '../format/fil-page';
import { INDEX_PAGE } from '../format/index-page';
import { BLOB_PAGE } from '../format/overflow';
import { SPACE_HEADER } from '../format/space-pages';
import { SystemPage } from '../format/system-pages';
import { UNDO_PAGE } from '../format/undo-pages';
import { extentReader } from './extents';
import { holdsRecords, PAGE_KINDS, type PageKind, pageKindOf } from './page-kind';
import { fillOf } from './parts/index-parts';
import { layoutParts, type Part } from './parts/part';
import { doublewriteArea } from './parts/system-parts';
import { type ExtentList, extentLists, listSegments, readSegments, type SegmentView } from './segments';
import { requireSpace, type Source, type Space, type SpaceInfo } from './source';

const SPACE_LISTS = {
  FSP_FULL_FRAG: SPACE_HEADER.fullFragment,
  FSP_FREE_FRAG: SPACE_HEADER.freeFragment,
  FSP_FREE: SPACE_HEADER.free,
};

export interface SpaceView {
  info: SpaceInfo;
  extentPages: number;
  header: Part[];
  lists: ExtentList[];
  segments: SegmentView[];
  /** The pages at fixed places. */
  landmarks: Partial<Record<PageKind, number>>;
  problems: string[];
}

/** Where the file's bytes go. */
export interface Usage {
  /** Records, long values and undo. */
  data: number;
  /** Purged records that still lie in their pages. */
  garbage: number;
  /** Never-used room inside pages that are in use. */
  slack: number;
  bookkeeping: number;
  /** Pages in extents that a segment holds and has not used. */
  reserved: number;
  free: number;
}

/** The arrays have an entry for each page from `first` on. */
export interface MapRun {
  first: number;
  /** What the numbers in `kinds` stand for. */
  kindNames: readonly PageKind[];
  /** By content, which a freed page keeps. */
  kinds: Uint8Array;
  /** 1 for a page that its extent counts as in use. */
  used: Uint8Array;
  /** In percent. */
  fills: Uint8Array;
  /** 0: not in memory; 1: in memory; 2: dirty. */
  residences: Uint8Array;
  lsns: number[];
  /** 0 for none. */
  segments: number[];
  /** By extent. */
  states: string[];
  usage: Usage;
}

function landmarksOf(space: Space): SpaceView['landmarks'] {
  const first = { spaceHeader: 0, bitmap: 1, inodes: 2 };
  if (space.info.role !== 'system') return first;
  const { CHANGE_BUFFER_ROOT, TRX_SYS, FIRST_ROLLBACK_SEGMENT, DICTIONARY_HEADER } = SystemPage;
  const system = {
    changeBuffer: CHANGE_BUFFER_ROOT,
    transactions: TRX_SYS,
    rollbackSegment: FIRST_ROLLBACK_SEGMENT,
    dictionary: DICTIONARY_HEADER,
  };
  const { extentPages } = space.geometry;
  return { ...first, ...system, ...(doublewriteArea(space)(extentPages) && { doublewrite: extentPages }) };
}

export function viewSpace(source: Source, id: number): SpaceView {
  const space = requireSpace(source, id);
  const { info, geometry } = space;
  const { bytes, problem } = space.newest(0);
  const problems = problem ? [problem] : [];
  const declared = info.traits?.declaredPageCount ?? 0;
  if (declared > info.pageCount) problems.push(`The file is truncated: it has ${info.pageCount} of ${declared} pages`);
  if (info.traits?.encrypted) problems.push('The tablespace is encrypted, so its pages cannot be decoded');
  return {
    info,
    extentPages: geometry.extentPages,
    header: layoutParts({ bytes, space: id, page: 0 }, SPACE_HEADER),
    lists: extentLists(space, bytes, SPACE_LISTS),
    segments: listSegments(source, space, problems),
    landmarks: landmarksOf(space),
    problems,
  };
}

/** From 0 to 1; null for a page that holds no data. */
function dataShare(head: Buffer, kind: PageKind, { pageSize, physicalPageSize }: SpaceInfo): number | null {
  if (kind === 'doublewrite') return null;
  if (holdsRecords(head)) return fillOf(head, pageSize);
  if (kind === 'undo') return Math.min(1, read16(head, UNDO_PAGE.free) / pageSize);
  if (kind !== 'overflow') return null;
  return pageTypeOf(head) === PageType.BLOB ? Math.min(1, read32(head, BLOB_PAGE.partLength) / physicalPageSize) : 1;
}

function fragmentOwners(space: Space): Map<number | null, number> {
  return new Map(readSegments(space).flatMap(({ id, fragments }) => fragments.map((pageNo) => [pageNo, id])));
}

/** Reads only the head of each page. */
export function mapRun(space: Space, first: number, wanted: number): MapRun {
  const { info, geometry } = space;
  const count = Math.max(0, Math.min(wanted, info.pageCount - first));
  const usage: Usage = { data: 0, garbage: 0, slack: 0, bookkeeping: 0, reserved: 0, free: 0 };
  const [kinds, used, fills, residences] = Array.from({ length: 4 }, () => new Uint8Array(count));
  const map: MapRun = {
    first,
    kindNames: PAGE_KINDS,
    kinds,
    used,
    fills,
    residences,
    lsns: [],
    segments: [],
    states: [],
    usage,
  };
  if (count === 0) return map;
  const size = info.physicalPageSize;
  const owners = fragmentOwners(space);
  const isDoublewrite = doublewriteArea(space);
  const readExtent = extentReader(space);
  let extent = readExtent(Math.floor(first / geometry.extentPages));
  for (let at = 0; at < count; at++) {
    const pageNo = first + at;
    if (pageNo === extent.firstPage + geometry.extentPages) extent = readExtent(extent.extent + 1);
    if (pageNo === extent.firstPage) map.states.push(extent.state);
    const residence = space.residence(pageNo);
    const head = space.head(pageNo);
    const kind = isDoublewrite(pageNo) ? 'doublewrite' : pageKindOf(head);
    const share = dataShare(head, kind, info);
    kinds[at] = PAGE_KINDS.indexOf(kind);
    used[at] = Number(extent.used[pageNo - extent.firstPage]);
    fills[at] = Math.round(100 * (share ?? 0));
    residences[at] = residence ? (residence.dirty ? 2 : 1) : 0;
    map.lsns.push(pageLsnOf(head));
    map.segments.push(extent.segment ?? owners.get(pageNo) ?? 0);
    if (!used[at]) usage[extent.segment === null ? 'free' : 'reserved'] += size;
    else if (share === null) usage.bookkeeping += size;
    else {
      const garbageShare = holdsRecords(head) ? read16(head, INDEX_PAGE.garbageBytes) / info.pageSize : 0;
      const data = Math.round(share * size);
      const garbage = Math.min(size - data, Math.round(garbageShare * size));
      usage.data += data;
      usage.garbage += garbage;
      usage.slack += size - data - garbage;
    }
  }
  return map;
}
