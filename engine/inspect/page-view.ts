// One page, decoded into plain data. Any bytes will do: what cannot be decoded is listed among the problems.
import { messageOf } from '../common/errors';
import { isBlankPage } from '../format/checksum';
import {
  FIL,
  FIL_HEADER_SIZE,
  FIL_TRAILER,
  FIL_TRAILER_SIZE,
  pageLsnOf,
  pageNoOf,
  spaceIdOf,
} from '../format/fil-page';
import { defineLayout } from '../format/layout';
import { holdsRecords, type PageKind, pageKindOf, pageTypeName } from './page-kind';
import { type IndexPageView, indexPageParts } from './parts/index-parts';
import { compressedIndexParts, overflowParts } from './parts/packed-parts';
import type { PageContext } from './parts/page-context';
import { group, layoutParts, type Part, run, withGaps } from './parts/part';
import { bitmapParts, descriptorParts, inodeParts, spaceHeaderParts } from './parts/space-parts';
import { changeBufferParts, dictionaryHeaderParts, transactionSystemParts } from './parts/system-parts';
import { rollbackSegmentParts, undoPageParts } from './parts/undo-parts';
import { requireSpace, type Source } from './source';

export interface PageView {
  /** What the bytes belong to: for a doublewrite copy, the original. */
  space: number;
  page: number;
  kind: PageKind;
  /** FIL_PAGE_TYPE, by name. */
  type: string;
  lsn: number;
  bytes: Uint8Array;
  /** In order of position, covering the page. */
  parts: Part[];
  index: IndexPageView | null;
  problems: string[];
}

export interface PageViewOptions {
  /** The byte whose record, inode or descriptor is decoded in full. */
  focus?: number | null;
  /** What is known to be wrong already, such as the checksum. */
  problem?: string | null;
  /** The bytes are an index page of a COMPRESSED table as it lies in its file. */
  compressed?: boolean;
}

const FULL_CRC32_TRAILER = defineLayout({
  lsnLow: [0, 4, 'FIL_PAGE_END_LSN_LOW32'],
  checksum: [4, 4, 'FIL_PAGE_FCRC32_CHECKSUM', 'flags'],
});

const DECODERS: Partial<Record<PageKind, (at: PageContext, bodyEnd: number) => Part[]>> = {
  spaceHeader: spaceHeaderParts,
  descriptors: descriptorParts,
  inodes: inodeParts,
  bitmap: bitmapParts,
  transactions: transactionSystemParts,
  dictionary: dictionaryHeaderParts,
  changeBuffer: changeBufferParts,
  rollbackSegment: rollbackSegmentParts,
  undo: undoPageParts,
  overflow: overflowParts,
  unused: () => [],
};

function fileHeaderPart(at: PageContext, kind: PageKind): Part {
  // Only these pages have neighbours; the others keep zeros or a server's version in the two links.
  const plain = holdsRecords(at.bytes) || kind === 'overflow' ? () => ({}) : () => ({ link: undefined });
  const fields = layoutParts(at, FIL, 0, {
    previous: plain,
    next: plain,
    type: ({ value }) => ({ value: `${value} (${pageTypeName(at.bytes)})` }),
  });
  return group('fileHeader', 'frame', fields);
}

/** The result shares no bytes with `page`. */
export function viewPage(
  source: Source,
  address: { space: number; page: number },
  page: Buffer,
  { focus = null, problem = null, compressed = false }: PageViewOptions = {},
): PageView {
  const home = requireSpace(source, address.space);
  const kind = pageKindOf(page);
  const hasRecords = holdsRecords(page);
  const packed = hasRecords && (compressed || page.length < home.info.pageSize);
  const hasTrailer = !home.info.compressedRows || (hasRecords && !packed);
  const bytes = Buffer.from(hasTrailer ? page : page.subarray(0, home.info.physicalPageSize));
  const at: PageContext = { ...address, bytes, source, home, focus, problems: problem ? [problem] : [] };
  const bodyEnd = bytes.length - (hasTrailer ? FIL_TRAILER_SIZE : 0);
  let body = run('undecoded', 'garbage', FIL_HEADER_SIZE, bodyEnd);
  let index: IndexPageView | null = null;
  try {
    if (packed) body = compressedIndexParts(at);
    else if (hasRecords) ({ parts: body, view: index } = indexPageParts(at));
    else body = DECODERS[kind]?.(at, bodyEnd) ?? body;
  } catch (error) {
    at.problems.push(`The page's body cannot be decoded: ${messageOf(error)}`);
  }
  const trailer = home.info.traits?.checksum === 'full_crc32' ? FULL_CRC32_TRAILER : FIL_TRAILER;
  const frame = [fileHeaderPart(at, kind)];
  if (hasTrailer) frame.push(group('fileTrailer', 'frame', layoutParts(at, trailer, bodyEnd)));
  const parts = withGaps(isBlankPage(bytes) ? [] : [...frame, ...body], 0, bytes.length);
  return {
    ...address,
    kind,
    type: pageTypeName(bytes),
    lsn: pageLsnOf(bytes),
    bytes,
    parts,
    index,
    problems: at.problems,
  };
}

/** Where a page says that it belongs. */
export const ownAddressOf = (page: Uint8Array): { space: number; page: number } => ({
  space: spaceIdOf(page),
  page: pageNoOf(page),
});
