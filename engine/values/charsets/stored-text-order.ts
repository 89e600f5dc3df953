import { notSupported } from '../../common/errors';
import type { Collation } from '../collation';
import { compareSpacePadded, compareTailsWithSpaces, SPACE, type StoredComparator } from './byte-order';
import { doubleByteWidthAt } from './codings';
import { lazy, sparseMap, table } from './tables';
import { MAX_WEIGHTS, REPLACEMENT_WEIGHT, UnicodeWeights, type UnicodeVersion } from './unicode-weights';
import { utf8CodePointAt, utf8WidthAt } from './utf8';

export const generalWeights = lazy(() => sparseMap('general'));

function generalWeightAt(bytes: Uint8Array, at: number, width: number): number {
  return width === 4 ? REPLACEMENT_WEIGHT : generalWeights()[utf8CodePointAt(bytes, at, width)];
}

const upperAscii = (byte: number): number => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte);

const compareGeneral: StoredComparator = (a, aAt, aEnd, b, bAt, bEnd) => {
  while (aAt < aEnd && bAt < bEnd) {
    const left = a[aAt];
    const right = b[bAt];
    if ((left | right) < 0x80) {
      if (left !== right && upperAscii(left) !== upperAscii(right)) return upperAscii(left) - upperAscii(right);
      aAt++;
      bAt++;
      continue;
    }
    const aWidth = utf8WidthAt(a, aAt);
    const bWidth = utf8WidthAt(b, bAt);
    const difference = generalWeightAt(a, aAt, aWidth) - generalWeightAt(b, bAt, bWidth);
    if (difference !== 0) return difference;
    aAt += aWidth;
    bAt += bWidth;
  }
  return compareTailsWithSpaces(a, aAt, aEnd, b, bAt, bEnd);
};

function singleByteOrder(weights: Int32Array): StoredComparator {
  return (a, aAt, aEnd, b, bAt, bEnd) => {
    while (aAt < aEnd || bAt < bEnd) {
      const difference = weights[aAt < aEnd ? a[aAt++] : SPACE] - weights[bAt < bEnd ? b[bAt++] : SPACE];
      if (difference !== 0) return difference;
    }
    return 0;
  };
}

function doubleByteOrder(weights: Int32Array): StoredComparator {
  return (a, aAt, aEnd, b, bAt, bEnd) => {
    while (aAt < aEnd && bAt < bEnd) {
      const left = doubleByteWidthAt(a, aAt) === 2 ? (a[aAt++] << 8) | a[aAt++] : a[aAt++];
      const right = doubleByteWidthAt(b, bAt) === 2 ? (b[bAt++] << 8) | b[bAt++] : b[bAt++];
      if (weights[left] !== weights[right]) return weights[left] - weights[right];
    }
    return compareTailsWithSpaces(a, aAt, aEnd, b, bAt, bEnd);
  };
}

/** Walks the weights of UTF-8 text, and goes on with the weight of a space when the text has ended. */
class WeightScanner {
  ended = false;
  private bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private end = 0;
  private readonly pending = new Uint16Array(MAX_WEIGHTS);
  private taken = 0;
  private count = 0;

  constructor(private readonly weights: UnicodeWeights) {}

  start(bytes: Uint8Array, at: number, end: number): void {
    this.bytes = bytes;
    this.at = at;
    this.end = end;
    this.taken = this.count = 0;
    this.ended = false;
  }

  next(): number {
    while (this.taken === this.count) {
      if (this.at >= this.end) {
        this.ended = true;
        return this.weights.space;
      }
      const width = utf8WidthAt(this.bytes, this.at);
      this.count = this.weights.weigh(utf8CodePointAt(this.bytes, this.at, width), this.pending);
      this.taken = 0;
      this.at += width;
    }
    return this.pending[this.taken++];
  }
}

function unicodeOrder(version: UnicodeVersion): StoredComparator {
  const left = new WeightScanner(UnicodeWeights.of(version));
  const right = new WeightScanner(UnicodeWeights.of(version));
  return (a, aAt, aEnd, b, bAt, bEnd) => {
    while (aAt < aEnd && bAt < bEnd && a[aAt] === b[bAt] && a[aAt] < 0x80) {
      aAt++;
      bAt++;
    }
    left.start(a, aAt, aEnd);
    right.start(b, bAt, bEnd);
    for (;;) {
      const difference = left.next() - right.next();
      if (difference !== 0 || (left.ended && right.ended)) return difference;
    }
  };
}

/** For a collation that we do not order, a comparator that refuses: its table can still be opened and scanned. */
export function storedTextOrder({ name, charset, weighing }: Collation): StoredComparator {
  switch (weighing) {
    case 'code':
      return compareSpacePadded;
    case 'general':
      return compareGeneral;
    case 'code-table':
      return charset.maxBytes === 1 ? singleByteOrder(table(name)) : doubleByteOrder(table(name));
    case undefined:
      return () => {
        throw notSupported(`collation ${name}`);
      };
    default:
      return unicodeOrder(weighing);
  }
}
