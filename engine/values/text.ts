import { encodeUtf8 } from './charsets/utf8';
import { integerCodec } from './codecs/integer';
import { type ColumnType, familyOf, FLOATING_SCALE, isBytes, isNumeric, isText } from './column-type';
import { type DateTime, timeText } from './datetime';
import type { Decimal } from './decimal';
import { displayLength } from './field-type';
import type { JsonDocument } from './json/document';
import { jsonText } from './json/print';
import { doubleText, fixedText, floatText } from './real-text';
import type { Integer, Present, Value } from './value';

export type TextFormatter = (value: Present) => string | Buffer;

function setText(members: readonly string[], bits: Integer): string {
  const mask = BigInt(bits);
  return members.filter((_, at) => (mask >> BigInt(at)) & 1n).join(',');
}

function unpaddedFormatter(type: ColumnType): TextFormatter {
  const { scale, members } = type;
  switch (type.kind) {
    case 'decimal':
      return (value) => (type.unpadded ? (value as Decimal).atMost(scale) : (value as Decimal).round(scale)).toString();
    case 'float':
    case 'double':
      if (scale < FLOATING_SCALE) return (value) => fixedText(value as number, scale);
      return (type.kind === 'float' ? floatText : doubleText) as TextFormatter;
    case 'year':
      return (value) => String(value).padStart(4, '0').slice(-type.length);
    case 'bit':
      return integerCodec(Math.ceil(type.length / 8), true).encode as TextFormatter;
    case 'date':
      return (value) => (value as DateTime).dateText();
    case 'datetime':
    case 'timestamp':
      return (value) => (value as DateTime).toString(scale);
    case 'time':
      return (value) => timeText(value as number, scale);
    case 'enum':
    case 'set': {
      const text = (value: Present): string =>
        type.kind === 'enum' ? (members[(value as number) - 1] ?? '') : setText(members, value as Integer);
      return isText(type) ? text : (value) => encodeUtf8(text(value));
    }
    case 'json':
      return (value) => jsonText((value as JsonDocument).root);
    default:
      return familyOf(type) === 'integer' ? (value) => `${value as Integer}` : (value) => value as string | Buffer;
  }
}

/** Writes values as MySQL sends them in a text result: a Buffer for bytes and BIT, otherwise a string. */
export function textFormatter(type: ColumnType): TextFormatter {
  const format = unpaddedFormatter(type);
  if (!type.zerofill || type.kind === 'year') return format;
  const width = displayLength(type);
  return (value) => (format(value) as string).padStart(width, '0');
}

export function toText(value: Present, type: ColumnType): string | Buffer {
  return textFormatter(type)(value);
}

const ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\n': '\\n',
  '\r': '\\r',
  '\x1a': '\\Z',
  "'": "\\'",
  '\\': '\\\\',
};
// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /[\0\n\r\x1a'\\]/g;

export function quoteString(text: string): string {
  return `'${text.replace(NEEDS_ESCAPE, (character) => ESCAPES[character])}'`;
}

/** Writes values as SQL that gives them back exactly, even where MySQL's own text of a FLOAT would not. */
export function literalFormatter(type: ColumnType): (value: Value) => string {
  const format = unpaddedFormatter(type.kind === 'float' ? { ...type, kind: 'double' } : type);
  const bare = isNumeric(type) && type.kind !== 'bit';
  const empty = isBytes(type) ? "x''" : "''";
  return (value) => {
    if (value === null) return 'NULL';
    const text = format(value);
    if (typeof text === 'string') return bare ? text : quoteString(text);
    return text.length === 0 ? empty : `0x${text.toString('hex')}`;
  };
}

export function sqlLiteral(value: Value, type: ColumnType): string {
  return literalFormatter(type)(value);
}
