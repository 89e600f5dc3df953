// For values that are used up one at a time: a new buffer for each would cost more than encoding it does.
import { Scratch } from '../common/scratch';
import { SPACE } from './charsets/byte-order';
import { codecFor, type CodecOptions, paddedLength } from './codec';
import { integerCodec } from './codecs/integer';
import { charsetOf } from './collation';
import { type ColumnType, hasMembers, isIntegerKind, isText } from './column-type';
import { maxByteLength } from './stored-type';
import type { Integer, Present } from './value';

const LONGEST_REUSED = 1024;
const ASCII_SUPERSETS = ['utf8mb4', 'utf8', 'latin1', 'ascii'];
/** Node writes only whole characters, so a text that was cut short could otherwise pass for ASCII. */
const WIDEST_CHARACTER = 4;

/** Its values are strings, and one that is all ASCII has a byte for each character, of the same code. */
export const keepsAscii = (type: ColumnType): boolean =>
  isText(type) && !hasMembers(type) && ASCII_SUPERSETS.includes(charsetOf(type).name);

export type Encoder = (value: Present) => Buffer;

/** As a codec's `encode`, but its result is good only until the next call. */
export function reusingEncoder(type: ColumnType, options: CodecOptions = {}): Encoder {
  if (isIntegerKind(type.kind)) {
    const bytes = Buffer.allocUnsafe(maxByteLength(type));
    const { write } = integerCodec(bytes.length, type.unsigned);
    return (value) => write(value as Integer, bytes);
  }
  const { encode } = codecFor(type, options);
  if (!keepsAscii(type)) return encode;

  const leastLength = paddedLength(type, options);
  const longest = Math.min(maxByteLength(type), LONGEST_REUSED);
  const scratch = new Scratch(Buffer.allocUnsafe(longest + WIDEST_CHARACTER));
  return (value) => {
    if (typeof value !== 'string') return encode(value);
    let { length } = value;
    if (length > longest || scratch.bytes.write(value) !== length) return encode(value);
    while (length < leastLength) scratch.bytes[length++] = SPACE;
    return scratch.first(length);
  };
}
