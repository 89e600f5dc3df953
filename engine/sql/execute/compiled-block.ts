import { hasMembers } from '../../values/column-type';
import { valueComparator } from '../../values/compare';
import { StoredText } from '../../values/stored-text';
import { distinctOperand } from '../expression/aggregates';
import type { Compiled } from '../expression/compiled';
import type { IndexAccess } from '../plan/access';
import type { JoinPlan } from '../plan/join-plan';
import type { OrderWish } from '../plan/join-planner';
import {
  type Aggregate,
  type Block,
  type Computed,
  isStored,
  type Slotted,
  type SortKey,
  SourceColumn,
} from '../plan/model';
import { expressionsOf, maySuspend, slotsReadBy, unwrap } from '../plan/references';
import type { Expr } from '../syntax/ast';
import { childrenOf } from '../syntax/walk';
import type { CompiledQuery, Compiler } from './compiler';
import { Distinct } from './distinct';
import { distinctCounts } from './distinct-count';
import type { RowSource } from './execution';
import {
  type Aggregator,
  type Grouping,
  HashedGroups,
  overDistinctValues,
  SingleGroup,
  SortedGroups,
} from './grouping';
import { JoinBuilder, type JoinOptions } from './join-builder';
import { slotKey } from './keys';
import { Compute, Concatenation, Filter, Limit, type Window } from './operators';
import { Planned } from './planned';
import { pointAccessOf, PointRead } from './point-read';
import { RowOrder } from './row-order';
import { Sort, type SortOptions } from './sort';
import { windowOf } from './window';

const FIRST_ROW: Window = { offset: 0, count: 1 };

/** The decisions behind a block's operators, which EXPLAIN reports. */
export interface BlockPlan {
  join: JoinPlan;
  /** Set where MIN and MAX are read off the ends of indexes: the joins that each give one row. */
  extremes?: { builder: JoinBuilder; join: JoinPlan }[];
  grouping: 'none' | 'single' | 'ordered' | 'hashed' | 'sorted';
  /** The keys of the last sort; empty if there is none. */
  sortKeys: readonly SortKey[];
}

export interface BlockOptions extends JoinOptions {
  /** The most rows to give when the block has no LIMIT. */
  defaultLimit?: () => number;
  /** Reads on past the limit, for SQL_CALC_FOUND_ROWS. */
  countsAllRows?: boolean;
  /** Whoever reads its rows accepts `StoredText` in them. */
  forwardsText?: boolean;
}

/** One SELECT as operators: join, group, HAVING, DISTINCT, sort, limit, and last the results that nothing needed earlier. */
export class CompiledBlock implements CompiledQuery {
  readonly source: RowSource;
  readonly slots: readonly number[];
  readonly outputs: readonly Compiled[];
  readonly join: JoinBuilder;
  readonly limit: Limit | undefined;
  private readonly window: () => Window;
  private pointAccess: IndexAccess | undefined;

  constructor(
    private readonly block: Block,
    private readonly compiler: Compiler,
    private readonly options: BlockOptions = {},
  ) {
    this.outputs = compiler.lists.map(block.outputs, ({ value }) => compiler.compile(value));
    this.slots = block.outputs.map(({ value }) => value.slot);
    this.join = new JoinBuilder(block, compiler, options);
    for (const value of [...block.computed, ...block.aggregates]) compiler.compile(value);
    if (block.having) compiler.test(block.having);
    this.window = windowOf(block.limit, compiler.execution, options.defaultLimit);
    const planned = new Planned(compiler, block.limit, () => this.build());
    const limited = block.limit || options.defaultLimit;
    this.limit = limited ? new Limit(planned, this.window, options.countsAllRows ?? false) : undefined;
    this.source = block.distinct ? (this.limit ?? planned) : this.computing(this.limit ?? planned, 'output');
  }

