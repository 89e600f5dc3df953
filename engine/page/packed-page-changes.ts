// The changes to a COMPRESSED table's page that may not fit its compressed form. One that does not leaves no trace.
import { read16, write16 } from '../format/bytes';
import { heapRoom, INDEX_PAGE, isUserRecord, PAGE_DATA } from '../format/index-page';
import { RecordFields, type RecordImage, type RecordShape } from '../format/record';
import { nextRecord } from '../format/record-header';
import type { PackedPage } from '../format/zip/packed-page';
import { deleteRecordsBefore, deleteRecordsFrom, insertRecord, reorganizePage } from './index-page-changes';

const measured = new RecordFields();

/** The log can put a record in the room of a deleted one only at the same origin, so otherwise the heap grows. */
function insertWithoutMoving(page: Buffer, shape: RecordShape, previous: number, image: RecordImage): number {
  const garbage = read16(page, INDEX_PAGE.firstGarbage);
  if (garbage === 0 || garbage - measured.parse(page, garbage, shape).first === image.origin - image.first) {
    return insertRecord(page, shape, previous, image);
  }
  write16(page, INDEX_PAGE.firstGarbage, 0);
  const record = insertRecord(page, shape, previous, image);
  write16(page, INDEX_PAGE.firstGarbage, garbage);
  return record;
}

/** As `insertRecord`: through the modification log while that has room, and then by compressing the page anew. */
export function insertPacked(
  page: Buffer,
  packed: PackedPage,
  shape: RecordShape,
  previous: number,
  image: RecordImage,
): number {
  const size = image.last - image.first;
  if (packed.room() >= size) {
    const record = insertWithoutMoving(page, shape, previous, image);
    if (record !== 0) packed.logRecord(record);
    return record;
  }
  const before = Buffer.from(page);
  const record = insertRecord(page, shape, previous, image);
  if (record === 0 || packed.repack()) return record;
  page.set(before);
  // zlib may have made an incompressible record longer than the log would.
  const worthRetrying = heapRoom(page, 1) >= size && read16(page, INDEX_PAGE.recordCount) < 2 && packed.repack();
  return worthRetrying && packed.room() >= size ? insertPacked(page, packed, shape, previous, image) : 0;
}

export function reorganizePacked(page: Buffer, packed: PackedPage, shape: RecordShape): boolean {
  const before = Buffer.allocUnsafe(page.length);
  reorganizePage(page, shape, before);
  if (packed.repack()) return true;
  page.set(before);
  return false;
}

/**
 * Some of a page's records can compress worse than all of them did. The new page is then made a copy of the old one,
 * and loses the others, so that the records keep their origins.
 */
export function copyThenTrim(page: Buffer, shape: RecordShape, source: Buffer, records: readonly number[]): void {
  source.copy(page, INDEX_PAGE.slotCount, INDEX_PAGE.slotCount, INDEX_PAGE.maxTrxId);
  source.copy(page, PAGE_DATA, PAGE_DATA);
  const after = nextRecord(page, records[records.length - 1], true);
  if (isUserRecord(after)) deleteRecordsFrom(page, shape, after);
  deleteRecordsBefore(page, shape, records[0]);
}
