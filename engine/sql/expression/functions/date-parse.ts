import { type ColumnType, DATE, makeType } from '../../../values/column-type';
import { raise } from '../../../values/context';
import { storableDates } from '../../../values/convert-temporal';
import { DateTime, DAY, dayNumberOf, MAX_DAY_NUMBER } from '../../../values/datetime';
import { truncatedValue } from '../../../values/errors';
import { fullYear, isAcceptableDate } from '../../../values/parse-temporal';
import type { Compiled } from '../compiled';
import { wrongValueFor } from '../errors';
import { asText, NO_ROW, strictly } from '../operands';
import { DAY_NAMES, MONTH_NAMES } from './calendar';
import { type Invocation, returning } from './definition';
import { firstWeekStart, weekRules } from './weeks';

type Field =
  | 'year'
  | 'month'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | 'microsecond'
  | 'twelveHour'
  | 'afternoon'
  | 'yearDay'
  | 'weekday'
  | 'week'
  | 'weekYear';
type Fields = Partial<Record<Field, number>>;

/** What a specifier matches, the field that it sets, and how. A negative result is a failure. */
type Rule = [pattern: RegExp, field?: Field, read?: (text: string) => number];

const TWO_DIGITS = /^\d{1,2}/;
const WORD = /^[a-z]+/i;

/** The place, from 1, of the only name that starts with the word. */
function named(names: string[], length?: number): (word: string) => number {
  return (word) => {
    const matching = names.filter((name) => name.slice(0, length).toLowerCase().startsWith(word.toLowerCase()));
    return matching.length === 1 ? names.indexOf(matching[0]) + 1 : -1;
  };
}

const RULE_GROUPS: Record<string, Rule> = {
  Y: [/^\d{1,4}/, 'year', (text) => (text.length <= 2 ? fullYear(Number(text)) : Number(text))],
  y: [TWO_DIGITS, 'year', (text) => fullYear(Number(text))],
  mc: [TWO_DIGITS, 'month'],
  M: [WORD, 'month', named(MONTH_NAMES)],
  b: [WORD, 'month', named(MONTH_NAMES, 3)],
  de: [TWO_DIGITS, 'day'],
  D: [/^\d{1,2}.{0,2}/, 'day', parseInt],
  Hk: [TWO_DIGITS, 'hour'],
  hIl: [TWO_DIGITS, 'twelveHour'],
  i: [TWO_DIGITS, 'minute'],
  sS: [TWO_DIGITS, 'second'],
  f: [/^\d{1,6}/, 'microsecond', (text) => Number(text.padEnd(6, '0'))],
  p: [/^[ap]m/i, 'afternoon', (text) => (/^p/i.test(text) ? 12 : 0)],
  W: [WORD, 'weekday', named(DAY_NAMES)],
  a: [WORD, 'weekday', named(DAY_NAMES, 3)],
  w: [/^[0-6]/, 'weekday', (text) => Number(text) || 7],
  j: [/^\d{1,3}/, 'yearDay'],
  UuVv: [TWO_DIGITS, 'week', (text) => (Number(text) > 53 ? -1 : Number(text))],
  Xx: [/^\d{1,4}/, 'weekYear'],
  '.': [/^[!-/:-@[-`{-~]*/],
  '@': [/^[a-z]*/i],
  '#': [/^\d*/],
};

const RULES = new Map(
  Object.entries(RULE_GROUPS).flatMap(([letters, rule]) => [...letters].map((letter) => [letter, rule] as const)),
);

const expand = (format: string): string =>
  format.replace(/%./gs, (specifier) => ({ '%T': '%H:%i:%s', '%r': '%I:%i:%s %p' })[specifier] ?? specifier);

/** Text that ends early leaves the remaining fields unset. */
function scan(text: string, format: string): { fields: Fields; rest: string } | null {
  const fields: Fields = {};
  let rest = text;
  for (const [token] of format.matchAll(/%.|\S/gs)) {
    rest = rest.trimStart();
    if (rest === '') break;
    const [pattern, field, read = Number] = RULES.get(token[1]) ?? [];
    const found = token.length === 1 ? (rest.startsWith(token) ? token : undefined) : pattern?.exec(rest)?.[0];
    if (found === undefined || (field && (fields[field] = read(found)) < 0)) return null;
    rest = rest.slice(found.length);
  }
  return { fields, rest };
}

/** The day that a day of the year, or a week and a weekday, name; undefined if the format uses neither. */
function countedDay({ year = 0, yearDay, week, weekday, weekYear }: Fields, format: string): number | undefined {
  if (week === undefined || weekday === undefined) return yearDay ? dayNumberOf(year, 1, 1) + yearDay - 1 : undefined;
  const startsOnMonday = /%[uv]/.test(format);
  const expectedYear = /%[Vv]/.test(format) ? (startsOnMonday ? '%x' : '%X') : undefined;
  if (/%[Xx]/.exec(format)?.[0] !== expectedYear) return -1;
  return (
    firstWeekStart(weekYear ?? year, weekRules(Number(startsOnMonday))) +
    (week - 1) * 7 +
    (startsOnMonday ? weekday - 1 : weekday % 7)
  );
}

function assemble(fields: Fields, format: string): DateTime | null {
  const { year = 0, month = 0, day = 0, minute = 0, second = 0, microsecond = 0, twelveHour, afternoon } = fields;
  if (twelveHour === undefined ? afternoon !== undefined : twelveHour < 1 || twelveHour > 12) return null;
  const hour = twelveHour === undefined ? (fields.hour ?? 0) : (twelveHour % 12) + (afternoon ?? 0);
  if (month > 12 || day > 31 || hour > 23 || minute > 59 || second > 59) return null;
  const value = new DateTime(year, month, day, hour, minute, second, microsecond);
  const dayNumber = countedDay(fields, format);
  if (dayNumber === undefined) return value;
  return dayNumber <= 0 || dayNumber > MAX_DAY_NUMBER ? null : DateTime.fromDayNumber(dayNumber, value.timeOfDay);
}

/** A format that is spelt out tells whether it reads a date, a time or both. */
function resultType(format: Compiled): ColumnType {
  const text = format.literal ? asText(format)(NO_ROW) : null;
  if (text === null) return makeType('datetime', { scale: 6 });
  const letters = (text.match(/%./gs) ?? []).join('');
  const scale = letters.includes('f') ? 6 : 0;
  if (!/[HISThiklrsf]/.test(letters)) return DATE;
  return makeType(/[MVUXYWabcjmvuxyw]/.test(letters) ? 'datetime' : 'time', { scale });
}

/** STR_TO_DATE */
export function parseDate({ args: [source, format], context }: Invocation): Compiled {
  const type = resultType(format);
  const evaluate = strictly([asText(source), strictly([asText(format)], expand)], (text, specifiers) => {
    const scanned = scan(text, specifiers);
    const value = scanned && assemble(scanned.fields, specifiers);
    const rules = { ...storableDates(context), anyDay: true };
    const acceptable = (date: DateTime): boolean =>
      isAcceptableDate(date, rules) && (rules.zeroDate || (date.year > 0 && !date.hasZeroPart));
    if (!value || !acceptable(value)) {
      raise(context, wrongValueFor('datetime', text, 'str_to_date'));
      return null;
    }
    if (scanned.rest.trim() !== '') raise(context, truncatedValue(type.kind, text));
    return type.kind === 'time' ? value.day * DAY + value.timeOfDay : value;
  });
  return returning(type, evaluate);
}
