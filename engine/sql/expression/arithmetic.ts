import {
  type ColumnType,
  decimalType,
  makeType,
  MAX_BIGINT,
  MAX_DECIMAL_SCALE,
  MAX_UNSIGNED_BIGINT,
  MIN_BIGINT,
  UNSIGNED_BIGINT,
} from '../../values/column-type';
import { raise } from '../../values/context';
import { WORKING_DIGITS } from '../../values/convert-number';
import type { Decimal } from '../../values/decimal';
import { type Integer, toInteger } from '../../values/value';
import type { ArithmeticOperator, Expr } from '../syntax/ast';
import { expressionText } from '../syntax/expression-text';
import type { Compiled, Evaluator, ExpressionContext } from './compiled';
import { divisionByZero, valueOutOfRange } from './errors';
import {
  anyNullable,
  asDecimal,
  asDouble,
  asInteger,
  mapOperand,
  NO_ROW,
  numberFamilyOf,
  numeric,
  type Operand,
  scaleOf,
  strictly,
  wholeDigitsOf,
} from './operands';
import { commonDecimal, commonDouble } from './unify';

/** Decimals are computed in groups of this many digits, which shows in the hidden digits of a quotient. */
const GROUP = 9;
const inGroups = (digits: number): number => Math.ceil(digits / GROUP) * GROUP;

export function divideDecimals(dividend: Decimal, divisor: Decimal, extraDigits: number): Decimal {
  const given = inGroups(dividend.scale) + inGroups(divisor.scale);
  const scale = inGroups(Math.max(given, dividend.scale + divisor.scale + extraDigits));
  return dividend.divide(divisor, Math.min(scale, WORKING_DIGITS - GROUP));
}

/** Each of these passes a result on, or fails with error 1690 in the name of the expression. */
export function integerGuard(unsigned: boolean, expr: Expr): (value: Integer) => Integer {
  const [min, max] = unsigned ? [0n, MAX_UNSIGNED_BIGINT] : [MIN_BIGINT, MAX_BIGINT];
  return (value) => {
    if (typeof value === 'number' && !(unsigned && value < 0)) return value || 0;
    if (value < min || value > max)
      throw valueOutOfRange(unsigned ? 'BIGINT UNSIGNED' : 'BIGINT', expressionText(expr));
    return toInteger(value as bigint);
  };
}

export function doubleGuard(expr: Expr): (value: number) => number {
  return (value) => {
    if (!Number.isFinite(value)) throw valueOutOfRange('DOUBLE', expressionText(expr));
    return value;
  };
}

function decimalGuard(expr: Expr): (value: Decimal) => Decimal {
  return (value) => {
    if (!value.fitsWholeDigits(WORKING_DIGITS)) throw valueOutOfRange('DECIMAL', expressionText(expr));
    return value.scale > WORKING_DIGITS ? value.round(WORKING_DIGITS - GROUP, 'truncate') : value;
  };
}

function reportDivisionByZero(context: ExpressionContext): null {
  if (context.sqlMode.has('ERROR_FOR_DIVISION_BY_ZERO')) raise(context, divisionByZero());
  return null;
}

export const integerType = (digits: number, unsigned = false): ColumnType =>
  makeType('bigint', { length: Math.min(digits + (unsigned ? 0 : 1), 20), unsigned });

type Operator = '+' | '-' | '*' | '/' | '%';

const ON_DOUBLES: Record<Operator, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

/** Kept apart from the same operations on doubles, which stay fast only while they never see a bigint. */
const ON_BIGINTS: Record<Operator, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

interface Operation {
  left: Compiled;
  right: Compiled;
  expr: Expr;
  context: ExpressionContext;
}

type Typed = Pick<Compiled, 'type' | 'evaluate'>;

const divides = (operator: string): boolean => operator === '/' || operator === '%' || operator === 'DIV';

function integerOperation(operator: Operator, { left, right, expr, context }: Operation): Typed {
  const signless = operator === '%' ? left.type.unsigned : left.type.unsigned || right.type.unsigned;
  const unsigned = signless && !(operator === '-' && context.sqlMode.has('NO_UNSIGNED_SUBTRACTION'));
  const guard = integerGuard(unsigned, expr);
  const small = ON_DOUBLES[operator];
  const large = ON_BIGINTS[operator];
  const digits = [wholeDigitsOf(left), wholeDigitsOf(right)];
  const evaluate = strictly([asInteger(left, context), asInteger(right, context)], (a, b) => {
    if (b === 0 && divides(operator)) return reportDivisionByZero(context);
    if (typeof a === 'number' && typeof b === 'number') {
      const result = operator === '/' ? (a - (a % b)) / b : small(a, b);
      if (Number.isSafeInteger(result)) return guard(result);
    }
    return guard(large(BigInt(a), BigInt(b)));
  });
  return { type: integerType(operator === '*' ? digits[0] + digits[1] : Math.max(...digits) + 1, unsigned), evaluate };
}

