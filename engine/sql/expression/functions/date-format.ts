import { DateTime, splitTime, twoDigits } from '../../../values/datetime';
import type { Compiled, ExpressionContext } from '../compiled';
import { asDateTime, asText, asTime, type Operand, strictly } from '../operands';
import { lengthOf } from '../string-domain';
import { DAY_NAMES, dayOfYear, MONTH_NAMES } from './calendar';
import { parseDate } from './date-parse';
import { define, type FunctionTable } from './definition';
import { madeText } from './encoding';
import { weekdayOf, weekOf, weekRules } from './weeks';

/** Gives undefined where the value has no such part, which makes the whole result NULL. */
type Specifier = (value: DateTime) => string | number | undefined;

const padded = (number: number, width: number): string => String(number).padStart(width, '0');
const hourOfTwelve = ({ hour }: DateTime): number => ((hour + 11) % 12) + 1;
const meridiem = ({ hour }: DateTime): string => (hour % 24 < 12 ? 'AM' : 'PM');
const minutesAndSeconds = ({ minute, second }: DateTime): string => `${twoDigits(minute)}:${twoDigits(second)}`;
const weekday = (value: DateTime): number | undefined =>
  value.year + value.month === 0 ? undefined : weekdayOf(value.dayNumber);
const dayName = (value: DateTime): string | undefined => DAY_NAMES[weekday(value) ?? -1];
const ordinalSuffix = (day: number): string =>
  day >= 10 && day <= 19 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th');

const CLOCK_SPECIFIERS: Record<string, Specifier> = {
  H: ({ hour }) => twoDigits(hour),
  k: ({ hour }) => hour,
  h: (value) => twoDigits(hourOfTwelve(value)),
  I: (value) => twoDigits(hourOfTwelve(value)),
  l: hourOfTwelve,
  i: ({ minute }) => twoDigits(minute),
  s: ({ second }) => twoDigits(second),
  S: ({ second }) => twoDigits(second),
  f: ({ microsecond }) => padded(microsecond, 6),
  p: meridiem,
  r: (value) => `${twoDigits(hourOfTwelve(value))}:${minutesAndSeconds(value)} ${meridiem(value)}`,
  T: (value) => `${twoDigits(value.hour)}:${minutesAndSeconds(value)}`,
  Y: ({ year }) => padded(year, 4),
  y: ({ year }) => twoDigits(year % 100),
  m: ({ month }) => twoDigits(month),
  c: ({ month }) => month,
  d: ({ day }) => twoDigits(day),
  e: ({ day }) => day,
};

const CALENDAR_SPECIFIERS: Record<string, Specifier> = {
  M: ({ month }) => MONTH_NAMES[month - 1],
  b: ({ month }) => MONTH_NAMES[month - 1]?.slice(0, 3),
  W: dayName,
  a: (value) => dayName(value)?.slice(0, 3),
  w: (value) => dayName(value) && weekdayOf(value.dayNumber + 1),
  D: ({ day }) => `${day}${ordinalSuffix(day)}`,
  j: (value) => padded(dayOfYear(value), 3),
  U: (value) => twoDigits(weekOf(value, weekRules(0)).week),
  u: (value) => twoDigits(weekOf(value, weekRules(1)).week),
  V: (value) => twoDigits(weekOf(value, weekRules(2)).week),
  v: (value) => twoDigits(weekOf(value, weekRules(3)).week),
  X: (value) => padded(weekOf(value, weekRules(2)).year, 4),
  x: (value) => padded(weekOf(value, weekRules(3)).year, 4),
};

function render(value: DateTime, format: string, hasCalendar: boolean): string | null {
  let text = '';
  for (let at = 0; at < format.length; at++) {
    if (format[at] !== '%' || at + 1 === format.length) {
      text += format[at];
      continue;
    }
    const letter = format[++at];
    if (letter in CALENDAR_SPECIFIERS && !hasCalendar) return null;
    const specifier = CLOCK_SPECIFIERS[letter] ?? CALENDAR_SPECIFIERS[letter];
    const part = specifier ? specifier(value) : letter;
    if (part === undefined) return null;
    text += part;
  }
  return text || null;
}

/** No specifier is more than five times as long as its name. */
const formatted = (format: Compiled, text: Operand<string>, context: ExpressionContext): Compiled =>
  madeText(6 * lengthOf(format), text, context);

export function formatDate(source: Compiled, format: Compiled, context: ExpressionContext): Compiled {
  return formatted(
    format,
    strictly([asDateTime(source, context), asText(format)], (value, text) => render(value, text, true)),
    context,
  );
}

function renderTime(time: number, format: string): string | null {
  const { hour, minute, second, microsecond } = splitTime(time);
  const text = render(new DateTime(0, 0, 0, hour, minute, second, microsecond), format, false);
  return text && (time < 0 ? `-${text}` : text);
}

const STANDARD_FORMATS: Record<string, Record<string, string>> = {
  USA: { DATE: '%m.%d.%Y', TIME: '%h:%i:%s %p', DATETIME: '%Y-%m-%d %H.%i.%s' },
  JIS: { DATE: '%Y-%m-%d', TIME: '%H:%i:%s', DATETIME: '%Y-%m-%d %H:%i:%s' },
  ISO: { DATE: '%Y-%m-%d', TIME: '%H:%i:%s', DATETIME: '%Y-%m-%d %H:%i:%s' },
  EUR: { DATE: '%d.%m.%Y', TIME: '%H.%i.%s', DATETIME: '%Y-%m-%d %H.%i.%s' },
  INTERNAL: { DATE: '%Y%m%d', TIME: '%H%i%s', DATETIME: '%Y%m%d%H%i%s' },
};

export const DATE_FORMAT_FUNCTIONS: FunctionTable = {
  DATE_FORMAT: define(2, ({ args, context }) => formatDate(args[0], args[1], context)),
  TIME_FORMAT: define(2, ({ args, context }) =>
    formatted(args[1], strictly([asTime(args[0], context), asText(args[1])], renderTime), context),
  ),
  STR_TO_DATE: define(2, parseDate),
  GET_FORMAT: define(1, ({ args, expr, context }) => {
    const kind = expr.keyword === 'TIMESTAMP' ? 'DATETIME' : expr.keyword!;
    return madeText(
      17,
      strictly([asText(args[0])], (name) => STANDARD_FORMATS[name.toUpperCase()]?.[kind] ?? null),
      context,
    );
  }),
};
