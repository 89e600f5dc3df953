import { SqlError } from '../../../common/errors';
import { BIGINT, decimalType, DOUBLE, FLOATING_SCALE, makeType, MAX_DECIMAL_SCALE } from '../../../values/column-type';
import { raise } from '../../../values/context';
import { Decimal } from '../../../values/decimal';
import { roundToEven } from '../../../values/parse-number';
import { asBits, compileArithmetic, doubleGuard, integerGuard, integerType } from '../arithmetic';
import type { Compiled } from '../compiled';
import {
  anyNullable,
  asCount,
  asDecimal,
  asDouble,
  asInteger,
  literalCount,
  numberFamilyOf,
  type Operand,
  scaleOf,
  strictly,
  wholeDigitsOf,
} from '../operands';
import { commonDecimal, commonDouble } from '../unify';
import { define, type FunctionDefinition, type FunctionTable, type Invocation, returning } from './definition';

/** CEILING and FLOOR of a decimal with more whole digits than this stay decimals. */
const INTEGER_DIGITS = 16;

/** Where the function is undefined, the result is NULL. */
function onDoubles(count: number | [number, number], compute: (...values: number[]) => number): FunctionDefinition {
  return define(count, ({ name, args, expr, context }) => {
    const guard = doubleGuard(expr);
    const evaluate = strictly(
      args.map((arg) => asDouble(arg, context)),
      (...values) => {
        const result = compute(...values);
        return Number.isNaN(result) && !name.startsWith('POW') ? null : guard(result);
      },
    );
    return returning(DOUBLE, evaluate);
  });
}

function logarithm(count: number | [number, number], compute: (...values: number[]) => number): FunctionDefinition {
  return define(count, ({ args, context }) => {
    const evaluate = strictly(
      args.map((arg) => asDouble(arg, context)),
      (...values) => {
        const result = values.every((value) => value > 0) ? compute(...values) : NaN;
        if (Number.isFinite(result)) return result;
        raise(context, new SqlError(3020, '2201E', 'Invalid argument for logarithm'));
        return null;
      },
    );
    return returning(DOUBLE, evaluate);
  });
}

function absolute({ args: [source], expr, context }: Invocation): Compiled {
  const family = numberFamilyOf(source);
  if (family === 'real')
    return returning(commonDouble([source]), strictly([asDouble(source, context)], Math.abs), source.nullable);
  if (family === 'decimal') {
    return returning(
      commonDecimal([source]),
      strictly([asDecimal(source, context)], (value) => value.abs()),
      source.nullable,
    );
  }
  const { unsigned } = source.type;
  const guard = integerGuard(unsigned, expr);
  const evaluate = strictly([asInteger(source, context)], (value) => guard(value < 0 ? -value : value));
  return returning(integerType(wholeDigitsOf(source), unsigned), evaluate, source.nullable);
}

function toWhole({ name, args: [source], context }: Invocation): Compiled {
  const rounding = name === 'FLOOR' ? 'floor' : 'ceiling';
  const family = numberFamilyOf(source);
  const digits = wholeDigitsOf(source) + 1;
  if (family === 'integer')
    return returning(integerType(digits, source.type.unsigned), asInteger(source, context), source.nullable);
  if (family === 'real') {
    const evaluate = strictly([asDouble(source, context)], name === 'FLOOR' ? Math.floor : Math.ceil);
    return returning(makeType('double', { length: 17, scale: 0 }), evaluate, source.nullable);
  }
  const fits = digits <= INTEGER_DIGITS;
  const evaluate = strictly([asDecimal(source, context)], (value) =>
    fits ? value.toInteger(rounding) : value.round(0, rounding),
  );
  return returning(fits ? integerType(digits) : decimalType(digits, 0), evaluate, source.nullable);
}

export function roundDouble(value: number, digits: number, truncates = false): number {
  const unit = Number(`1e${Math.min(Math.abs(digits), 400)}`);
  const whole = truncates ? Math.trunc : roundToEven;
  if (digits < 0) return Number.isFinite(whole(value / unit) * unit) ? whole(value / unit) * unit : 0;
  return Number.isFinite(value * unit) ? whole(value * unit) / unit : value;
}

