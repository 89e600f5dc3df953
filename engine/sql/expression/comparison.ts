import { charsetOf } from '../../values/collation';
import {
  BIGINT,
  type ColumnType,
  decimalType,
  DOUBLE,
  familyOf,
  FLOATING_SCALE,
  isNumeric,
  isTemporal,
  isText,
  JSON_TYPE,
  makeType,
  MAX_DECIMAL_PRECISION,
  MAX_DECIMAL_SCALE,
  varchar,
} from '../../values/column-type';
import { type Comparator, type Key, presentComparator, presentKey } from '../../values/compare';
import { QUIET_CONTEXT, raise } from '../../values/context';
import { doubleReader } from '../../values/convert-number';
import { type Reader, stringReader } from '../../values/convert-string';
import { dateTimeParser, storableDates, timeParser } from '../../values/convert-temporal';
import { DateTime } from '../../values/datetime';
import { incorrectTemporal, truncatedValue } from '../../values/errors';
import { fullYear, isAcceptableDate } from '../../values/parse-temporal';
import type { Present } from '../../values/value';
import { commonDerivation, illegalMix } from './collations';
import type { Compiled, ExpressionContext } from './compiled';
import { NO_ROW, remembering, scaleOf } from './operands';
import { readerFor } from './unify';

/** How two expressions compare: each side's values are converted to `type`, in which they are ordered and hashed. */
export interface Comparison {
  type: ColumnType;
  left: Reader<Present>;
  right: Reader<Present>;
  compare: Comparator;
  key: (value: Present) => Key;
}

const EXACT = decimalType(MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE);
const MOMENT = makeType('datetime', { scale: 6 });
const DURATION = makeType('time', { scale: 6 });
const YEAR = makeType('year');

const hasDate = ({ type }: Compiled): boolean => familyOf(type) === 'datetime';
const isStringLike = ({ type }: Compiled): boolean => !isNumeric(type);

/** A literal that cannot be read as `type` is compared as what it is. */
function readsAs(source: Compiled, type: ColumnType): boolean {
  const value = source.literal ? source.evaluate(NO_ROW) : null;
  if (value === null) return true;
  if (type.kind === 'time') return timeParser(source.type, QUIET_CONTEXT)(value)?.truncated === false;
  const parsed = dateTimeParser(source.type, QUIET_CONTEXT)(value);
  return parsed !== null && isAcceptableDate(parsed.value, { zeroDate: true, zeroParts: true, anyDay: false });
}

/** A constant that is compared with a column of some types is read as a value of that column. */
function columnLedType([column, ...others]: readonly Compiled[]): ColumnType | undefined {
  if (column.constant || column.computed || !others.every((other) => other.constant && !other.hexadecimal))
    return undefined;
  const { kind } = column.type;
  if (isTemporal(column.type)) {
    const type = kind === 'time' ? DURATION : MOMENT;
    return others.every((other) => readsAs(other, type) && !(kind === 'time' && hasDate(other))) ? type : undefined;
  }
  if (kind === 'year') return others.some(({ type }) => isTemporal(type)) ? undefined : YEAR;
  const losesDigits = kind === 'decimal' || kind === 'bigint';
  return losesDigits && others.every(({ type }) => isText(type)) ? EXACT : undefined;
}

/** The type in which these operands are compared with each other. */
export function comparisonType(all: readonly Compiled[], context: ExpressionContext, operation: string): ColumnType {
  const operands = all.filter(({ type }) => type.kind !== 'null');
  if (operands.length === 0) return BIGINT;
  if (operands.some(({ type }) => type.kind === 'json')) return JSON_TYPE;
  const led = columnLedType(operands) ?? (operands.length === 2 ? columnLedType(operands.toReversed()) : undefined);
  if (led && operands.length > 1) return led;
  if (operands.some(hasDate) && operands.some(({ type }) => type.kind === 'year')) return MOMENT;
  if (operands.every(isStringLike)) {
    if (operands.some(hasDate) && (operands.length > 2 || operands.every((one) => readsAs(one, MOMENT)))) return MOMENT;
    if (operands.every(({ type }) => type.kind === 'time')) return DURATION;
    return varchar(0, commonDerivation(all, operation, context, 'comparison').collation);
  }
  const families = operands.map(({ type, hexadecimal }) => (hexadecimal ? 'integer' : familyOf(type)));
  if (families.every((family) => family === 'integer')) return BIGINT;
  return families.every((family) => family === 'integer' || family === 'decimal') ? EXACT : DOUBLE;
}

