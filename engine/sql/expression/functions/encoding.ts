import { charsetOf } from '../../../values/collation';
import {
  BIGINT,
  BINARY_COLLATION,
  familyOf,
  isNumeric,
  MAX_BIGINT,
  MAX_DECIMAL_SCALE,
  MAX_UNSIGNED_BIGINT,
  MIN_BIGINT,
} from '../../../values/column-type';
import { raise } from '../../../values/context';
import { clampInteger, integerOfBytes } from '../../../values/convert-number';
import type { Decimal } from '../../../values/decimal';
import { base64Lines } from '../../../values/json/print';
import { fixedText } from '../../../values/real-text';
import { asBits } from '../arithmetic';
import { convertUsing } from '../cast';
import { stringType } from '../collations';
import { Coercibility, type Compiled, type ExpressionContext } from '../compiled';
import { unknownLocale, wrongValueFor } from '../errors';
import {
  asBytes,
  asCount,
  asDecimal,
  asDouble,
  asInteger,
  asText,
  numberFamilyOf,
  numeric,
  type Operand,
  strictly,
} from '../operands';
import { lengthOf, StringDomain } from '../string-domain';
import { define, type FunctionTable, INTEGER, type Invocation, returning } from './definition';
import { DEFAULT_NUMBER_STYLE, type NumberStyle, numberStyleOf } from './number-locales';
import { roundDouble } from './math';

/** Text that a function makes up, in the connection's collation. */
export function madeText(length: number, text: Operand<string>, context: ExpressionContext): Compiled {
  const domain = StringDomain.ofConnection(context);
  return domain.result(
    length,
    strictly([text], (made) => (domain.allows(made.length, 'a function') ? made : null)),
  );
}

export function madeBytes(length: number, bytes: Operand<Buffer>): Compiled {
  return {
    type: stringType(length, BINARY_COLLATION),
    nullable: true,
    coercibility: Coercibility.Literal,
    evaluate: bytes,
  };
}

export const byteLengthOf = (source: Compiled): number => lengthOf(source) * charsetOf(source.type).maxBytes;

function hex({ args: [source], context }: Invocation): Compiled {
  if (!isNumeric(source.type)) {
    return madeText(
      2 * byteLengthOf(source),
      strictly([asBytes(source)], (bytes) => bytes.toString('hex').toUpperCase()),
      context,
    );
  }
  const nearest = (value: number): bigint =>
    value <= -(2 ** 63) || value >= 2 ** 64 ? -1n : BigInt(Math.trunc(value + (value > 0 ? 0.5 : -0.5)));
  const bits =
    familyOf(source.type) === 'integer' ? asBits(source, context) : strictly([asDouble(source, context)], nearest);
  return madeText(
    16,
    strictly([bits], (value) => BigInt.asUintN(64, value).toString(16).toUpperCase()),
    context,
  );
}

function unhex({ args: [source], context }: Invocation): Compiled {
  const bytes = strictly([asText(source)], (text) => {
    if (/^[\da-f]*$/i.test(text)) return Buffer.from(text.length % 2 ? `0${text}` : text, 'hex');
    raise(context, wrongValueFor('string', text, 'unhex'));
    return null;
  });
  return madeBytes(Math.ceil(byteLengthOf(source) / 2), bytes);
}

/** A negative base means a signed number. */
function parseInBase(text: string, base: number): bigint {
  const [, sign, digits] = /^\s*([+-]?)([\da-z]*)/i.exec(text)!;
  const radix = Math.abs(base);
  let size = 0n;
  for (const digit of digits) {
    if (parseInt(digit, 36) >= radix || size > MAX_UNSIGNED_BIGINT) break;
    size = size * BigInt(radix) + BigInt(parseInt(digit, 36));
  }
  const value = sign === '-' ? -size : size;
  if (base < 0) return BigInt(clampInteger(value, MIN_BIGINT, MAX_BIGINT));
  return size > MAX_UNSIGNED_BIGINT ? MAX_UNSIGNED_BIGINT : value;
}

function convertBase(
  source: Compiled,
  from: Operand<number>,
  to: Operand<number>,
  context: ExpressionContext,
): Compiled {
  const isBase = (base: number): boolean => Math.abs(base) >= 2 && Math.abs(base) <= 36;
  const asNumber = source.type.kind === 'bit' || source.hexadecimal;
  const text = asNumber ? strictly([asInteger(numeric(source), context)], String) : asText(source);
  const evaluate = strictly([text, from, to], (digits, fromBase, toBase) => {
    if (digits === '' || !isBase(fromBase) || !isBase(toBase)) return null;
    const value = parseInBase(digits, asNumber ? 10 : fromBase);
    return (toBase < 0 ? BigInt.asIntN : BigInt.asUintN)(64, value).toString(Math.abs(toBase)).toUpperCase();
  });
  return madeText(64, evaluate, context);
}

