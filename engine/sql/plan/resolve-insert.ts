import { PAUSE, runNow, type Steps } from '../../common/steps';
import type { Assignment, ColumnReference, Expr, Insert, LiteralRows, NamedTable } from '../syntax/ast';
import { rowsIn } from '../syntax/change-parser';
import {
  changesSeveralViewTables,
  columnSpecifiedTwice,
  deletesFromJoinView,
  joinViewNeedsColumns,
  notInsertable,
  wrongValueCount,
} from './errors';
import { isStored, outputNames, type ResolvedQuery, type Slotted, SourceColumn, type StoredSource } from './model';
import { slotsReadBy, storedWithin } from './references';
import {
  changeScope,
  refuseReadingTarget,
  resolveAssignment,
  type ResolvedAssignment,
  resolveTargetColumn,
  type Target,
  targetOf,
  viewName,
} from './resolve-change';
import { resolveAll } from './resolve-expression';
import { resolveQuery } from './resolve-query';
import { type Resolution, Scope } from './scope';

export interface InsertTarget {
  scope: Scope;
  /** Its assignments are those of ON DUPLICATE KEY UPDATE. */
  target: Target;
  /** The columns that are given values. */
  columns: SourceColumn[];
}

/** Rows that are parsed and resolved anew each time they are gone through. */
export interface LazyRows {
  kind: 'lazy-rows';
  count: number;
  /** They hold parameters, so their plan is likely to run again. */
  reused: boolean;
  rows(): Generator<Expr[], undefined, void>;
}

export interface ResolvedInsert extends InsertTarget {
  source: Expr[][] | LiteralRows | LazyRows | ResolvedQuery;
  /** The query reads the table that it fills, so all its rows must be made first. */
  readsTarget: boolean;
  /** `VALUES(column)` reads the first slot plus the column's position. */
  firstInsertedSlot: number;
}

export function* resolveInsertTarget(
  table: NamedTable,
  listed: ColumnReference[] | undefined,
  resolution: Resolution,
): Steps<InsertTarget> {
  const scope = yield* changeScope(table, resolution);
  const [range] = scope.ranges;
  const all = range.fields.map(({ expr }) => expr);
  const isOwnColumn = (expr: Expr, at: number): boolean =>
    expr instanceof SourceColumn && isStored(expr.source) && all.indexOf(expr) === at;
  if (range.view?.view.updatable === false) throw notInsertable(range.alias);
  if (!listed && range.sources.length > 1) throw joinViewNeedsColumns(viewName(range));
  const references =
    listed ??
    range.fields.map(({ name }): ColumnReference => ({ kind: 'column', database: undefined, table: undefined, name }));
  const columns =
    listed || range.view
      ? references.map((reference) => resolveTargetColumn(reference, scope, 'INSERT').expr)
      : (all as SourceColumn[]);
  if (range.view && !all.every(isOwnColumn)) throw notInsertable(range.alias);
  const repeated = listed && columns.find((column, at) => columns.indexOf(column) < at);
  if (repeated) throw columnSpecifiedTwice(repeated.name);
  const source = (columns[0]?.source ?? range.sources[0]) as StoredSource;
  if (columns.some((column) => column.source !== source)) throw changesSeveralViewTables(viewName(range));
  return { scope, target: targetOf(source, range, resolution), columns };
}

