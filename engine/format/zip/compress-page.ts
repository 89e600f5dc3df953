// The parts of a compressed page, each made from the uncompressed one.
import { constants, deflateRawSync, deflateSync } from 'node:zlib';
import { adler32 } from '../adler32';
import { copyBytes, read16, write16, write32 } from '../bytes';
import { heapCountOf, heapStartOf, INDEX_PAGE, infimumOf, levelOf, recordCountOf } from '../index-page';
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
} from './zip-layout';

/** InnoDB refuses a stream whose window is larger than its page. The level is its default. */
const DEFLATE = { windowBits: 14, level: 6 };
const HEADER_SIZE = headerSizeOf(true);

const record = new RecordFields();

/** The live records in key order, then the garbage list. */
function denseOrder(page: Buffer): Uint16Array {
  const origins = new Uint16Array(heapCountOf(page) - 2);
  const liveCount = recordCountOf(page);
  for (let slot = 0, at = infimumOf(true); slot < origins.length; slot++) {
    origins[slot] = at = slot === liveCount ? read16(page, INDEX_PAGE.firstGarbage) : nextRecord(page, at, true);
  }
  return origins;
}

export function zlibStreamOf(page: Buffer, index: ZipIndex): Buffer {
  const leaf = levelOf(page) === 0;
  const heap = Buffer.allocUnsafe(page.length);
  let heapLength = 0;
  const pack = (start: number, end: number): void => {
    copyBytes(page, start, end, heap, heapLength);
    heapLength += end - start;
  };
  let packedUpTo = heapStartOf(true);
  for (const origin of denseOrder(page).sort()) {
    pack(packedUpTo, origin - HEADER_SIZE);
    forEachPackedRun(record.parse(page, origin, index.shape), index, leaf, pack);
    packedUpTo = record.last;
  }
  pack(packedUpTo, read16(page, INDEX_PAGE.heapTop));

  // After a full flush nothing refers back, so the two halves of the stream can be made apart.
  const description = encodeFieldDescription(index, leaf);
  const records = heap.subarray(0, heapLength);
  const checksum = Buffer.allocUnsafe(4);
  write32(checksum, 0, adler32(records, adler32(description, 1)));
  const head = deflateSync(description, { ...DEFLATE, finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([head, deflateRawSync(records, DEFLATE), checksum]);
}

/** Writes a record as an entry of the modification log, and returns the entry's end. */
export function writeLogEntry(page: Buffer, index: ZipIndex, origin: number, zip: Buffer, at: number): number {
  const entry = (heapNoOf(page, origin, true) - 1) << 1;
  if (entry >= 0x80) zip[at++] = 0x80 | (entry >> 8);
  zip[at++] = entry;
  record.parse(page, origin, index.shape);
  for (let length = origin - HEADER_SIZE - 1; length >= record.first; length--) zip[at++] = page[length];
  forEachPackedRun(record, index, levelOf(page) === 0, (start, end) => {
    copyBytes(page, start, end, zip, at);
    at += end - start;
  });
  return at;
}

/** Where in the page the overflow pointers of its live records are, in heap order. */
function livePointers(page: Buffer, index: ZipIndex): number[] {
  if (index.trxIdField === 0 || levelOf(page) > 0 || !index.shape.fields.some((field) => field.long)) return [];
  const pointers: number[] = [];
  for (const origin of denseOrder(page).subarray(0, recordCountOf(page))) {
    if (record.parse(page, origin, index.shape).anyExternal) pointers.push(...pointerPositionsIn(record));
  }
  return pointers.sort((a, b) => a - b);
}

export function trailerSizeOf(page: Buffer, index: ZipIndex): number {
  const perRecord = DENSE_SLOT_SIZE + slotSizeOf(index, levelOf(page) === 0);
  return (heapCountOf(page) - 2) * perRecord + livePointers(page, index).length * OVERFLOW_POINTER_SIZE;
}

/** Writes the dense directory, the slots and the overflow pointers, and returns where they start. */
export function writeTrailer(page: Buffer, index: ZipIndex, zip: Buffer): number {
  const leaf = levelOf(page) === 0;
  const slotSize = slotSizeOf(index, leaf);
  const origins = denseOrder(page);
  const liveCount = recordCountOf(page);
  const slots = denseSlotOffset(zip, origins.length - 1);
  for (let at = 0; at < origins.length; at++) {
    const origin = origins[at];
    const owns = ownedCountOf(page, origin, true) > 0 ? DenseSlot.OWNS_GROUP : 0;
    const deleted = isDeleteMarked(page, origin, true) ? DenseSlot.DELETED : 0;
    write16(zip, denseSlotOffset(zip, at), at < liveCount ? origin | owns | deleted : origin);
    if (slotSize === 0) continue;
    const slotted = slotPositionIn(
      record.parse(page, origin, index.shape, leaf ? index.trxIdField : undefined),
      index,
      leaf,
    );
    copyBytes(page, slotted, slotted + slotSize, zip, slots - slotSize * (heapNoOf(page, origin, true) - 1));
  }
  let start = slots - slotSize * origins.length;
  for (const pointer of livePointers(page, index)) {
    copyBytes(page, pointer, pointer + OVERFLOW_POINTER_SIZE, zip, (start -= OVERFLOW_POINTER_SIZE));
  }
  return start;
}
