// The pages that the rest of the system is found from.
import { read32 } from '../../format/bytes';
import { CHANGE_BUFFER_FREE_LIST } from '../../format/change-buffer-record';
import { FIL_HEADER_SIZE, NO_PAGE, PageType, pageTypeOf } from '../../format/fil-page';
import { defineLayout } from '../../format/layout';
import { NewerPageType } from '../../format/newer-pages';
import {
  CHANGE_BUFFER_HEADER,
  DICTIONARY_HEADER,
  DOUBLEWRITE,
  DOUBLEWRITE_FROM_END,
  DOUBLEWRITE_MAGIC,
  ROLLBACK_SEGMENT_COUNT,
  ROLLBACK_SEGMENT_SLOT_SIZE,
  SYSTEM_SPACE_ID,
  SystemPage,
  TRX_SYS,
} from '../../format/system-pages';
import { hasPage, type RollbackSegmentPlace, type Space } from '../source';
import type { PageContext } from './page-context';
import { group, layoutParts, type Part } from './part';

/** Page 3 of a MySQL 8 undo tablespace. A page number for each rollback segment follows. */
const ROLLBACK_SEGMENT_ARRAY = defineLayout({
  version: [FIL_HEADER_SIZE, 4, 'RSEG_ARRAY_VERSION', 'flags'],
  size: [42, 4, 'RSEG_ARRAY_SIZE'],
  segment: [46, 10, 'RSEG_ARRAY_FSEG_HEADER', 'segment'],
  pages: [56, 512, 'RSEG_ARRAY_PAGES', 'bytes'],
});

export const CHANGE_BUFFER_FREE_PAGE = defineLayout({
  node: [CHANGE_BUFFER_FREE_LIST, 12, 'PAGE_BTR_IBUF_FREE_LIST_NODE', 'listNode'],
});

const isSegmentArray = (page: Uint8Array): boolean => pageTypeOf(page) === NewerPageType.RSEG_ARRAY;

/** The rollback segments that a TRX_SYS or RSEG_ARRAY page lists, each with the bytes that name it. */
export function rollbackSegmentSlots(
  page: Buffer,
  spaceId: number,
): (RollbackSegmentPlace & Pick<Part, 'start' | 'end'>)[] {
  const size = isSegmentArray(page) ? 4 : ROLLBACK_SEGMENT_SLOT_SIZE;
  return Array.from({ length: ROLLBACK_SEGMENT_COUNT }, (_, id) => {
    const start = TRX_SYS.rollbackSegments + id * size;
    const end = start + size;
    return { id, space: size === 4 ? spaceId : read32(page, start), page: read32(page, end - 4), start, end };
  }).filter((slot) => slot.page !== NO_PAGE && slot.page !== 0);
}

export function transactionSystemParts(at: PageContext): Part[] {
  const slots = rollbackSegmentSlots(at.bytes, at.space).map(({ id, space, page, start, end }): Part => ({
    name: 'rollbackSegmentSlot',
    label: String(id),
    start,
    end,
    tone: 'data',
    value: `${space}:${page}`,
    link: { to: 'rollbackSegment', space, page },
  }));
  const fields = layoutParts(at, isSegmentArray(at.bytes) ? ROLLBACK_SEGMENT_ARRAY : TRX_SYS);
  const parts = [
    group('transactionSystem', 'header', fields.slice(0, -1)),
    { ...fields[fields.length - 1], tone: 'free' as const, value: String(slots.length), parts: slots },
  ];
  if (isSegmentArray(at.bytes)) return parts;
  return [
    ...parts,
    group('doublewriteHeader', 'directory', layoutParts(at, DOUBLEWRITE, at.bytes.length - DOUBLEWRITE_FROM_END)),
  ];
}

export const dictionaryHeaderParts = (at: PageContext): Part[] => [
  group('dictionaryHeader', 'header', layoutParts(at, DICTIONARY_HEADER)),
];

export function changeBufferParts(at: PageContext): Part[] {
  const layout = pageTypeOf(at.bytes) === PageType.IBUF_FREE_LIST ? CHANGE_BUFFER_FREE_PAGE : CHANGE_BUFFER_HEADER;
  return [group('changeBufferHeader', 'header', layoutParts(at, layout))];
}

/** A test for the pages of the doublewrite buffer, which hold copies of other pages. */
export function doublewriteArea(space: Space): (pageNo: number) => boolean {
  if (space.info.id !== SYSTEM_SPACE_ID || !hasPage(space, SystemPage.TRX_SYS)) return () => false;
  const { bytes } = space.newest(SystemPage.TRX_SYS);
  const header = bytes.length - DOUBLEWRITE_FROM_END;
  if (read32(bytes, header + DOUBLEWRITE.magic) !== DOUBLEWRITE_MAGIC) return () => false;
  const blocks = [read32(bytes, header + DOUBLEWRITE.firstBlock), read32(bytes, header + DOUBLEWRITE.secondBlock)];
  return (pageNo) => blocks.some((first) => pageNo >= first && pageNo < first + space.geometry.extentPages);
}
