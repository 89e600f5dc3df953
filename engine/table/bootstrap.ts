// Formatting a new system tablespace. Pages are allocated in the order that puts each where InnoDB expects it.
import type { Trees } from '../btree/trees';
import { invariant } from '../common/errors';
import { LAST_RESERVED_ID, systemTableDefinitions } from '../dictionary/system-tables';
import { Table } from '../dictionary/table';
import type { Tablespace } from '../files/tablespace';
import { FIL, PAGE_SIZE, PageType } from '../format/fil-page';
import {
  DICTIONARY_HEADER,
  DOUBLEWRITE,
  DOUBLEWRITE_FROM_END,
  DOUBLEWRITE_MAGIC,
  DOUBLEWRITE_SPACE_IDS_MAGIC,
  ROLLBACK_SEGMENT_COUNT,
  ROLLBACK_SEGMENT_SLOT_SIZE,
  SystemPage,
  TRX_SYS,
} from '../format/system-pages';
import type { PageStore } from '../mtr/page-store';
import { EXTENT_PAGES } from '../space/extent';
import { Segment } from '../space/segment';
import { SpaceAllocator } from '../space/space-allocator';
import { addRollbackSegment, TEMPORARY_SEGMENT_COUNT } from '../trx/rollback-segments';

/** Old servers had room for this many rollback segments, and mysqld still expects all those slots to be empty. */
const OLD_SEGMENT_SLOTS = 256;

/** Writes the header of a tablespace whose file has just been made. */
export function formatTablespace(pages: PageStore, space: Tablespace): void {
  pages.run((mtr) => SpaceAllocator.format(mtr, space));
}

/** Everything after the space header and the change buffer. */
export function formatSystemPages(pages: PageStore, trees: Trees): void {
  const { system, undo } = pages.spaces;
  createTransactionPage(pages);
  addRollbackSegment(pages, 0, system);
  createDictionary(pages, trees);
  createDoublewrite(pages);
  for (const space of undo) formatTablespace(pages, space);
  for (let id = TEMPORARY_SEGMENT_COUNT + 1; id < ROLLBACK_SEGMENT_COUNT; id++) {
    addRollbackSegment(pages, id, undo.length > 0 ? undo[(id - TEMPORARY_SEGMENT_COUNT - 1) % undo.length] : system);
  }
}

function createTransactionPage(pages: PageStore): void {
  pages.run((mtr) => {
    const page = Segment.createWithPage(mtr, pages.spaces.system, TRX_SYS.segment);
    invariant(page.pageNo === SystemPage.TRX_SYS, 'the transaction system is on its fixed page');
    mtr.write16(page, FIL.type, PageType.TRX_SYS);
    mtr.write64(page, TRX_SYS.maxTrxId, 1);
    mtr.writeBytes(page, TRX_SYS.rollbackSegments, Buffer.alloc(OLD_SEGMENT_SLOTS * ROLLBACK_SEGMENT_SLOT_SIZE, 0xff));
  });
}

function createDictionary(pages: PageStore, trees: Trees): void {
  const { system, undo } = pages.spaces;
  const { maxRowId, maxTableId, maxIndexId, maxSpaceId, unusedMixId, segment } = DICTIONARY_HEADER;
  pages.run((mtr) => {
    const header = Segment.createWithPage(mtr, system, segment);
    invariant(header.pageNo === SystemPage.DICTIONARY_HEADER, 'the dictionary header is on its fixed page');
    mtr.write16(header, FIL.type, PageType.SYS);
    for (const field of [maxRowId, maxTableId, maxIndexId]) mtr.write64(header, field, LAST_RESERVED_ID);
    mtr.write32(header, maxSpaceId, undo.length);
    mtr.write32(header, unusedMixId, LAST_RESERVED_ID);
  });
  // Until its tree is made, each index's root page stands for the header field that is to hold it.
  for (const definition of Object.values(systemTableDefinitions((field) => field))) {
    for (const index of new Table(definition, system).indexes) {
      const field = index.rootPage;
      trees.create(index);
      pages.run((mtr) => mtr.write32(mtr.page(system, SystemPage.DICTIONARY_HEADER), field, index.rootPage));
    }
  }
}

/** A segment gets whole extents only after its fragment pages, so those are taken too, and never used. */
function createDoublewrite(pages: PageStore): void {
  pages.run((mtr) => {
    const { system } = pages.spaces;
    const page = mtr.page(system, SystemPage.TRX_SYS);
    const at = PAGE_SIZE - DOUBLEWRITE_FROM_END;
    const segment = Segment.create(mtr, system);
    segment.writeHeader(page, at + DOUBLEWRITE.segment);
    let last = 0;
    for (let count = 0; count < 2.5 * EXTENT_PAGES; count++) last = segment.takePage(last + 1, 'up');
    invariant(last === 3 * EXTENT_PAGES - 1, 'the doublewrite area is the second and third extent');
    for (const copy of [at, at + DOUBLEWRITE.repeat - DOUBLEWRITE.magic]) {
      mtr.write32(page, copy + DOUBLEWRITE.magic, DOUBLEWRITE_MAGIC);
      mtr.write32(page, copy + DOUBLEWRITE.firstBlock, EXTENT_PAGES);
      mtr.write32(page, copy + DOUBLEWRITE.secondBlock, 2 * EXTENT_PAGES);
    }
    mtr.write32(page, at + DOUBLEWRITE.spaceIdsStored, DOUBLEWRITE_SPACE_IDS_MAGIC);
  });
}
