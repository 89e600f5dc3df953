import type { ColumnType } from '../../values/column-type';
import { type Comparator, valueComparator } from '../../values/compare';
import { TOP_RANK, valueRank } from '../../values/rank';
import type { Value } from '../../values/value';

/** A row's place and its rank share the 53 bits of a number. */
const MOST_RANKED_ROWS = 8192;
const FEWEST_RANKED_ROWS = 16;

const ranked = new Float64Array(MOST_RANKED_ROWS);

export interface OrderKey {
  type: ColumnType;
  descending: boolean;
}

function comparatorOf(keys: readonly OrderKey[]): Comparator<Value[]> {
  const comparators = keys.map(({ type }) => valueComparator(type));
  const [compare] = comparators;
  if (keys.length === 1) return keys[0].descending ? (a, b) => compare(b[0], a[0]) : (a, b) => compare(a[0], b[0]);
  return (a, b) => {
    for (let at = 0; at < keys.length; at++) {
      const order = comparators[at](a[at], b[at]);
      if (order !== 0) return keys[at].descending ? -order : order;
    }
    return 0;
  };
}

/** Orders rows by their first values. */
export class RowOrder {
  readonly compare: Comparator<Value[]>;
  private readonly rank: ((value: Value) => number) | undefined;
  private readonly descending: boolean;

  constructor(keys: readonly OrderKey[]) {
    this.compare = comparatorOf(keys);
    this.rank = valueRank(keys[0].type);
    this.descending = keys[0].descending;
  }

  /** Stable. Numbers sort natively, with no call for each pair, so only rows of equal rank are compared. */
  sorted(rows: Value[][]): Value[][] {
    const { rank, descending } = this;
    const { length } = rows;
    if (!rank || length < FEWEST_RANKED_ROWS || length > MOST_RANKED_ROWS) return rows.sort(this.compare);
    for (let at = 0; at < length; at++) {
      const ascending = rank(rows[at][0]);
      ranked[at] = (descending ? TOP_RANK - ascending : ascending) * MOST_RANKED_ROWS + at;
    }
    ranked.subarray(0, length).sort();
    const sorted: Value[][] = [];
    while (sorted.length < length) {
      const start = sorted.length;
      const floor = Math.floor(ranked[start] / MOST_RANKED_ROWS) * MOST_RANKED_ROWS;
      for (let at = start; at < length && ranked[at] - floor < MOST_RANKED_ROWS; at++)
        sorted.push(rows[(ranked[at] - floor) | 0]);
      if (sorted.length - start > 1) for (const row of sorted.splice(start).sort(this.compare)) sorted.push(row);
    }
    return sorted;
  }
}
