// How to read one stored table. Which rows get locked follows from this choice, so the costs are MySQL 5.7's:
// 1 for a page or for a row fetched through a secondary index, and 0.2 for looking at a row.
import type { Expr } from '../syntax/ast';
import { lookupRange, RangeBuilder } from './key-ranges';
import type { SortKey, Source, StoredSource } from './model';
import {
  combine,
  type Comparison,
  conjunctionOf,
  MAX_EXCLUDED_VALUES,
  type Planning,
  prune,
  type Restriction,
  RestrictionFinder,
  restricts,
} from './restrictions';
import { isSettledBy } from './settled';
import type { Statistics } from './statistics';
import { directionOf, isForced, type Purpose, type UsableIndex, usableIndexes } from './usable-indexes';

export const ROW_COST = 0.2;
const SCAN_SETUP_COST = 2.1;
const HALF_PAGE = 8192;
/** Below this size, a table is scanned rather than searched by ranges that change from row to row, or by a subquery. */
export const SMALL_TABLE_ROWS = 64;
const UNKNOWN_RANGE_SHARE = 1 / 3;

/** A conjunct of WHERE or ON. */
export interface Condition {
  expr: Expr;
  /** The sources of its own query that it reads. */
  needs: Source[];
  volatile: boolean;
}

export interface Estimate {
  rows: number;
  cost: number;
}

export interface IndexAccess {
  kind: 'index';
  source: StoredSource;
  key: UsableIndex;
  /** As EXPLAIN names it. */
  method: 'const' | 'eq_ref' | 'ref' | 'range' | 'index' | 'ALL';
  /** For a lookup, what the leading fields equal. */
  equalities: Comparison[];
  ranges: RangeBuilder | undefined;
  /** Its keys come from rows that were read before. */
  dependent: boolean;
  descending: boolean;
  /** The conditions that narrow the search. */
  served: Condition[];
  /** Those of them that hold for every row that it finds. */
  settled: Condition[];
  /** For one search. Estimated only on demand. */
  estimate(): Estimate;
}

interface Restricted {
  condition: Condition;
  restriction: Restriction;
}

export class AccessChooser {
  readonly indexes: UsableIndex[];
  private readonly restricted: Restricted[] = [];
  private readonly estimates = new Map<UsableIndex, Estimate>();

  constructor(
    private readonly source: StoredSource,
    conditions: readonly Condition[],
    /** `whole-row` for the table of a single-table change, which MySQL searches by ranges alone. */
    private readonly readColumns: readonly number[] | 'whole-row',
    private readonly planning: Planning,
    private readonly statistics: Statistics,
  ) {
    this.indexes = usableIndexes(source, readColumns);
    // As under MySQL's semi-join, a locking read then locks only the rows that the subquery names.
    const expands = (): boolean =>
      readColumns !== 'whole-row' && (source.origin.lock !== undefined || this.tableRows() > SMALL_TABLE_ROWS);
    const finder = new RestrictionFinder(source, planning, expands);
    let exclusions = 0;
    for (const condition of conditions) {
      // Like the values of a long NOT IN, so many conditions that each cut a gap are left to the row test.
      const excludes = isExclusion(condition.expr);
      if (!condition.needs.includes(source) || (excludes && exclusions === MAX_EXCLUDED_VALUES)) continue;
      const restriction = finder.find(condition.expr);
      if (restriction) this.restricted.push({ condition, restriction });
      if (restriction && excludes) exclusions++;
    }
  }

  /** Forgets estimates, which depend on the parameters. */
  reset(): void {
    this.estimates.clear();
  }

  possibleKeys(): UsableIndex[] {
    const helps = (key: UsableIndex): boolean =>
      this.restricted.some((it) => mentions(it.restriction, key.searchColumns[0]));
    return this.indexes.filter((key) => key.allowed.JOIN && helps(key));
  }

  /** The cheapest way in, once the placed sources have been read. `limited` if a change stops after a few rows. */
  best(placed: ReadonlySet<Source>, limited = false): IndexAccess {
    const searches: IndexAccess[] = [];
    for (const key of this.indexes) {
      const search = this.search(key, placed);
      if (search?.method === 'const') return search;
      if (search) searches.push(search);
    }
    const beatsScan = ({ method, key, dependent }: IndexAccess): boolean =>
      method === 'range' ? key.index.clustered && !dependent : this.readColumns !== 'whole-row' || key.index.clustered;
    if (searches.length === 0 || !(limited || isForced(this.source, 'JOIN') || searches.some(beatsScan))) {
      searches.push(this.scan(this.narrowestCover()));
    }
    return searches.reduce((best, other) => (other.estimate().cost < best.estimate().cost ? other : best));
  }

