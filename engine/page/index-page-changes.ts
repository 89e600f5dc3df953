// Changes to one index page. Each function serves both the change and its redo, and mysqld replays our log with its
// own code, so every byte must land where InnoDB puts it: later records name their neighbours by offset.
import { CorruptionError } from '../common/errors';
import { copyBytes, read16, write16 } from '../format/bytes';
import { FIL, FIL_TRAILER_SIZE, PAGE_SIZE, PageType } from '../format/fil-page';
import {
  COMPACT_BOUNDS,
  Direction,
  heapCountOf,
  heapRoom,
  heapStartOf,
  INDEX_PAGE,
  infimumOf,
  isUserRecord,
  PAGE_DATA,
  REDUNDANT_BOUNDS,
  slotCountOf,
  slotOffset,
  slotRecord,
  supremumOf,
} from '../format/index-page';
import { RecordFields, type RecordImage, type RecordShape } from '../format/record';
import { heapNoOf, nextRecord, ownedCountOf, setHeapNo, setNextRecord, setOwnedCount } from '../format/record-header';
import { balanceGroup, joinGroup, ownerOf, recordBefore, setSlot, slotOfOwner } from './directory';

const measured = new RecordFields();
const copied = new RecordFields();
const unorganized = Buffer.allocUnsafeSlow(PAGE_SIZE);

function add(page: Buffer, field: number, amount: number): void {
  write16(page, field, read16(page, field) + amount);
}

/** Makes the page an empty index page. Its links, level, index id and segment headers stay. */
export function createIndexPage(page: Buffer, compact: boolean): void {
  write16(page, FIL.type, PageType.INDEX);
  page.fill(0, INDEX_PAGE.slotCount, INDEX_PAGE.level);
  page.fill(0, heapStartOf(compact), page.length - FIL_TRAILER_SIZE);
  page.set(compact ? COMPACT_BOUNDS : REDUNDANT_BOUNDS, PAGE_DATA);
  write16(page, INDEX_PAGE.slotCount, 2);
  write16(page, INDEX_PAGE.heapTop, heapStartOf(compact));
  write16(page, INDEX_PAGE.heapCount, compact ? 0x8002 : 2);
  write16(page, INDEX_PAGE.direction, Direction.NONE);
  write16(page, slotOffset(page, 0), infimumOf(compact));
  write16(page, slotOffset(page, 1), supremumOf(compact));
}

function noteInsertDirection(page: Buffer, previous: number, next: number): void {
  const last = read16(page, INDEX_PAGE.lastInsert);
  const before = read16(page, INDEX_PAGE.direction);
  let direction: number = Direction.NONE;
  if (last === previous && before !== Direction.LEFT) direction = Direction.RIGHT;
  else if (last === next && before !== Direction.RIGHT) direction = Direction.LEFT;
  write16(page, INDEX_PAGE.direction, direction);
  write16(
    page,
    INDEX_PAGE.directionCount,
    direction === Direction.NONE ? 0 : read16(page, INDEX_PAGE.directionCount) + 1,
  );
}

/** Links a record in after another, and returns its origin; 0, with the page unchanged, if there is no room. */
export function insertRecord(page: Buffer, shape: RecordShape, previous: number, image: RecordImage): number {
  const { compact } = shape;
  const size = image.last - image.first;
  const garbage = read16(page, INDEX_PAGE.firstGarbage);
  let start: number;
  let heapNo: number;
  // Only the head of the garbage list is ever tried.
  if (garbage !== 0 && measured.parse(page, garbage, shape).size >= size) {
    start = measured.first;
    heapNo = heapNoOf(page, garbage, compact);
    write16(page, INDEX_PAGE.firstGarbage, nextRecord(page, garbage, compact));
    add(page, INDEX_PAGE.garbageBytes, -size);
  } else if (heapRoom(page, 1) >= size) {
    start = read16(page, INDEX_PAGE.heapTop);
    heapNo = heapCountOf(page);
    add(page, INDEX_PAGE.heapTop, size);
    add(page, INDEX_PAGE.heapCount, 1);
  } else return 0;

  const record = start + image.origin - image.first;
  const next = nextRecord(page, previous, compact);
  copyBytes(image.page, image.first, image.last, page, start);
  setOwnedCount(page, record, compact, 0);
  setHeapNo(page, record, compact, heapNo);
  setNextRecord(page, record, compact, next);
  setNextRecord(page, previous, compact, record);
  add(page, INDEX_PAGE.recordCount, 1);
  noteInsertDirection(page, previous, next);
  write16(page, INDEX_PAGE.lastInsert, record);
  joinGroup(page, record, compact);
  return record;
}

