import { SqlError } from '../../common/errors';
import { type Charset, wholeCharactersWithin } from '../charset';
import { encodeUtf8 } from '../charsets/utf8';
import { charsetOf } from '../collation';
import { collatorOf, trimTrailing } from '../collator';
import { type ColumnType, familyOf, FLOATING_SCALE, isBlobKind, isBytes, isNumeric, isText } from '../column-type';
import { bytesReader, offsetOfCharacter, type Reader, restrictedTo, stringReader } from '../convert-string';
import { doubleReader } from '../convert-number';
import { dataTooLong, dataTruncated, incorrectValue, invalidJsonText, jsonFromBinary } from '../errors';
import { JsonDocument } from '../json/document';
import { JsonSyntaxError, parseJson } from '../json/parse';
import { realTextWithin } from '../real-text';
import { maxByteLength } from '../stored-type';
import { type Integer, parseInteger, toInteger } from '../value';
import type { Target } from './target';

const SHOWN_BYTES = 6;
/** An SRID, a byte order and a shape type. */
const GEOMETRY_HEADER_BYTES = 9;

/** The bytes at fault, as MySQL's message shows them. */
function printable(bytes: Buffer): string {
  const shown = [...bytes.subarray(0, SHOWN_BYTES)].map((byte) =>
    byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`,
  );
  return shown.join('') + (bytes.length > SHOWN_BYTES ? '...' : '');
}

/** A double gives up digits to fit a short column, and a quotient brings all that it has. */
function textFrom(from: ColumnType, target: Target): Reader<string> {
  const read = stringReader(from, charsetOf(target.type));
  if (from.kind === 'decimal' && !from.zerofill) return String;
  if (familyOf(from) !== 'real' || from.scale < FLOATING_SCALE || from.zerofill) return read;
  return (value) => realTextWithin(value as number, target.type.length, from.kind === 'float') ?? read(value);
}

/** Where the text stops fitting into so many bytes. */
function offsetOfByte(charset: Charset, text: string, limit: number): number {
  const bytes = charset.encode(text);
  if (bytes.length <= limit) return text.length;
  return charset.decode(bytes, 0, wholeCharactersWithin(charset, bytes, limit)).length;
}

export function textAssigner(from: ColumnType, target: Target): Reader<string> {
  const { type } = target;
  const charset = charsetOf(type);
  const read = textFrom(from, target);
  const countsBytes = isBlobKind(type.kind);
  const limit = countsBytes ? maxByteLength(type) : type.length;
  const surelyFits = countsBytes ? limit / charset.maxBytes : limit;
  const converts = isText(from) && charsetOf(from) !== charset;

  function shorten(text: string): string {
    const end = countsBytes ? offsetOfByte(charset, text, limit) : offsetOfCharacter(text, limit);
    if (end === text.length) return text;
    if (trimTrailing(text).length > end) return target.reject(text.slice(0, end), dataTooLong, dataTruncated);
    if (type.kind !== 'char') target.note(dataTruncated);
    return text.slice(0, end);
  }

  return (value) => {
    let text = read(value);
    const invalid = charset.firstInvalid(text);
    if (invalid >= 0 && invalid < offsetOfCharacter(text, limit)) {
      const kept = converts
        ? restrictedTo(charset, text.slice(0, offsetOfCharacter(text, limit)))
        : text.slice(0, invalid);
      const rest = (isText(from) ? charsetOf(from).encode : encodeUtf8)(text.slice(invalid, invalid + 2 * SHOWN_BYTES));
      text = target.reject(kept, (place) => incorrectValue('string', printable(rest), place));
    }
    if (text.length > surelyFits) text = shorten(text);
    return type.kind === 'char' ? trimTrailing(text) : text;
  };
}

export function bytesAssigner(from: ColumnType, target: Target): Reader<Buffer> {
  const { kind } = target.type;
  const limit = maxByteLength(target.type);
  const text = textFrom(from, target);
  const read: Reader<Buffer> = familyOf(from) === 'real' ? (value) => Buffer.from(text(value)) : bytesReader(from);
  return (value) => {
    const bytes = read(value);
    if (kind === 'geometry' && bytes.length < GEOMETRY_HEADER_BYTES) {
      throw new SqlError(1416, '22003', 'Cannot get geometry object from data you send to the GEOMETRY field');
    }
    if (bytes.length > limit) return target.reject(bytes.subarray(0, limit), dataTooLong, dataTruncated);
    return kind === 'char' && bytes.length < limit ? Buffer.concat([bytes], limit) : bytes;
  };
}

/** Finds a member's place in an ENUM or SET from its name, as the collation matches names. */
export function memberFinder(type: ColumnType): (name: string) => number | undefined {
  const key = isText(type) ? collatorOf(type).key : (name: string): string => name;
  const places = new Map(type.members.map((member, at) => [key(member), at] as const).reverse());
  return (name) => places.get(key(name));
}

/** Takes a number as it is, and text through `lookUp`. */
function memberAssigner(
  from: ColumnType,
  target: Target,
  fit: (number: Integer) => Integer,
  lookUp: (text: string) => Integer,
): Reader<Integer> {
  if (!isNumeric(from)) {
    const read = stringReader(from, charsetOf(target.type));
    return (value) => lookUp(read(value));
  }
  const read = doubleReader(from, target.context);
  return (value) => fit(typeof value === 'bigint' ? value : Math.trunc(read(value)) || 0);
}

export function enumAssigner(from: ColumnType, target: Target): Reader<Integer> {
  const find = memberFinder(target.type);
  const count = target.type.members.length;
  const fit = (number: Integer): Integer => (number >= 1 && number <= count ? number : target.reject(0, dataTruncated));
  return memberAssigner(from, target, fit, (text) => {
    const place = find(text);
    if (place !== undefined) return place + 1;
    if (!/^\s*\+?\d{1,5} *$/.test(text)) return fit(0);
    return Number(text) === 0 ? 0 : fit(Number(text));
  });
}

export function setAssigner(from: ColumnType, target: Target): Reader<Integer> {
  const find = memberFinder(target.type);
  const all = 2n ** BigInt(target.type.members.length) - 1n;
  const fit = (bits: Integer): Integer =>
    bits >= 0 && bits <= all ? bits : target.reject(toInteger(BigInt(bits) & all), dataTruncated);
  return memberAssigner(from, target, fit, (text) => {
    if (trimTrailing(text) === '') return 0;
    const places = text.split(',').map(find);
    const bits = toInteger(
      places.reduce((sum, place) => (place === undefined ? sum : sum | (1n << BigInt(place))), 0n),
    );
    if (!places.includes(undefined)) return bits;
    const number = bits === 0 && /^\s*\d{1,20}$/.test(text) ? parseInteger(text.trim()) : -1;
    return number >= 0 && number <= all ? number : target.reject(bits, dataTruncated);
  });
}

/** Bad JSON is an error in every mode. */
export function jsonAssigner(from: ColumnType, target: Target): Reader<JsonDocument> {
  const read = stringReader(from);
  return (value) => {
    if (value instanceof JsonDocument) return value;
    if (isBytes(from)) throw jsonFromBinary();
    if (!isText(from)) throw invalidJsonText('not a JSON text, may need CAST', 0, target.place);
    const root = parseJson(read(value));
    if (root instanceof JsonSyntaxError) throw invalidJsonText(root.message, root.offset, target.place);
    return new JsonDocument(root);
  };
}
