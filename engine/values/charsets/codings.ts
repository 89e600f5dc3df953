import { createRequire } from 'node:module';
import type iconv from 'iconv-lite';
import { lazy, table } from './tables';
import { decodeUtf8Exactly, encodeUtf8, ESCAPED_BYTE, LONE_SURROGATE, SURROGATE, utf8WidthAt } from './utf8';

/** How a character set turns text into bytes and back. */
export interface Coding {
  /** A character that the set lacks becomes `?`. Bytes escaped by `decodeExact` are restored. */
  encode(text: string): Buffer;
  decode(bytes: Buffer, start: number, end: number): string;
  /** Loses nothing: a byte that is no part of a character becomes a lone surrogate, U+DC00 plus the byte. */
  decodeExact(bytes: Buffer, start: number, end: number): string;
  /** The index of the first character that the set lacks, or of an escaped byte; -1 if there is none. */
  firstInvalid(text: string): number;
  /** The bytes of the character that starts here. */
  widthAt(bytes: Uint8Array, at: number): number;
}

const QUESTION_MARK = 0x3f;
const BEYOND_BASIC_PLANE = /[\u{10000}-\u{10ffff}]/gu;

export const UTF8MB4: Coding = {
  encode: encodeUtf8,
  decode: (bytes, start, end) => bytes.toString(undefined, start, end),
  decodeExact: decodeUtf8Exactly,
  firstInvalid: (text) => (SURROGATE.test(text) ? text.search(LONE_SURROGATE) : -1),
  widthAt: utf8WidthAt,
};

export const UTF8MB3: Coding = {
  ...UTF8MB4,
  encode: (text) => encodeUtf8(SURROGATE.test(text) ? text.replace(BEYOND_BASIC_PLANE, '?') : text),
  firstInvalid: (text) => text.search(SURROGATE),
};

/** Bytes have no characters, so where they must pass through a string they are read as UTF-8. */
export const BINARY: Coding = { ...UTF8MB4, decode: decodeUtf8Exactly, firstInvalid: () => -1, widthAt: () => 1 };

export const doubleByteWidthAt = (bytes: Uint8Array, at: number): number => (bytes[at] > 0x80 ? 2 : 1);

/** For each code point of the basic plane, its code in a measured character set; -1 where the set lacks it. */
export function codesByCodePoint(charset: string): Int32Array {
  const codes = new Int32Array(0x10000).fill(-1);
  table(charset).forEach((codePoint, code) => {
    if (codePoint >= 0 && codes[codePoint] < 0) codes[codePoint] = code;
  });
  return codes;
}

/** A set of one-byte or two-byte codes, whose table gives each code's code point, or -1. */
export function measuredCoding(charset: string, maxBytes: number): Coding {
  const codes = lazy(() => codesByCodePoint(charset));
  const widthAt = maxBytes === 1 ? (): number => 1 : doubleByteWidthAt;

  function decode(bytes: Buffer, start: number, end: number, exact: boolean): string {
    const codePoints = table(charset);
    let plain = start;
    while (plain < end && codePoints[bytes[plain]] === bytes[plain]) plain++;
    if (plain === end) return bytes.toString('latin1', start, end);
    const units = Buffer.allocUnsafe(2 * (end - start));
    let length = 0;
    for (let at = start; at < end;) {
      const wide = at + 1 < end && widthAt(bytes, at) === 2;
      const codePoint = codePoints[wide ? bytes.readUInt16BE(at) : bytes[at]];
      const unknown = exact && bytes[at] >= 0x80 ? ESCAPED_BYTE + bytes[at] : QUESTION_MARK;
      length = units.writeUInt16LE(codePoint < 0 ? unknown : codePoint, length);
      at += wide && (codePoint >= 0 || !exact) ? 2 : 1;
    }
    return units.toString('utf16le', 0, length);
  }

  return {
    encode(text) {
      const known = codes();
      const bytes = Buffer.allocUnsafe(maxBytes * text.length);
      let length = 0;
      for (let at = 0; at < text.length; at++) {
        const codePoint = text.codePointAt(at) ?? 0;
        if (codePoint > 0xffff) at++;
        const code = codePoint >> 8 === ESCAPED_BYTE >> 8 ? codePoint & 0xff : (known[codePoint] ?? -1);
        if (code > 0xff) bytes[length++] = code >> 8;
        bytes[length++] = code < 0 ? QUESTION_MARK : code;
      }
      return length === bytes.length ? bytes : bytes.subarray(0, length);
    },
    decode: (bytes, start, end) => decode(bytes, start, end, false),
    decodeExact: (bytes, start, end) => decode(bytes, start, end, true),
    firstInvalid(text) {
      const known = codes();
      for (let at = 0; at < text.length; at++) if (known[text.charCodeAt(at)] < 0) return at;
      return -1;
    },
    widthAt,
  };
}

/** Loading iconv-lite takes longer than the rest of start-up, and few directories need it. */
const library = lazy(() => createRequire(import.meta.url)('iconv-lite') as typeof iconv);

/** A set that we read and convert, but do not order. */
export function libraryCoding(encoding: iconv.Encoding, widthAt: Coding['widthAt']): Coding {
  const encode = (text: string): Buffer => library().encode(text, encoding);
  const read = (bytes: Buffer): string => library().decode(bytes, encoding, { stripBOM: false });
  const decode = (bytes: Buffer, start: number, end: number): string => read(bytes.subarray(start, end));
  return {
    encode,
    decode,
    decodeExact: decode,
    firstInvalid(text) {
      const kept = read(encode(text));
      for (let at = 0; at < text.length; at++) if (kept[at] !== text[at]) return at;
      return -1;
    },
    widthAt,
  };
}
