import { PAUSE, type Steps } from '../../common/steps';
import type { ColumnType } from '../../values/column-type';
import type { Plan, StatementContext } from '../context';
import { type ResolvedChange, resolveDelete, resolveUpdate } from '../plan/resolve-change';
import { type LazyRows, resolveInsert } from '../plan/resolve-insert';
import { resolveQuery } from '../plan/resolve-query';
import { Resolution } from '../plan/scope';
import type {
  Assignment,
  DataStatement,
  Delete,
  Expr,
  Insert,
  LoadData,
  NamedTable,
  Query,
  TableName,
  Update,
} from '../syntax/ast';
import { Compiler } from './compiler';
import { statementTooComplex } from './errors';
import { ExplainPlan } from './explain';
import { InsertPlan } from './insert';
import { LoadDataPlan, resolveLoad } from './load-data';
import { QueryPlan } from './query-plan';
import { MultiTableChange, SingleTableChange } from './update-delete';

/** Opens a statement's tables, resolves its names and compiles it. Which indexes it uses is decided as it runs. */
export function* prepare(
  statement: DataStatement,
  context: StatementContext,
  parameterTypes: readonly ColumnType[],
): Steps<Plan & { needsLiterals: boolean }> {
  try {
    const explains = statement.kind === 'explain';
    const resolution = new Resolution(context);
    const plan = yield* new Preparation(resolution, parameterTypes, explains).prepare(
      explains ? statement.statement : statement,
    );
    return Object.assign(plan, { needsLiterals: resolution.needsLiterals });
  } catch (error) {
    // The parser bounds each statement's depth, but views within views add up.
    throw error instanceof RangeError && error.message.includes('call stack') ? statementTooComplex() : error;
  }
}

const named = (name: TableName): NamedTable => ({ kind: 'table', name, alias: undefined, hints: [] });
const valuesOf = (assignments: Assignment[]): Expr[] => assignments.map(({ value }) => value);

class Preparation {
  constructor(
    private readonly resolution: Resolution,
    private readonly parameterTypes: readonly ColumnType[],
    private readonly explains: boolean,
  ) {}

  prepare(statement: Query | Insert | Update | Delete | LoadData): Steps<Plan> {
    this.resolution.ignoresErrors = statement.kind === 'load-data' || ('ignore' in statement && statement.ignore);
    if (statement.kind === 'insert') return this.insert(statement);
    if (statement.kind === 'load-data') return this.load(statement);
    return statement.kind === 'update' || statement.kind === 'delete' ? this.change(statement) : this.query(statement);
  }

  private *query(query: Query): Steps<Plan> {
    const { resolution } = this;
    yield* resolution.relations.openQuery(query);
    const resolved = yield* resolveQuery(query, resolution, { use: 'statement' });
    const compiler = new Compiler(resolution, this.parameterTypes, 'select');
    return yield* compiler.inSteps(() =>
      this.explains
        ? new ExplainPlan(compiler, { kind: 'query', query: resolved })
        : new QueryPlan(query, resolved, compiler),
    );
  }

  private *insert(insert: Insert): Steps<Plan> {
    const { resolution } = this;
    const { relations } = resolution;
    const { source } = insert;
    const table = named(insert.table);
    yield* relations.openTables(table, 'write');
    if (Array.isArray(source)) for (const row of source) yield* relations.openExpressions(row);
    else if ('orderBy' in source) yield* relations.openQuery(source);
    yield* relations.openExpressions(valuesOf(insert.onDuplicate));
    const resolved = yield* resolveInsert(insert, table, resolution);
    if ('rows' in resolved.source) yield* this.checkRows(resolved.source);
    const compiler = new Compiler(resolution, this.parameterTypes, 'orderBy' in source ? 'copy' : 'shared');
    const plan = yield* compiler.inSteps(() => new InsertPlan(insert, resolved, compiler));
    return this.explains
      ? new ExplainPlan(compiler, { kind: 'insert', command: insert.replace ? 'REPLACE' : 'INSERT', insert: resolved })
      : plan;
  }

  /** A mistake in any row's syntax or names is reported before the first is stored. */
  private *checkRows({ rows }: LazyRows): Steps {
    const { slice } = this.resolution.context.storage;
    for (const row of rows()) if (slice.isOver(4 * row.length)) yield PAUSE;
  }

  private *load(load: LoadData): Steps<Plan> {
    const { resolution } = this;
    const table = named(load.table);
    yield* resolution.relations.openTables(table, 'write');
    yield* resolution.relations.openExpressions(valuesOf(load.assignments));
    const resolved = yield* resolveLoad(load, table, resolution);
    return new LoadDataPlan(load, resolved, new Compiler(resolution, this.parameterTypes, 'shared'));
  }

  private *change(statement: Update | Delete): Steps<Plan> {
    const { resolution } = this;
    const { from, where, orderBy } = statement;
    const updates = statement.kind === 'update';
    yield* resolution.relations.openTables(from, from.kind === 'table' ? 'write' : 'read');
    yield* resolution.relations.openExpressions([
      where,
      ...orderBy.map(({ expr }) => expr),
      ...(updates ? valuesOf(statement.assignments) : []),
    ]);
    const change = updates ? yield* resolveUpdate(statement, resolution) : yield* resolveDelete(statement, resolution);
    if (from.kind !== 'table') yield* this.lockTargets(change);
    const compiler = new Compiler(resolution, this.parameterTypes, updates && change.singleTable ? 'copy' : 'shared');
    const plan = yield* compiler.inSteps(
      () => new (change.singleTable ? SingleTableChange : MultiTableChange)(change, compiler),
    );
    return this.explains
      ? new ExplainPlan(compiler, { kind: 'change', command: updates ? 'UPDATE' : 'DELETE', change, plan })
      : plan;
  }

  /** Which tables of a join are written is known only once its names are resolved. */
  private *lockTargets({ targets }: ResolvedChange): Steps {
    for (const { source } of targets) yield* this.resolution.context.openRelation(source.origin.open, 'write');
  }
}
