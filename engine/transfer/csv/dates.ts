import { MONTH_NAMES } from '../../sql/expression/functions/calendar';
import { DateTime, daysInMonth, HOUR, MINUTE, SECOND } from '../../values/datetime';
import { fullYear } from '../../values/parse-temporal';
import type { DateOrder } from '../options';

export interface WrittenDate {
  value: DateTime;
  hasTime: boolean;
  /** Digits of the second's fraction. */
  scale: number;
}

const LONGEST_DATE = 64;
const CLOCK =
  /(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*([ap]m)?\s*(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.年] ?(\d{1,2})[-/.月] ?(\d{1,2})日?$/;
const NUMERIC = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-\s]([a-z]{3,9})\.?,?[-\s](\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?\s(\d{1,2})(?:st|nd|rd|th)?,?\s(\d{4})$/i;

const yearOf = (digits: string): number => (digits.length === 2 ? fullYear(Number(digits)) : Number(digits));
const monthOf = (word: string): number =>
  MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase())) + 1;

function calendarParts(text: string, order: DateOrder): [year: number, month: number, day: number] | undefined {
  let match;
  if ((match = YEAR_FIRST.exec(text))) return [Number(match[1]), Number(match[2]), Number(match[3])];
  if ((match = DAY_THEN_NAME.exec(text))) return [yearOf(match[3]), monthOf(match[2]), Number(match[1])];
  if ((match = NAME_THEN_DAY.exec(text))) return [yearOf(match[3]), monthOf(match[1]), Number(match[2])];
  if (!(match = NUMERIC.exec(text))) return undefined;
  const [, first, mark, second, third] = match;
  // Nobody puts the month first between dots, and without its century or its zeros such a date may be a version.
  if (mark === '.' && (order === 'mdy' || (third.length === 2 && text.length < 8))) return undefined;
  if (order === 'ymd')
    return third.length === 2 && first.length === 2 ? [yearOf(first), Number(second), Number(third)] : undefined;
  return order === 'dmy'
    ? [yearOf(third), Number(second), Number(first)]
    : [yearOf(third), Number(first), Number(second)];
}

/** Microseconds from the start of the day in UTC; NaN if there is no such time. */
function timeOfDay([
  ,
  hours,
  minutes,
  seconds = '0',
  fraction = '',
  half,
  sign,
  zoneHours = '0',
  zoneMinutes = '0',
]: string[]): number {
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE);
  return (
    hour * HOUR +
    Number(minutes) * MINUTE +
    Number(seconds) * SECOND +
    Number(fraction.slice(0, 6).padEnd(6, '0')) -
    offset
  );
}

/** A date as people write it, taking `03/04/2025` in the given order. A time with a zone is turned into UTC. */
export function readDate(text: string, order: DateOrder): WrittenDate | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const clock = text.includes(':') ? CLOCK.exec(text) : null;
  const [year, month, day] = calendarParts(clock ? text.slice(0, clock.index) : text, order) ?? [0, 0, 0];
  if (year === 0 || month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  const date = new DateTime(year, month, day);
  if (!clock) return { value: date, hasTime: false, scale: 0 };
  const time = timeOfDay(clock);
  const value = Number.isNaN(time) ? null : date.plus(0, time);
  return value ? { value, hasTime: true, scale: Math.min(clock[4]?.length ?? 0, 6) } : undefined;
}

const SERIAL_EPOCH = Date.UTC(1899, 11, 30);
const DAY_MS = 86_400_000;

/** The date that a spreadsheet means by a number of days. */
export const serialDateText = (days: number): string =>
  new Date(SERIAL_EPOCH + days * DAY_MS).toISOString().slice(0, 10);

/** Whether the order of day, month and year could matter to this text. */
export const dependsOnOrder = (text: string): boolean => /^\d{1,2}[-/.] ?\d/.test(text);
