import { runNow, type Steps } from '../../common/steps';
import type { CheckSchema } from '../../schema/table-schema';
import type { Assignment, ColumnReference, Delete, Expr, TableExpression, TableName, Update } from '../syntax/ast';
import { wrongUsage } from '../syntax/errors';
import { parseExpressionText } from '../syntax/parser';
import {
  changesSeveralViewTables,
  columnNotUpdatable,
  deletesFromJoinView,
  duplicateAlias,
  keyUpdatedTwice,
  notUpdatable,
  targetIsRead,
  unknownColumn,
  unknownDeleteTarget,
  viewReadsTarget,
} from './errors';
import {
  type Block,
  isStored,
  type ResolvedQuery,
  type Source,
  SourceColumn,
  sourcesIn,
  type StoredSource,
} from './model';
import { expressionsOf, slotsReadBy, subqueriesIn } from './references';
import { resolveExpression } from './resolve-expression';
import { finishBlock, resolveOrder, resolveWhere } from './resolve-query';
import { rangeOf, TableResolver } from './resolve-tables';
import { type Field, isNamedBy, referenceText, type Resolution, Scope, type TableRange } from './scope';

export interface ResolvedAssignment {
  column: SourceColumn;
  value: Expr;
}

export interface ResolvedCheck {
  name: string;
  expr: Expr;
}

/** A table that a statement changes. */
export interface Target {
  source: StoredSource;
  /** The name under which the statement reached it, which may be a view's. */
  range: TableRange;
  assignments: ResolvedAssignment[];
  checks: ResolvedCheck[];
  /** It assigns a column that it does not read. MySQL then cannot tell that nothing changed, and writes the row anyway. */
  blind?: boolean;
}

export interface ResolvedChange {
  /** Finds the rows. Its results are whatever the change reads of them. */
  block: Block;
  targets: Target[];
  /** It has one table, and so may have ORDER BY and LIMIT. */
  singleTable: boolean;
}

export function* changeScope(tables: TableExpression, resolution: Resolution): Steps<Scope> {
  resolution.changesRows = true;
  const scope = new Scope(resolution, resolution.newBlock());
  yield* new TableResolver(scope, undefined, false).resolve(tables);
  return scope;
}

export function targetOf(source: StoredSource, range: TableRange, resolution: Resolution): Target {
  source.origin.lock = 'exclusive';
  return {
    source,
    range,
    assignments: [],
    checks: resolveChecks(source, source.origin.open.schema.checks, resolution),
  };
}

export function resolveChecks(source: Source, checks: readonly CheckSchema[], resolution: Resolution): ResolvedCheck[] {
  if (checks.length === 0) return [];
  const scope = new Scope(resolution, source.block);
  scope.ranges = [rangeOf(source)];
  scope.fields = scope.ranges[0].fields;
  return checks
    .filter(({ enforced }) => enforced)
    .map(({ name, expression }) => ({ name, expr: runNow(resolveExpression(parseExpressionText(expression), scope)) }));
}

export const viewName = ({ view }: TableRange): string => `${view?.database}.${view?.name}`;

/** The stored column that a statement assigns to. */
export function resolveTargetColumn(
  reference: ColumnReference,
  scope: Scope,
  command: string,
): Field & { expr: SourceColumn } {
  const field = scope.findField(reference);
  if (!field) throw unknownColumn(referenceText(reference), 'field list');
  const { expr, range } = field;
  if (!(expr instanceof SourceColumn)) throw columnNotUpdatable(field.name);
  if (!isStored(expr.source) || range.view?.view.updatable === false) throw notUpdatable(range.alias, command);
  return { ...field, expr };
}

export function* resolveUpdate(update: Update, resolution: Resolution): Steps<ResolvedChange> {
  const scope = yield* changeScope(update.from, resolution);
  const targets = new Map<Source, Target>();
  for (const assignment of update.assignments) {
    const { expr: column, range } = resolveTargetColumn(assignment.column, scope, 'UPDATE');
    if (range.sources.some((source) => source !== column.source && targets.has(source)))
      throw changesSeveralViewTables(viewName(range));
    if (!targets.has(column.source))
      targets.set(column.source, targetOf(column.source as StoredSource, range, resolution));
    targets.get(column.source)!.assignments.push(yield* resolveAssignment(assignment, column, scope));
  }
  checkKeyUpdates([...targets.values()]);
  return yield* finishChange(update, scope, [...targets.values()], 'UPDATE');
}

