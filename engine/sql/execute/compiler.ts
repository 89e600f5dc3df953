import type { Steps } from '../../common/steps';
import { type ColumnType, MAX_DECIMAL_SCALE, NULL_TYPE } from '../../values/column-type';
import type { StatementContext } from '../context';
import { type Aggregate as CompiledAggregate, compileAggregate } from '../expression/aggregates';
import { compile, compileCondition } from '../expression/compile';
import { Coercibility, type Compiled, type Row } from '../expression/compiled';
import { chargingFor } from '../expression/metering';
import {
  Aggregate,
  type Block,
  Computed,
  isSlotted,
  isSubquery,
  type LockMode,
  type ResolvedQuery,
  type Slotted,
  SourceColumn,
  type StoredSource,
  type Subquery,
} from '../plan/model';
import type { Members, Planning } from '../plan/restrictions';
import type { Resolution } from '../plan/scope';
import { Statistics } from '../plan/statistics';
import type { Expr } from '../syntax/ast';
import { CompiledBlock } from './compiled-block';
import { compileUnion } from './compiled-union';
import { compileDefault } from './defaults';
import { Execution, type RowSource } from './execution';
import type { Search } from './lookahead';
import { LongLists } from './long-lists';
import type { Test } from './operators';
import { QuantifiedSubquery } from './quantified-subquery';
import { ExistsSubquery, ScalarSubquery } from './subqueries';

/**
 * How a statement reads the tables for which it names no lock. Anything but a SELECT takes shared locks, so that
 * running it again from a log would give the same; `copy` statements spare them below REPEATABLE READ.
 */
export type ReadPolicy = 'select' | 'copy' | 'shared';

/** A query whose result is left in slots of the row. */
export interface CompiledQuery {
  readonly source: RowSource;
  readonly slots: readonly number[];
  /** Each reads its slot. */
  readonly outputs: readonly Compiled[];
}

export function slotReader(slot: number, like: Omit<Compiled, 'evaluate'>, nullable = like.nullable): Compiled {
  const { type, hexadecimal, boolean, constant } = like;
  const coercibility = like.coercibility ?? (constant ? Coercibility.Literal : undefined);
  return { type, nullable, coercibility, hexadecimal, boolean, evaluate: (row) => row[slot] };
}

/** MySQL passes such results through a temporary table, where a decimal takes all the digits of its type. */
function asStored(compiled: Compiled): Compiled {
  return compiled.type.unpadded && compiled.type.scale < MAX_DECIMAL_SCALE
    ? { ...compiled, type: { ...compiled.type, unpadded: false } }
    : compiled;
}

/** Such values are quickly compiled again, and a statement can have very many. */
const isPlainValue = (expr: Expr): boolean =>
  expr.kind === 'unary'
    ? expr.operand.kind === 'number'
    : expr.kind === 'number' || expr.kind === 'string' || expr.kind === 'parameter';

function remember<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  let value = known.get(key);
  if (value === undefined) known.set(key, (value = make()));
  return value;
}

/** Turns one resolved statement into closures and operators, each part once. */
export class Compiler implements Planning {
  readonly context: StatementContext;
  readonly execution: Execution;
  readonly row: Row;
  readonly variablesChange: boolean;
  readonly ignoresErrors: boolean;
  readonly statistics: Statistics;
  readonly lists: LongLists;
  /** By slot. */
  private readonly readers: (Compiled | undefined)[];
  private readonly compiled = new Map<Expr, Compiled>();
  private readonly tests = new Map<Expr, Test>();
  private readonly aggregates = new Map<Aggregate, CompiledAggregate>();
  private readonly queries = new Map<ResolvedQuery, CompiledQuery>();
  private readonly scalars = new Map<ResolvedQuery, ScalarSubquery>();
  private readonly quantified = new Map<Subquery, QuantifiedSubquery>();
  private readonly subqueries = new Map<Subquery, Compiled>();

  constructor(
    resolution: Resolution,
    private readonly parameterTypes: readonly ColumnType[],
    readonly policy: ReadPolicy,
  ) {
    this.context = resolution.context;
    this.execution = new Execution(this.context, resolution.slotCount);
    this.row = this.execution.row;
    this.readers = new Array<Compiled | undefined>(resolution.slotCount);
    this.lists = new LongLists(this.execution);
    this.variablesChange = resolution.assignsVariables;
    this.ignoresErrors = resolution.ignoresErrors;
    this.statistics = new Statistics(this.context);
  }

  /** Makes a plan, pausing inside long lists. `make` is called again after each pause. */
  *inSteps<T>(make: () => T): Steps<T> {
    try {
      return yield* this.execution.complete(() => this.lists.suspendable(make));
    } finally {
      this.lists.forget();
    }
  }

