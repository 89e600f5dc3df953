// The name of the field that a physical redo record writes, going by what kind of page is there now.
import { FIL } from '../../format/fil-page';
import { LIST_BASE, LIST_NODE } from '../../format/file-list';
import { INDEX_PAGE } from '../../format/index-page';
import { fieldsOf, type Layout } from '../../format/layout';
import { BLOB_PAGE } from '../../format/overflow';
import { INODE, INODE_ARRAY, INODE_PAGE, SPACE_HEADER, XDES, XDES_ARRAY } from '../../format/space-pages';
import { DICTIONARY_HEADER, TRX_SYS } from '../../format/system-pages';
import { ROLLBACK_SEGMENT, UNDO_LOG, UNDO_PAGE, UNDO_SEGMENT, UNDO_SEGMENT_HEADER_END } from '../../format/undo-pages';
import type { PageKind } from '../page-kind';
import { startsUndoSegment, undoLogOffsets } from '../parts/undo-parts';
import type { Space } from '../source';

const HEADERS: Partial<Record<PageKind, Layout[]>> = {
  leaf: [INDEX_PAGE],
  branch: [INDEX_PAGE],
  overflow: [BLOB_PAGE],
  undo: [UNDO_PAGE, UNDO_SEGMENT],
  rollbackSegment: [ROLLBACK_SEGMENT],
  spaceHeader: [SPACE_HEADER],
  inodes: [INODE_PAGE],
  transactions: [TRX_SYS],
  dictionary: [DICTIONARY_HEADER],
};

function nameIn(layout: Layout, offset: number): string | undefined {
  const field = fieldsOf(layout).find((each) => offset >= each.offset && offset < each.offset + each.size);
  const inner = field?.kind === 'listBase' ? LIST_BASE : field?.kind === 'listNode' ? LIST_NODE : undefined;
  return field && inner ? `${field.name}.${nameIn(inner, offset - field.offset)}` : field?.name;
}

function nameInUndoLog(page: Buffer, offset: number): string | undefined {
  const header = startsUndoSegment(page) ? undoLogOffsets(page).findLast((start) => start <= offset) : undefined;
  return header === undefined ? undefined : nameIn(UNDO_LOG, offset - header);
}

export function writtenField(space: Space, pageNo: number, kind: PageKind, offset: number): string | undefined {
  const { geometry } = space;
  if (kind === 'undo' && offset >= UNDO_SEGMENT_HEADER_END) return nameInUndoLog(space.newest(pageNo).bytes, offset);
  if ((kind === 'spaceHeader' || kind === 'descriptors') && offset >= XDES_ARRAY) {
    return nameIn(XDES, (offset - XDES_ARRAY) % geometry.descriptorSize);
  }
  if (kind === 'inodes' && offset >= INODE_ARRAY) return nameIn(INODE, (offset - INODE_ARRAY) % geometry.inodeSize);
  return [FIL, ...(HEADERS[kind] ?? [])].map((layout) => nameIn(layout, offset)).find(Boolean);
}