export function* resolveAssignment(
  { value }: Assignment,
  column: SourceColumn,
  scope: Scope,
): Steps<ResolvedAssignment> {
  return { column, value: yield* resolveExpression(value, scope) };
}

/** A row that is changed under two names could not be found again once its key had moved. */
function checkKeyUpdates(targets: Target[]): void {
  const movesRows = ({ source, assignments }: Target): boolean =>
    assignments.some(({ column }) =>
      source.origin.open.table.clustered.definition.fields.some((part) => part.column === column.position),
    );
  for (const [at, first] of targets.entries()) {
    const second = targets.slice(at + 1).find(({ source }) => source.origin.open === first.source.origin.open);
    if (second && (movesRows(first) || movesRows(second))) throw keyUpdatedTwice(first.range.alias, second.range.alias);
  }
}

export function* resolveDelete(statement: Delete, resolution: Resolution): Steps<ResolvedChange> {
  const scope = yield* changeScope(statement.from, resolution);
  const ranges = statement.targets?.map((name) => rangeNamed(name, scope)) ?? scope.ranges;
  const targets = ranges.map((range, at): Target => {
    const [source] = range.sources;
    if (ranges.indexOf(range) < at) throw duplicateAlias(range.alias);
    if (range.sources.length > 1) throw deletesFromJoinView(viewName(range));
    if (!isStored(source) || range.view?.view.updatable === false) throw notUpdatable(range.alias, 'DELETE');
    source.origin.lock = 'exclusive';
    return { source, range: { ...range, checks: [] }, assignments: [], checks: [] };
  });
  const change = yield* finishChange(statement, scope, targets, 'DELETE');
  return { ...change, singleTable: change.singleTable && !statement.targets };
}

function rangeNamed({ database, name }: TableName, scope: Scope): TableRange {
  const matches = scope.ranges.filter((range) => isNamedBy(range, { database, table: name }));
  const range = matches.find((match) => match.database === scope.resolution.context.database) ?? matches[0];
  if (!range) throw unknownDeleteTarget(name);
  return range;
}

function* finishChange(
  statement: Update | Delete,
  scope: Scope,
  targets: Target[],
  command: string,
): Steps<ResolvedChange> {
  const { block, resolution } = scope;
  const singleTable = sourcesIn(block.nest).length === 1;
  if (!singleTable && (statement.limit || statement.orderBy.length > 0))
    throw wrongUsage(command, statement.limit ? 'LIMIT' : 'ORDER BY');
  yield* resolveWhere(statement.where, scope);
  const order = yield* resolveOrder(statement.orderBy, scope);
  block.limit = statement.limit;
  finishBlock(scope, order);
  for (const target of targets) {
    target.source.rowKey = new SourceColumn(target.source, 'row key', -1, resolution.allocate());
    for (const expr of expressionsReadBy(target))
      block.outputs.push({ name: '', value: scope.slot(expr, '', 'output') });
  }
  const exprs = expressionsOf(block);
  const read = slotsReadBy(exprs);
  for (const target of targets) {
    refuseReadingTarget(target, exprs, command);
    target.blind = target.assignments.some(({ column }) => !read.has(column));
  }
  return { block, targets, singleTable };
}

function expressionsReadBy({ source, range, assignments, checks }: Target): Expr[] {
  const { columns } = source.origin.open.schema;
  const stamped = assignments.length > 0 ? source.columns.filter(({ position }) => columns[position].onUpdateNow) : [];
  // Whether a timestamp is set depends on whether the row changes, so the old values are needed.
  const compared = stamped.length > 0 ? [...stamped, ...assignments.map(({ column }) => column)] : [];
  return [...assignments.map(({ value }) => value), ...checks.map(({ expr }) => expr), ...range.checks, ...compared];
}

/** A subquery must not see the table change under it. A derived table may, since it is a copy. */
export function refuseReadingTarget(target: Target, exprs: Expr[], command: string): void {
  const check = (query: ResolvedQuery): void => {
    if (query.kind === 'union') return query.parts.forEach(check);
    for (const { origin, view } of sourcesIn(query.nest)) {
      if (origin.kind === 'derived' && origin.streamed) check(origin.query);
      if (origin.kind !== 'stored' || origin.open !== target.source.origin.open) continue;
      const { alias } = target.range;
      throw view === target.source.view ? targetIsRead(alias) : viewReadsTarget(view ?? alias, command, alias);
    }
    refuseReadingTarget(target, expressionsOf(query), command);
  };
  for (const query of subqueriesIn(exprs)) check(query);
}