  plan(): BlockPlan {
    const { block } = this;
    const extremes = this.planExtremes();
    if (extremes) return { join: extremes[0].join, extremes, grouping: 'single', sortKeys: [] };
    const { groupBy, orderBy } = block;
    const followsGroups = orderBy.every((key, at) => key.value === groupBy[at]?.value);
    // GROUP BY implies an order, which an ORDER BY of the same keys merely turns.
    const groupOrder = followsGroups ? groupBy.map((key, at) => orderBy[at] ?? key) : groupBy;
    const { ordered, ...join } = this.join.plan(this.wish(block.grouped ? groupOrder : orderBy, followsGroups));
    if (!block.grouped) return { join, grouping: 'none', sortKeys: ordered ? [] : orderBy };
    const streams =
      block.rollup ||
      block.aggregates.some(({ name, distinct }) => distinct || name.includes('AGG') || name === 'GROUP_CONCAT');
    const grouping = groupBy.length === 0 ? 'single' : ordered ? 'ordered' : streams ? 'sorted' : 'hashed';
    const inGroupOrder =
      followsGroups &&
      (grouping === 'ordered' || orderBy.every((key, at) => key.descending === groupBy[at].descending));
    const sortKeys = grouping === 'hashed' && followsGroups ? groupOrder : inGroupOrder ? [] : orderBy;
    return { join, grouping, sortKeys };
  }

  /** Known only once it has run. */
  pointRead(): PointRead | undefined {
    const { pointAccess, block } = this;
    if (!pointAccess) return undefined;
    const results = block.outputs.map(({ value }) => value as SourceColumn);
    return new PointRead(this.compiler, pointAccess, results, this.forwarded());
  }

  private wish(keys: readonly SortKey[], followsGroups: boolean): OrderWish {
    const { block } = this;
    const stopsEarly = !block.grouped || (followsGroups && keys.length > 0);
    return {
      keys,
      purpose: block.grouped ? 'GROUP' : 'ORDER',
      limit: stopsEarly && block.limit ? this.rowsWanted() : Infinity,
    };
  }

  private rowsWanted(): number {
    const { offset, count } = this.window();
    return this.options.countsAllRows ? Infinity : offset + count;
  }

  private planExtremes(): BlockPlan['extremes'] {
    const { block, compiler } = this;
    const [source] = block.nest.members;
    if (block.aggregates.length === 0 || block.groupBy.length > 0 || block.nest.members.length !== 1) return undefined;
    if (source.kind !== 'source' || !isStored(source) || this.carried([], this.laterExpressions()).length > 0)
      return undefined;
    const extremes = [];
    for (const { name, args } of block.aggregates) {
      const [column] = args;
      if ((name !== 'MIN' && name !== 'MAX') || !(column instanceof SourceColumn) || column.source !== source)
        return undefined;
      if (hasMembers(compiler.compile(column).type)) return undefined;
      const present: Expr = { kind: 'is', operand: column, test: 'NULL', negated: true };
      const builder = new JoinBuilder(block, compiler, {
        extraConditions: [...(this.options.extraConditions ?? []), present],
      });
      const join = builder.plan({ keys: [{ value: column, descending: name === 'MAX' }], purpose: 'GROUP', limit: 1 });
      if (!join.ordered) return undefined;
      extremes.push({ builder, join });
    }
    return extremes;
  }

  private build(): RowSource {
    const { block, compiler } = this;
    const { row, execution } = compiler;
    const { join, extremes, grouping, sortKeys } = this.plan();
    if (this.options.forwardsText) this.pointAccess = pointAccessOf(block, join, compiler);
    const firstRows = extremes?.map(({ builder, join }) => new Limit(builder.build(join), () => FIRST_ROW, false));
    let source = firstRows
      ? new Concatenation(firstRows)
      : this.join.build(join, sortKeys.length > 0 ? [] : this.forwarded());
    if (grouping !== 'none') source = this.group(this.computing(source, 'group'), grouping);
    if (block.having) source = new Filter(row, source, compiler.test(block.having));
    source = this.computing(source, 'order');
    if (block.distinct) source = this.computing(source, 'output');
    // A sort by just the results brings equal rows together.
    const keySlots = new Set(sortKeys.map(({ value }) => value.slot));
    const unique =
      block.distinct && keySlots.size === new Set(this.slots).size && this.slots.every((slot) => keySlots.has(slot));
    if (block.distinct && !unique) {
      const types = this.outputs.map(({ type }) => type);
      const anyOrder = block.orderBy.length === 0 && block.groupBy.length === 0;
      source = new Distinct(execution, source, this.slots, types, anyOrder);
    }
    if (sortKeys.length > 0) {
      const later = block.outputs.map(({ value }) => (block.distinct || !isLast(value) ? value : unwrap(value)));
      source = sortBy(compiler, source, sortKeys, ownSlots(block, later), { limit: () => this.rowsWanted(), unique });
    }
    return source;
  }

