import { SqlError } from '../../common/errors';
import { familyOf, isBytes, isText } from '../../values/column-type';
import { bytesReader, identity, type Reader, stringReader } from '../../values/convert-string';
import type { DateTime } from '../../values/datetime';
import type { Decimal } from '../../values/decimal';
import { jsonFromBinary } from '../../values/errors';
import { FIELD_TYPES } from '../../values/field-type';
import { JsonDocument, type JsonNode } from '../../values/json/document';
import { JsonSyntaxError, parseJson } from '../../values/json/parse';
import type { Integer } from '../../values/value';
import type { Compiled, Evaluator } from './compiled';
import { asText, type Operand, through } from './operands';

function nodeReader({ type, boolean }: Compiled): Reader<JsonNode> {
  const { kind } = type;
  if (boolean) return (value) => value !== 0;
  if (kind === 'decimal') return (value) => ({ opaque: kind, value: value as Decimal });
  if (kind === 'time') return (value) => ({ opaque: kind, value: value as number });
  if (kind === 'date' || kind === 'datetime' || kind === 'timestamp')
    return (value) => ({ opaque: kind, value: value as DateTime });
  if (familyOf(type) === 'real') return identity;
  if (familyOf(type) === 'integer' && kind !== 'bit') return (value) => BigInt(value as Integer);
  if (isText(type)) return stringReader(type);
  const bytes = bytesReader(type);
  return (value) => ({ opaque: 'bytes', fieldType: FIELD_TYPES[kind], value: bytes(value) });
}

/** A SQL value as the JSON value that stands for it: text becomes a JSON string, and is not parsed. */
export function jsonScalarReader(source: Compiled): Reader<JsonDocument> {
  if (source.type.kind === 'json') return identity;
  const read = nodeReader(source);
  return (value) => new JsonDocument(read(value));
}

/** As `jsonScalarReader`, with NULL as JSON's null. */
export function asJsonValue(source: Compiled): Evaluator<JsonNode> {
  const document = through(source, jsonScalarReader(source));
  return (row) => document(row)?.root ?? null;
}

/** An argument that must be a document, or the text of one. `position` counts from 1. */
export function asJsonDocument(source: Compiled, position: number, name: string): Operand<JsonDocument> {
  const { type } = source;
  if (type.kind === 'json') return through(source, identity<JsonDocument>);
  const text = stringReader(type);
  const where = `argument ${position} to function ${name.toLowerCase()}`;
  return through(source, (value) => {
    if (familyOf(type) !== 'string') {
      throw new SqlError(
        3146,
        '22032',
        `Invalid data type for JSON data in ${where}; a JSON string or JSON type is required.`,
      );
    }
    if (!isText(type)) throw jsonFromBinary();
    const root = parseJson(text(value));
    if (!(root instanceof JsonSyntaxError)) return new JsonDocument(root);
    throw new SqlError(3141, '22032', `Invalid JSON text in ${where}: "${root.message}" at position ${root.offset}.`);
  });
}

export function asMemberName(source: Compiled): Evaluator<string> {
  const text = asText(source);
  return (row) => {
    const name = text(row);
    if (name === null) throw new SqlError(3158, '22032', 'JSON documents may not contain NULL member names.');
    if (isBytes(source.type)) throw jsonFromBinary();
    return name;
  };
}
