// Pages whose body is a run of a long value, or a compressed index page as it lies in its file.
import { CorruptionError } from '../../common/errors';
import { read16, read32 } from '../../format/bytes';
import { FIL_HEADER_SIZE, PageType, pageTypeOf } from '../../format/fil-page';
import { heapCountOf, INDEX_PAGE, PAGE_DATA } from '../../format/index-page';
import type { Layout } from '../../format/layout';
import { LOB_DATA, LOB_FIRST, pieceOn, ZLOB_FIRST } from '../../format/lob/lob-pages';
import { NewerPageType } from '../../format/newer-pages';
import { BLOB_DATA, BLOB_PAGE } from '../../format/overflow';
import { decompressPage } from '../../format/zip/decompress-page';
import { DENSE_SLOT_SIZE, DenseSlot, denseSlotOffset } from '../../format/zip/zip-layout';
import type { PageContext } from './page-context';
import { group, layoutParts, type Part, run } from './part';

const LOB_LAYOUTS: Record<number, Layout | undefined> = {
  [NewerPageType.LOB_FIRST]: LOB_FIRST,
  [NewerPageType.LOB_DATA]: LOB_DATA,
  [NewerPageType.ZLOB_FIRST]: ZLOB_FIRST,
  [NewerPageType.ZLOB_DATA]: LOB_DATA,
};

const COMPRESSED_CHAINS: number[] = [PageType.ZBLOB, PageType.ZBLOB2, NewerPageType.SDI_ZBLOB];

export function overflowParts(at: PageContext, bodyEnd: number): Part[] {
  const { bytes } = at;
  const type = pageTypeOf(bytes);
  if (COMPRESSED_CHAINS.includes(type)) return run('zlibStream', 'data', FIL_HEADER_SIZE, bodyEnd);
  if (type === PageType.BLOB || type === NewerPageType.SDI_BLOB) {
    const end = BLOB_DATA + read32(bytes, BLOB_PAGE.partLength);
    if (end > bodyEnd) at.problems.push('BTR_BLOB_HDR_PART_LEN is more than the page holds');
    const header = group('overflowHeader', 'header', layoutParts(at, BLOB_PAGE));
    return [header, ...run('overflowData', 'data', BLOB_DATA, Math.min(end, bodyEnd))];
  }
  const layout = LOB_LAYOUTS[type];
  const piece = layout && pieceOn(bytes, 0);
  if (!piece) return run('lobIndex', 'directory', FIL_HEADER_SIZE, bodyEnd);
  const header = group('overflowHeader', 'header', layoutParts(at, layout));
  const start = Math.min(piece.byteOffset - bytes.byteOffset, bodyEnd);
  return [
    header,
    ...run('lobIndex', 'directory', header.end, start),
    ...run('overflowData', 'data', start, Math.min(start + piece.length, bodyEnd)),
  ];
}

function denseDirectory(zip: Buffer): Part[] {
  const slots = Array.from({ length: heapCountOf(zip) - 2 }, (_, slot): Part => {
    const start = denseSlotOffset(zip, slot);
    const entry = read16(zip, start);
    const flags = (entry & DenseSlot.OWNS_GROUP ? ' OWNED' : '') + (entry & DenseSlot.DELETED ? ' DELETED' : '');
    const value = `→ ${entry & DenseSlot.OFFSET}${flags}`;
    return { name: 'denseSlot', label: String(slot), start, end: start + DENSE_SLOT_SIZE, value };
  });
  return slots.length > 0 ? [group('denseDirectory', 'directory', slots.reverse(), { value: `${slots.length}` })] : [];
}

export function compressedIndexParts(at: PageContext): Part[] {
  const { bytes } = at;
  const header = group('pageHeader', 'header', layoutParts(at, INDEX_PAGE));
  try {
    const { streamEnd, logEnd, trailerStart } = decompressPage(bytes, Buffer.alloc(at.home.info.pageSize));
    const directory = denseDirectory(bytes);
    return [
      header,
      ...run('zlibStream', 'data', PAGE_DATA, streamEnd),
      ...run('modificationLog', 'marked', streamEnd, logEnd),
      ...run('freeSpace', 'free', logEnd, trailerStart),
      ...run('uncompressedColumns', 'fixed', trailerStart, directory[0]?.start ?? bytes.length),
      ...directory,
    ];
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    at.problems.push(error.message);
    return [header, ...run('undecoded', 'garbage', PAGE_DATA, bytes.length)];
  }
}
