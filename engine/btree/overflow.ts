// Values too long for their record: which to move out, and the chains of pages that then hold them.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame } from '../buffer/frame';
import { CorruptionError } from '../common/errors';
import { allocateValue } from '../common/long-buffers';
import { PAUSE, runNow, type Steps } from '../common/steps';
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
import { PACKED_CHAIN } from './packed-overflow';
import { segmentFor } from './segment-source';

const PART_SIZE = PAGE_SIZE - BLOB_DATA - FIL_TRAILER_SIZE;
/** So many pages are written, read or freed between pauses. */
export const PAGES_PER_STEP = 32;
/** Work on a value up to this length never pauses. */
export const BYTES_PER_STEP = PAGES_PER_STEP * PART_SIZE;

/** The values whose writers have paused, by their first pages. They are read from here, so nobody sees half of one. */
const unfinished = new WeakMap<Tablespace, Map<number, Buffer>>();
/** For each reader that has paused, the first pages of its values. One that is freed is taken out. */
const beingRead = new WeakMap<Tablespace, Set<Set<number>>>();
const NOTHING = Buffer.alloc(0);

/** How a value is laid over a chain of pages. */
export interface ChainFormat {
  /** Where each page names the next. */
  link: number;
  /** What the pointer says of where the chain starts on its first page. */
  start: number;
  pageTypes: readonly number[];
  /** What goes on each page, and how much of the value can be read once it is there; and where a long one pauses. */
  parts(value: Buffer, pageSize: number): Iterable<{ bytes: Buffer; readable: number } | 'pause'>;
  write(mtr: MiniTransaction, page: Frame, part: Buffer, isFirst: boolean): void;
  /** The value in pieces of at most a page, each good until the next is asked for or another page is fetched. */
  read(pages: Iterable<Buffer>, pageSize: number): Iterable<Buffer>;
}

const PLAIN_CHAIN: ChainFormat = {
  link: BLOB_PAGE.nextPage,
  start: BLOB_PAGE.partLength,
  pageTypes: [PageType.BLOB],
  *parts(value) {
    for (let done = 0; done < value.length; done += PART_SIZE) {
      if (done > 0 && done % BYTES_PER_STEP === 0) yield 'pause';
      yield { bytes: value.subarray(done, done + PART_SIZE), readable: Math.min(value.length, done + PART_SIZE) };
    }
  },
  write(mtr, page, part) {
    mtr.write16(page, FIL.type, PageType.BLOB);
    mtr.write32(page, BLOB_PAGE.partLength, part.length);
    mtr.writeBytes(page, BLOB_DATA, part);
  },
  *read(pages) {
    for (const page of pages)
      yield page.subarray(BLOB_DATA, BLOB_DATA + Math.min(read32(page, BLOB_PAGE.partLength), PART_SIZE));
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

/**
 * Each page is linked in, and counted in the pointer, by its own mini-transaction: a crash leaves a shorter chain.
 * Only a long value pauses, first of all once it has a page; from then on, others may read it.
 */
export function* writeOverflow(pages: PageStore, index: Index, place: PointerPlace, bytes: Buffer): Steps {
  const { space } = index;
  const chain = chainIn(space);
  let first = NO_PAGE;
  /** Returns the page that it wrote. */
  const writeAfter = (previous: number, part: Buffer, readable: number): number =>
    pages.run((mtr) => {
      const { frame, end } = place(mtr);
      const pointer = end - OVERFLOW_POINTER_SIZE;
      const isFirst = previous === NO_PAGE;
      const leaves = segmentFor(mtr, mtr.page(space, index.rootPage), 0);
      const page =
        isFirst && first !== NO_PAGE
          ? mtr.page(space, first)
          : leaves.allocatePage((isFirst ? frame.pageNo : previous) + 1, 'none');
      chain.write(mtr, page, part, isFirst);
      mtr.write32(page, chain.link, NO_PAGE);
      if (isFirst) {
        mtr.write32(frame, pointer + OVERFLOW_POINTER.spaceId, space.id);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.pageNo, page.pageNo);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.offset, chain.start);
      } else mtr.write32(mtr.page(space, previous), chain.link, page.pageNo);
      if (readable > 0) mtr.write32(frame, pointer + OVERFLOW_POINTER.length, readable);
      return page.pageNo;
    });

  const pauses = bytes.length > BYTES_PER_STEP;
  if (pauses) {
    // The page is filled later, since compressing enough for it can take long.
    first = writeAfter(NO_PAGE, NOTHING, 0);
    unfinished.set(space, (unfinished.get(space) ?? new Map()).set(first, bytes));
    yield pages.pause();
  }
  let previous = NO_PAGE;
  for (const part of chain.parts(bytes, space.physicalPageSize)) {
    if (part !== 'pause') previous = writeAfter(previous, part.bytes, part.readable);
    else if (pauses) yield pages.pause();
  }
  unfinished.get(space)?.delete(first);
}

