import { familyOf, isTemporal } from '../../../values/column-type';
import { raise } from '../../../values/context';
import { stringReader } from '../../../values/convert-string';
import { type DateTime, MAX_TIME, timeText } from '../../../values/datetime';
import { truncatedValue } from '../../../values/errors';
import { parseDateTime, parseFullDateTime, parseTime } from '../../../values/parse-temporal';
import type { Compiled, ExpressionContext } from '../compiled';
import { asDateTime, asTime, NO_ROW, type Operand, scaleOf, through } from '../operands';
import { timeReader } from '../../../values/convert-temporal';

/** The digits that an operand's fraction of a second may have. Text that is spelt out shows its own. */
export function fractionDigitsOf(source: Compiled, as: 'time' | 'datetime'): number {
  const value = source.literal && familyOf(source.type) === 'string' ? source.evaluate(NO_ROW) : null;
  const parsed = value === null ? null : (as === 'time' ? parseTime : parseDateTime)(stringReader(source.type)(value));
  return parsed?.scale ?? Math.min(scaleOf(source), 6);
}

/** Cuts a time to the longest TIME, with a warning. */
export function clampTime(time: number, context: ExpressionContext): number {
  if (Math.abs(time) <= MAX_TIME) return time || 0;
  raise(context, truncatedValue('time', timeText(time, 0)));
  return Math.sign(time) * MAX_TIME;
}

/** For functions that take either, and treat them differently: a date and time, or a TIME. */
export function asMomentOrTime(source: Compiled, context: ExpressionContext): Operand<DateTime | number> {
  const { type } = source;
  if (isTemporal(type)) return type.kind === 'time' ? asTime(source, context) : asDateTime(source, context);
  const text = stringReader(type);
  const time = timeReader(type, context);
  return through<DateTime | number>(
    source,
    (value) => parseFullDateTime(text(value).trimStart())?.value ?? time(value),
  );
}
