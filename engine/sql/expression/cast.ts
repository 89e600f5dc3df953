import { SqlError } from '../../common/errors';
import { binaryCollationOf, charsetOf, type Collation, collationByName, collationOf } from '../../values/collation';
import {
  decimalType,
  hasMembers,
  isText,
  JSON_TYPE,
  makeType,
  MAX_DECIMAL_PRECISION,
  MAX_DECIMAL_SCALE,
} from '../../values/column-type';
import { raise } from '../../values/context';
import { restrictedTo, stringReader } from '../../values/convert-string';
import { roundTime } from '../../values/datetime';
import { Decimal } from '../../values/decimal';
import { outOfRange, truncatedValue } from '../../values/errors';
import { toInteger } from '../../values/value';
import type { CastTarget, Expr } from '../syntax/ast';
import { expressionText } from '../syntax/expression-text';
import { collationOfCharset, derivationOf, requireOrdered } from './collations';
import { Coercibility, type Compiled, type ExpressionContext } from './compiled';
import { collationMismatch, invalidCharacters, tooBigPrecision, unknownCollation } from './errors';
import { asJsonDocument, jsonScalarReader } from './json-operands';
import {
  asBytes,
  asDateTime,
  asDecimal,
  asInteger,
  asText,
  asTime,
  mapOperand,
  type Operand,
  through,
} from './operands';
import { lengthOf, sliceCharacters, StringDomain } from './string-domain';

const MAX_FRACTION_DIGITS = 6;

export function checkFractionDigits(digits: number, name: string): number {
  if (digits > MAX_FRACTION_DIGITS) throw tooBigPrecision(digits, name, MAX_FRACTION_DIGITS);
  return digits;
}

function toInteger64(operand: Compiled, unsigned: boolean, context: ExpressionContext): Compiled {
  const source =
    operand.type.kind === 'decimal' && unsigned ? { ...operand, type: { ...operand.type, unsigned } } : operand;
  const evaluate = mapOperand(asInteger(source, context), (value) => {
    if (typeof value === 'number' && !(unsigned && value < 0)) return value;
    return toInteger((unsigned ? BigInt.asUintN : BigInt.asIntN)(64, BigInt(value)));
  });
  return { type: makeType('bigint', { unsigned }), nullable: operand.nullable, evaluate };
}

function toDecimal(
  operand: Compiled,
  { length, scale = 0 }: CastTarget,
  expr: Expr,
  context: ExpressionContext,
): Compiled {
  const precision = length || (scale === 0 ? 10 : 0);
  const name = (): string => expressionText(expr);
  if (precision < scale) {
    throw new SqlError(1427, '42000', "For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '').");
  }
  if (precision > MAX_DECIMAL_PRECISION) throw tooBigPrecision(precision, name(), MAX_DECIMAL_PRECISION);
  if (scale > MAX_DECIMAL_SCALE) {
    throw new SqlError(
      1425,
      '42000',
      `Too big scale ${scale} specified for column '${name()}'. Maximum is ${MAX_DECIMAL_SCALE}.`,
    );
  }
  const largest = Decimal.largest(precision, scale);
  const evaluate = mapOperand(asDecimal(operand, context), (value) => {
    const rounded = value.round(scale);
    if (rounded.fitsWholeDigits(precision - scale)) return rounded;
    raise(context, outOfRange({ column: name(), row: 1 }));
    return value.sign < 0 ? largest.negate() : largest;
  });
  return { type: decimalType(precision, scale), nullable: operand.nullable, evaluate };
}

/** Text in another character set. Bytes are taken for text in it, valid or not. */
function textIn(operand: Compiled, { charset }: Collation): Operand<string> {
  const text = through(operand, stringReader(operand.type, charset));
  return isText(operand.type) || operand.type.kind === 'json'
    ? mapOperand(text, (value) => restrictedTo(charset, value))
    : text;
}

