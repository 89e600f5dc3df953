import type { Link } from '../../../engine/inspect/parts/part';
import type { Address } from '../address';

/** The view that shows what a value names. */
export function addressOf(link: Link): Address {
  switch (link.to) {
    case 'page':
      return { view: 'pages', space: link.space, page: link.page, offset: link.offset };
    case 'tree':
      return { view: 'pages', space: link.space, page: link.page, tree: true };
    case 'extent':
      return { view: 'tablespaces', space: link.space, extent: link.extent };
    case 'segment':
      return { view: 'tablespaces', space: link.space, segment: link.segment, inode: link.inode };
    case 'lsn':
      return { view: 'redo', lsn: link.lsn };
    case 'rollbackSegment':
      return { view: 'undo', segment: { space: link.space, page: link.page } };
    case 'undo':
      return { view: 'undo', space: link.space, rseg: link.rseg, page: link.page, offset: link.offset };
  }
}
