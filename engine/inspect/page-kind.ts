// What a page is for. FIL_PAGE_TYPE says most of it; the page's place says the rest.
import { CHANGE_BUFFER_INDEX_ID } from '../format/change-buffer-record';
import { pageLsnOf, pageNoOf, PageType, pageTypeOf, spaceIdOf } from '../format/fil-page';
import { indexIdOf, levelOf, slotCountOf } from '../format/index-page';
import { isTreePage, NewerPageType } from '../format/newer-pages';
import { SYSTEM_SPACE_ID, SystemPage } from '../format/system-pages';

export const PAGE_KINDS = [
  'leaf',
  'branch',
  'overflow',
  'definition',
  'undo',
  'rollbackSegment',
  'spaceHeader',
  'descriptors',
  'inodes',
  'bitmap',
  'changeBuffer',
  'transactions',
  'dictionary',
  'doublewrite',
  'encrypted',
  'unknown',
  'unused',
] as const;

export type PageKind = (typeof PAGE_KINDS)[number];

const TYPE_NAMES = new Map<number, string>(
  Object.entries({ ...PageType, ...NewerPageType }).map(([name, type]) => [type, name]),
);

const KIND_OF_TYPE = new Map<number, PageKind>([
  [NewerPageType.SDI_BLOB, 'overflow'],
  [PageType.UNDO_LOG, 'undo'],
  [PageType.INODE, 'inodes'],
  [PageType.IBUF_FREE_LIST, 'changeBuffer'],
  [PageType.IBUF_BITMAP, 'bitmap'],
  [PageType.SYS, 'rollbackSegment'],
  [PageType.TRX_SYS, 'transactions'],
  [PageType.FSP_HDR, 'spaceHeader'],
  [PageType.XDES, 'descriptors'],
  [NewerPageType.SDI, 'definition'],
  [NewerPageType.LEGACY_DBLWR, 'doublewrite'],
  [NewerPageType.RSEG_ARRAY, 'transactions'],
]);
for (const [type, name] of TYPE_NAMES) {
  if (name.includes('LOB')) KIND_OF_TYPE.set(type, 'overflow');
  if (name.includes('ENCRYPTED')) KIND_OF_TYPE.set(type, 'encrypted');
}

const SYSTEM_PAGE_KINDS: Record<number, PageKind> = {
  [SystemPage.CHANGE_BUFFER_HEADER]: 'changeBuffer',
  [SystemPage.TRX_SYS]: 'transactions',
  [SystemPage.FIRST_ROLLBACK_SEGMENT]: 'rollbackSegment',
  [SystemPage.DICTIONARY_HEADER]: 'dictionary',
};

const FIRST_PAGE_KINDS: PageKind[] = ['spaceHeader', 'bitmap', 'inodes'];

/** Type 18 is an index page to MariaDB and an overflow page to MySQL, which has zeros where the slot count would be. */
export const holdsRecords = (page: Uint8Array): boolean => isTreePage(page, slotCountOf(page) === 0);

export const isChangeBufferTree = (page: Uint8Array): boolean => indexIdOf(page) === CHANGE_BUFFER_INDEX_ID;

export function pageTypeName(page: Uint8Array): string {
  const type = pageTypeOf(page);
  return type === NewerPageType.SDI_BLOB && !holdsRecords(page) ? 'SDI_BLOB' : (TYPE_NAMES.get(type) ?? '?');
}

/** Needs only the page's first `HEAD_SIZE` bytes. */
export function pageKindOf(page: Uint8Array): PageKind {
  const type = pageTypeOf(page);
  const pageNo = pageNoOf(page);
  if (type !== NewerPageType.SDI && holdsRecords(page)) {
    if (isChangeBufferTree(page)) return 'changeBuffer';
    return levelOf(page) === 0 ? 'leaf' : 'branch';
  }
  if (type === PageType.ALLOCATED && pageLsnOf(page) === 0) return 'unused';
  const fixed = spaceIdOf(page) === SYSTEM_SPACE_ID ? SYSTEM_PAGE_KINDS[pageNo] : undefined;
  // MySQL 5.0 gave a type only to index and undo pages.
  if (type === PageType.ALLOCATED) return fixed ?? FIRST_PAGE_KINDS[pageNo] ?? 'unused';
  if (type === PageType.SYS && fixed) return fixed;
  return KIND_OF_TYPE.get(type) ?? 'unknown';
}