function round({ name, args, expr, context }: Invocation): Compiled {
  const [source, places] = args;
  const rounding = name === 'TRUNCATE' ? 'truncate' : 'half-up';
  const digits: Operand<number> = places ? asCount(places, context) : () => 0;
  const known = places ? literalCount(places, context) : 0;
  const scale = known === undefined ? scaleOf(source) : Math.max(known, 0);
  const family = numberFamilyOf(source);
  const nullable = anyNullable(args);
  if (family === 'real') {
    const type = makeType('double', { length: 23, scale: Math.min(scale, FLOATING_SCALE) });
    return returning(
      type,
      strictly([asDouble(source, context), digits], (value, count) =>
        roundDouble(value, count, rounding === 'truncate'),
      ),
      nullable,
    );
  }
  if (family === 'decimal') {
    const type = decimalType(wholeDigitsOf(source) + 1 + Math.min(scale, MAX_DECIMAL_SCALE), scale);
    const evaluate = strictly([asDecimal(source, context), digits], (value, count) =>
      value.round(Math.min(count, type.scale), rounding),
    );
    return returning(type, evaluate, nullable);
  }
  const { unsigned } = source.type;
  const guard = integerGuard(unsigned, expr);
  const evaluate = strictly([asInteger(source, context), digits], (value, count) =>
    count >= 0 ? value : guard(Decimal.fromInteger(value).round(count, rounding).units),
  );
  return returning(integerType(wholeDigitsOf(source) + 1, unsigned), evaluate, nullable);
}

const RANDOM_MODULUS = 0x3fffffff;

/** The sequence that MySQL's RAND gives for a seed. */
function seededSequence(seed: bigint): () => number {
  const word = (value: bigint): number => Number(BigInt.asUintN(32, value)) % RANDOM_MODULUS;
  let first = word(seed * 0x10001n + 55555555n);
  let second = word(seed * 0x10000001n);
  return () => {
    first = (first * 3 + second) % RANDOM_MODULUS;
    second = (first + second + 33) % RANDOM_MODULUS;
    return first / RANDOM_MODULUS;
  };
}

/** A constant seed starts one sequence for the statement; any other starts one for each row. */
function random({ args: [seed], context }: Invocation): Compiled {
  if (!seed) return returning(DOUBLE, () => context.random(), false);
  const bits = asBits(seed, context);
  let next: () => number;
  let startedAt: number | undefined;
  const evaluate: Operand<number> = (row) => {
    if (!seed.constant || startedAt !== context.statementTime) next = seededSequence(bits(row) ?? 0n);
    startedAt = context.statementTime;
    return next();
  };
  return returning(DOUBLE, evaluate, false);
}

export const MATH_FUNCTIONS: FunctionTable = {
  ABS: define(1, absolute),
  'FLOOR CEIL CEILING': define(1, toWhole),
  ROUND: define([1, 2], round),
  TRUNCATE: define(2, round),
  MOD: define(2, ({ args, expr, context }) => compileArithmetic('%', args, expr, context)),
  SIGN: define(1, ({ args, context }) =>
    returning(
      BIGINT,
      strictly([asDouble(args[0], context)], (value) => Math.sign(value) || 0),
    ),
  ),
  BIT_COUNT: define(1, ({ args, context }) =>
    returning(
      BIGINT,
      strictly([asBits(args[0], context)], (bits) => bits.toString(2).replaceAll('0', '').length),
    ),
  ),
  PI: define(0, () => returning(makeType('double', { length: 8, scale: 6 }), () => Math.PI, false)),
  RAND: define([0, 1], random, 'never'),
  SQRT: onDoubles(1, Math.sqrt),
  EXP: onDoubles(1, Math.exp),
  'POW POWER': onDoubles(2, Math.pow),
  SIN: onDoubles(1, Math.sin),
  COS: onDoubles(1, Math.cos),
  TAN: onDoubles(1, Math.tan),
  COT: onDoubles(1, (angle) => 1 / Math.tan(angle)),
  ASIN: onDoubles(1, Math.asin),
  ACOS: onDoubles(1, Math.acos),
  'ATAN ATAN2': onDoubles([1, 2], (y, x?: number) => (x === undefined ? Math.atan(y) : Math.atan2(y, x))),
  DEGREES: onDoubles(1, (angle) => angle * (180 / Math.PI) + 0),
  RADIANS: onDoubles(1, (angle) => angle * (Math.PI / 180) + 0),
  LN: logarithm(1, Math.log),
  LOG: logarithm([1, 2], (base, value?: number) =>
    value === undefined ? Math.log(base) : Math.log(value) / Math.log(base),
  ),
  LOG2: logarithm(1, (value) => Math.log(value) / Math.LN2),
  LOG10: logarithm(1, Math.log10),
};
