import { assigner } from '../../values/assign';
import { memberFinder } from '../../values/assign/strings';
import { MAX_TIMESTAMP } from '../../values/assign/temporal';
import { trimTrailing } from '../../values/collator';
import {
  type ColumnType,
  familyOf,
  hasMembers,
  integerRange,
  isIntegerKind,
  isNumeric,
  isText,
  makeType,
} from '../../values/column-type';
import { QUIET_CONTEXT, type ValueContext } from '../../values/context';
import { clampInteger } from '../../values/convert-number';
import type { Reader } from '../../values/convert-string';
import { DateTime } from '../../values/datetime';
import { localTimeAt } from '../../values/time-zone';
import type { Integer, Present, Value } from '../../values/value';
import { comparisonOf } from './comparison';
import type { Compiled, ExpressionContext } from './compiled';

/** The value of a column that lies nearest to an operand, with no other between them. */
export interface NearestKey {
  value: Present;
  /** -1 if `value` is less than the operand, 0 if it is equal, 1 if it is greater. */
  order: -1 | 0 | 1;
}

/** Gives null for an operand that nothing compares with. */
export type KeyConverter = (operand: Value) => NearestKey | null;

const ANY_DATE: ValueContext = { ...QUIET_CONTEXT, sqlMode: new Set(['ALLOW_INVALID_DATES']) };

function nearestNumber(domain: ColumnType, column: ColumnType): Reader<Present> {
  if (domain.kind === 'year' && column.kind === 'year')
    return (year) => (Number(year) < 1901 ? 0 : Math.min(Math.round(Number(year)), 2155));
  if (familyOf(domain) === 'integer' && isIntegerKind(column.kind)) {
    const { min, max } = integerRange(column.kind, column.unsigned);
    return (value) => clampInteger(value as Integer, min, max);
  }
  const isWhole = column.kind === 'bit' || column.kind === 'year';
  const assign = assigner(domain, isWhole ? makeType('bigint', { unsigned: true }) : column, '', ANY_DATE);
  if (!isWhole) return assign as Reader<Present>;
  if (column.kind === 'year') return (value) => nearestNumber(column, column)(assign(value)!);
  return (value) => assigner(column, column, '', ANY_DATE)(assign(value))!;
}

function nearestDate(column: ColumnType, context: ExpressionContext): Reader<DateTime> {
  const unit = 10 ** (6 - column.scale);
  return (value) => {
    const moment = value as DateTime;
    const cut = moment.atTime(column.kind === 'date' ? 0 : moment.timeOfDay - (moment.microsecond % unit));
    if (column.kind !== 'timestamp') return cut;
    const last = localTimeAt(MAX_TIMESTAMP, 1_000_000 - unit, context.timeZone);
    if (cut.compare(localTimeAt(1, 0, context.timeZone)) < 0) return DateTime.ZERO;
    if (cut.compare(last) > 0) return last;
    return cut.hasZeroPart ? new DateTime(cut.year, cut.month || 1, 1) : cut;
  };
}

/** Undefined where the comparison does not follow the order of the column's index. */
function nearestValue(domain: ColumnType, column: ColumnType, context: ExpressionContext): Reader<Present> | undefined {
  if (isNumeric(column)) return isNumeric(domain) ? nearestNumber(domain, column) : undefined;
  if (familyOf(domain) !== familyOf(column) || domain.collation !== column.collation) return undefined;
  if (column.kind === 'time') return assigner(domain, column, '', ANY_DATE) as Reader<Present>;
  if (familyOf(column) === 'datetime') return nearestDate(column, context);
  return column.kind === 'char' && isText(column) ? (text) => trimTrailing(text as string) : (value) => value;
}

/**
 * Turns an operand's values into search keys for an index on a column that it is compared with; undefined if the
 * index cannot serve. An ENUM's index is in the order of its members, so it serves only `equality`.
 */
export function keyConverter(
  column: ColumnType,
  operand: Compiled,
  context: ExpressionContext,
  equality = false,
): KeyConverter | undefined {
  const { type, left, right, compare } = comparisonOf(
    { type: column, nullable: true, evaluate: () => null },
    operand,
    context,
  );
  if (hasMembers(column)) {
    if (!equality || column.kind === 'set' || !isText(type) || type.collation !== column.collation) return undefined;
    const find = memberFinder(column);
    return (value) => {
      const name = value === null ? null : (right(value) as string);
      const place = name === null ? undefined : (find(name) ?? (trimTrailing(name) === '' ? -1 : undefined));
      return place === undefined ? null : { value: place + 1, order: 0 };
    };
  }
  const nearest = nearestValue(type, column, context);
  if (!nearest) return undefined;
  return (operandValue) => {
    if (operandValue === null) return null;
    const wanted = right(operandValue);
    const value = nearest(wanted);
    return { value, order: value === wanted ? 0 : (Math.sign(compare(left(value), wanted)) as -1 | 0 | 1) };
  };
}
