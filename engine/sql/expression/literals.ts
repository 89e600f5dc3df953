import { SqlError } from '../../common/errors';
import { decodeAll } from '../../values/charset';
import { charsetOf } from '../../values/collation';
import {
  BINARY_COLLATION,
  BOOLEAN,
  decimalType,
  makeType,
  MAX_BIGINT,
  MAX_UNSIGNED_BIGINT,
  NULL_TYPE,
  varchar,
} from '../../values/column-type';
import { WORKING_DIGITS } from '../../values/convert-number';
import { storableDates } from '../../values/convert-temporal';
import { Decimal } from '../../values/decimal';
import { isAcceptableDate, parseDateTime, parseFullDateTime, parseTime } from '../../values/parse-temporal';
import { parseInteger } from '../../values/value';
import type { Literal } from '../syntax/ast';
import { collationOfCharset } from './collations';
import type { Compiled, ExpressionContext } from './compiled';
import { invalidCharacters } from './errors';
import { constantOf } from './operands';

const LONGEST_INTEGER = 20;
/** The types of short literals, which bulk inserts would otherwise build again for every value. */
const INTEGER_TYPES = Array.from({ length: LONGEST_INTEGER + 1 }, (_, length) => makeType('bigint', { length }));

function numberLiteral(form: 'integer' | 'decimal' | 'real', text: string): Compiled {
  if (form === 'real') {
    if (!Number.isFinite(Number(text)))
      throw new SqlError(1367, '22007', `Illegal double '${text}' value found during parsing`);
    return constantOf(Number(text), makeType('double', { length: text.length }));
  }
  if (form === 'integer' && text.length <= WORKING_DIGITS) {
    const value = parseInteger(text);
    const type = INTEGER_TYPES[Math.min(text.length, LONGEST_INTEGER)];
    if (typeof value === 'number' || value <= MAX_BIGINT) return constantOf(value, type);
    if (value <= MAX_UNSIGNED_BIGINT) return constantOf(value, { ...type, unsigned: true });
  }
  const parsed = Decimal.parse(text);
  const value = parsed.fitsWholeDigits(WORKING_DIGITS) ? parsed : Decimal.largest(65, 0);
  return constantOf(value, decimalType(Math.max(value.wholeDigits, 1) + value.scale, value.scale));
}

/** Bytes that an introducer such as `_latin1` says are text. */
function introduced(bytes: Buffer, charsetName: string): Compiled {
  const { id, charset } = collationOfCharset(charsetName);
  if (id === BINARY_COLLATION) return constantOf(bytes, varchar(bytes.length, id));
  const padding = (charset.minBytes - (bytes.length % charset.minBytes)) % charset.minBytes;
  const text = decodeAll(charset, Buffer.concat([Buffer.alloc(padding), bytes]));
  const invalid = charset.firstInvalid(text);
  if (invalid >= 0)
    throw invalidCharacters(charset.name, bytes.subarray(charset.encode(text.slice(0, invalid)).length));
  return constantOf(text, varchar(text.length, id));
}

function stringLiteral(text: string, charsetName: string | undefined, context: ExpressionContext): Compiled {
  const collation = context.connectionCollation;
  if (charsetName === undefined && collation !== BINARY_COLLATION)
    return constantOf(text, varchar(text.length, collation));
  return introduced(charsetOf({ collation }).encodeExact(text), charsetName ?? 'binary');
}

function temporalLiteral(kind: 'date' | 'time' | 'datetime', text: string, context: ExpressionContext): Compiled {
  const parsed = kind === 'time' ? parseTime(text) : parseDateTime(text);
  const valid =
    parsed?.truncated === false &&
    (typeof parsed.value === 'number'
      ? parseFullDateTime(text) === undefined
      : parsed.dateOnly === (kind === 'date') && isAcceptableDate(parsed.value, storableDates(context)));
  if (!valid) throw new SqlError(1525, 'HY000', `Incorrect ${kind.toUpperCase()} value: '${text}'`);
  return constantOf(parsed.value, makeType(kind, { scale: parsed.scale }));
}

export function compileLiteral(literal: Literal, context: ExpressionContext): Compiled {
  switch (literal.kind) {
    case 'null':
      return constantOf(null, NULL_TYPE);
    case 'boolean':
      return { ...constantOf(Number(literal.value), BOOLEAN), boolean: true };
    case 'number':
      return numberLiteral(literal.form, literal.text);
    case 'string':
      return stringLiteral(literal.value, literal.charset, context);
    case 'bytes':
      return { ...introduced(literal.value, literal.charset ?? 'binary'), hexadecimal: literal.charset === undefined };
    case 'temporal':
      return temporalLiteral(literal.type, literal.text, context);
  }
}