/** What is not a date compares as the zero date. */
function momentReader({ type }: Compiled, context: ExpressionContext): Reader<DateTime> {
  if (type.kind === 'year') return (year) => new DateTime(year as number, 0, 0);
  const parse = dateTimeParser(type, context);
  const text = stringReader(type);
  return (value) => {
    const parsed = parse(value);
    const rules = { ...storableDates(context), zeroParts: true };
    if (isNumeric(type)) rules.zeroDate = true;
    if (parsed && (isTemporal(type) || isAcceptableDate(parsed.value, rules))) {
      if (parsed.truncated) raise(context, truncatedValue('datetime', text(value)));
      return parsed.value;
    }
    raise(context, incorrectTemporal('datetime', text(value)));
    return DateTime.ZERO;
  };
}

/** A constant must survive conversion to the character set of what it is compared with. */
function checkedText(source: Compiled, type: ColumnType, complain: () => Error): Reader<string> {
  const charset = charsetOf(type);
  const read = stringReader(source.type, charset);
  const checked = (value: Present): string => {
    const text = read(value);
    if (charset.firstInvalid(text) >= 0) throw complain();
    return text;
  };
  const value = source.literal ? source.evaluate(NO_ROW) : null;
  if (value !== null) checked(value);
  return checked;
}

/** Converts one operand's values to the type that `comparisonType` gave. */
export function comparedAs(
  source: Compiled,
  type: ColumnType,
  operands: readonly Compiled[],
  context: ExpressionContext,
  operation: string,
): Reader<Present> {
  const from = source.type;
  let read: Reader<Present | null> = readerFor(source, type, context);
  if (type === MOMENT && !hasDate(source)) read = momentReader(source, context);
  else if (type === DURATION && from.kind !== 'time') {
    const time = read;
    read = (value) => time(value) ?? 0;
  } else if (type === YEAR && from.kind !== 'year') {
    const number = doubleReader(from, context);
    read = (value) => {
      const year = number(value);
      // As when it is stored, the text '0' is the year 2000, and the number 0 or '0000' the zero year.
      const isShort = year > 0 || (year === 0 && typeof value === 'string' && value.length !== 4);
      return Number.isInteger(year) && isShort && year < 100 ? fullYear(year) : year;
    };
  } else if (source.literal && familyOf(type) === 'string' && !hasDate(source) && operands.some(hasDate)) {
    const [complain, text] = [momentReader(source, context), read];
    read = (value) => complain(value) && text(value);
  } else if (source.constant && isText(from) && isText(type) && charsetOf(from) !== charsetOf(type)) {
    read = checkedText(source, type, () => illegalMix(operands, operation));
  }
  return remembering(source, read as Reader<Present>, context);
}

/** Doubles that both have a fixed number of decimals are equal if they would be shown alike. */
function comparatorFor(type: ColumnType, operands: readonly Compiled[]): Comparator {
  const scale = Math.max(...operands.map(scaleOf));
  if (type !== DOUBLE || scale >= FLOATING_SCALE) return presentComparator(type);
  const tolerance = 5 / 10 ** (scale + 1);
  return (a, b) => (Math.abs((a as number) - (b as number)) < tolerance ? 0 : (a as number) - (b as number));
}

export function comparisonOf(left: Compiled, right: Compiled, context: ExpressionContext, operation = '='): Comparison {
  const operands = [left, right];
  const type = comparisonType(operands, context, operation);
  return {
    type,
    left: comparedAs(left, type, operands, context, operation),
    right: comparedAs(right, type, operands, context, operation),
    compare: comparatorFor(type, operands),
    key: presentKey(type),
  };
}
