// Values too long for their record: which to move out, and the chains of pages that then hold them.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame } from '../buffer/frame';
import { CorruptionError } from '../common/errors';
import type { Index } from '../dictionary/table';
import type { Tablespace } from '../files/tablespace';
import { read32 } from '../format/bytes';
import { FIL, FIL_TRAILER_SIZE, NO_PAGE, PAGE_SIZE, PageType, pageTypeOf } from '../format/fil-page';
import { emptyPageRoom } from '../format/index-page';
import {
  BLOB_DATA,
  BLOB_PAGE,
  LOCAL_PREFIX_SIZE,
  OVERFLOW_POINTER,
  OVERFLOW_POINTER_SIZE,
  OverflowFlag,
  readOverflowPointer,
} from '../format/overflow';
import { recordSize, type Tuple, tupleOf } from '../format/record';
import { longestPackedRecord } from '../format/zip/packed-page';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { PageStore } from '../mtr/page-store';
import { PACKED_CHAIN, readPackedOverflow } from './packed-overflow';
import { segmentFor } from './segment-source';

const PART_SIZE = PAGE_SIZE - BLOB_DATA - FIL_TRAILER_SIZE;

/** How a value is laid over a chain of pages. */
export interface ChainFormat {
  /** Where each page names the next. */
  link: number;
  /** What the pointer says of where the chain starts on its first page. */
  start: number;
  pageTypes: readonly number[];
  /** What goes on each page, and how much of the value can be read once it is there. */
  parts(value: Buffer, pageSize: number): Iterable<{ bytes: Buffer; readable: number }>;
  write(mtr: MiniTransaction, page: Frame, part: Buffer, isFirst: boolean): void;
}

const PLAIN_CHAIN: ChainFormat = {
  link: BLOB_PAGE.nextPage,
  start: BLOB_PAGE.partLength,
  pageTypes: [PageType.BLOB],
  *parts(value) {
    for (let done = 0; done < value.length; done += PART_SIZE) {
      yield { bytes: value.subarray(done, done + PART_SIZE), readable: Math.min(value.length, done + PART_SIZE) };
    }
  },
  write(mtr, page, part) {
    mtr.write16(page, FIL.type, PageType.BLOB);
    mtr.write32(page, BLOB_PAGE.partLength, part.length);
    mtr.writeBytes(page, BLOB_DATA, part);
  },
};

const chainIn = (space: Tablespace): ChainFormat => (space.compressed ? PACKED_CHAIN : PLAIN_CHAIN);

/** The part of a field that is still to be written to overflow pages. */
export interface OverflowValue {
  position: number;
  bytes: Buffer;
}

/** Finds an overflow pointer, in a record or an undo record, anew for each mini-transaction. */
export type PointerPlace = (mtr: MiniTransaction) => { frame: Frame; end: number };

/** A page must hold at least two records. A compressed leaf need hold only one, but the pages above it two keys. */
export function maxRecordSize({ layout, space, clustered }: Index): number {
  const uncompressed = (emptyPageRoom(PAGE_SIZE, layout.compact) >> 1) - 1;
  if (!space.compressed) return uncompressed;
  const packed = longestPackedRecord(space.physicalPageSize, layout.fields.length);
  return Math.min(uncompressed, clustered ? packed : packed >> 1);
}

function keyFits({ layout, space }: Index, { fields }: Tuple): boolean {
  if (!space.compressed) return true;
  const keySize = recordSize(layout, tupleOf(fields.slice(0, layout.keyFieldCount)));
  return keySize <= longestPackedRecord(space.physicalPageSize, layout.fields.length) >> 1;
}

/**
 * Replaces the longest fields of a clustered tuple by empty pointers until it fits. Returns what was cut off, or null
 * if the record stays too long.
 */