  /** The text columns among the results that nothing else in the statement looks at. */
  private forwarded(): SourceColumn[] {
    const { block } = this;
    const others = expressionsOf(block, []);
    if (!this.options.forwardsText || block.grouped || block.distinct || maySuspend(others)) return [];
    const read = slotsReadBy(others);
    return block.outputs.flatMap(({ value }, at) =>
      value instanceof SourceColumn && !read.has(value) && StoredText.suits(this.outputs[at].type) ? [value] : [],
    );
  }

  private computing(input: RowSource, stage: Computed['stage']): RowSource {
    return computing(this.compiler, input, this.block, stage);
  }

  /** What is evaluated or handed on after grouping. */
  private laterExpressions(): Expr[] {
    const { outputs, orderBy, having } = this.block;
    const values = [...outputs, ...orderBy].map(({ value }) =>
      'stage' in value && value.stage !== 'group' ? value.expr : value,
    );
    return having ? [...values, having] : values;
  }

  /** The slots that a group must keep from its first row. */
  private carried(keys: readonly SortKey[], exprs: readonly Expr[]): number[] {
    const skipped = new Set([...keys.map(({ value }) => value), ...this.block.aggregates].map(({ slot }) => slot));
    return [
      ...keys.map(({ value }) => value.slot),
      ...ownSlots(this.block, exprs).filter((slot) => !skipped.has(slot)),
    ];
  }

  private group(input: RowSource, method: BlockPlan['grouping']): RowSource {
    const { block, compiler } = this;
    const { execution } = compiler;
    const keys = block.groupBy;
    const types = keys.map(({ value }) => compiler.compile(value).type);
    const later = this.laterExpressions();
    const grouping: Grouping = {
      carried: this.carried(keys, later),
      comparators: types.map(valueComparator),
      aggregators: block.aggregates.map((aggregate) => this.aggregator(aggregate)),
    };
    if (method === 'single') return new SingleGroup(execution, input, grouping);
    // The row that ends a group is set aside, and its arguments with it.
    const carried = this.carried(keys, [...later, ...block.aggregates.flatMap(childrenOf)]);
    const inOrder = (rows: RowSource): RowSource =>
      new SortedGroups(execution, rows, { ...grouping, carried }, block.rollup);
    const bySorting = (rows: RowSource): RowSource => inOrder(sortBy(compiler, rows, keys, carried));
    if (method !== 'hashed') return method === 'ordered' ? inOrder(input) : bySorting(input);
    return new HashedGroups(
      execution,
      input,
      grouping,
      slotKey(
        keys.map(({ value }) => value.slot),
        types,
      ),
      bySorting,
    );
  }

  private aggregator(aggregate: Aggregate): Aggregator {
    const { compiler } = this;
    const { name, distinct, slot } = aggregate;
    const plain = { slot, create: compiler.aggregate(aggregate).create };
    if (!distinct || !['COUNT', 'SUM', 'AVG'].includes(name)) return plain;
    const args = aggregate.args.map((arg) => distinctOperand(name, compiler.compile(arg), compiler.context));
    if (name === 'COUNT') return { slot, create: distinctCounts(compiler.execution, args) };
    return overDistinctValues(compiler.execution, plain, args);
  }
}

const isLast = (value: Slotted): boolean => 'stage' in value && value.stage === 'output';

function ownSlots(block: Block, exprs: readonly Expr[]): number[] {
  return [...slotsReadBy(exprs)].filter((value) => value.block === block).map(({ slot }) => slot);
}

export function computing(compiler: Compiler, input: RowSource, block: Block, stage: Computed['stage']): RowSource {
  const computed = block.computed.filter((value) => value.stage === stage);
  const assignments = computed.map(({ slot, expr }) => ({ slot, evaluate: compiler.compile(expr).evaluate }));
  return assignments.length === 0 ? input : new Compute(compiler.row, input, assignments);
}

export function sortBy(
  compiler: Compiler,
  input: RowSource,
  keys: readonly SortKey[],
  carried: readonly number[],
  options?: SortOptions,
): RowSource {
  const keySlots = keys.map(({ value }) => value.slot);
  const order = new RowOrder(keys.map(({ value, descending }) => ({ type: compiler.compile(value).type, descending })));
  return new Sort(
    compiler.execution,
    input,
    [...keySlots, ...carried.filter((slot) => !keySlots.includes(slot))],
    order,
    options,
  );
}
