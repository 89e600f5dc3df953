import { BIGINT, DATE } from '../../../values/column-type';
import type { DateDemand } from '../../../values/convert-temporal';
import {
  DateTime,
  dayNumberOf,
  daysInMonth,
  MAX_DAY_NUMBER,
  splitTime,
  type TimeParts,
} from '../../../values/datetime';
import { fullYear } from '../../../values/parse-temporal';
import { toInteger, type Value } from '../../../values/value';
import { toDate } from '../cast';
import type { Compiled } from '../compiled';
import { asCount, asDateTime, asTime, type Operand, strictly } from '../operands';
import { define, type FunctionDefinition, type FunctionTable, INTEGER, type Invocation, returning } from './definition';
import { madeText } from './encoding';
import { asMomentOrTime } from './temporal-operands';
import { weekdayOf, weekOf, weekRules } from './weeks';

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

export const dayOfYear = (date: DateTime): number => date.dayNumber - dayNumberOf(date.year, 1, 1) + 1;
const quarterOf = (date: DateTime): number => Math.ceil(date.month / 3);

function ofDate(demand: DateDemand, compute: (date: DateTime) => Value, type = INTEGER): FunctionDefinition {
  return define(1, ({ args, context }) => returning(type, strictly([asDateTime(args[0], context, demand)], compute)));
}

function ofTime(part: keyof TimeParts): FunctionDefinition {
  return define(1, ({ args, context }) =>
    returning(
      INTEGER,
      strictly([asTime(args[0], context)], (time) => splitTime(time)[part]),
    ),
  );
}

function nameOf(demand: DateDemand, compute: (date: DateTime) => string | null): FunctionDefinition {
  return define(1, ({ args, context }) =>
    madeText(9, strictly([asDateTime(args[0], context, demand)], compute), context),
  );
}

function week({ name, args: [source, mode], context }: Invocation): Compiled {
  const given: Operand<number> = mode
    ? asCount(mode, context)
    : () => (name === 'WEEK' ? context.variables.defaultWeekFormat : 0);
  const evaluate = strictly([asDateTime(source, context, 'complete'), (row) => given(row) ?? 0], (date, bits) => {
    if (name === 'WEEK') return weekOf(date, weekRules(bits)).week;
    const found = weekOf(date, { ...weekRules(bits), spansYears: true });
    return found.year * 100 + found.week;
  });
  return returning(INTEGER, evaluate);
}

const CLOCK_UNITS = ['DAY', 'HOUR', 'MINUTE', 'SECOND', 'MICROSECOND'];

const DATE_PARTS: Record<string, (date: DateTime) => number> = {
  YEAR: (date) => date.year,
  YEAR_MONTH: (date) => date.year * 100 + date.month,
  QUARTER: quarterOf,
  MONTH: (date) => date.month,
  DAY: (date) => date.day,
};

/** A unit such as DAY_SECOND gives its parts side by side, as the digits of one number. */
function extract(invocation: Invocation): Compiled {
  const {
    args: [source],
    expr,
    context,
  } = invocation;
  const unit = expr.keyword!;
  if (unit === 'WEEK') return week({ ...invocation, name: unit });
  if (unit in DATE_PARTS) return returning(INTEGER, strictly([asDateTime(source, context)], DATE_PARTS[unit]));
  const [first, last = first] = unit.split('_').map((name) => CLOCK_UNITS.indexOf(name));
  const evaluate = strictly([asMomentOrTime(source, context)], (value) => {
    const isTime = typeof value === 'number';
    const { hour, minute, second, microsecond } = isTime ? splitTime(value) : value;
    const parts = [isTime ? 0 : value.day, hour, minute, second, microsecond];
    let digits = 0n;
    for (let at = first; at <= last; at++) digits = digits * (at === 4 ? 1_000_000n : 100n) + BigInt(parts[at]);
    return toInteger(isTime && value < 0 ? -digits : digits);
  });
  return returning(BIGINT, evaluate);
}

function makeDate(year: number, day: number): DateTime | null {
  const dayNumber = dayNumberOf(year < 100 ? fullYear(year) : year, 1, 1) + day - 1;
  return year < 0 || year > 9999 || day <= 0 || dayNumber > MAX_DAY_NUMBER ? null : DateTime.fromDayNumber(dayNumber);
}

function monthsOfPeriod(period: number): number {
  const year = Math.floor(period / 100);
  return period === 0 ? 0 : (year < 100 ? fullYear(year) : year) * 12 + (period % 100) - 1;
}

function periodOfMonths(months: number): number {
  const year = Math.floor(months / 12);
  return months === 0 ? 0 : (year < 100 ? fullYear(year) : year) * 100 + (months % 12) + 1;
}

function ofCounts(count: number, compute: (...counts: number[]) => Value, type = INTEGER): FunctionDefinition {
  return define(count, ({ args, context }) =>
    returning(
      type,
      strictly(
        args.map((arg) => asCount(arg, context)),
        compute,
      ),
    ),
  );
}

export const CALENDAR_FUNCTIONS: FunctionTable = {
  DATE: define(1, ({ args, context }) => toDate(args[0], context)),
  YEAR: ofDate('any', DATE_PARTS.YEAR),
  QUARTER: ofDate('any', quarterOf),
  MONTH: ofDate('any', DATE_PARTS.MONTH),
  'DAY DAYOFMONTH': ofDate('any', DATE_PARTS.DAY),
  DAYOFYEAR: ofDate('complete', dayOfYear),
  WEEKDAY: ofDate('complete', (date) => weekdayOf(date.dayNumber)),
  DAYOFWEEK: ofDate('complete', (date) => weekdayOf(date.dayNumber + 1) + 1),
  'WEEK YEARWEEK': define([1, 2], week),
  WEEKOFYEAR: ofDate('complete', (date) => weekOf(date, weekRules(3)).week),
  MONTHNAME: nameOf('any', (date) => MONTH_NAMES[date.month - 1] ?? null),
  DAYNAME: nameOf('complete', (date) => DAY_NAMES[weekdayOf(date.dayNumber)]),
  LAST_DAY: ofDate(
    'any',
    ({ year, month }) => (month === 0 ? null : new DateTime(year, month, daysInMonth(year, month))),
    DATE,
  ),
  TO_DAYS: ofDate('complete', (date) => date.dayNumber),
  TO_SECONDS: ofDate('complete', (date) => date.dayNumber * 86_400 + Math.floor(date.timeOfDay / 1e6), BIGINT),
  FROM_DAYS: ofCounts(1, (days) => DateTime.fromDayNumber(days > MAX_DAY_NUMBER ? 0 : days), DATE),
  MAKEDATE: ofCounts(2, makeDate, DATE),
  PERIOD_ADD: ofCounts(2, (period, months) => (period === 0 ? 0 : periodOfMonths(monthsOfPeriod(period) + months))),
  PERIOD_DIFF: ofCounts(2, (a, b) => monthsOfPeriod(a) - monthsOfPeriod(b)),
  HOUR: ofTime('hour'),
  MINUTE: ofTime('minute'),
  SECOND: ofTime('second'),
  MICROSECOND: ofTime('microsecond'),
  EXTRACT: define(1, extract),
};
