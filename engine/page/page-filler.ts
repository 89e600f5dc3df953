import { copyBytes, read16, write16 } from '../format/bytes';
import {
  Direction,
  directoryRoomFor,
  emptyPageRoom,
  heapCountOf,
  heapStartOf,
  INDEX_PAGE,
  isCompact,
  MAX_OWNED,
  MIN_OWNED,
  recordCountOf,
  slotCountOf,
  slotRecord,
  supremumOf,
} from '../format/index-page';
import type { RecordImage } from '../format/record';
import { nextRecord, ownedCountOf, setHeapNo, setNextRecord } from '../format/record-header';
import { setSlot } from './directory';

/**
 * Adds records in key order to the end of an index page, and brings its header and directory up to date only once.
 * Until `finish`, the page is not sound. No logical redo record stands for this, so its bytes must be logged.
 */
export class PageFiller {
  private readonly compact: boolean;
  /** Where the heap would end on a page without a directory. */
  private readonly heapLimit: number;
  private heapTop: number;
  private heapCount: number;

  /** `last` is the page's last record. */
  constructor(
    private readonly page: Buffer,
    public last: number,
  ) {
    this.compact = isCompact(page);
    this.heapLimit = heapStartOf(this.compact) + emptyPageRoom(page.length, this.compact);
    this.heapTop = read16(page, INDEX_PAGE.heapTop);
    this.heapCount = heapCountOf(page);
  }

  /** False if there is no room. The record must own no others. */
  append(image: RecordImage): boolean {
    const { page, compact, heapTop } = this;
    const end = heapTop + image.last - image.first;
    if (end + directoryRoomFor(this.heapCount - 1) > this.heapLimit) return false;
    const record = heapTop + image.origin - image.first;
    copyBytes(image.page, image.first, image.last, page, heapTop);
    setHeapNo(page, record, compact, this.heapCount++);
    setNextRecord(page, this.last, compact, record);
    this.heapTop = end;
    this.last = record;
    return true;
  }

  finish(): void {
    const { page, compact } = this;
    const added = this.heapCount - heapCountOf(page);
    setNextRecord(page, this.last, compact, supremumOf(compact));
    write16(page, INDEX_PAGE.heapTop, this.heapTop);
    write16(page, INDEX_PAGE.heapCount, read16(page, INDEX_PAGE.heapCount) + added);
    write16(page, INDEX_PAGE.recordCount, recordCountOf(page) + added);
    write16(page, INDEX_PAGE.lastInsert, this.last);
    write16(page, INDEX_PAGE.direction, Direction.RIGHT);
    write16(page, INDEX_PAGE.directionCount, 0);
    this.divideLastGroup(ownedCountOf(page, supremumOf(compact), compact) + added);
  }

  private divideLastGroup(size: number): void {
    const { page, compact } = this;
    let slot = slotCountOf(page) - 1;
    for (let owner = slotRecord(page, slot - 1); size > MAX_OWNED; size -= MIN_OWNED) {
      for (let step = 0; step < MIN_OWNED; step++) owner = nextRecord(page, owner, compact);
      setSlot(page, slot++, owner, MIN_OWNED, compact);
    }
    setSlot(page, slot, supremumOf(compact), size, compact);
    write16(page, INDEX_PAGE.slotCount, slot + 1);
  }
}
