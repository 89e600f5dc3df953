// Hash keys over the row.
import type { ColumnType } from '../../values/column-type';
import { type Key, rowKey, valueKey } from '../../values/compare';
import type { Value } from '../../values/value';
import type { Comparison } from '../expression/comparison';
import type { Evaluator } from '../expression/compiled';
import { capture } from './execution';

/** The same for two rows exactly if they agree in these slots, as GROUP BY and DISTINCT understand it. */
export function slotKey(slots: readonly number[], types: readonly ColumnType[]): Evaluator<Key | null> {
  if (slots.length === 1) {
    const [slot] = slots;
    const keyOf = valueKey(types[0]);
    return (row) => keyOf(row[slot]);
  }
  const keyOf = rowKey(types);
  return (row) => keyOf(capture(row, slots));
}

/** The key of values that were converted for these comparisons; null if one is NULL, which equals nothing. */
export function equalityKey(comparisons: readonly Comparison[], values: readonly Value[]): Key | null {
  if (comparisons.length === 1) return values[0] === null ? null : comparisons[0].key(values[0]);
  let joined = '';
  for (let at = 0; at < comparisons.length; at++) {
    const value = values[at];
    if (value === null) return null;
    const key = String(comparisons[at].key(value));
    joined += `${key.length}:${key}`;
  }
  return joined;
}

export function convertAll(
  comparisons: readonly Comparison[],
  side: 'left' | 'right',
  values: readonly Value[],
): Value[] {
  return values.map((value, at) => (value === null ? null : comparisons[at][side](value)));
}