export function cutToFit(index: Index, tuple: Tuple): OverflowValue[] | null {
  const { layout } = index;
  const prefix = index.table.atomicOverflow ? 0 : LOCAL_PREFIX_SIZE;
  const cut: OverflowValue[] = [];
  while (recordSize(layout, tuple) > maxRecordSize(index)) {
    let longest: OverflowValue | null = null;
    for (let position = layout.keyFieldCount; position < tuple.fields.length; position++) {
      const bytes = tuple.fields[position];
      const { fixedLength, long } = layout.fields[position];
      if (bytes === null || fixedLength !== 0 || !long || tuple.external.includes(position)) continue;
      const shortest = longest?.bytes.length ?? Math.max(prefix, OVERFLOW_POINTER_SIZE) + OVERFLOW_POINTER_SIZE;
      if (bytes.length > shortest) longest = { position, bytes };
    }
    if (!longest) return null;
    const { position, bytes } = longest;
    tuple.fields[position] = Buffer.concat([bytes.subarray(0, prefix)], prefix + OVERFLOW_POINTER_SIZE);
    tuple.external = [...tuple.external, position];
    cut.push({ position, bytes: bytes.subarray(prefix) });
  }
  return keyFits(index, tuple) ? cut : null;
}

/** Each page is linked in, and counted in the pointer, by its own mini-transaction: a crash leaves a shorter chain. */
export function writeOverflow(pages: PageStore, index: Index, place: PointerPlace, bytes: Buffer): void {
  const { space } = index;
  let previous = NO_PAGE;
  const chain = chainIn(space);
  for (const part of chain.parts(bytes, space.physicalPageSize)) {
    previous = pages.run((mtr) => {
      const { frame, end } = place(mtr);
      const pointer = end - OVERFLOW_POINTER_SIZE;
      const leaves = segmentFor(mtr, mtr.page(space, index.rootPage), 0);
      const page = leaves.allocatePage((previous === NO_PAGE ? frame.pageNo : previous) + 1, 'none');
      chain.write(mtr, page, part.bytes, previous === NO_PAGE);
      mtr.write32(page, chain.link, NO_PAGE);
      if (previous === NO_PAGE) {
        mtr.write32(frame, pointer + OVERFLOW_POINTER.spaceId, space.id);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.pageNo, page.pageNo);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.offset, chain.start);
      } else mtr.write32(mtr.page(space, previous), chain.link, page.pageNo);
      if (part.readable > 0) mtr.write32(frame, pointer + OVERFLOW_POINTER.length, part.readable);
      return page.pageNo;
    });
  }
}

function brokenChain(space: Tablespace, pageNo: number): CorruptionError {
  return new CorruptionError(`Page ${pageNo} of ${space.name} is not part of the overflow chain that leads to it`);
}

/** The value of an external field, or its first `limit` bytes. The field must be a copy: pages are fetched here. */
export function readOverflow(pool: BufferPool, space: Tablespace, field: Buffer, limit = Infinity): Buffer {
  if (space.compressed) return readPackedOverflow(pool, space, field).subarray(0, limit);
  const local = field.length - OVERFLOW_POINTER_SIZE;
  const pointer = readOverflowPointer(field, field.length);
  const value = Buffer.allocUnsafe(Math.min(limit, local + pointer.length));
  let done = field.copy(value, 0, 0, local);
  for (let { pageNo } = pointer; done < value.length;) {
    if (pageNo === NO_PAGE) throw brokenChain(space, pointer.pageNo);
    const page = pool.get(space, pageNo).bytes;
    const length = read32(page, BLOB_PAGE.partLength);
    if (pageTypeOf(page) !== PageType.BLOB || length === 0 || length > PART_SIZE) throw brokenChain(space, pageNo);
    done += page.copy(value, done, BLOB_DATA, BLOB_DATA + length);
    pageNo = read32(page, BLOB_PAGE.nextPage);
  }
  return value;
}

/** Frees the pages that a pointer owns, moving the pointer on with each, so that a crash can only interrupt it. */
export function freeOverflow(pages: PageStore, index: Index, place: PointerPlace, rollingBack: boolean): void {
  const { space } = index;
  const notOurs = OverflowFlag.DISOWNED | (rollingBack ? OverflowFlag.INHERITED : 0);
  const freeFirstPage = (mtr: MiniTransaction): boolean => {
    const { frame, end } = place(mtr);
    const { pageNo, flags } = readOverflowPointer(frame.bytes, end);
    if (pageNo === 0 || pageNo === NO_PAGE || flags & notOurs) return false;
    const page = mtr.page(space, pageNo).bytes;
    const { pageTypes, link } = chainIn(space);
    if (!pageTypes.includes(pageTypeOf(page))) throw brokenChain(space, pageNo);
    segmentFor(mtr, mtr.page(space, index.rootPage), 0).freePage(pageNo);
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.pageNo, read32(page, link));
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.length, 0);
    return true;
  };
  while (pages.run(freeFirstPage));
}
