import { SPACE } from './charsets/byte-order';
import type { Codec } from './codecs/codec';
import { decimalCodec } from './codecs/decimal';
import { integerCodec } from './codecs/integer';
import { DATE_CODEC, dateTimeCodec, timeCodec, timestampCodec } from './codecs/temporal';
import { charsetOf } from './collation';
import { trimTrailing } from './collator';
import { type ColumnType, familyOf, hasMembers, isText } from './column-type';
import { QUIET_CONTEXT } from './context';
import { decodeJson } from './json/decode';
import type { JsonDocument } from './json/document';
import { encodeJson } from './json/encode';
import { LongText } from './long-text';
import { maxByteLength } from './stored-type';
import type { TimeZone } from './time-zone';

export type { Codec };

export interface CodecOptions {
  /** REDUNDANT rows pad a CHAR to its widest length; the others only to a byte for each character. */
  redundant?: boolean;
  /** Whose time zone a TIMESTAMP is shown in. UTC if absent. */
  session?: { readonly timeZone: TimeZone };
}

const YEAR_BASE = 1900;

const YEAR: Codec<number> = {
  encode: (year) => Buffer.of(year === 0 ? 0 : year - YEAR_BASE),
  decode: (bytes, start) => (bytes[start] === 0 ? 0 : bytes[start] + YEAR_BASE),
};

const FLOAT: Codec<number> = {
  encode(value) {
    const bytes = Buffer.allocUnsafe(4);
    bytes.writeFloatLE(value);
    return bytes;
  },
  decode: (bytes, start) => bytes.readFloatLE(start),
};

const DOUBLE: Codec<number> = {
  encode(value) {
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeDoubleLE(value);
    return bytes;
  },
  decode: (bytes, start) => bytes.readDoubleLE(start),
};

const BYTES: Codec<Buffer> = {
  encode: (value) => value,
  decode(bytes, start, end, given) {
    if (given) return bytes;
    const copy = Buffer.allocUnsafe(end - start);
    bytes.copy(copy, 0, start, end);
    return copy;
  },
};

const JSON_DOCUMENT: Codec<JsonDocument> = { encode: encodeJson, decode: decodeJson };

/** A shorter text is stored with spaces after it. */
export function paddedLength(type: ColumnType, { redundant }: CodecOptions): number {
  const { minBytes, maxBytes } = charsetOf(type);
  return type.kind === 'char' ? type.length * (redundant ? maxBytes : minBytes) : 0;
}

function charCodec(type: ColumnType, leastBytes: number): Codec<string> {
  const { encode, decode, minBytes } = charsetOf(type);
  return {
    encode(text) {
      const bytes = encode(text);
      if (bytes.length >= leastBytes) return bytes;
      const padded = Buffer.allocUnsafe(leastBytes);
      padded.set(bytes);
      if (minBytes > 1) return padded.fill(encode(' '), bytes.length);
      for (let at = bytes.length; at < leastBytes; at++) padded[at] = SPACE;
      return padded;
    },
    decode(bytes, start, end) {
      if (minBytes > 1) return trimTrailing(decode(bytes, start, end));
      while (end > start && bytes[end - 1] === SPACE) end--;
      return decode(bytes, start, end);
    },
  };
}

export function codecFor(type: ColumnType, { redundant = false, session = QUIET_CONTEXT }: CodecOptions = {}): Codec {
  switch (type.kind) {
    case 'year':
      return YEAR;
    case 'float':
      return FLOAT;
    case 'double':
      return DOUBLE;
    case 'decimal':
      return decimalCodec(type.length, type.scale);
    case 'date':
      return DATE_CODEC;
    case 'time':
      return timeCodec(type);
    case 'datetime':
      return dateTimeCodec(type);
    case 'timestamp':
      return timestampCodec(type, session);
    case 'json':
      return JSON_DOCUMENT;
  }
  if (hasMembers(type)) return integerCodec(maxByteLength(type), true);
  if (familyOf(type) === 'integer') return integerCodec(maxByteLength(type), type.unsigned);
  if (!isText(type)) return BYTES;
  const { encode, decode } = charsetOf(type);
  if (type.kind === 'char') return charCodec(type, paddedLength(type, { redundant }));
  return { encode: (text) => (text instanceof LongText ? text.bytes : encode(text as string)), decode };
}
