// A page where it stands: its copies in memory and on disk, and its extent and segment.
import { read32 } from '../format/bytes';
import { bitmapByteOf, bitmapPageOf, decodePageBits, type PageBits } from '../format/change-buffer-bitmap';
import { isBlankPage } from '../format/checksum';
import { SPACE_HEADER, SpaceFlag } from '../format/space-pages';
import { extentReader } from './extents';
import { ownAddressOf, type PageView, viewPage } from './page-view';
import { doublewriteArea } from './parts/system-parts';
import { segmentOfPage } from './segments';
import { hasPage, requirePage, requireSpace, type Residence, type Source, type Space, type SpaceInfo } from './source';

/** `stored` differs from `disk` only for a compressed index page. */
export type CopyName = 'newest' | 'disk' | 'stored';

export interface PageRequest {
  space: number;
  page: number;
  offset?: number;
  /** In place of `offset`: how a lock names a record. */
  heapNo?: number;
  copies?: CopyName[];
}

export interface PageReport {
  space: SpaceInfo;
  page: number;
  /** The focused byte. */
  offset: number | null;
  /** In the order asked for. */
  copies: PageView[];
  residence: Residence | null;
  /** The end of the page's latest logged change; 0 if it has none. */
  lsn: number;
  extent: number;
  segment: number | null;
  used: boolean;
  /** The bytes are the doublewrite buffer's copy of another page. */
  doublewrite: boolean;
  /** Of an index page. Its bytes do not tell COMPACT from DYNAMIC; only a table's own file does. */
  rowFormat: string | null;
  /** Why the page's records are not decoded. */
  definitionProblem: string | null;
  /** What the change buffer's bitmap says of the page. */
  bitmap: (PageBits & { page: number; offset: number }) | null;
}

function viewDoublewriteCopy(source: Source, space: Space, page: number, focus: number | null): PageView {
  const stored = space.stored(page);
  const own = ownAddressOf(stored);
  const home = isBlankPage(stored) ? null : source.space(own.space);
  if (!home) return viewPage(source, { space: space.info.id, page }, stored, { focus });
  const { compressedRows, physicalPageSize } = home.info;
  return viewPage(source, own, stored.subarray(0, physicalPageSize), { focus, compressed: compressedRows });
}

function viewCopy(source: Source, space: Space, page: number, copy: CopyName, focus: number | null): PageView {
  const address = { space: space.info.id, page };
  if (copy === 'stored') {
    return viewPage(source, address, space.stored(page), { focus, compressed: space.info.compressedRows });
  }
  const { bytes, problem } = copy === 'disk' ? space.onDisk(page) : space.newest(page);
  return viewPage(source, address, bytes, { focus, problem });
}

function bitmapOf(space: Space, pageNo: number): PageReport['bitmap'] {
  const page = bitmapPageOf(pageNo, space.info.physicalPageSize);
  const offset = bitmapByteOf(pageNo, space.info.physicalPageSize);
  return hasPage(space, page) ? { ...decodePageBits(space.newest(page).bytes[offset], pageNo), page, offset } : null;
}

function rowFormatOf(source: Source, { space: id, index }: PageView): string | null {
  const space = source.space(id);
  if (!index || !space) return null;
  if (!index.compact) return 'REDUNDANT';
  if (space.info.compressedRows) return 'COMPRESSED';
  if (space.info.role !== 'table' || space.info.traits?.checksum === 'full_crc32') return 'COMPACT / DYNAMIC';
  return read32(space.head(0), SPACE_HEADER.flags) & SpaceFlag.ATOMIC_BLOBS ? 'DYNAMIC' : 'COMPACT';
}

export function reportPage(source: Source, request: PageRequest): PageReport {
  const { page, heapNo, copies: names = ['newest'] } = request;
  const space = requireSpace(source, request.space);
  requirePage(space, page);
  const doublewrite = doublewriteArea(space)(page);
  const view = (copy: CopyName, focus: number | null): PageView =>
    doublewrite ? viewDoublewriteCopy(source, space, page, focus) : viewCopy(source, space, page, copy, focus);
  const records = heapNo === undefined ? undefined : view('newest', null).index?.records;
  const offset = request.offset ?? records?.find((record) => record.heapNo === heapNo)?.origin ?? null;
  const copies = names.map((copy) => view(copy, offset));
  const extent = extentReader(space)(Math.floor(page / space.geometry.extentPages));
  const residence = space.residence(page);
  return {
    space: space.info,
    page,
    offset,
    copies,
    residence,
    lsn: space.info.role === 'temporary' ? 0 : copies[0].lsn,
    extent: extent.extent,
    segment: segmentOfPage(space, extent, page),
    used: extent.used[page - extent.firstPage],
    doublewrite,
    rowFormat: rowFormatOf(source, copies[0]),
    definitionProblem: copies[0].index && !copies[0].index.index ? source.definitionProblem(copies[0].space) : null,
    bitmap:
      copies[0].kind === 'leaf' && !copies[0].index?.index?.clustered && !doublewrite ? bitmapOf(space, page) : null,
  };
}
