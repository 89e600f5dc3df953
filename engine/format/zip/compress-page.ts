import { constants, deflateRawSync, deflateSync } from 'node:zlib';
import { adler32 } from '../adler32';
import { copyBytes, read16, write16, write32 } from '../bytes';
import {
  heapCountOf,
  heapStartOf,
  INDEX_PAGE,
  infimumOf,
  isUserRecord,
  levelOf,
  PAGE_DATA,
  recordCountOf,
} from '../index-page';
import { OVERFLOW_POINTER_SIZE } from '../overflow';
import { RecordFields } from '../record';
import { headerSizeOf, heapNoOf, isDeleteMarked, nextRecord, ownedCountOf } from '../record-header';
import { encodeFieldDescription } from './field-description';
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

/** InnoDB refuses a stream whose window is larger than its page. The level is its default. */
const DEFLATE = { windowBits: 14, memLevel: 9, level: 6 };
const ADLER_SIZE = 4;

const record = new RecordFields();

/** Writes the dense directory, and returns the record origins in heap order, garbage ones negated. */
function writeDenseDirectory(page: Buffer, zip: Buffer): Int32Array {
  const origins = new Int32Array(heapCountOf(page) - 2);
  let at = nextRecord(page, infimumOf(true), true);
  for (let slot = 0; slot < origins.length; slot++, at = nextRecord(page, at, true)) {
    if (!isUserRecord(at)) at = read16(page, INDEX_PAGE.firstGarbage);
    const live = slot < recordCountOf(page);
    const owns = ownedCountOf(page, at, true) > 0 ? DenseSlot.OWNS_GROUP : 0;
    const deleted = isDeleteMarked(page, at, true) ? DenseSlot.DELETED : 0;
    write16(zip, denseSlotOffset(zip, slot), live ? at | owns | deleted : at);
    origins[heapNoOf(page, at, true) - 2] = live ? at : -at;
  }
  return origins;
}

/** Packs an index page into `zip`, with an empty modification log. Null, and `zip` spoilt, if it does not fit. */
export function compressPage(page: Buffer, index: ZipIndex, zip: Buffer): ZipSections | null {
  const leaf = levelOf(page) === 0;
  const slotSize = slotSizeOf(index, leaf);
  let trailerStart = zip.length - (heapCountOf(page) - 2) * (DENSE_SLOT_SIZE + slotSize);
  if (trailerStart <= PAGE_DATA) return null;
  const origins = writeDenseDirectory(page, zip);

  const heap = Buffer.allocUnsafe(page.length);
  let heapLength = 0;
  const pack = (start: number, end: number): void => {
    copyBytes(page, start, end, heap, heapLength);
    heapLength += end - start;
  };
  let packedUpTo = heapStartOf(true);
  let slot = denseSlotOffset(zip, origins.length - 1);
  for (const signed of origins) {
    record.parse(page, Math.abs(signed), index.shape);
    pack(packedUpTo, record.origin - headerSizeOf(true));
    forEachPackedRun(record, index, leaf, pack);
    packedUpTo = record.last;
    const slotted = slotPositionIn(record, index, leaf);
    copyBytes(page, slotted, slotted + slotSize, zip, (slot -= slotSize));
    if (!record.anyExternal || signed < 0) continue;
    for (const pointer of pointerPositionsIn(record)) {
      if ((trailerStart -= OVERFLOW_POINTER_SIZE) <= PAGE_DATA) return null;
      copyBytes(page, pointer, pointer + OVERFLOW_POINTER_SIZE, zip, trailerStart);
    }
  }
  pack(packedUpTo, read16(page, INDEX_PAGE.heapTop));

  // After a full flush nothing refers back, so the two halves of the stream can be made apart.
  const description = encodeFieldDescription(index, leaf);
  const records = heap.subarray(0, heapLength);
  const head = deflateSync(description, { ...DEFLATE, memLevel: 5, finishFlush: constants.Z_FULL_FLUSH });
  const body = deflateRawSync(records, DEFLATE);
  const streamEnd = PAGE_DATA + head.length + body.length + ADLER_SIZE;
  if (streamEnd >= trailerStart) return null;
  page.copy(zip, 0, 0, PAGE_DATA);
  zip.set(head, PAGE_DATA);
  zip.set(body, PAGE_DATA + head.length);
  write32(zip, streamEnd - ADLER_SIZE, adler32(records, adler32(description, 1)));
  zip.fill(0, streamEnd, trailerStart);
  return { streamEnd, logEnd: streamEnd, trailerStart };
}
