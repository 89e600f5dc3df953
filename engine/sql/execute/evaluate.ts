// Expressions outside queries: those of SET and DO, the WHERE of SHOW, and CHECK constraints while DDL copies rows.
import { PAUSE, type Steps } from '../../common/steps';
import type { TableSchema } from '../../schema/table-schema';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import type { TypedValue } from '../expression/compiled';
import type { Source } from '../plan/model';
import { resolveChecks } from '../plan/resolve-change';
import { resolveAll, resolveExpression } from '../plan/resolve-expression';
import { TableResolver } from '../plan/resolve-tables';
import { Resolution, Scope } from '../plan/scope';
import type { ResultColumn } from '../result';
import type { Expr } from '../syntax/ast';
import { Compiler } from './compiler';
import { restore } from './execution';
import { compileRowChecks } from './table-writer';

function emptyScope(context: StatementContext): Scope {
  const resolution = new Resolution(context);
  return new Scope(resolution, resolution.newBlock());
}

/** A scope with one table whose rows the caller supplies. */
function scopeOver(
  name: string,
  columns: readonly ResultColumn[],
  context: StatementContext,
): { scope: Scope; source: Source; slots: number[] } {
  const scope = emptyScope(context);
  const origin = { kind: 'system' as const, database: '', name, table: { columns, rows: () => [] } };
  const { ranges, fields } = new TableResolver(scope, undefined, false).addSource(
    origin,
    undefined,
    name,
    columns.map((column) => column.name),
  );
  const [source] = ranges[0].sources;
  return { scope: Object.assign(scope, { ranges, fields }), source, slots: source.columns.map(({ slot }) => slot) };
}

export function* evaluateExpressions(
  exprs: readonly Expr[],
  context: StatementContext,
  parameters: readonly TypedValue[],
): Steps<TypedValue[]> {
  const scope = emptyScope(context);
  yield* scope.resolution.relations.openExpressions(exprs);
  const resolved = yield* resolveAll(exprs, scope);
  const compiler = new Compiler(
    scope.resolution,
    parameters.map(({ type }) => type),
    'shared',
  );
  const { execution, row, lists } = compiler;
  const results: TypedValue[] = [];
  execution.begin(parameters.map(({ value }) => value));
  try {
    const compiled = yield* compiler.inSteps(() => lists.map(resolved, (expr) => compiler.compile(expr)));
    for (const { type, evaluate } of compiled) {
      if (lists.pace.isDue(1)) yield PAUSE;
      results.push({ type, value: yield* execution.complete(() => evaluate(row)) });
    }
  } finally {
    execution.end();
  }
  return results;
}

export function* filterRows(
  columns: readonly ResultColumn[],
  rows: Iterable<Value[]>,
  where: Expr,
  context: StatementContext,
): Steps<Value[][]> {
  const { scope, slots } = scopeOver('', columns, context);
  scope.clause = 'where clause';
  yield* scope.resolution.relations.openExpressions([where]);
  const condition = yield* resolveExpression(where, scope);
  const compiler = new Compiler(scope.resolution, [], 'select');
  const { execution, row } = compiler;
  const test = yield* compiler.inSteps(() => compiler.test(condition));
  const kept: Value[][] = [];
  try {
    for (const values of rows) {
      restore(row, slots, values);
      if (yield* execution.complete(() => test(row))) kept.push(values);
    }
  } finally {
    execution.end();
  }
  return kept;
}

/** A test of a table's rows that throws 3819. Compiling it throws 1054 for a constraint that names no column. */
export function compileChecks(
  schema: Pick<TableSchema, 'columns' | 'checks'>,
  table: string,
  context: StatementContext,
): (values: readonly Value[]) => void {
  const { scope, source, slots } = scopeOver(table, schema.columns, context);
  const checks = resolveChecks(source, schema.checks, scope.resolution);
  const compiler = new Compiler(scope.resolution, [], 'select');
  const check = compileRowChecks(checks, compiler);
  return (values) => {
    restore(compiler.row, slots, values);
    check(compiler.row);
  };
}
