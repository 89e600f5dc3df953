/** Values as bytes that describe themselves, for rows that a sort or a grouping spills: a tag, then the content. */
import { decodeUtf8Exactly, encodeUtf8 } from './charsets/utf8';
import { packDateTime, unpackDateTime } from './codecs/temporal';
import { DateTime } from './datetime';
import { Decimal } from './decimal';
import { decodeJson } from './json/decode';
import { JsonDocument } from './json/document';
import { encodeJson } from './json/encode';
import { LongText } from './long-text';
import type { Present, Value } from './value';

const Tag = { Null: 0, Int32: 1, Double: 2, DateTime: 3, BigInt: 4, Text: 5, Bytes: 6, Decimal: 7, Json: 8 } as const;
const LONGEST_HEAD = 9;

let scratch = Buffer.allocUnsafe(4096);

function reserve(at: number, count: number): void {
  if (at + count <= scratch.length) return;
  const larger = Buffer.allocUnsafe(2 * (at + count));
  scratch.copy(larger, 0, 0, at);
  scratch = larger;
}

function sized(value: Exclude<Present, number | DateTime>): [number, Buffer] {
  if (typeof value === 'string') return [Tag.Text, encodeUtf8(value)];
  if (value instanceof LongText) return sized(value.decode());
  if (typeof value === 'bigint') return [Tag.BigInt, Buffer.from(String(value))];
  if (value instanceof Decimal) return [Tag.Decimal, Buffer.from(value.toString())];
  return value instanceof JsonDocument ? [Tag.Json, encodeJson(value)] : [Tag.Bytes, value];
}

function write(value: Value, at: number): number {
  reserve(at, LONGEST_HEAD);
  if (value === null) return scratch.writeUInt8(Tag.Null, at);
  if (typeof value === 'number') {
    const small = Object.is(value | 0, value);
    scratch[at] = small ? Tag.Int32 : Tag.Double;
    return small ? scratch.writeInt32LE(value, at + 1) : scratch.writeDoubleLE(value, at + 1);
  }
  if (value instanceof DateTime) {
    scratch[at] = Tag.DateTime;
    return scratch.writeUIntLE(value.microsecond, scratch.writeUIntLE(packDateTime(value), at + 1, 5), 3);
  }
  if (typeof value === 'string' && Buffer.byteLength(value) === value.length) {
    reserve(at, LONGEST_HEAD + value.length);
    scratch[at] = Tag.Text;
    const start = scratch.writeUInt32LE(value.length, at + 1);
    return start + scratch.write(value, start, value.length, 'latin1');
  }
  const [tag, bytes] = sized(value);
  reserve(at, LONGEST_HEAD + bytes.length);
  scratch[at] = tag;
  const start = scratch.writeUInt32LE(bytes.length, at + 1);
  return start + bytes.copy(scratch, start);
}

/** The first `length` of the bytes, which the next call overwrites. */
export function serializeBriefly(values: readonly Value[]): { bytes: Buffer; length: number } {
  let length = 0;
  for (let at = 0; at < values.length; at++) length = write(values[at], length);
  return { bytes: scratch, length };
}

export function serializeValues(values: readonly Value[]): Buffer {
  const { bytes, length } = serializeBriefly(values);
  return Buffer.from(bytes.subarray(0, length));
}

function readSized(tag: number, bytes: Buffer, start: number, end: number): Present {
  if (tag === Tag.Text) return decodeUtf8Exactly(bytes, start, end);
  if (tag === Tag.Bytes) return Buffer.from(bytes.subarray(start, end));
  if (tag === Tag.Json) return decodeJson(bytes, start, end);
  const digits = bytes.toString('latin1', start, end);
  return tag === Tag.BigInt ? BigInt(digits) : Decimal.parse(digits);
}

export function deserializeValues(bytes: Buffer, start = 0, end = bytes.length): Value[] {
  const values: Value[] = [];
  for (let at = start; at < end;) {
    const tag = bytes[at++];
    if (tag === Tag.Null) values.push(null);
    else if (tag === Tag.Int32) {
      values.push(bytes.readInt32LE(at));
      at += 4;
    } else if (tag === Tag.Double || tag === Tag.DateTime) {
      values.push(
        tag === Tag.Double
          ? bytes.readDoubleLE(at)
          : unpackDateTime(bytes.readUIntLE(at, 5), bytes.readUIntLE(at + 5, 3)),
      );
      at += 8;
    } else {
      const content = at + 4;
      at = content + bytes.readUInt32LE(at);
      values.push(readSized(tag, bytes, content, at));
    }
  }
  return values;
}
