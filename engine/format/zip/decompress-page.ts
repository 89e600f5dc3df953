import { constants } from 'node:zlib';
import { CorruptionError } from '../../common/errors';
import { copyBytes, read16, write16 } from '../bytes';
import { NO_PAGE, previousPageOf } from '../fil-page';
import {
  COMPACT_BOUNDS,
  heapCountOf,
  heapStartOf,
  INDEX_PAGE,
  infimumOf,
  levelOf,
  PAGE_DATA,
  recordCountOf,
  slotCountOf,
  slotOffset,
  supremumOf,
} from '../index-page';
import { OVERFLOW_POINTER_SIZE } from '../overflow';
import { RecordFields } from '../record';
import {
  headerSizeOf,
  InfoBit,
  RecordStatus,
  setHeapNo,
  setInfoBits,
  setNextRecord,
  setOwnedCount,
  setStatus,
} from '../record-header';
import { decodeFieldDescription } from './field-description';
import { inflate } from './inflate';
import {
  DENSE_SLOT_SIZE,
  DenseSlot,
  denseSlotOffset,
  forEachPackedRun,
  pointerPositionsIn,
  slotPositionIn,
  slotSizeOf,
  type ZipIndex,
  type ZipSections,
} from './zip-layout';

const HEADER_SIZE = headerSizeOf(true);
const HEAP_START = heapStartOf(true);
/** The empty stored block with which zlib ends a full flush. */
const FLUSH_MARK = Buffer.from([0, 0, 0xff, 0xff]);
/** A field takes at most two bytes to describe. */
const LONGEST_DESCRIPTION = 2 * 1025;

/** Rebuilds the uncompressed page in `page`, modification log applied. Throws `CorruptionError` on any other bytes. */
export function decompressPage(zip: Buffer, page: Buffer): ZipIndex & ZipSections {
  return new PageUnpacker(zip, page).unpack();
}

function check(holds: boolean, problem: string): void {
  if (!holds) throw new CorruptionError(`the compressed page's ${problem}`);
}

class PageUnpacker {
  private readonly record = new RecordFields();
  private readonly leaf: boolean;
  private readonly heapTop: number;
  private readonly denseCount: number;
  /** Record origins in heap order, which is the order of their addresses. */
  private origins = new Uint16Array(0);
  private index!: ZipIndex;

  constructor(
    private readonly zip: Buffer,
    private readonly page: Buffer,
  ) {
    this.leaf = levelOf(zip) === 0;
    this.heapTop = read16(zip, INDEX_PAGE.heapTop);
    this.denseCount = heapCountOf(zip) - 2;
  }

  unpack(): ZipIndex & ZipSections {
    const { zip, page, denseCount } = this;
    const counted = recordCountOf(zip) <= denseCount && denseCount * DENSE_SLOT_SIZE < zip.length - PAGE_DATA;
    check(counted && this.heapTop <= slotOffset(page, slotCountOf(zip) - 1), 'header is impossible');
    page.fill(0);
    zip.copy(page, 0, 0, PAGE_DATA);
    page.set(COMPACT_BOUNDS, PAGE_DATA);
    this.linkRecords();

    const stream = zip.subarray(PAGE_DATA, denseSlotOffset(zip, denseCount - 1));
    const { bytes, used } = inflate(stream, page.length + LONGEST_DESCRIPTION);
    const head = stream.subarray(0, stream.indexOf(FLUSH_MARK) + FLUSH_MARK.length);
    const description = inflate(head, LONGEST_DESCRIPTION, { finishFlush: constants.Z_SYNC_FLUSH }).bytes;
    this.index = decodeFieldDescription(description, this.leaf);
    this.fillHeap(bytes, description.length);

    const streamEnd = PAGE_DATA + used;
    const logEnd = this.applyLog(streamEnd);
    const trailerStart = this.restoreSlotsAndPointers();
    check(logEnd < trailerStart, 'modification log runs into its directory');
    return { ...this.index, streamEnd, logEnd, trailerStart };
  }

