// A record of the change buffer's tree, always in the redundant format. Its fields are:
//
//   0   space id (4)        1   a zero byte        2   page number (4)
//   3   counter (2), operation (1), compact flag (1); then for each field of the entry, so that no dictionary is needed:
//       mtype | binary << 7 (1), MySQL type (1), length (2), collation | not null << 15 (2)
//   4…  the secondary index entry
import { PrType } from '../values/stored-type';
import { ByteWriter } from './byte-stream';
import { read16, read32, write32 } from './bytes';
import type { Field } from './record';

/** DICT_IBUF_ID_MIN */
export const CHANGE_BUFFER_INDEX_ID = 0xffff_ffff * 2 ** 32;
/** On the root, the list of spare pages; on a spare page, its node in that list. */
export const CHANGE_BUFFER_FREE_LIST = 74;

const OPERATIONS = ['insert', 'delete-mark', 'purge'] as const;
export type BufferedOperation = (typeof OPERATIONS)[number];

const TYPE_SIZE = 6;
const INFO_SIZE = 4;

export interface BufferedType {
  mtype: number;
  prtype: number;
  length: number;
}

export interface BufferedChange {
  spaceId: number;
  pageNo: number;
  /** Orders the changes to one page. */
  counter: number;
  operation: BufferedOperation;
  compact: boolean;
  types: BufferedType[];
  entry: Field[];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  write32(bytes, 0, value);
  return bytes;
}

/** What the records of all changes to a page start with. */
export function bufferedPageKey(spaceId: number, pageNo: number): Field[] {
  return [uint32(spaceId), Buffer.alloc(1), uint32(pageNo)];
}

export function encodeBufferedChange(change: BufferedChange): Field[] {
  const info = new ByteWriter(INFO_SIZE + TYPE_SIZE * change.types.length);
  info.u16(change.counter).u8(OPERATIONS.indexOf(change.operation)).u8(Number(change.compact));
  for (const { mtype, prtype, length } of change.types) {
    info
      .u8(mtype | (prtype & PrType.Binary ? 0x80 : 0))
      .u8(prtype)
      .u16(length);
    info.u16((prtype >>> 16) | (prtype & PrType.NotNull ? 0x8000 : 0));
  }
  return [...bufferedPageKey(change.spaceId, change.pageNo), info.buffer, ...change.entry];
}

export function decodeBufferedChange([space, , page, metadata, ...entry]: readonly Field[]): BufferedChange {
  const info = metadata ?? Buffer.alloc(0);
  const infoSize = info.length % TYPE_SIZE;
  // Before MySQL 5.5 there were only inserts, and at most a flag byte.
  const counted = infoSize === INFO_SIZE;
  const types = entry.map((_, field): BufferedType => {
    const at = infoSize + TYPE_SIZE * field;
    const flags = (info[at] & 0x80 ? PrType.Binary : 0) | (info[at + 4] & 0x80 ? PrType.NotNull : 0);
    return {
      mtype: info[at] & 0x3f,
      prtype: info[at + 1] | flags | ((read16(info, at + 4) & 0x7fff) << 16),
      length: read16(info, at + 2),
    };
  });
  return {
    spaceId: space ? read32(space, 0) : 0,
    pageNo: page ? read32(page, 0) : 0,
    counter: counted ? read16(info, 0) : 0,
    operation: counted ? OPERATIONS[info[2]] : 'insert',
    compact: counted ? (info[3] & 1) === 1 : infoSize === 1,
    types,
    entry,
  };
}
