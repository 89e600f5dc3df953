import type { ColumnType } from '../column-type';
import { type Reader, stringReader } from '../convert-string';
import { dateTimeParser, storableDates, timeParser } from '../convert-temporal';
import { DateTime, MAX_TIME, roundTime } from '../datetime';
import { dataTruncated, incorrectTemporal, outOfRange } from '../errors';
import { isAcceptableDate } from '../parse-temporal';
import { epochSecondsOf } from '../time-zone';
import type { Present } from '../value';
import type { Target } from './target';

export const MAX_TIMESTAMP = 2 ** 31 - 1;

/** In a strict write every fault is error 1292; otherwise the warning tells them apart. */
function rejecter(
  from: ColumnType,
  target: Target,
): <T>(value: Present, substitute: T, warning: typeof outOfRange) => T {
  const text = stringReader(from);
  const kind = target.type.kind === 'timestamp' ? 'datetime' : target.type.kind;
  return (value, substitute, warning) =>
    target.reject(substitute, (place) => incorrectTemporal(kind, text(value), place), warning);
}

export function dateTimeAssigner(from: ColumnType, target: Target): Reader<DateTime> {
  const { type, context } = target;
  const parse = dateTimeParser(from, context);
  const reject = rejecter(from, target);
  const isTimestamp = type.kind === 'timestamp';

  function isInRange(value: DateTime): boolean {
    if (!isTimestamp || value.dateDigits + value.timeOfDay === 0) return true;
    const seconds = epochSecondsOf(value, context.timeZone);
    return !value.hasZeroPart && seconds >= 1 && seconds <= MAX_TIMESTAMP;
  }

  return (value) => {
    const parsed = parse(value);
    if (!parsed) return reject(value, DateTime.ZERO, dataTruncated);
    const rules = storableDates(context);
    if (isTimestamp) rules.anyDay = false;
    const rounded = isAcceptableDate(parsed.value, rules) ? parsed.value.round(type.scale) : null;
    if (!rounded || !isInRange(rounded)) return reject(value, DateTime.ZERO, outOfRange);
    const kept = type.kind === 'date' && rounded.timeOfDay > 0 ? rounded.atTime(0) : rounded;
    if (parsed.truncated) return reject(value, kept, dataTruncated);
    if (kept !== rounded) target.note(dataTruncated);
    return kept;
  };
}

export function timeAssigner(from: ColumnType, target: Target): Reader<number> {
  const parse = timeParser(from, target.context);
  const reject = rejecter(from, target);
  return (value) => {
    const parsed = parse(value);
    if (!parsed) return typeof value === 'string' && value.trim() === '' ? 0 : reject(value, 0, outOfRange);
    const rounded = roundTime(parsed.value, target.type.scale);
    if (!parsed.truncated) return rounded;
    return reject(value, rounded, Math.abs(rounded) === MAX_TIME ? outOfRange : dataTruncated);
  };
}
