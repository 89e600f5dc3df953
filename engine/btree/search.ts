// Descending a B+tree. Nothing here pins a page: a position holds only until the next page is fetched.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame } from '../buffer/frame';
import { CorruptionError } from '../common/errors';
import type { KeyOrder } from '../dictionary/key-order';
import type { Index } from '../dictionary/table';
import { read32 } from '../format/bytes';
import { indexIdOf, infimumOf, isUserRecord, levelOf, slotCountOf, slotRecord } from '../format/index-page';
import { type Field, RecordFields } from '../format/record';
import { InfoBit, infoBitsOf, nextRecord } from '../format/record-header';
import { lastRecord } from '../page/index-page-changes';

export interface Position {
  frame: Frame;
  /** The origin of a user record, the infimum or the supremum. */
  record: number;
}

/** A search stops on the last record below the key, or on the last that is not above it. */
export const Stop = { AtOrBelow: 0, Below: 1 } as const;
export type Stop = (typeof Stop)[keyof typeof Stop];

const pointer = new RecordFields();

export function misplacedPage(index: Index, pageNo: number): CorruptionError {
  return new CorruptionError(`Page ${pageNo} of ${index.space.name} is out of place in index ${index.name}`);
}

/** Gives the infimum if no record qualifies. */
export function searchPage(
  index: Pick<Index, 'order' | 'layout'>,
  page: Buffer,
  key: readonly Field[],
  stop: Stop,
): number {
  const { order } = index;
  const { compact } = index.layout;
  const word = order.leadingWord(key);
  let low = 0;
  let high = slotCountOf(page) - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    const record = slotRecord(page, middle);
    if (compareTo(order, key, word, page, record) >= stop || isMinRecord(page, record, compact)) low = middle;
    else high = middle;
  }
  const owner = slotRecord(page, high);
  let found = slotRecord(page, low);
  for (let next = nextRecord(page, found, compact); next !== owner; next = nextRecord(page, next, compact)) {
    if (compareTo(order, key, word, page, next) < stop && !isMinRecord(page, next, compact)) break;
    found = next;
  }
  return found;
}

/** Most comparisons are settled by the key's leading word. */
function compareTo(order: KeyOrder, key: readonly Field[], word: number, page: Buffer, record: number): number {
  const other = word < 0 ? word : read32(page, record);
  return word === other ? order.compare(key, key.length, page, record) : word < other ? -1 : 1;
}

function isMinRecord(page: Buffer, record: number, compact: boolean): boolean {
  return (infoBitsOf(page, record, compact) & InfoBit.MIN_RECORD) !== 0;
}

export function childPageNo(index: Index, { frame, record }: Position): number {
  if (!isUserRecord(record)) throw misplacedPage(index, frame.pageNo);
  return pointer.parse(frame.bytes, record, index.layout).childPage();
}

/** Fetches a page that the tree links to, and checks that it is the tree's. */
export function treePage(pool: BufferPool, index: Index, pageNo: number, level: number): Frame {
  const frame = pool.get(index.space, pageNo);
  if (levelOf(frame.bytes) !== level || indexIdOf(frame.bytes) !== index.id) throw misplacedPage(index, pageNo);
  return frame;
}

export function seek(pool: BufferPool, index: Index, key: readonly Field[], stop: Stop, level = 0): Position {
  const position = { frame: pool.get(index.space, index.rootPage), record: 0 };
  for (let at = levelOf(position.frame.bytes); ; at--) {
    position.record = searchPage(index, position.frame.bytes, key, stop);
    if (at <= level) return position;
    position.frame = treePage(pool, index, childPageNo(index, position), at - 1);
  }
}

/** The first or last record of a level; on an empty root, its supremum or infimum. */
export function seekEdge(pool: BufferPool, index: Index, edge: 'first' | 'last', level = 0): Position {
  const { compact } = index.layout;
  const position = { frame: pool.get(index.space, index.rootPage), record: 0 };
  for (let at = levelOf(position.frame.bytes); ; at--) {
    const page = position.frame.bytes;
    position.record = edge === 'first' ? nextRecord(page, infimumOf(compact), compact) : lastRecord(page, compact);
    if (at <= level) return position;
    position.frame = treePage(pool, index, childPageNo(index, position), at - 1);
  }
}

export function isAtKey(index: Index, { frame, record }: Position, key: readonly Field[], count = key.length): boolean {
  return isUserRecord(record) && index.order.compare(key, count, frame.bytes, record) === 0;
}

/** The record with a whole key, delete-marked or not. */
export function find(pool: BufferPool, index: Index, key: readonly Field[]): Position | null {
  const position = seek(pool, index, key, Stop.AtOrBelow);
  return isAtKey(index, position, key) ? position : null;
}

/** A copy of the fields that identify a record of the given level. */
export function keyOf(index: Index, page: Buffer, record: number, level = 0): Field[] {
  if (level === 0) return pointer.parse(page, record, index.layout, index.layout.keyFieldCount).copyFields();
  pointer.parse(page, record, index.layout);
  return pointer.copyFields(pointer.count - 1);
}
