import { isUtf8 } from 'node:buffer';

/** A byte that is no part of any character is kept in a string as the lone surrogate at this base plus the byte. */
export const ESCAPED_BYTE = 0xdc00;
export const SURROGATE = /[\ud800-\udfff]/;
export const LONE_SURROGATE = /\p{Surrogate}/u;
const ESCAPED_BYTE_PATTERN = /[\udc80-\udcff]/u;
const REPLACEMENT = 0xfffd;
/** Checking first costs short text more than decoding it in vain would. */
const LONGEST_DECODED_UNCHECKED = 4096;

const isWithin = (value: number, least: number, most: number): boolean => value >= least && value <= most;

export function utf8WidthAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  return lead < 0xc2 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function utf8CodePointAt(bytes: Uint8Array, at: number, width: number): number {
  if (width === 1) return bytes[at];
  let codePoint = bytes[at] & (0xff >> (width + 1));
  for (let next = 1; next < width; next++) codePoint = (codePoint << 6) | (bytes[at + next] & 0x3f);
  return codePoint;
}

const LEAST_CODE_POINTS = [0, 0, 0x80, 0x800, 0x10000];

function isWellFormedAt(bytes: Uint8Array, at: number, width: number, end: number): boolean {
  if (width === 1) return bytes[at] < 0x80;
  if (at + width > end || bytes[at] > 0xf4) return false;
  for (let next = 1; next < width; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return false;
  const codePoint = utf8CodePointAt(bytes, at, width);
  return isWithin(codePoint, LEAST_CODE_POINTS[width], 0x10ffff) && !isWithin(codePoint, 0xd800, 0xdfff);
}

export function decodeUtf8Exactly(bytes: Buffer, start: number, end: number): string {
  if (end - start <= LONGEST_DECODED_UNCHECKED) {
    const text = bytes.toString(undefined, start, end);
    if (!text.includes('\ufffd')) return text;
  }
  return isUtf8(bytes.subarray(start, end)) ? bytes.toString(undefined, start, end) : decodeEscaping(bytes, start, end);
}

function decodeEscaping(bytes: Buffer, start: number, end: number): string {
  const units = Buffer.allocUnsafe(2 * (end - start));
  let length = 0;
  for (let at = start; at < end;) {
    const width = utf8WidthAt(bytes, at);
    const isWellFormed = isWellFormedAt(bytes, at, width, end);
    const codePoint = isWellFormed ? utf8CodePointAt(bytes, at, width) : ESCAPED_BYTE + bytes[at];
    at += isWellFormed ? width : 1;
    if (codePoint > 0xffff) length += units.write(String.fromCodePoint(codePoint), length, 'utf16le');
    else {
      units[length++] = codePoint;
      units[length++] = codePoint >> 8;
    }
  }
  return units.toString('utf16le', 0, length);
}

/** For one beyond ASCII. Returns where it ends. */
function writeCodePoint(bytes: Uint8Array, at: number, codePoint: number): number {
  const width = codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  bytes[at] = (0xff00 >> width) | (codePoint >> (6 * (width - 1)));
  for (let next = 1; next < width; next++) bytes[at + next] = 0x80 | ((codePoint >> (6 * (width - 1 - next))) & 0x3f);
  return at + width;
}

export function encodeUtf8(text: string): Buffer {
  if (Buffer.byteLength(text) === text.length) return Buffer.from(text, 'latin1');
  if (!SURROGATE.test(text) || !ESCAPED_BYTE_PATTERN.test(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(3 * text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const codePoint = text.codePointAt(at)!;
    if (codePoint > 0xffff) at++;
    if (codePoint < 0x80 || isWithin(codePoint, ESCAPED_BYTE + 0x80, ESCAPED_BYTE + 0xff))
      bytes[length++] = codePoint & 0xff;
    else length = writeCodePoint(bytes, length, isWithin(codePoint, 0xd800, 0xdfff) ? REPLACEMENT : codePoint);
  }
  return bytes.subarray(0, length);
}
