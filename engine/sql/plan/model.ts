// A statement with its names resolved. Expressions keep the parser's shapes, but their leaves become the classes below.
// A running statement has one flat row, in which every column, aggregate and computed value owns a slot.
import type { OpenTable } from '../../catalog/open-table';
import type { NamedSystemTable } from '../context';
import type { AggregateCall, ColumnReference, Expr, IndexHint, Limit, OrderItem, Query, Select } from '../syntax/ast';

export type LockMode = Select['lock'];

export interface StoredOrigin {
  kind: 'stored';
  open: OpenTable;
  hints: IndexHint[];
  /** Undefined where the statement's kind and the isolation level decide. */
  lock: LockMode | undefined;
}

export type Origin =
  | StoredOrigin
  | ({ kind: 'system' } & NamedSystemTable)
  /** `streamed` rows are read as the query makes them; otherwise they are kept for the whole execution. */
  | { kind: 'derived'; query: ResolvedQuery; streamed: boolean };

/** One use of a table in a FROM clause. */
export class Source<From extends Origin = Origin> {
  readonly kind = 'source';
  readonly columns: SourceColumn[];
  /** An outer join may fill it with NULLs. */
  nullable = false;
  /** Sources that must be read before it. */
  after: Source[] = [];
  /** The view through which it was merged into its block. */
  view: string | undefined;
  /** Where a change wants each row's clustered key, to find the row again. */
  rowKey: SourceColumn | undefined;

  constructor(
    public block: Block,
    readonly origin: From,
    readonly database: string | undefined,
    readonly alias: string,
    names: readonly string[],
    firstSlot: number,
  ) {
    this.columns = names.map((name, position) => new SourceColumn(this, name, position, firstSlot + position));
  }
}

export type StoredSource = Source<StoredOrigin>;

export const isStored = (source: Source): source is StoredSource => source.origin.kind === 'stored';

export class SourceColumn implements ColumnReference {
  readonly kind = 'column';
  readonly database: string | undefined;
  readonly table: string;

  constructor(
    readonly source: Source,
    readonly name: string,
    readonly position: number,
    readonly slot: number,
  ) {
    this.database = source.database;
    this.table = source.alias;
  }

  get block(): Block {
    return this.source.block;
  }
}

/** An expression that is evaluated once for each row, before grouping, before sorting or last of all. */
export class Computed implements ColumnReference {
  readonly kind = 'column';
  readonly database = undefined;
  readonly table = undefined;

  constructor(
    readonly block: Block,
    readonly expr: Expr,
    readonly name: string,
    readonly stage: 'group' | 'order' | 'output',
    readonly slot: number,
  ) {}
}

export class Aggregate implements AggregateCall {
  readonly kind = 'aggregate';
  readonly name: string;
  readonly args: Expr[];
  readonly distinct: boolean;
  readonly orderBy: OrderItem[];
  readonly separator: string | undefined;

  constructor(
    readonly block: Block,
    readonly call: AggregateCall,
    readonly slot: number,
  ) {
    this.name = call.name;
    this.args = call.args;
    this.distinct = call.distinct;
    this.orderBy = call.orderBy;
    this.separator = call.separator;
  }
}

/** A value that lies in the row. */
export type Slotted = SourceColumn | Computed | Aggregate;

export function isSlotted(expr: Expr): expr is Slotted {
  return expr instanceof SourceColumn || expr instanceof Computed || expr instanceof Aggregate;
}

export type Subquery = Extract<Expr, { query: Query }> & {
  resolved: ResolvedQuery;
  /** Which result column a scalar subquery stands for. */
  position: number;
  /** Its NULL and its FALSE have the same effect, as at the top of a WHERE. */
  filtering: boolean;
};

export const isSubquery = (expr: Expr): expr is Subquery => 'resolved' in expr;

/** Tables joined by inner joins, and the conjuncts that their rows must meet. */
export interface Nest {
  members: (Source | OuterJoin)[];
  conditions: Expr[];
}

/** The inner side of an outer join. Its conditions include those of ON. */
export interface OuterJoin extends Nest {
  kind: 'outer';
  after: Source[];
}

export function sourcesIn(nest: Nest): Source[] {
  const sources: Source[] = [];
  for (const member of nest.members) {
    if (member.kind === 'source') sources.push(member);
    else sources.push(...sourcesIn(member));
  }
  return sources;
}

export function conditionsIn(nest: Nest): Expr[] {
  let conditions = nest.conditions.slice();
  for (const member of nest.members) if (member.kind === 'outer') conditions = conditions.concat(conditionsIn(member));
  return conditions;
}

export interface SortKey {
  value: Slotted;
  descending: boolean;
}

export interface OutputColumn {
  name: string;
  value: Slotted;
}

/** One SELECT, with the views and derived tables that were merged into it. */
export class Block {
  readonly kind = 'block';
  nest: Nest = { members: [], conditions: [] };
  outputs: OutputColumn[] = [];
  groupBy: SortKey[] = [];
  rollup = false;
  readonly aggregates: Aggregate[] = [];
  having: Expr | undefined;
  distinct = false;
  orderBy: SortKey[] = [];
  limit: Limit | undefined;
  straightJoin = false;
  readonly computed: Computed[] = [];
  /** Expressions that nothing will evaluate. They are compiled all the same, for their errors. */
  readonly unused: Expr[] = [];

  /** `id` is EXPLAIN's; null for the block that orders and limits a union. */
  constructor(readonly id: number | null) {}

  get grouped(): boolean {
    return this.groupBy.length > 0 || this.aggregates.length > 0;
  }

  /** Each of its rows comes from one row of the join, and it keeps them all. */
  get plain(): boolean {
    return !this.grouped && !this.distinct && !this.having && !this.limit;
  }
}

export interface ResolvedUnion {
  kind: 'union';
  parts: ResolvedQuery[];
  distinctParts: number;
  /** Its result lies in consecutive slots. */
  firstSlot: number;
}

export type ResolvedQuery = Block | ResolvedUnion;

export function outputNames(query: ResolvedQuery): string[] {
  return query.kind === 'block' ? query.outputs.map(({ name }) => name) : outputNames(query.parts[0]);
}