export function* resolveInsert(insert: Insert, table: NamedTable, resolution: Resolution): Steps<ResolvedInsert> {
  const width = Array.isArray(insert.source)
    ? insert.source[0].length
    : 'width' in insert.source
      ? insert.source.width
      : undefined;
  if (width !== undefined && insert.columns && width !== insert.columns.length) throw wrongValueCount(1);
  const { scope, target, columns: named } = yield* resolveInsertTarget(table, insert.columns, resolution);
  const columns = width === 0 ? [] : named;
  if (insert.replace && target.range.sources.length > 1) throw deletesFromJoinView(viewName(target.range));
  const firstInsertedSlot = resolution.allocate(insert.onDuplicate.length > 0 ? target.source.columns.length : 0);
  const resolved = { scope, target, columns, firstInsertedSlot };

  const resolveRow = (row: Expr[], at: number): Steps<Expr[]> => {
    if (row.length !== columns.length) throw wrongValueCount(at + 1);
    return resolveAll(row, scope);
  };

  if (Array.isArray(insert.source)) {
    scope.hiddenFromSubqueries = true;
    const rows: Expr[][] = [];
    for (const row of insert.source) rows.push(yield* resolveRow(row, rows.length));
    target.assignments = yield* resolveOnDuplicate(insert.onDuplicate, resolved, []);
    for (const row of rows) {
      refuseReadingTarget(target, row, 'INSERT');
      if (resolution.pace.isDue(1)) yield PAUSE;
    }
    return { ...resolved, source: rows, readsTarget: false };
  }

  if (insert.source.kind === 'literal-rows') {
    if (width !== columns.length) throw wrongValueCount(1);
    target.assignments = yield* resolveOnDuplicate(insert.onDuplicate, resolved, []);
    return { ...resolved, source: insert.source, readsTarget: false };
  }

  if (insert.source.kind === 'row-text') {
    const text = insert.source;
    const rows = function* (): Generator<Expr[], undefined, void> {
      let at = 0;
      for (const row of rowsIn(text)) yield runNow(resolveRow(row, at++));
    };
    target.assignments = yield* resolveOnDuplicate(insert.onDuplicate, resolved, []);
    return {
      ...resolved,
      source: { kind: 'lazy-rows', count: text.count, reused: text.parameters > 0, rows },
      readsTarget: false,
    };
  }

  const scopes: Scope[] = [];
  const query = yield* resolveQuery(insert.source, resolution, { use: 'statement', scopes });
  if (outputNames(query).length !== columns.length) throw wrongValueCount(1);
  const seesQuery = query.kind === 'block' && !query.grouped;
  target.assignments = yield* resolveOnDuplicate(insert.onDuplicate, resolved, seesQuery ? scopes : []);
  for (const value of slotsReadBy(target.assignments.map(({ value }) => value))) {
    if (seesQuery && value.block === query) query.outputs.push({ name: value.name, value });
  }
  return {
    ...resolved,
    source: query,
    readsTarget: storedWithin(query).some(({ origin }) => origin.open === target.source.origin.open),
  };
}

/** The values may name the existing row, the row that was to be inserted, and the tables of INSERT … SELECT. */
function* resolveOnDuplicate(
  assignments: Assignment[],
  { scope, target, firstInsertedSlot }: InsertTarget & { firstInsertedSlot: number },
  queried: Scope[],
): Steps<ResolvedAssignment[]> {
  if (assignments.length === 0) return [];
  const { resolution, block } = scope;
  const wider = new Scope(resolution, block);
  wider.ranges = [scope, ...queried].flatMap(({ ranges }) => ranges);
  wider.fields = [scope, ...queried].flatMap(({ fields }) => fields);
  resolution.insertedValueOf = (reference) => {
    const column = resolveTargetColumn(reference, scope, 'INSERT').expr;
    return new SourceColumn(column.source, column.name, column.position, firstInsertedSlot + column.position);
  };
  const resolved: ResolvedAssignment[] = [];
  for (const assignment of assignments) {
    const column = resolveTargetColumn(assignment.column, scope, 'INSERT').expr;
    if (column.source !== target.source) throw changesSeveralViewTables(viewName(target.range));
    resolved.push(yield* resolveAssignment(assignment, column, wider));
  }
  const values = resolved.map(({ value }) => value);
  const joined = (value: Slotted): boolean =>
    value instanceof SourceColumn && value.block === block && value.source !== target.source;
  if ([...slotsReadBy(values)].some(joined)) throw changesSeveralViewTables(viewName(target.range));
  refuseReadingTarget(target, values, 'INSERT');
  return resolved;
}
