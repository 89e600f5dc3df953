// Sorting ranges of one index, and joining those that meet.
import type { KeyOrder } from '../../dictionary/key-order';
import type { Field } from '../../format/record';
import type { KeyRange } from '../../table/key-range';

const RANGES_PER_STEP = 500;

type Edge = readonly Field[] | null;

/** An edge lies just before, or just `after`, all keys that start with its fields. */
function compareEdges(keys: KeyOrder, a: Edge, afterA: boolean, b: Edge, afterB: boolean): number {
  const lengthA = a?.length ?? 0;
  const lengthB = b?.length ?? 0;
  const order = a && b ? keys.compareKeys(a, b, Math.min(lengthA, lengthB)) : 0;
  if (order !== 0) return order;
  if (lengthA === lengthB) return Number(afterA) - Number(afterB);
  return (lengthA < lengthB ? afterA : !afterB) ? 1 : -1;
}

const compareStarts = (keys: KeyOrder, a: KeyRange, b: KeyRange): number =>
  compareEdges(keys, a.low, !a.lowInclusive, b.low, !b.lowInclusive);

/** From the start of one range to the end of another. */
export const spanOf = (first: KeyRange, { high, highInclusive }: KeyRange): KeyRange => ({
  ...first,
  high,
  highInclusive,
  equality: false,
});

/** The range starts no earlier than those before it. */
function append(keys: KeyOrder, ranges: KeyRange[], range: KeyRange): void {
  const last = ranges.at(-1);
  if (!last || compareEdges(keys, range.low, !range.lowInclusive, last.high, last.highInclusive) > 0)
    ranges.push(range);
  else if (compareEdges(keys, range.high, range.highInclusive, last.high, last.highInclusive) > 0)
    ranges[ranges.length - 1] = spanOf(last, range);
}

export function unite(keys: KeyOrder, ranges: KeyRange[]): KeyRange[] {
  if (ranges.length < 2) return ranges;
  const united: KeyRange[] = [];
  for (const range of ranges.sort((a, b) => compareStarts(keys, a, b))) append(keys, united, range);
  return united;
}

/** Of two results of `unite`. It yields now and then. */
export function* uniteSorted(keys: KeyOrder, first: KeyRange[], second: KeyRange[]): Generator<void, KeyRange[], void> {
  const united: KeyRange[] = [];
  for (let a = 0, b = 0; a < first.length || b < second.length;) {
    const takesFirst = b === second.length || (a < first.length && compareStarts(keys, first[a], second[b]) <= 0);
    append(keys, united, takesFirst ? first[a++] : second[b++]);
    if ((a + b) % RANGES_PER_STEP === 0) yield;
  }
  return united;
}
