import type { Frame } from '../../buffer/frame';
import { invariant } from '../../common/errors';
import type { Tablespace } from '../../files/tablespace';
import { CHANGE_BUFFER_FREE_LIST } from '../../format/change-buffer-record';
import { FIL, PageType } from '../../format/fil-page';
import { listLength } from '../../format/file-list';
import { levelOf } from '../../format/index-page';
import { CHANGE_BUFFER_HEADER, SystemPage } from '../../format/system-pages';
import type { MiniTransaction } from '../../mtr/mini-transaction';
import type { PageStore } from '../../mtr/page-store';
import { PageList } from '../../space/page-list';
import { Segment } from '../../space/segment';
import type { PageSource, TreeEdit } from '../tree-edit';
import { changePageBits } from './bitmap';

const SPARE_PAGES_PER_LEVEL = 4;

function spareList(mtr: MiniTransaction, system: Tablespace): PageList {
  return new PageList(mtr, mtr.page(system, SystemPage.CHANGE_BUFFER_ROOT), CHANGE_BUFFER_FREE_LIST);
}

function segmentOf(mtr: MiniTransaction, system: Tablespace): Segment {
  return Segment.at(mtr, mtr.page(system, SystemPage.CHANGE_BUFFER_HEADER), CHANGE_BUFFER_HEADER.segment);
}

function addSpare(mtr: MiniTransaction, frame: Frame): void {
  mtr.write16(frame, FIL.type, PageType.IBUF_FREE_LIST);
  spareList(mtr, frame.space).addLast({ pageNo: frame.pageNo, offset: CHANGE_BUFFER_FREE_LIST });
}

/**
 * The change buffer's tree grows and shrinks from its own stock of pages. A merge can start inside any page read, even
 * one made while the space's own lists are half changed, so it must not touch those.
 */
export class SparePages implements PageSource {
  /** The pages in the tree. */
  inUse: number;
  private readonly system: Tablespace;

  constructor(private readonly pages: PageStore) {
    this.system = pages.spaces.system;
    this.inUse = pages.run((mtr) => segmentOf(mtr, this.system).usedPages - 1 - spareList(mtr, this.system).length);
  }

  /** Makes the header page and an unformatted root, in a new system tablespace. */
  static createRoot(mtr: MiniTransaction, system: Tablespace): Frame {
    mtr.write16(Segment.createWithPage(mtr, system, CHANGE_BUFFER_HEADER.segment), FIL.type, PageType.SYS);
    const root = segmentOf(mtr, system).allocatePage(SystemPage.CHANGE_BUFFER_ROOT, 'up');
    spareList(mtr, system).init();
    return root;
  }

  get count(): number {
    return listLength(this.pages.pool.peek(this.system, SystemPage.CHANGE_BUFFER_ROOT), CHANGE_BUFFER_FREE_LIST);
  }

  restock(): void {
    const { pages, system } = this;
    const wanted = SPARE_PAGES_PER_LEVEL * (1 + levelOf(pages.pool.get(system, SystemPage.CHANGE_BUFFER_ROOT).bytes));
    while (this.count < wanted) {
      pages.run((mtr) => {
        const frame = segmentOf(mtr, system).allocatePage(0, 'up');
        addSpare(mtr, frame);
        changePageBits(mtr, system, frame.pageNo, { inChangeBuffer: true });
      });
    }
  }

  allocate({ mtr }: TreeEdit): Frame {
    const list = spareList(mtr, this.system);
    const node = list.first;
    invariant(node, 'the change buffer has a spare page');
    list.remove(node);
    this.inUse++;
    return mtr.page(this.system, node.pageNo);
  }

  free({ mtr }: TreeEdit, frame: Frame): void {
    addSpare(mtr, frame);
    this.inUse--;
  }
}