  /** Every way in that gives rows in the order of the keys. */
  ordered(keys: readonly SortKey[], purpose: Purpose, placed: ReadonlySet<Source>, alone: boolean): IndexAccess[] {
    const fixed = new Set(this.equalities(placed).map(({ equality }) => equality.column));
    return this.indexes.flatMap((key) => {
      const direction = key.allowed[purpose] && directionOf(key, this.source, keys, fixed, alone);
      if (!direction) return [];
      const access = this.search(key, placed) ?? { ...this.scan(key), method: 'index' as const };
      return [{ ...access, descending: direction === 'descending' }];
    });
  }

  private narrowestCover(): UsableIndex {
    const clustered = this.indexes.find(({ index }) => index.clustered)!;
    const { columns } = this.source;
    // An index of all the columns is no smaller than the table.
    const covers = this.indexes.filter(
      (key) =>
        key.covering && key.allowed.JOIN && !key.index.clustered && key.index.definition.fields.length < columns.length,
    );
    return covers.length === 0 ? clustered : covers.reduce((best, key) => (key.width < best.width ? key : best));
  }

  private equalities(placed: ReadonlySet<Source>): { condition: Condition; equality: Comparison }[] {
    return this.restricted.flatMap(({ condition, restriction: equality }) => {
      if (equality.kind !== 'comparison' || (equality.operator !== '=' && equality.operator !== '<=>')) return [];
      return equality.needs.every((source) => placed.has(source)) ? [{ condition, equality }] : [];
    });
  }

  private search(key: UsableIndex, placed: ReadonlySet<Source>): IndexAccess | undefined {
    if (!key.allowed.JOIN || this.restricted.length === 0) return undefined;
    const available = this.equalities(placed);
    const used: typeof available = [];
    for (const column of key.searchColumns) {
      const matches = available.filter(({ equality }) => equality.column === column);
      if (matches.length === 0) break;
      used.push(matches.find(({ equality }) => equality.constant) ?? matches[0]);
    }
    const equalities = used.map(({ equality }) => equality);
    if (used.length === 0) {
      return this.range(key, 0, (leaf) => leaf.constant) ?? this.changingRange(key, placed);
    }
    const lookup = this.lookup(
      key,
      equalities,
      used.map(({ condition }) => condition),
    );
    if (lookup.method !== 'ref') return lookup;
    const usable = (leaf: { constant: boolean }): boolean => leaf.constant || equalities.some((it) => it === leaf);
    const narrower = this.range(key, used.length, usable);
    return narrower
      ? { ...narrower, dependent: lookup.dependent, estimate: lookup.dependent ? lookup.estimate : narrower.estimate }
      : lookup;
  }

  private lookup(key: UsableIndex, equalities: Comparison[], served: Condition[]): IndexAccess {
    const dependent = equalities.some(({ constant }) => !constant);
    const unique = equalities.length >= key.uniqueCount && equalities.every(({ operator }) => operator === '=');
    const estimate = (): Estimate => {
      if (unique) return { rows: 1, cost: 1 + ROW_COST };
      const { statistics } = this;
      const range = dependent ? undefined : lookupRange(key.index, equalities, this.planning.row);
      const rows = dependent
        ? statistics.rowsPerKey(key.index, equalities.length)
        : statistics.rowsIn(key.index, range ? [range] : []);
      const cost = this.readCost(key, rows, 1);
      // However many rows a key has, fetching them is assumed to touch each page only a few times.
      const worstSeeks = Math.max(2, Math.min(this.tableRows() / 10, 3 * statistics.pages(key.index.table)));
      return { rows, cost: this.readColumns === 'whole-row' ? cost : Math.min(cost, worstSeeks + rows * ROW_COST) };
    };
    const method = !unique ? 'ref' : dependent ? 'eq_ref' : 'const';
    const settled = served.filter(({ expr }, at) =>
      isSettledBy(expr, equalities[at], equalities[at].column, this.planning),
    );
    const access = { ...this.scan(key), method, equalities, dependent, served, settled } as const;
    return { ...access, estimate: dependent ? estimate : this.remembered(key, estimate) };
  }