  compile(expr: Expr): Compiled {
    return isPlainValue(expr) ? compile(expr, this) : remember(this.compiled, expr, () => compile(expr, this));
  }

  test(expr: Expr): Test {
    return remember(this.tests, expr, () => compileCondition(expr, this));
  }

  /** True where all the conditions are; undefined if there are none. */
  testAll(exprs: readonly Expr[]): Test | undefined {
    const tests = exprs.map((expr) => this.test(expr));
    if (tests.length < 2) return tests[0];
    const testEach: Test = (row) => {
      for (let at = 0; at < tests.length; at++) if (!tests[at](row)) return false;
      return true;
    };
    return chargingFor(tests.length, testEach, this.context);
  }

  query(query: ResolvedQuery): CompiledQuery {
    return remember(this.queries, query, () =>
      query.kind === 'block' ? new CompiledBlock(query, this) : compileUnion(query, this),
    );
  }

  block(block: Block): CompiledBlock {
    return this.query(block) as CompiledBlock;
  }

  aggregate(aggregate: Aggregate): CompiledAggregate {
    return remember(this.aggregates, aggregate, () => {
      const { name, distinct, separator } = aggregate;
      const args = aggregate.args.map((arg) => this.compile(arg));
      const orderBy = aggregate.orderBy.map(({ expr, descending }) => ({ value: this.compile(expr), descending }));
      return compileAggregate(
        { name, args, distinct: distinct && name === 'GROUP_CONCAT', orderBy, separator },
        this.context,
      );
    });
  }

  membersOf(subquery: Subquery): Members {
    return this.quantifiedOf(subquery).members();
  }

  searchOf(subquery: Subquery): Search | undefined {
    return this.quantifiedOf(subquery).search;
  }

  lockFor({ origin }: StoredSource): LockMode {
    if (origin.lock) return origin.lock;
    const { isolation, locksGaps } = this.context.transaction();
    if (this.policy === 'select') return isolation === 'SERIALIZABLE' && this.context.inTransaction ? 'shared' : 'none';
    return this.policy === 'shared' || locksGaps ? 'shared' : 'none';
  }

  /** Called for every node of an expression: compiles those that only a query can give a meaning. */
  resolve(expr: Expr): Compiled | undefined {
    this.lists.pace.count(1);
    if (isSlotted(expr)) return (this.readers[expr.slot] ??= this.readerOf(expr));
    if (isSubquery(expr)) return remember(this.subqueries, expr, () => this.compileSubquery(expr));
    if (expr.kind === 'default' && expr.column instanceof SourceColumn) return compileDefault(expr.column, this);
    if (expr.kind !== 'parameter') return undefined;
    const { execution } = this;
    const { index } = expr;
    const type = this.parameterTypes[index] ?? NULL_TYPE;
    return { type, nullable: true, constant: true, parameter: true, evaluate: () => execution.parameters[index] };
  }

  unrepeated(compiled: Compiled): Compiled {
    return { ...compiled, evaluate: this.execution.retrace.unrepeated(compiled.evaluate) };
  }

  private readerOf(value: Slotted): Compiled {
    if (value instanceof Aggregate) return slotReader(value.slot, this.aggregate(value));
    const { block } = value;
    // ROLLUP, and an aggregate over no rows, put NULL in any column.
    const emptied = block.rollup || (block.grouped && block.groupBy.length === 0);
    if (value instanceof Computed) {
      const compiled = this.compile(value.expr);
      return slotReader(
        value.slot,
        block.distinct || block.groupBy.length > 0 ? asStored(compiled) : compiled,
        compiled.nullable || (emptied && value.stage === 'group'),
      );
    }
    const { type, nullable } = this.definitionOf(value);
    return slotReader(value.slot, { type, nullable: nullable || emptied || value.source.nullable });
  }

  private definitionOf({ source: { origin }, position }: SourceColumn): { type: ColumnType; nullable: boolean } {
    if (origin.kind === 'stored') return origin.open.schema.columns[position];
    return origin.kind === 'derived'
      ? asStored(this.query(origin.query).outputs[position])
      : origin.table.columns[position];
  }

  private compileSubquery(subquery: Subquery): Compiled {
    const { kind, resolved, position } = subquery;
    if (kind === 'exists') return new ExistsSubquery(resolved, this).compiled();
    if (kind === 'quantified') return this.quantifiedOf(subquery).compiled();
    return remember(this.scalars, resolved, () => new ScalarSubquery(resolved, this)).compiled(position);
  }

  private quantifiedOf(subquery: Subquery): QuantifiedSubquery {
    return remember(
      this.quantified,
      subquery,
      () => new QuantifiedSubquery(subquery as Subquery & { kind: 'quantified' }, this),
    );
  }
}
