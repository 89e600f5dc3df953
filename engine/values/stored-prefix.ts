// Stored values as strings of bytes that sort as the values do, as far as a few bytes can tell.
import { SPACE } from './charsets/byte-order';
import { generalWeights } from './charsets/stored-text-order';
import { table } from './charsets/tables';
import { utf8CodePointAt, utf8WidthAt } from './charsets/utf8';
import { collationById } from './collation';
import { BINARY_COLLATION } from './column-type';
import { collationOfPrtype, LATIN1_SWEDISH_CI, MType, PrType } from './stored-type';

/** Fills `prefix` from `at` to its end. If one value's prefix is below another's, so is the value. */
export type PrefixWriter = (bytes: Uint8Array, start: number, end: number, prefix: Uint8Array, at: number) => void;

const HIGHEST = 0xff;

const paddedWith =
  (padding: number): PrefixWriter =>
  (bytes, start, end, prefix, at) => {
    while (at < prefix.length) prefix[at++] = start < end ? bytes[start++] : padding;
  };

/** A byte for each character. From the first weight that a byte cannot hold, all are the highest. */
function byWeight(weights: ArrayLike<number>, utf8: boolean): PrefixWriter {
  return (bytes, start, end, prefix, at) => {
    for (let weight = 0; at < prefix.length; prefix[at++] = weight) {
      if (weight === HIGHEST) continue;
      const width = utf8 && start < end ? utf8WidthAt(bytes, start) : 1;
      const code = start >= end ? SPACE : utf8 ? utf8CodePointAt(bytes, start, width) : bytes[start];
      weight = code < weights.length ? Math.min(HIGHEST, weights[code]) : HIGHEST;
      start += width;
    }
  };
}

function ofText(collationId: number): PrefixWriter | undefined {
  const collation = collationById(collationId);
  if (collation?.weighing === 'code') return paddedWith(SPACE);
  if (collation?.weighing === 'general') return byWeight(generalWeights(), true);
  const bytewise = collation?.weighing === 'code-table' && collation.charset.maxBytes === 1;
  return bytewise ? byWeight(table(collation.name), false) : undefined;
}

/** It agrees with `storedComparator`. Undefined for the types whose order only that knows. */
export function storedPrefixWriter(mtype: number, prtype: number): PrefixWriter | undefined {
  const collation = collationOfPrtype(prtype);
  switch (mtype) {
    case MType.Int:
    case MType.Sys:
    case MType.FixedBinary:
      return paddedWith(0);
    case MType.Varchar:
    case MType.Char:
      return ofText(LATIN1_SWEDISH_CI);
    case MType.VarMysql:
    case MType.Mysql:
      return ofText(collation);
    case MType.Blob:
      return prtype & PrType.Binary ? paddedWith(0) : ofText(collation);
    case MType.Binary:
      return paddedWith(collation === BINARY_COLLATION ? 0 : SPACE);
    default:
      return undefined;
  }
}
