import { BIGINT, familyOf, isTemporal, makeType } from '../../../values/column-type';
import { raise } from '../../../values/context';
import { parsedDateTimeReader } from '../../../values/convert-temporal';
import { DateTime, DAY, daysInMonth, HOUR, MAX_TIME, MINUTE, SECOND, timeText } from '../../../values/datetime';
import { toInteger } from '../../../values/value';
import { toDateTime } from '../cast';
import type { Compiled, ExpressionContext } from '../compiled';
import { dateOverflow } from '../errors';
import { asCount, asDateTime, asDecimal, asText, asTime, type Operand, scaleOf, strictly, through } from '../operands';
import { define, type FunctionTable, INTEGER, type Invocation, returning } from './definition';
import { madeText } from './encoding';
import { asMomentOrTime, clampTime, fractionDigitsOf } from './temporal-operands';

/** Days are kept apart from microseconds, whose sum over millennia a double could not hold. */
interface Interval {
  months: number;
  days: number;
  microseconds: number;
}

const MONTHS_IN: Record<string, number> = { YEAR: 12, QUARTER: 3, MONTH: 1 };
const MICROSECONDS_IN: Record<string, number> = { WEEK: 7 * DAY, DAY, HOUR, MINUTE, SECOND, MICROSECOND: 1 };
const PARTS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND', 'MICROSECOND'];
const LONGEST_DATE_TEXT = 29;

function intervalOf(counts: number[], units: string[], sign: number): Interval {
  const interval = { months: 0, days: 0, microseconds: 0 };
  units.forEach((unit, at) => {
    const count = sign * counts[at];
    if (unit in MONTHS_IN) interval.months += count * MONTHS_IN[unit];
    else if (MICROSECONDS_IN[unit] >= DAY) interval.days += count * (MICROSECONDS_IN[unit] / DAY);
    else {
      const perDay = DAY / MICROSECONDS_IN[unit];
      interval.days += Math.trunc(count / perDay);
      interval.microseconds += (count % perDay) * MICROSECONDS_IN[unit];
    }
  });
  return interval;
}

/** Text such as `1 02:03` for DAY_MINUTE. With too few numbers, it is the first that are missing. */
function parseInterval(text: string, units: string[], sign: number): Interval | null {
  const fields = text.match(/\d+/g) ?? [];
  if (fields.length > units.length) return null;
  const counts = [...Array<number>(units.length - fields.length).fill(0), ...fields.map(Number)];
  if (units.at(-1) === 'MICROSECOND' && fields.length > 0)
    counts[counts.length - 1] = Number(fields.at(-1)!.padEnd(6, '0'));
  return intervalOf(counts, units, /^\s*-/.test(text) ? -sign : sign);
}

function asInterval(source: Compiled, unit: string, sign: number, context: ExpressionContext): Operand<Interval> {
  const [first, last] = unit.split('_');
  if (last) {
    const units = PARTS.slice(PARTS.indexOf(first), PARTS.indexOf(last) + 1);
    return strictly([asText(source)], (text) => parseInterval(text, units, sign));
  }
  if (unit === 'SECOND' && scaleOf(source) > 0) {
    return strictly([asDecimal(source, context)], (seconds) => {
      const { units } = seconds.round(6, 'truncate');
      return intervalOf([Number(units / 1_000_000n), Number(units % 1_000_000n)], ['SECOND', 'MICROSECOND'], sign);
    });
  }
  return strictly([asCount(source, context)], (count) => intervalOf([count], [unit], sign));
}

function plusMonths(date: DateTime, months: number): DateTime | null {
  const total = date.year * 12 + date.month - 1 + months;
  if (total < 0 || total >= 120_000) return null;
  const year = Math.floor(total / 12);
  const month = (total % 12) + 1;
  return new DateTime(year, month, Math.min(date.day, daysInMonth(year, month))).atTime(date.timeOfDay);
}

function overflowed(kind: 'datetime' | 'time', context: ExpressionContext): null {
  raise(context, dateOverflow(kind));
  return null;
}

function addInterval(
  source: Compiled,
  amount: Compiled,
  unit: string,
  sign: number,
  context: ExpressionContext,
): Compiled {
  const { type } = source;
  const interval = asInterval(amount, unit, sign, context);
  const keepsDate = !/HOUR|MINUTE|SECOND/.test(unit);
  const addedScale = unit.endsWith('MICROSECOND') ? 6 : unit === 'SECOND' ? Math.min(scaleOf(amount), 6) : 0;
  const scale = Math.max(type.scale, addedScale);
  const add = (date: DateTime, { months, days, microseconds }: Interval): DateTime | null =>
    (months === 0 ? date.plus(days, microseconds) : plusMonths(date, months)) ?? overflowed('datetime', context);

  if (type.kind === 'time') {
    const evaluate = strictly([asTime(source, context), interval], (time, { months, days, microseconds }) => {
      const sum = time + days * DAY + microseconds;
      return months !== 0 || Math.abs(sum) > MAX_TIME ? overflowed('time', context) : sum;
    });
    return returning(makeType('time', { scale }), evaluate);
  }
  if (isTemporal(type)) {
    const result = type.kind === 'date' && keepsDate ? type : makeType('datetime', { scale });
    return returning(result, strictly([asDateTime(source, context, 'complete'), interval], add));
  }
  const parsed = through(source, parsedDateTimeReader(type, context, 'complete'));
  const text = strictly([parsed, interval], ({ value, dateOnly }, span) => {
    const sum = add(value, span);
    return sum && (dateOnly && keepsDate ? sum.dateText() : sum.toString());
  });
  return madeText(LONGEST_DATE_TEXT, text, context);
}