function character({ args, expr, context }: Invocation): Compiled {
  const codes = args.map((arg) => asBits(arg, context));
  const bytesOf = (code: bigint | null): Buffer => {
    const digits = code === null ? '' : BigInt.asUintN(32, code).toString(16);
    return Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex');
  };
  const bytes = madeBytes(4 * args.length, (row) => Buffer.concat(codes.map((code) => bytesOf(code(row)))));
  if (!expr.keyword) return bytes;
  return {
    ...convertUsing(bytes, expr.keyword, context),
    coercibility: Coercibility.Literal,
  };
}

function firstCharacterCode({ name, args: [source] }: Invocation): Compiled {
  const { widthAt } = charsetOf(source.type);
  const evaluate = strictly([asBytes(source)], (bytes) =>
    integerOfBytes(bytes.subarray(0, name === 'ORD' ? widthAt(bytes, 0) : 1)),
  );
  return returning(name === 'ORD' ? BIGINT : INTEGER, evaluate, source.nullable);
}

const QUOTED: Record<string, string> = { '\0': '\\0', '\x1a': '\\Z', "'": "\\'", '\\': '\\\\' };
// eslint-disable-next-line no-control-regex
const NEEDS_QUOTING = /[\0\x1a'\\]/g;

function quote({ name, args: [source], context }: Invocation): Compiled {
  const domain = StringDomain.of([source], name, context);
  const text = domain.read(source);
  return domain.result(2 * lengthOf(source) + 4, (row) => {
    const value = text(row);
    return value === null ? 'NULL' : `'${value.replace(NEEDS_QUOTING, (one) => QUOTED[one])}'`;
  });
}

function format({ args: [source, places, locale], context }: Invocation): Compiled {
  const number: Operand<number | Decimal> =
    numberFamilyOf(source) === 'real' ? asDouble(source, context) : asDecimal(source, context);
  const name = locale && asText(locale);
  const style: Operand<NumberStyle> = (row) => {
    if (!name) return DEFAULT_NUMBER_STYLE;
    const given = name(row) ?? 'NULL';
    const known = numberStyleOf(given);
    if (!known) context.warn(unknownLocale(given));
    return known ?? DEFAULT_NUMBER_STYLE;
  };
  const evaluate = strictly([number, asCount(places, context), style], (value, count, { groups, groupMark, point }) => {
    const scale = Math.max(0, Math.min(count, MAX_DECIMAL_SCALE));
    const text =
      typeof value === 'number' ? fixedText(roundDouble(value, scale), scale) : value.round(scale).toString();
    const [whole, fraction] = text.split('.');
    return whole.replace(groups, groupMark) + (fraction ? point + fraction : '');
  });
  return madeText(2 * lengthOf(source) + MAX_DECIMAL_SCALE, evaluate, context);
}

function fromBase64(text: string): Buffer | null {
  const compact = text.replace(/\s/g, '');
  return compact.length % 4 === 0 && /^[\dA-Za-z+/]*={0,2}$/.test(compact) ? Buffer.from(compact, 'base64') : null;
}

export const ENCODING_FUNCTIONS: FunctionTable = {
  HEX: define(1, hex),
  UNHEX: define(1, unhex),
  CONV: define(3, ({ args, context }) =>
    convertBase(args[0], asCount(args[1], context), asCount(args[2], context), context),
  ),
  'BIN OCT': define(1, ({ name, args, context }) =>
    convertBase(
      args[0],
      () => 10,
      () => (name === 'BIN' ? 2 : 8),
      context,
    ),
  ),
  CHAR: define([1, Infinity], character),
  'ASCII ORD': define(1, firstCharacterCode),
  CONVERT: define(1, ({ args, expr, context }) => convertUsing(args[0], expr.keyword!, context)),
  QUOTE: define(1, quote),
  FORMAT: define([2, 3], format),
  TO_BASE64: define(1, ({ args, context }) =>
    madeText(2 * byteLengthOf(args[0]) + 4, strictly([asBytes(args[0])], base64Lines), context),
  ),
  FROM_BASE64: define(1, ({ args }) => madeBytes(lengthOf(args[0]), strictly([asText(args[0])], fromBase64))),
};
