import { dateTimeFromDigits, timeFromDigits } from './codecs/temporal';
import { DateTime, daysInMonth, HOUR, MAX_TIME, MINUTE, SECOND } from './datetime';
import type { Decimal } from './decimal';

export interface Parsed<T> {
  value: T;
  /** A date without a time of day. */
  dateOnly: boolean;
  /** Digits of the fraction as written, at most 6. */
  scale: number;
  /** Text was left over, or a time was cut to the longest there is. */
  truncated: boolean;
}

/** Which dates are acceptable beyond those of the calendar. */
export interface DateRules {
  /** 0000-00-00 */
  zeroDate: boolean;
  /** 2024-00-00 */
  zeroParts: boolean;
  /** 2024-02-31 */
  anyDay: boolean;
}

const LENIENT: DateRules = { zeroDate: true, zeroParts: true, anyDay: false };

export function isAcceptableDate(value: DateTime, rules: DateRules): boolean {
  if (value.dateDigits === 0 && value.timeOfDay === 0) return rules.zeroDate;
  if (value.hasZeroPart && !rules.zeroParts) return false;
  return rules.anyDay || value.month === 0 || value.day <= daysInMonth(value.year, value.month);
}

function fieldsInRange({ year, month, day, hour, minute, second }: DateTime): boolean {
  return year <= 9999 && month <= 12 && day <= 31 && hour <= 23 && minute <= 59 && second <= 59;
}

export const fullYear = (twoDigitYear: number): number => twoDigitYear + (twoDigitYear < 70 ? 2000 : 1900);

/** Microseconds, rounded at the seventh digit; so it may be a whole second. */
function fractionOf(digits = ''): number {
  return digits === '' ? 0 : Math.round(Number(digits.slice(0, 7).padEnd(7, '0')) / 10);
}

/** No more of a text is looked at, which bounds the time that the patterns can take. */
const LONGEST_TEXT = 128;
const MARK = '[!-/:-@[-`{-~]';

function dateTimePattern(year: string, field: string): RegExp {
  const next = `${MARK}*(${field})`;
  const clock = `(?:T|(?:${MARK}|\\s)*)(${field})(?:${next}(?:${next}(?:\\.(\\d*))?|${MARK}*)|${MARK}*)`;
  return new RegExp(`^(${year})${next}${next}(?:${clock}|T|(?:${MARK}|\\s)*)`);
}

/** Lookaheads keep each field as long as it can be, so that a failed match never splits one in two. */
const DELIMITED = dateTimePattern('\\d+(?!\\d)', '\\d+(?!\\d)');
const PACKED_FIELD = '\\d\\d|\\d(?!\\d)';
const PACKED_LONG_YEAR = dateTimePattern('\\d{4}', PACKED_FIELD);
const PACKED_SHORT_YEAR = dateTimePattern(PACKED_FIELD, PACKED_FIELD);
const PACKED_START = /^[\dT]+(?=\.|$)/;

function patternFor(text: string): RegExp {
  const digits = PACKED_START.exec(text)?.[0].length;
  if (digits === undefined) return DELIMITED;
  return digits === 4 || digits === 8 || digits >= 14 ? PACKED_LONG_YEAR : PACKED_SHORT_YEAR;
}

function withFraction(whole: DateTime, microsecond: number): DateTime | null {
  if (microsecond === 0) return whole;
  if (microsecond < SECOND) return whole.atTime(whole.timeOfDay + microsecond);
  return whole.hasZeroPart ? null : whole.plus(0, SECOND);
}

const STANDARD_FORM = /^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?$/;

/** Nearly every date is written so, and needs no groups to be captured. */
function parseStandardForm(text: string): Parsed<DateTime> | null {
  const dateOnly = text.length === 10;
  const pair = (at: number): number =>
    at < text.length ? 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 0x30 : 0;
  const value = new DateTime(100 * pair(0) + pair(2), pair(5), pair(8), pair(11), pair(14), pair(17));
  return fieldsInRange(value) ? { value, dateOnly, scale: 0, truncated: false } : null;
}

/** Reads `2024-03-04 05:06:07.8` with any punctuation, or without any. Whether the day exists is not checked. */
export function parseDateTime(source: string): Parsed<DateTime> | null {
  if (STANDARD_FORM.test(source)) return parseStandardForm(source);
  const text = source.trimStart().slice(0, LONGEST_TEXT);
  const pattern = patternFor(text);
  const match = pattern.exec(text);
  if (!match) return null;
  const [all, yearText, month, day, hour, minute, second, fraction] = match;
  const isZero = !/[1-9]/.test(all);
  const isShortYear = pattern === PACKED_SHORT_YEAR || yearText.length === 2;
  const year = isShortYear && !isZero ? fullYear(Number(yearText)) : Number(yearText);
  const whole = new DateTime(
    year,
    Number(month),
    Number(day),
    Number(hour ?? 0),
    Number(minute ?? 0),
    Number(second ?? 0),
  );
  const value = fieldsInRange(whole) ? withFraction(whole, fractionOf(fraction)) : null;
  if (!value) return null;
  const truncated = all.length < text.length && text.slice(all.length).trim() !== '';
  return { value, dateOnly: hour === undefined, scale: Math.min(fraction?.length ?? 0, 6), truncated };
}