/** Puts a run of records that are linked to each other at the head of the garbage list. */
function discard(page: Buffer, first: number, last: number, count: number, bytes: number, compact: boolean): void {
  setNextRecord(page, last, compact, read16(page, INDEX_PAGE.firstGarbage));
  write16(page, INDEX_PAGE.firstGarbage, first);
  write16(page, INDEX_PAGE.lastInsert, 0);
  add(page, INDEX_PAGE.garbageBytes, bytes);
  add(page, INDEX_PAGE.recordCount, -count);
}

/** Returns the record before the deleted one. */
export function deleteRecord(page: Buffer, shape: RecordShape, record: number): number {
  const { compact } = shape;
  const owner = ownerOf(page, record, compact);
  const slot = slotOfOwner(page, owner);
  const previous = recordBefore(page, record, slot, compact);
  setNextRecord(page, previous, compact, nextRecord(page, record, compact));
  setSlot(page, slot, owner === record ? previous : owner, ownedCountOf(page, owner, compact) - 1, compact);
  discard(page, record, record, 1, measured.parse(page, record, shape).size, compact);
  balanceGroup(page, slot, compact);
  return previous;
}

/** Deletes a user record and all after it. */
export function deleteRecordsFrom(page: Buffer, shape: RecordShape, first: number): void {
  const { compact } = shape;
  const owner = ownerOf(page, first, compact);
  const slot = slotOfOwner(page, owner);
  const previous = recordBefore(page, first, slot, compact);
  let keptInGroup = 0;
  for (let record = slotRecord(page, slot - 1); record !== previous; keptInGroup++)
    record = nextRecord(page, record, compact);

  let last = first;
  let count = 0;
  let bytes = 0;
  for (let record = first; isUserRecord(record); record = nextRecord(page, record, compact)) {
    if (++count > heapCountOf(page)) throw new CorruptionError('The records of a page are linked in a circle');
    bytes += measured.parse(page, record, shape).size;
    last = record;
  }
  setSlot(page, slot, supremumOf(compact), keptInGroup + 1, compact);
  write16(page, INDEX_PAGE.slotCount, slot + 1);
  setNextRecord(page, previous, compact, supremumOf(compact));
  discard(page, first, last, count, bytes, compact);
}

/** Deletes every user record before the given one. */
export function deleteRecordsBefore(page: Buffer, shape: RecordShape, kept: number): void {
  const infimum = infimumOf(shape.compact);
  for (let first; (first = nextRecord(page, infimum, shape.compact)) !== kept && isUserRecord(first);) {
    deleteRecord(page, shape, first);
  }
}

/** The last user record, or the infimum of an empty page. */
export function lastRecord(page: Buffer, compact: boolean): number {
  return recordBefore(page, supremumOf(compact), slotCountOf(page) - 1, compact);
}

/** Ends the filling of a new page, whose records did not arrive as inserts. */
export function forgetInsertDirection(page: Buffer): void {
  write16(page, INDEX_PAGE.lastInsert, 0);
  write16(page, INDEX_PAGE.direction, Direction.NONE);
  write16(page, INDEX_PAGE.directionCount, 0);
}

/** Rewrites the records in key order, without garbage. `before` receives the page as it was. */
export function reorganizePage(page: Buffer, shape: RecordShape, before: Buffer = unorganized): void {
  const { compact } = shape;
  before.set(page);
  createIndexPage(page, compact);
  copyBytes(before, INDEX_PAGE.maxTrxId, INDEX_PAGE.level, page, INDEX_PAGE.maxTrxId);
  let previous = infimumOf(compact);
  for (
    let record = nextRecord(before, previous, compact);
    isUserRecord(record);
    record = nextRecord(before, record, compact)
  ) {
    previous = insertRecord(page, shape, previous, copied.parse(before, record, shape));
    if (previous === 0) throw new CorruptionError('The records of a page do not fit in it');
  }
}
