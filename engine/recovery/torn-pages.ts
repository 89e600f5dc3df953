import { problemWith } from '../buffer/page-image';
import { DOUBLEWRITE_BLOCK_PAGES, type DoublewriteArea } from '../buffer/page-writer';
import type { Tablespace } from '../files/tablespace';
import { read32 } from '../format/bytes';
import { isSoundPage } from '../format/checksum';
import { PAGE_SIZE, pageLsnOf, pageNoOf, spaceIdOf } from '../format/fil-page';
import { DOUBLEWRITE, DOUBLEWRITE_FROM_END, DOUBLEWRITE_MAGIC, SystemPage } from '../format/system-pages';
import type { LogSurvey } from './log-survey';
import type { RecoveryEvent } from './report';

/** The page that says where it is may itself be torn, but these bytes of it never change. */
export function findDoublewriteArea(system: Tablespace): DoublewriteArea | undefined {
  const header = system.readPage(SystemPage.TRX_SYS).subarray(PAGE_SIZE - DOUBLEWRITE_FROM_END);
  if (read32(header, DOUBLEWRITE.magic) !== DOUBLEWRITE_MAGIC) return undefined;
  return { system, firstPages: [read32(header, DOUBLEWRITE.firstBlock), read32(header, DOUBLEWRITE.secondBlock)] };
}

/**
 * Mends the pages that a crash left half written. Redo cannot, as its records assume a whole page. A copy from before
 * the checkpoint is not used: the log no longer has what came after it.
 */
export function* restoreTornPages(
  { system, firstPages }: DoublewriteArea,
  survey: LogSurvey,
  checkpointLsn: number,
): Generator<RecoveryEvent, void, void> {
  const slotBytes = Buffer.allocUnsafe(PAGE_SIZE);
  for (let slot = 0; slot < 2 * DOUBLEWRITE_BLOCK_PAGES; slot++) {
    system.readPage(
      firstPages[Math.floor(slot / DOUBLEWRITE_BLOCK_PAGES)] + (slot % DOUBLEWRITE_BLOCK_PAGES),
      slotBytes,
    );
    const space = survey.spaceFor(spaceIdOf(slotBytes));
    const pageNo = pageNoOf(slotBytes);
    const lsn = pageLsnOf(slotBytes);
    if (!space || pageNo >= space.size || lsn < Math.max(checkpointLsn, survey.truncatedAt(space.id))) continue;
    const copy = slotBytes.subarray(0, space.physicalPageSize);
    const stored = space.readPage(pageNo);
    // A page of zeros was never written, and the log builds it from nothing.
    if (isSoundPage(stored, space.compressed) || problemWith(copy, space, pageNo)) continue;
    space.file.write(copy, pageNo * copy.length);
    space.file.sync();
    yield { kind: 'page-restored', spaceId: space.id, pageNo, path: space.path, slot, lsn };
  }
}