function decimalOperation(operator: Operator, { left, right, expr, context }: Operation): Typed {
  const guard = decimalGuard(expr);
  const typed = (whole: number, scale: number, compute: (a: Decimal, b: Decimal) => Decimal): Typed => ({
    type: decimalType(whole + Math.min(scale, MAX_DECIMAL_SCALE), scale),
    evaluate: strictly([asDecimal(left, context), asDecimal(right, context)], (a, b) =>
      divides(operator) && b.sign === 0 ? reportDivisionByZero(context) : guard(compute(a, b)),
    ),
  });
  const { length, scale } = commonDecimal([left, right]);
  const extra = context.variables.divPrecisionIncrement;
  switch (operator) {
    case '+':
      return typed(length - scale + 1, scale, (a, b) => a.add(b));
    case '-':
      return typed(length - scale + 1, scale, (a, b) => a.subtract(b));
    case '*':
      return typed(wholeDigitsOf(left) + wholeDigitsOf(right), scaleOf(left) + scaleOf(right), (a, b) => a.multiply(b));
    case '/':
      return typed(wholeDigitsOf(left) + scaleOf(right), scaleOf(left) + extra, (a, b) => divideDecimals(a, b, extra));
    case '%':
      return typed(length - scale, scale, (a, b) => a.remainder(b));
  }
}

function doubleOperation(operator: Operator, { left, right, expr, context }: Operation): Typed {
  const guard = doubleGuard(expr);
  const compute = ON_DOUBLES[operator];
  return {
    type: commonDouble([left, right], operator === '/' ? context.variables.divPrecisionIncrement : 0),
    evaluate: strictly([asDouble(left, context), asDouble(right, context)], (a, b) =>
      b === 0 && divides(operator) ? reportDivisionByZero(context) : guard(compute(a, b)),
    ),
  };
}

function integerDivision(operation: Operation): Typed {
  const { left, right, expr, context } = operation;
  if (numberFamilyOf(left) === 'integer' && numberFamilyOf(right) === 'integer')
    return integerOperation('/', operation);
  const unsigned = left.type.unsigned || right.type.unsigned;
  const guard = integerGuard(unsigned, expr);
  return {
    type: integerType(20, unsigned),
    evaluate: strictly([asDecimal(left, context), asDecimal(right, context)], (a, b) =>
      b.sign === 0 ? reportDivisionByZero(context) : guard(a.divide(b, 0).units),
    ),
  };
}

/** The 64 bits of an integer, negative ones in two's complement. */
export function asBits(source: Compiled, context: ExpressionContext): Operand<bigint> {
  return mapOperand(asInteger(source, context), (value) => BigInt.asUintN(64, BigInt(value)));
}

const ON_BITS = {
  '|': (a: bigint, b: bigint): bigint => a | b,
  '&': (a: bigint, b: bigint): bigint => a & b,
  '^': (a: bigint, b: bigint): bigint => a ^ b,
  '<<': (a: bigint, b: bigint): bigint => (b < 64n ? BigInt.asUintN(64, a << b) : 0n),
  '>>': (a: bigint, b: bigint): bigint => (b < 64n ? a >> b : 0n),
};

function typedOperation(operator: ArithmeticOperator, operation: Operation): Typed {
  const { left, right, context } = operation;
  if (operator === 'DIV') return integerDivision(operation);
  if (operator in ON_BITS) {
    const compute = ON_BITS[operator as keyof typeof ON_BITS];
    const evaluate = strictly([asBits(left, context), asBits(right, context)], (a, b) => toInteger(compute(a, b)));
    return { type: UNSIGNED_BIGINT, evaluate };
  }
  const families = [numberFamilyOf(left), numberFamilyOf(right)];
  if (families.includes('real')) return doubleOperation(operator as Operator, operation);
  return (families.includes('decimal') || operator === '/' ? decimalOperation : integerOperation)(
    operator as Operator,
    operation,
  );
}

export function compileArithmetic(
  operator: ArithmeticOperator,
  [left, right]: readonly Compiled[],
  expr: Expr,
  context: ExpressionContext,
): Compiled {
  const typed = typedOperation(operator, { left: numeric(left), right: numeric(right), expr, context });
  return { ...typed, nullable: divides(operator) || anyNullable([left, right]) };
}

export function compileComplement(operand: Compiled, context: ExpressionContext): Compiled {
  const evaluate = mapOperand(asBits(operand, context), (bits) => toInteger(MAX_UNSIGNED_BIGINT ^ bits));
  return { type: UNSIGNED_BIGINT, nullable: operand.nullable, evaluate };
}

/** MySQL negates an integer literal as a decimal wherever its top bit is set. */
function negatesAsInteger(operand: Compiled, context: ExpressionContext): boolean {
  if (numberFamilyOf(operand) !== 'integer') return false;
  const value = operand.literal ? (asInteger(operand, context)(NO_ROW) ?? 0) : 0;
  return value >= 0 && value <= -MIN_BIGINT;
}

export function compileNegation(operand: Compiled, expr: Expr, context: ExpressionContext): Compiled {
  const result = (type: ColumnType, evaluate: Evaluator): Compiled => ({ type, nullable: operand.nullable, evaluate });
  if (negatesAsInteger(operand, context)) {
    const guard = integerGuard(false, expr);
    return result(
      integerType(wholeDigitsOf(operand)),
      mapOperand(asInteger(operand, context), (value) => guard(-value)),
    );
  }
  if (numberFamilyOf(operand) === 'real')
    return result(
      commonDouble([operand]),
      mapOperand(asDouble(operand, context), (value) => -value),
    );
  return result(
    commonDecimal([operand]),
    mapOperand(asDecimal(operand, context), (value) => value.negate()),
  );
}