function addTime({ name, args: [source, amount], context }: Invocation): Compiled {
  const sign = name === 'SUBTIME' ? -1 : 1;
  const isMoment = name === 'TIMESTAMP' || source.type.kind === 'datetime' || source.type.kind === 'timestamp';
  const scale = Math.max(fractionDigitsOf(source, isMoment ? 'datetime' : 'time'), fractionDigitsOf(amount, 'time'));
  const start = isMoment ? asDateTime(source, context) : asMomentOrTime(source, context);
  const sum = strictly([start, asMomentOrTime(amount, context)], (value: DateTime | number, time) => {
    if (typeof time !== 'number') return null;
    if (typeof value === 'number') return clampTime(value + sign * time, context);
    const moment = value.plus(0, sign * time);
    return moment?.hasZeroPart ? null : moment;
  });
  if (isMoment || source.type.kind === 'time')
    return returning(makeType(isMoment ? 'datetime' : 'time', { scale }), sum);
  const text = strictly([sum], (value) =>
    typeof value === 'number' ? timeText(value, value % SECOND ? 6 : 0) : value.toString(),
  );
  return madeText(LONGEST_DATE_TEXT, text, context);
}

function microsecondsBetween(from: DateTime, to: DateTime): bigint {
  return BigInt(to.dayNumber - from.dayNumber) * BigInt(DAY) + BigInt(to.timeOfDay - from.timeOfDay);
}

/** Both must be times, both dates, or both dates with a time of day. */
function timeDifference({ args, context }: Invocation): Compiled {
  const byDates =
    args.some(({ type }) => familyOf(type) === 'datetime') && args.every(({ type }) => type.kind !== 'time');
  const [a, b] = args.map((arg) => through(arg, parsedDateTimeReader(arg.type, context, 'any')));
  const difference = byDates
    ? strictly([a, b], (to, from) =>
        to.dateOnly === from.dateOnly ? Number(microsecondsBetween(from.value, to.value)) : null,
      )
    : strictly([asMomentOrTime(args[0], context), asMomentOrTime(args[1], context)], (to, from) => {
        if (typeof to === 'number') return typeof from === 'number' ? to - from : null;
        return typeof from === 'number' ? null : Number(microsecondsBetween(from, to));
      });
  const scale = Math.max(...args.map((arg) => fractionDigitsOf(arg, 'time')));
  return returning(
    makeType('time', { scale }),
    strictly([difference], (time) => clampTime(time, context)),
  );
}

function wholeMonthsBetween(from: DateTime, to: DateTime): number {
  if (from.compare(to) > 0) return -wholeMonthsBetween(to, from);
  const unfinished = (to.day - from.day || to.timeOfDay - from.timeOfDay) < 0;
  return (to.year - from.year) * 12 + to.month - from.month - Number(unfinished);
}

function bothDates([a, b]: Compiled[], context: ExpressionContext): [Operand<DateTime>, Operand<DateTime>] {
  return [asDateTime(a, context, 'complete'), asDateTime(b, context, 'complete')];
}

function timestampDifference({ args, expr, context }: Invocation): Compiled {
  const unit = expr.keyword!;
  const evaluate = strictly(bothDates(args, context), (from, to) =>
    unit in MONTHS_IN
      ? Math.trunc(wholeMonthsBetween(from, to) / MONTHS_IN[unit]) || 0
      : toInteger(microsecondsBetween(from, to) / BigInt(MICROSECONDS_IN[unit] ?? 1)),
  );
  return returning(BIGINT, evaluate);
}

export const DATE_ARITHMETIC_FUNCTIONS: FunctionTable = {
  'DATE_ADD DATE_SUB ADDDATE SUBDATE': define(2, ({ name, args, expr, context }) =>
    addInterval(args[0], args[1], expr.keyword ?? 'DAY', name.includes('SUB') ? -1 : 1, context),
  ),
  TIMESTAMPADD: define(2, ({ args, expr, context }) => addInterval(args[1], args[0], expr.keyword!, 1, context)),
  'ADDTIME SUBTIME': define(2, addTime),
  TIMESTAMP: define([1, 2], (invocation) => {
    const { args, context } = invocation;
    return args.length === 2
      ? addTime(invocation)
      : toDateTime(args[0], fractionDigitsOf(args[0], 'datetime'), context);
  }),
  DATEDIFF: define(2, ({ args, context }) =>
    returning(
      INTEGER,
      strictly(bothDates(args, context), (a, b) => a.dayNumber - b.dayNumber),
    ),
  ),
  TIMEDIFF: define(2, timeDifference),
  TIMESTAMPDIFF: define(2, timestampDifference),
};