  /** Writes every record header and the sparse directory. */
  private linkRecords(): void {
    const { zip, page, denseCount } = this;
    const liveCount = recordCountOf(zip);
    const origins = new Uint16Array(denseCount);
    let previous = infimumOf(true);
    let [slot, owned] = [0, 0];
    const endGroup = (owner: number): void => {
      check(++slot < slotCountOf(zip) && owned < 16, 'directory disagrees with its header');
      write16(page, slotOffset(page, slot), owner);
      setOwnedCount(page, owner, true, owned);
      owned = 0;
    };
    write16(page, slotOffset(page, 0), previous);
    for (let i = 0; i < denseCount; i++) {
      const entry = read16(zip, denseSlotOffset(zip, i));
      const origin = (origins[i] = entry & DenseSlot.OFFSET);
      check(origin >= HEAP_START + HEADER_SIZE && origin <= this.heapTop, 'directory points outside the heap');
      if (i !== liveCount) setNextRecord(page, previous, true, origin);
      previous = origin;
      if (i >= liveCount) continue;
      const leftmost = i === 0 && !this.leaf && previousPageOf(zip) === NO_PAGE;
      const deleted = entry & DenseSlot.DELETED ? InfoBit.DELETED : 0;
      setInfoBits(page, origin, true, deleted | (leftmost ? InfoBit.MIN_RECORD : 0));
      owned++;
      if (entry & DenseSlot.OWNS_GROUP) endGroup(origin);
    }
    if (liveCount > 0) setNextRecord(page, origins[liveCount - 1], true, supremumOf(true));
    owned++;
    endGroup(supremumOf(true));

    this.origins = origins.sort();
    origins.forEach((origin, at) => {
      check(at === 0 || origin - HEADER_SIZE >= origins[at - 1], 'records overlap');
      setHeapNo(page, origin, true, at + 2);
      setStatus(page, origin, this.leaf ? RecordStatus.ORDINARY : RecordStatus.NODE_POINTER);
    });
  }

  private locate(origin: number): RecordFields {
    const record = this.record.parse(this.page, origin, this.index.shape);
    check(record.first >= HEAP_START && record.last <= this.heapTop, 'record lies outside the heap');
    return record;
  }

  /** The stream stops short of the records that only the modification log has. */
  private fillHeap(heap: Buffer, from: number): void {
    let filled = HEAP_START;
    const fill = (start: number, end: number): void => {
      check(start <= end && from + end - start <= heap.length, 'stream does not match its records');
      copyBytes(heap, from, (from += end - start), this.page, start);
    };
    for (const origin of this.origins) {
      if (heap.length - from <= origin - HEADER_SIZE - filled) break;
      fill(filled, origin - HEADER_SIZE);
      const record = this.locate(origin);
      forEachPackedRun(record, this.index, this.leaf, fill);
      filled = record.last;
    }
    check(filled + heap.length - from <= this.heapTop, 'stream is longer than its heap');
    fill(filled, filled + heap.length - from);
  }

  /** An entry is (heap number − 1) << 1, then the record's lengths reversed and its data; or the same | 1, to clear it. */
  private applyLog(at: number): number {
    const { zip, page } = this;
    const { shape } = this.index;
    // The lengths say how many of them there are, so they are first laid out before a header of their own.
    const lengths = Buffer.alloc(shape.nullBitmapSize + 2 * shape.fields.length + HEADER_SIZE);
    const headerAt = lengths.length - HEADER_SIZE;
    setStatus(lengths, lengths.length, this.leaf ? RecordStatus.ORDINARY : RecordStatus.NODE_POINTER);
    const fill = (start: number, end: number): void => {
      check(start <= end && at + end - start < zip.length, 'modification log has no end');
      copyBytes(zip, at, (at += end - start), page, start);
    };
    while (zip[at] !== 0) {
      const entry = zip[at] < 0x80 ? zip[at++] : read16(zip, (at += 2) - 2) & 0x7fff;
      const origin = this.origins[(entry >> 1) - 1];
      check(origin !== undefined && at < zip.length, 'modification log names a missing record');
      if (entry & 1) {
        page.fill(0, origin, this.locate(origin).last);
        continue;
      }
      for (let i = 0; i < headerAt; i++) lengths[headerAt - 1 - i] = zip[at + i];
      const { first } = this.record.parse(lengths, lengths.length, shape);
      check(origin - lengths.length + first >= HEAP_START, 'record lies outside the heap');
      copyBytes(lengths, first, headerAt, page, origin - lengths.length + first);
      at += headerAt - first;
      forEachPackedRun(this.locate(origin), this.index, this.leaf, fill);
    }
    return at;
  }

  private restoreSlotsAndPointers(): number {
    const { zip, page, index, leaf, denseCount } = this;
    const slotSize = slotSizeOf(index, leaf);
    let slot = denseSlotOffset(zip, denseCount - 1);
    let pointer = slot - slotSize * denseCount;
    check(pointer > PAGE_DATA, 'header is impossible');
    if (slotSize === 0) return slot;
    const garbage = new Set<number>();
    for (let i = recordCountOf(zip); i < denseCount; i++) garbage.add(read16(zip, denseSlotOffset(zip, i)));
    for (const origin of this.origins) {
      const record = this.locate(origin);
      slot -= slotSize;
      copyBytes(zip, slot, slot + slotSize, page, slotPositionIn(record, index, leaf));
      if (!record.anyExternal) continue;
      for (const position of pointerPositionsIn(record)) {
        if (garbage.has(origin)) page.fill(0, position, position + OVERFLOW_POINTER_SIZE);
        else {
          pointer -= OVERFLOW_POINTER_SIZE;
          check(pointer > PAGE_DATA, 'overflow pointers do not fit');
          copyBytes(zip, pointer, pointer + OVERFLOW_POINTER_SIZE, page, position);
        }
      }
    }
    return pointer;
  }
}
