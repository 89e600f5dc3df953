// CHECK constraints, by the rules of MySQL 8.0.
import { type CheckSchema, type ColumnSchema, positionOf, sameName, type TableSchema } from '../../schema/table-schema';
import type { Expr } from '../syntax/ast';
import type { CheckDefinition } from '../syntax/ddl-ast';
import { parseExpressionText } from '../syntax/parser';
import { childrenOf } from '../syntax/walk';
import * as errors from './definition-errors';
import { nextGeneratedName } from '../../schema/generated-names';
import { checkName } from './rules';

/** Their results depend on more than their arguments. */
const UNSTABLE_FUNCTIONS = new Set(
  `NOW SYSDATE CURDATE CURTIME CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP UTC_DATE UTC_TIME
  UTC_TIMESTAMP UNIX_TIMESTAMP RAND UUID UUID_SHORT CONNECTION_ID USER CURRENT_USER SESSION_USER SYSTEM_USER DATABASE
  SCHEMA VERSION FOUND_ROWS ROW_COUNT LAST_INSERT_ID SLEEP BENCHMARK GET_LOCK RELEASE_LOCK RELEASE_ALL_LOCKS
  IS_FREE_LOCK IS_USED_LOCK`.split(/\s+/),
);

const nodesOf = (expr: Expr): Expr[] => [expr, ...childrenOf(expr).flatMap(nodesOf)];

export function columnsOfCheck({ expression }: CheckSchema): string[] {
  return nodesOf(parseExpressionText(expression)).flatMap((node) => (node.kind === 'column' ? [node.name] : []));
}

function checkNode(node: Expr, name: string, { column }: CheckDefinition, columns: readonly ColumnSchema[]): void {
  switch (node.kind) {
    case 'column':
      if (column !== undefined && !sameName(node.name, column)) throw errors.checkOnOtherColumn(name);
      if (positionOf(columns, node.name) < 0) throw errors.checkOnUnknownColumn(name, node.name);
      return;
    case 'call':
      if (UNSTABLE_FUNCTIONS.has(node.name)) throw errors.checkWithFunction(name, node.name);
      return;
    case 'user-variable':
    case 'system-variable':
    case 'assign':
    case 'parameter':
      throw errors.checkWithVariable(name);
    case 'aggregate':
    case 'subquery':
    case 'exists':
    case 'quantified':
    case 'default':
    case 'inserted':
      throw errors.checkWithQuery(name);
  }
}

export function addChecks(
  kept: readonly CheckSchema[],
  added: readonly CheckDefinition[],
  table: string,
  columns: readonly ColumnSchema[],
): CheckSchema[] {
  const checks = [...kept];
  for (const given of added) {
    if (given.name !== undefined) checkName(given.name, errors.wrongIndexName);
    const name = given.name ?? nextGeneratedName(table, 'chk', checks);
    if (positionOf(checks, name) >= 0) throw errors.duplicateCheck(name);
    for (const node of nodesOf(given.condition)) checkNode(node, name, given, columns);
    checks.push({ name, expression: given.text, enforced: given.enforced });
  }
  return checks;
}

/** A foreign key's action changes rows inside InnoDB, where no check can see it. */
export function refuseChecksOnCascades({ checks, foreignKeys }: TableSchema): void {
  const changing = foreignKeys.filter(
    ({ onDelete, onUpdate }) => onDelete === 'SET NULL' || onUpdate === 'SET NULL' || onUpdate === 'CASCADE',
  );
  for (const check of checks) {
    for (const column of columnsOfCheck(check)) {
      const key = changing.find(({ columns }) => columns.some((name) => sameName(name, column)));
      if (key) throw errors.checkOnCascadingColumn(column, check.name, key.name);
    }
  }
}