/** CONVERT … USING, for which bytes that are not text in the character set give NULL. */
export function convertUsing(operand: Compiled, charsetName: string, context: ExpressionContext): Compiled {
  const collation = collationOfCharset(charsetName);
  const converted = toStringIn(operand, collation, undefined, context);
  if (!isText(converted.type)) return converted;
  const { charset } = collation;
  const evaluate = mapOperand(asText(converted), (text) => {
    const invalid = charset.firstInvalid(text);
    if (invalid < 0) return text;
    raise(context, invalidCharacters(charset.name, charset.encode(text.slice(invalid))));
    return null;
  });
  return { ...converted, evaluate };
}

function toStringIn(
  operand: Compiled,
  collation: Collation,
  length: number | undefined,
  context: ExpressionContext,
): Compiled {
  const domain = new StringDomain({ collation: collation.id, coercibility: Coercibility.Column }, context);
  if (domain.isBytes && length === undefined) {
    return {
      ...domain.result(lengthOf(operand) * charsetOf(operand.type).maxBytes, () => null),
      evaluate: asBytes(operand),
    };
  }
  const text = domain.isBytes ? domain.read(operand) : textIn(operand, collation);
  if (length === undefined) return domain.result(lengthOf(operand), text);
  const fitted = mapOperand(text, (value) => {
    if (!domain.allows(length, 'cast_as_char')) return null;
    const kept = sliceCharacters(value, 0, length);
    if (kept !== value) raise(context, truncatedValue(`${domain.isBytes ? 'BINARY' : 'CHAR'}(${length})`, value));
    return domain.isBytes ? kept.padEnd(length, '\0') : kept;
  });
  return domain.result(length, fitted);
}

export function toDate(operand: Compiled, context: ExpressionContext): Compiled {
  const evaluate = mapOperand(asDateTime(operand, context), (value) => value.atTime(0));
  return { type: makeType('date'), nullable: true, evaluate };
}

export function toDateTime(operand: Compiled, scale: number, context: ExpressionContext): Compiled {
  const evaluate = mapOperand(asDateTime(operand, context), (value) => value.round(scale));
  return { type: makeType('datetime', { scale }), nullable: true, evaluate };
}

export function toTime(operand: Compiled, scale: number, context: ExpressionContext): Compiled {
  const evaluate = mapOperand(asTime(operand, context), (value) => roundTime(value, scale));
  return { type: makeType('time', { scale }), nullable: true, evaluate };
}

export function compileCast(operand: Compiled, target: CastTarget, expr: Expr, context: ExpressionContext): Compiled {
  switch (target.kind) {
    case 'signed':
    case 'unsigned':
      return toInteger64(operand, target.kind === 'unsigned', context);
    case 'decimal':
      return toDecimal(operand, target, expr, context);
    case 'binary':
      return toStringIn(operand, collationOfCharset('binary'), target.length, context);
    case 'char': {
      const named = target.charset
        ? collationOfCharset(target.charset)
        : collationOf({ collation: context.connectionCollation });
      return toStringIn(
        operand,
        target.binaryCollation ? binaryCollationOf(named.charset) : named,
        target.length,
        context,
      );
    }
    case 'date':
      return toDate(operand, context);
    case 'datetime':
      return toDateTime(operand, checkFractionDigits(target.length ?? 0, 'CAST'), context);
    case 'time':
      return toTime(operand, checkFractionDigits(target.length ?? 0, 'CAST'), context);
    case 'json': {
      const evaluate =
        isText(operand.type) && !hasMembers(operand.type)
          ? asJsonDocument(operand, 1, 'cast_as_json')
          : through(operand, jsonScalarReader(operand));
      return { type: JSON_TYPE, nullable: true, evaluate };
    }
  }
}

export function compileCollate(operand: Compiled, name: string, context: ExpressionContext): Compiled {
  const collation = collationByName(name);
  if (!collation) throw unknownCollation(name);
  const charset = charsetOf(derivationOf(operand));
  if (collation.charset !== charset) throw collationMismatch(collation.name, charset.name);
  const domain = new StringDomain(
    { collation: requireOrdered(collation).id, coercibility: Coercibility.Explicit },
    context,
  );
  return domain.result(lengthOf(operand), domain.read(operand), operand.nullable);
}