  /** A search by the usable leaves, if they restrict the field after the first `fixedCount`. */
  private range(key: UsableIndex, fixedCount: number, usable: Parameters<typeof prune>[1]): IndexAccess | undefined {
    const { index, searchColumns } = key;
    const parts = this.restricted.map((it) =>
      prune(it.restriction, (leaf) => searchColumns.includes(leaf.column) && usable(leaf)),
    );
    const restriction = combine('all', parts);
    if (!restriction || !restricts(restriction, searchColumns[fixedCount])) return undefined;
    const ranges = new RangeBuilder(index, searchColumns.length, restriction);
    const estimate = this.remembered(key, () => {
      const { ranges: sample, weight } = ranges.sample(this.planning.row);
      const rows = weight * this.statistics.rowsIn(index, sample);
      return { rows, cost: this.readCost(key, rows, weight * sample.length) };
    });
    const served = this.restricted.filter((_, at) => parts[at]).map(({ condition }) => condition);
    // Where ORs multiply out to too many ranges, some restrictions are left out.
    const settled = (conjunctionOf(restriction) ? this.restricted : [])
      .filter(
        ({ condition }, at) => parts[at] && isSettledBy(condition.expr, parts[at], searchColumns[0], this.planning),
      )
      .map(({ condition }) => condition);
    return { ...this.scan(key), method: 'range', ranges, served, settled, estimate };
  }

  private changingRange(key: UsableIndex, placed: ReadonlySet<Source>): IndexAccess | undefined {
    const range = this.range(key, 0, ({ needs }) => needs.every((source) => placed.has(source)));
    if (!range || this.tableRows() <= SMALL_TABLE_ROWS) return undefined;
    const rows = this.tableRows() * UNKNOWN_RANGE_SHARE ** Math.min(2, range.served.length + Number(isBetween(range)));
    return { ...range, dependent: true, estimate: () => ({ rows, cost: this.readCost(key, rows, 1) }) };
  }

  private scan(key: UsableIndex): IndexAccess {
    const { index } = key;
    const estimate = (): Estimate => {
      const rows = this.tableRows();
      const tableCost = SCAN_SETUP_COST + this.statistics.pages(index.table) + rows * ROW_COST;
      return { rows, cost: index.clustered ? tableCost : this.readCost(key, rows, 1) };
    };
    return {
      kind: 'index',
      source: this.source,
      key,
      method: index.clustered ? 'ALL' : 'index',
      equalities: [],
      ranges: undefined,
      dependent: false,
      descending: false,
      served: [],
      settled: [],
      estimate,
    };
  }

  private readCost({ index, covering, width }: UsableIndex, rows: number, rangeCount: number): number {
    let pages = rangeCount + rows;
    if (index.clustered) pages = rangeCount + ((rows / this.tableRows()) * this.statistics.pages(index.table)) / 2;
    else if (covering) pages = 1 + (rows - 1) / (HALF_PAGE / width + 1);
    return pages + rows * ROW_COST;
  }

  private tableRows(): number {
    return this.statistics.rows(this.source.origin.open.table);
  }

  private remembered(key: UsableIndex, estimate: () => Estimate): () => Estimate {
    return () => {
      if (!this.estimates.has(key)) this.estimates.set(key, estimate());
      return this.estimates.get(key)!;
    };
  }
}

function isExclusion(expr: Expr): boolean {
  // An AND among the conjuncts is a bundle of like ones.
  if (expr.kind === 'logical') return expr.operator === 'AND' && isExclusion(expr.operands[0]);
  if (expr.kind === 'comparison') return expr.operator === '<>';
  return expr.kind === 'unary' || ((expr.kind === 'between' || expr.kind === 'in') && expr.negated);
}

function mentions(restriction: Restriction, column: number): boolean {
  return 'parts' in restriction
    ? restriction.parts.some((part) => mentions(part, column))
    : restriction.column === column;
}

const isBetween = ({ served }: IndexAccess): boolean => served.some(({ expr }) => expr.kind === 'between');