const WITH_DAYS = /^(\d*)\s+(\d+)(?=.|(?<=\d\d))(?::(\d+)(?::(\d+))?)?/;
const WITH_COLONS = /^()(\d*):(\d+)(?::(\d+))?/;
const TIME_FRACTION = /^(?:\.(\d+)|\.$)?/;
const SHORTEST_DATETIME = 12;

function clampedTime(time: number, scale: number, truncated: boolean): Parsed<number> {
  const value = Math.max(-MAX_TIME, Math.min(MAX_TIME, time)) || 0;
  return { value, dateOnly: false, scale, truncated: truncated || value !== time };
}

/** The date and time that a text spells, if it is clearly more than a TIME. */
export function parseFullDateTime(text: string): Parsed<DateTime> | null | undefined {
  if (text.length < SHORTEST_DATETIME || !/^\d+(?:[^\d\s]+\d+){2}[^\d\s]*\s|^[\dT]{12,}(?:\.|$)/.test(text))
    return undefined;
  const parsed = parseDateTime(text);
  return parsed && isAcceptableDate(parsed.value, LENIENT) ? parsed : null;
}

/** Reads `[-][D ]hh:mm[:ss][.f]` or `[-]hhmmss[.f]`, or takes the time of day from a date and time. */
export function parseTime(source: string): Parsed<number> | null {
  const [sign, text] = /^(-?)(.*)$/s.exec(source.trimStart().slice(0, LONGEST_TEXT))!.slice(1);
  if (text === '') return null;
  const full = parseFullDateTime(text);
  if (full !== undefined) return full && { ...full, value: full.value.timeOfDay };

  const match = WITH_DAYS.exec(text) ?? WITH_COLONS.exec(text);
  const head = match?.[0] ?? /^\d*/.exec(text)![0];
  const [days, hours, minutes, seconds] = match
    ? match.slice(1).map((field) => Number(field ?? 0))
    : [0, Math.floor(Number(head) / 10_000), Math.floor(Number(head) / 100) % 100, Number(head) % 100];
  const [tail, fraction] = TIME_FRACTION.exec(text.slice(head.length))!;
  const rest = text.slice(head.length + tail.length);
  if (minutes > 59 || seconds > 59 || (match ? hours : Number(head)) > 0xffffffff || /^e[+-]?\d/i.test(rest))
    return null;
  const time = (days * 24 + hours) * HOUR + minutes * MINUTE + seconds * SECOND + fractionOf(fraction);
  return clampedTime(sign ? -time : time, Math.min(fraction?.length ?? 0, 6), rest.trim() !== '');
}

function splitNumber(number: Decimal): { whole: number; microsecond: number } {
  const [whole, fraction] = number.abs().toString().split('.');
  return { whole: Number(whole), microsecond: fractionOf(fraction) };
}

/** The ranges of numbers that spell a date, each with what it takes to make them YYYYMMDDhhmmss. */
const NUMERIC_FORMS = [
  { from: 0, to: 0, century: 0, dateOnly: false },
  { from: 101, to: 69_12_31, century: 20, dateOnly: true },
  { from: 70_01_01, to: 99_12_31, century: 19, dateOnly: true },
  { from: 99_12_32, to: 9999_12_31, century: 0, dateOnly: true },
  { from: 1_01_000000, to: 69_12_31_235959, century: 20, dateOnly: false },
  { from: 70_01_01_000000, to: 99_12_31_235959, century: 19, dateOnly: false },
  { from: 99_12_31_235960, to: 9999_12_31_235959, century: 0, dateOnly: false },
];

export function dateTimeFromNumber(number: Decimal): Parsed<DateTime> | null {
  const { whole, microsecond } = splitNumber(number);
  const form = NUMERIC_FORMS.find(({ from, to }) => whole >= from && whole <= to);
  if (!form || number.sign < 0) return null;
  const { dateOnly, century } = form;
  const seconds = dateTimeFromDigits(century * 1e12 + (dateOnly ? whole * 1e6 : whole));
  const value = fieldsInRange(seconds) ? withFraction(seconds, dateOnly ? 0 : microsecond) : null;
  return value && { value, dateOnly, scale: Math.min(number.scale, 6), truncated: false };
}

const MAX_TIME_DIGITS = 838_59_59;

export function timeFromNumber(number: Decimal): Parsed<number> | null {
  const { whole, microsecond } = splitNumber(number);
  const scale = Math.min(number.scale, 6);
  if (whole > MAX_TIME_DIGITS) {
    const full = whole >= 1e10 ? dateTimeFromNumber(number) : null;
    if (full && isAcceptableDate(full.value, LENIENT)) return { ...full, value: full.value.timeOfDay };
    return clampedTime(number.sign * Infinity, scale, true);
  }
  if (whole % 100 > 59 || whole % 10_000 >= 6000) return null;
  return clampedTime(number.sign * (timeFromDigits(whole) + microsecond), scale, false);
}
