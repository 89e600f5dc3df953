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
import { recordSize, type Tuple } from '../format/record';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { PageStore } from '../mtr/page-store';
import { segmentFor } from './segment-source';

const PART_SIZE = PAGE_SIZE - BLOB_DATA - FIL_TRAILER_SIZE;

/** The part of a field that is still to be written to overflow pages. */
export interface OverflowValue {
  position: number;
  bytes: Buffer;
}

/** Finds an overflow pointer, in a record or an undo record, anew for each mini-transaction. */
export type PointerPlace = (mtr: MiniTransaction) => { frame: Frame; end: number };

/** A page must hold at least two records. */
export const maxRecordSize = (index: Index): number => (emptyPageRoom(PAGE_SIZE, index.layout.compact) >> 1) - 1;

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
  return cut;
}

/** Each page is linked in, and counted in the pointer, by its own mini-transaction: a crash leaves a shorter chain. */
export function writeOverflow(pages: PageStore, index: Index, place: PointerPlace, bytes: Buffer): void {
  const { space } = index;
  let previous = NO_PAGE;
  for (let done = 0; done < bytes.length; done += PART_SIZE) {
    const part = bytes.subarray(done, done + PART_SIZE);
    previous = pages.run((mtr) => {
      const { frame, end } = place(mtr);
      const pointer = end - OVERFLOW_POINTER_SIZE;
      const leaves = segmentFor(mtr, mtr.page(space, index.rootPage), 0);
      const page = leaves.allocatePage((previous === NO_PAGE ? frame.pageNo : previous) + 1, 'none');
      mtr.write16(page, FIL.type, PageType.BLOB);
      mtr.write32(page, BLOB_PAGE.partLength, part.length);
      mtr.write32(page, BLOB_PAGE.nextPage, NO_PAGE);
      mtr.writeBytes(page, BLOB_DATA, part);
      if (previous === NO_PAGE) {
        mtr.write32(frame, pointer + OVERFLOW_POINTER.spaceId, space.id);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.pageNo, page.pageNo);
        mtr.write32(frame, pointer + OVERFLOW_POINTER.offset, BLOB_PAGE.partLength);
      } else mtr.write32(mtr.page(space, previous), BLOB_PAGE.nextPage, page.pageNo);
      mtr.write32(frame, pointer + OVERFLOW_POINTER.length, done + part.length);
      return page.pageNo;
    });
  }
}

function brokenChain(space: Tablespace, pageNo: number): CorruptionError {
  return new CorruptionError(`Page ${pageNo} of ${space.name} is not part of the overflow chain that leads to it`);
}

/** The value of an external field, or its first `limit` bytes. The field must be a copy: pages are fetched here. */
export function readOverflow(pool: BufferPool, space: Tablespace, field: Buffer, limit = Infinity): Buffer {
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
    if (pageTypeOf(page) !== PageType.BLOB) throw brokenChain(space, pageNo);
    segmentFor(mtr, mtr.page(space, index.rootPage), 0).freePage(pageNo);
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.pageNo, read32(page, BLOB_PAGE.nextPage));
    mtr.write32(frame, end - OVERFLOW_POINTER_SIZE + OVERFLOW_POINTER.length, 0);
    return true;
  };
  while (pages.run(freeFirstPage));
}
