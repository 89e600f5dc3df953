import type { Cut } from '../btree/estimate';
import { Stop } from '../btree/search';
import type { Index } from '../dictionary/table';
import type { Field } from '../format/record';
import { cutToField } from './row-version';

/** Bounds on an index's leading fields, as stored bytes of whole columns. NULL sorts first; a null bound is open. */
export interface KeyRange {
  low: readonly Field[] | null;
  lowInclusive: boolean;
  high: readonly Field[] | null;
  highInclusive: boolean;
  /** The search is for `low` itself, which locks less than a range from it to itself. */
  equality: boolean;
}

export const WHOLE_INDEX: KeyRange = {
  low: null,
  lowInclusive: true,
  high: null,
  highInclusive: true,
  equality: false,
};

export function equalTo(key: readonly Field[]): KeyRange {
  return { low: key, lowInclusive: true, high: key, highInclusive: true, equality: true };
}

/** The range in terms of an index that holds only the start of some column. It may then include too much. */
export function widenToPrefixes(index: Index, range: KeyRange): KeyRange {
  const fieldCount = Math.max(range.low?.length ?? 0, range.high?.length ?? 0);
  return index.firstPrefixField >= fieldCount ? range : cutRange(index, range);
}

function cutRange(index: Index, range: KeyRange): KeyRange {
  const firstPrefix = index.firstPrefixField;
  const { low, high, equality } = range;
  // After a cut value, later fields no longer order the rows of an unequal search.
  const cut = (key: readonly Field[] | null): Field[] | null =>
    key && key.slice(0, equality ? key.length : firstPrefix + 1).map((value, field) => cutToField(index, field, value));
  const isCut = (key: readonly Field[] | null): boolean => (key?.[firstPrefix] ?? null) !== null;
  return {
    low: cut(low),
    lowInclusive: range.lowInclusive || isCut(low) || (low?.length ?? 0) > firstPrefix + 1,
    high: cut(high),
    highInclusive: range.highInclusive || isCut(high) || (high?.length ?? 0) > firstPrefix + 1,
    equality,
  };
}

export function lowerCut({ low, lowInclusive }: KeyRange): Cut {
  return low ? { key: low, stop: lowInclusive ? Stop.Below : Stop.AtOrBelow } : 'first';
}

export function upperCut({ high, highInclusive }: KeyRange): Cut {
  return high ? { key: high, stop: highInclusive ? Stop.AtOrBelow : Stop.Below } : 'last';
}
