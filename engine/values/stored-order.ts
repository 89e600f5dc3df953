import { compareBytes, compareSpacePadded, type StoredComparator } from './charsets/byte-order';
import { storedTextOrder } from './charsets/stored-text-order';
import { collationById, collationOf } from './collation';
import { BINARY_COLLATION } from './column-type';
import { collationOfPrtype, LATIN1_SWEDISH_CI, MType, PrType } from './stored-type';

export type { StoredComparator };

const scratch = new DataView(new ArrayBuffer(8));

function readReal(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) scratch.setUint8(at - start, bytes[at]);
  return end - start === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

const compareReals: StoredComparator = (a, aStart, aEnd, b, bStart, bEnd) => {
  const left = readReal(a, aStart, aEnd);
  const right = readReal(b, bStart, bEnd);
  return left < right ? -1 : left > right ? 1 : 0;
};

/** Orders two stored values in place, exactly as InnoDB does. Only the sign of the result counts. */
export function storedComparator(mtype: number, prtype: number): StoredComparator {
  const collation = collationOfPrtype(prtype);
  switch (mtype) {
    case MType.Float:
    case MType.Double:
      return compareReals;
    case MType.Varchar:
    case MType.Char:
      return storedTextOrder(collationOf({ collation: LATIN1_SWEDISH_CI }));
    case MType.VarMysql:
    case MType.Mysql:
      return storedTextOrder(collationOf({ collation }));
    case MType.Blob:
      return prtype & PrType.Binary ? compareBytes : storedTextOrder(collationOf({ collation }));
    case MType.Binary:
      return collation === BINARY_COLLATION ? compareBytes : compareSpacePadded;
    default:
      return compareBytes;
  }
}

/** The fewest and the most bytes that a character of the column takes. */
export function charWidths(prtype: number): { min: number; max: number } {
  const charset = collationById(collationOfPrtype(prtype))?.charset;
  return { min: charset?.minBytes ?? 1, max: charset?.maxBytes ?? 1 };
}

/** The bytes of a value that an index keeps. `prefixLength` is in bytes, counted at the widest character. */
export function prefixByteLength(
  prtype: number,
  prefixLength: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  const charset = collationById(collationOfPrtype(prtype))?.charset;
  if (!charset || charset.minBytes === charset.maxBytes) return Math.min(prefixLength, end - start);
  let at = start;
  for (let left = Math.floor(prefixLength / charset.maxBytes); left > 0 && at < end; left--) {
    at += charset.widthAt(bytes, at);
  }
  return Math.min(at, end) - start;
}
