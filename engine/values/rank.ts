// A number that orders values roughly: the lower rank is the lower value, and equal ranks say nothing.
import { collatorOf, RANK_BYTES } from './collator';
import { type ColumnType, familyOf, hasMembers, isText } from './column-type';
import type { DateTime } from './datetime';
import type { Present, Value } from './value';

/** Ranks are whole numbers from 0 to this. */
export const TOP_RANK = 256 ** RANK_BYTES - 1;

const MIDDLE_RANK = (TOP_RANK + 1) / 2;

const rankNumber = (value: Present): number => Math.max(0, Math.min(TOP_RANK, Math.floor(Number(value)) + MIDDLE_RANK));

function rankMoment(value: Present): number {
  const { dateDigits, timeDigits } = value as DateTime;
  return dateDigits * 10_000 + Math.floor(timeDigits / 100);
}

function presentRank(type: ColumnType): ((value: Present) => number) | undefined {
  const family = familyOf(type);
  if (hasMembers(type) || family === 'integer' || family === 'real') return rankNumber;
  if (family === 'datetime') return rankMoment;
  return isText(type) ? (collatorOf(type).rank as ((value: Present) => number) | undefined) : undefined;
}

/** Agrees with `valueComparator`. Undefined for a type that has no cheap rank. */
export function valueRank(type: ColumnType): ((value: Value) => number) | undefined {
  const rank = presentRank(type);
  return rank && ((value) => (value === null ? 0 : rank(value)));
}
