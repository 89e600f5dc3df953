import { type ColumnType, familyOf, hasMembers, isNumeric, isTemporal } from './column-type';
import { raise, type ValueContext } from './context';
import { decimalReader } from './convert-number';
import { identity, type Reader, stringReader } from './convert-string';
import { type DateTime, SECOND } from './datetime';
import { Decimal } from './decimal';
import { incorrectTemporal, truncatedValue } from './errors';
import { isOpaque, type JsonDocument } from './json/document';
import { unquotedText } from './json/print';
import {
  type DateRules,
  dateTimeFromNumber,
  isAcceptableDate,
  type Parsed,
  parseDateTime,
  parseTime,
  timeFromNumber,
} from './parse-temporal';
import { localTimeAt } from './time-zone';

export function statementStart(context: ValueContext, zone = context.timeZone): DateTime {
  return localTimeAt(Math.floor(context.statementTime / SECOND), context.statementTime % SECOND, zone);
}

/** What `sql_mode` lets a column hold. */
export function storableDates({ sqlMode }: ValueContext): DateRules {
  return {
    zeroDate: !sqlMode.has('NO_ZERO_DATE'),
    zeroParts: !sqlMode.has('NO_ZERO_IN_DATE'),
    anyDay: sqlMode.has('ALLOW_INVALID_DATES'),
  };
}

function exactly<T>(value: T, type: ColumnType): Parsed<T> {
  return { value, dateOnly: type.kind === 'date', scale: type.scale, truncated: false };
}

/** Reads text or a number, whichever the type holds, without reporting anything. */
function parser<T>(
  type: ColumnType,
  context: ValueContext,
  fromText: (text: string) => Parsed<T> | null,
  fromNumber: (number: Decimal) => Parsed<T> | null,
): Reader<Parsed<T> | null> {
  if (type.kind === 'json') {
    return (value) => {
      const { root } = value as JsonDocument;
      return typeof root === 'string' || isOpaque(root) ? fromText(unquotedText(root)) : null;
    };
  }
  if (familyOf(type) === 'string' || hasMembers(type)) {
    const text = stringReader(type);
    return (value) => fromText(text(value));
  }
  if (familyOf(type) === 'real') return (value) => fromNumber(Decimal.fromDouble(value as number));
  const number = decimalReader(type, context);
  return (value) => fromNumber(number(value));
}

/** A TIME counts from the start of today. */
export function dateTimeParser(type: ColumnType, context: ValueContext): Reader<Parsed<DateTime> | null> {
  if (familyOf(type) === 'datetime') return (value) => exactly(value as DateTime, type);
  if (type.kind !== 'time') return parser(type, context, parseDateTime, dateTimeFromNumber);
  return (value) => {
    const moment = statementStart(context)
      .atTime(0)
      .plus(0, value as number);
    return moment && exactly(moment, type);
  };
}

export function timeParser(type: ColumnType, context: ValueContext): Reader<Parsed<number> | null> {
  if (!isTemporal(type)) return parser(type, context, parseTime, timeFromNumber);
  return (value) => exactly(type.kind === 'time' ? (value as number) : (value as DateTime).timeOfDay, type);
}

/** `any` takes zeros wherever the mode lets text spell them; `complete` is for calendar arithmetic, which cannot. */
export type DateDemand = 'any' | 'complete';

/** Warns of what is not a date, and gives null for it. */
export function parsedDateTimeReader(
  type: ColumnType,
  context: ValueContext,
  demand: DateDemand,
): Reader<Parsed<DateTime> | null> {
  const parse = dateTimeParser(type, context);
  const text = stringReader(type);
  return (value) => {
    const parsed = parse(value);
    if (isTemporal(type)) return parsed && demand === 'complete' && parsed.value.hasZeroPart ? null : parsed;
    const { zeroDate, anyDay } = storableDates(context);
    const rules = { zeroDate: demand === 'any' && (zeroDate || isNumeric(type)), zeroParts: demand === 'any', anyDay };
    if (!parsed || !isAcceptableDate(parsed.value, rules)) {
      raise(context, incorrectTemporal('datetime', text(value)));
      return null;
    }
    if (parsed.truncated) raise(context, truncatedValue(parsed.dateOnly ? 'date' : 'datetime', text(value)));
    return parsed;
  };
}

export function dateTimeReader(
  type: ColumnType,
  context: ValueContext,
  demand: DateDemand = 'any',
): Reader<DateTime | null> {
  if (familyOf(type) === 'datetime') {
    return demand === 'any' ? identity : (value) => ((value as DateTime).hasZeroPart ? null : (value as DateTime));
  }
  const read = parsedDateTimeReader(type, context, demand);
  return (value) => read(value)?.value ?? null;
}

/** Warns of what is not a time, and gives null for it. */
export function timeReader(type: ColumnType, context: ValueContext): Reader<number | null> {
  if (type.kind === 'time') return identity;
  const parse = timeParser(type, context);
  const text = stringReader(type);
  const clamps = familyOf(type) === 'string';
  return (value) => {
    const parsed = parse(value);
    if (!parsed || parsed.truncated) raise(context, truncatedValue('time', text(value)));
    return parsed && (clamps || !parsed.truncated) ? parsed.value : null;
  };
}
