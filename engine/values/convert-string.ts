import { type Charset, decodeAll } from './charset';
import { decodeUtf8Exactly } from './charsets/utf8';
import { charsetOf } from './collation';
import { BINARY_COLLATION, type ColumnType, familyOf, hasMembers, isText } from './column-type';
import { textFormatter } from './text';
import type { Present } from './value';

/** Converts a value, never NULL, of the type that it was made for. */
export type Reader<T> = (value: Present) => T;

export const identity = <T>(value: Present): T => value as T;

const isPlainString = (type: ColumnType): boolean => familyOf(type) === 'string' && !hasMembers(type);
const givesBytes = (type: ColumnType): boolean => type.kind === 'bit' || (familyOf(type) === 'string' && !isText(type));

/** Any value as text. Bytes are read in the given character set, or as UTF-8, and none is lost. */
export function stringReader(type: ColumnType, charset?: Charset): Reader<string> {
  const format = isPlainString(type) ? identity<string | Buffer> : textFormatter(type);
  if (!givesBytes(type)) return format as Reader<string>;
  return (value) => {
    const bytes = format(value) as Buffer;
    return charset ? decodeAll(charset, bytes) : decodeUtf8Exactly(bytes, 0, bytes.length);
  };
}

/** Any value as the bytes of its text, in its own character set. */
export function bytesReader(type: ColumnType): Reader<Buffer> {
  const format = isPlainString(type) ? identity<string | Buffer> : textFormatter(type);
  if (givesBytes(type)) return format as Reader<Buffer>;
  const { encodeExact } = charsetOf(isText(type) ? type : { collation: BINARY_COLLATION });
  return (value) => encodeExact(format(value) as string);
}

/** The text with `?` for each character that the set lacks. */
export function restrictedTo(charset: Charset, text: string): string {
  if (charset.firstInvalid(text) < 0) return text;
  return text.replace(/[^]/gu, (character) => (charset.firstInvalid(character) < 0 ? character : '?'));
}

/** Where the first `count` characters end, in UTF-16 units. */
export function offsetOfCharacter(text: string, count: number): number {
  let at = 0;
  for (; count > 0 && at < text.length; count--) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return at;
}