function brokenChain(space: Tablespace, pageNo: number): CorruptionError {
  return new CorruptionError(`Page ${pageNo} of ${space.name} is not part of the overflow chain that leads to it`);
}

const firstPageOf = (field: Buffer): number => readOverflowPointer(field, field.length).pageNo;

function* pagesOf(pool: BufferPool, space: Tablespace, first: number): Generator<Buffer, void, void> {
  const { pageTypes, link } = chainIn(space);
  const seen = new Set<number>();
  for (let pageNo = first; pageNo !== NO_PAGE;) {
    const page = pool.get(space, pageNo).bytes;
    if (!pageTypes.includes(pageTypeOf(page)) || seen.size === seen.add(pageNo).size) throw brokenChain(space, pageNo);
    pageNo = read32(page, link);
    yield page;
  }
}

/** The whole value that an external field stands for, in pieces as `ChainFormat.read` gives them. */
function* piecesOf(pool: BufferPool, space: Tablespace, field: Buffer): Generator<Buffer, void, void> {
  const { pageNo, length } = readOverflowPointer(field, field.length);
  // Its writer may finish during a pause.
  const rest = unfinished.get(space)?.get(pageNo);
  yield field.subarray(0, -OVERFLOW_POINTER_SIZE);
  if (rest) for (let at = 0; at < rest.length;) yield rest.subarray(at, (at += PART_SIZE));
  if (rest || length === 0) return;
  let missing = length;
  for (const piece of chainIn(space).read(pagesOf(pool, space, pageNo), space.physicalPageSize)) {
    yield piece.subarray(0, missing);
    if ((missing -= piece.length) <= 0) return;
  }
  throw brokenChain(space, pageNo);
}

/** How much of an external field's value lies on its pages, or is about to. 0 once they are being freed. */
export function overflowLength(space: Tablespace, field: Buffer): number {
  const { pageNo, length } = readOverflowPointer(field, field.length);
  return unfinished.get(space)?.get(pageNo)?.length ?? length;
}

const wholeLength = (space: Tablespace, field: Buffer): number =>
  field.length - OVERFLOW_POINTER_SIZE + overflowLength(space, field);

function* readInSteps(pool: BufferPool, space: Tablespace, field: Buffer, limit = Infinity): Steps<Buffer> {
  const value = allocateValue(Math.min(limit, wholeLength(space, field)));
  let done = 0;
  let count = 0;
  for (const piece of piecesOf(pool, space, field)) {
    if ((done += piece.copy(value, done)) === value.length) break;
    if (++count % PAGES_PER_STEP === 0) yield PAUSE;
  }
  return value;
}

/** The value of an external field, or its first `limit` bytes. The field must be a copy: pages are fetched here. */
export const readOverflow = (pool: BufferPool, space: Tablespace, field: Buffer, limit = Infinity): Buffer =>
  runNow(readInSteps(pool, space, field, limit));

/** As `readOverflow` for each field, with pauses. Null if one is freed meanwhile, which a lock or a read view prevents. */
export function* readOverflowInSteps(
  pool: BufferPool,
  space: Tablespace,
  fields: readonly Buffer[],
): Steps<Buffer[] | null> {
  const firstPages = new Set(fields.map(firstPageOf));
  const { size } = firstPages;
  const readers = beingRead.get(space) ?? new Set();
  beingRead.set(space, readers.add(firstPages));
  try {
    const values: Buffer[] = [];
    for (const field of fields) {
      const steps = readInSteps(pool, space, field);
      let step;
      while (!(step = steps.next()).done) {
        yield step.value;
        if (firstPages.size < size) return null;
      }
      values.push(step.value);
    }
    return values;
  } finally {
    readers.delete(firstPages);
  }
}

/** Whether an external field of a locked row stands for this value. It reads only up to the first difference. */
export function* overflowEquals(pool: BufferPool, space: Tablespace, field: Buffer, value: Buffer): Steps<boolean> {
  if (value.length !== wholeLength(space, field)) return false;
  let done = 0;
  let count = 0;
  for (const piece of piecesOf(pool, space, field)) {
    if (!piece.equals(value.subarray(done, (done += piece.length)))) return false;
    if (++count % PAGES_PER_STEP === 0) yield PAUSE;
  }
  return true;
}

/**
 * Frees the pages that a pointer owns, moving the pointer on with each, so that a crash can only interrupt it. False if
 * it stopped after the `most` that it may free.
 */
export function freeOverflow(
  pages: PageStore,
  index: Index,
  place: PointerPlace,
  rollingBack: boolean,
  most = Infinity,
): boolean {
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
    // Its writer may have failed half-way.
    unfinished.get(space)?.delete(pageNo);
    beingRead.get(space)?.forEach((firstPages) => firstPages.delete(pageNo));
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.pageNo, read32(page, link));
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.length, 0);
    return true;
  };
  for (let count = 0; count < most; count++) if (!pages.run(freeFirstPage)) return true;
  return false;
}
