// The ONLY_FULL_GROUP_BY mode: a query may not depend on which row of a group happens to stand for it.
import type { Expr } from '../syntax/ast';
import { childrenOf } from '../syntax/walk';
import { distinctOrderedByAggregate, distinctOrderedByColumn, notAggregated, notInGroupBy } from './errors';
import { Aggregate, type Block, Computed, isSubquery, type Nest, type Source, SourceColumn, sourcesIn } from './model';
import { outerReferences, sameExpr, slotsReadBy, unwrap } from './references';
import { referenceText } from './scope';

export function checkGrouping(block: Block, items: Expr[], order: Expr[]): void {
  if (block.grouped) {
    const keys = block.groupBy.map(({ value }) => unwrap(value));
    const known = block.rollup ? new Set(keys) : closure(block, keys);
    const check = (exprs: Expr[], clause: string): void => {
      for (const [at, expr] of exprs.entries()) {
        if (keys.some((key) => sameExpr(key, expr))) continue;
        const column = firstUnknown(expr, block, known, false);
        if (!(column instanceof SourceColumn)) continue;
        throw (keys.length > 0 ? notInGroupBy : notAggregated)(at + 1, clause, referenceText(column));
      }
    };
    check(items, 'SELECT list');
    check(order, 'ORDER BY clause');
    check(block.having ? [block.having] : [], 'HAVING clause');
  }
  if (!block.distinct) return;
  const shown = new Set(items.map(unwrap));
  for (const [at, expr] of order.entries()) {
    if (items.some((item) => sameExpr(item, expr))) continue;
    const hidden = firstUnknown(expr, block, shown, true);
    if (hidden instanceof SourceColumn) throw distinctOrderedByColumn(at + 1, referenceText(hidden));
    if (hidden) throw distinctOrderedByAggregate(at + 1);
  }
}

/** The first of the block's columns (or aggregates) on which an expression depends without its value being known. */
function firstUnknown(expr: Expr, block: Block, known: ReadonlySet<Expr>, aggregates: boolean): Expr | undefined {
  if (known.has(expr) || (expr.kind === 'call' && expr.name === 'ANY_VALUE')) return undefined;
  if (expr instanceof Computed) return firstUnknown(expr.expr, block, known, aggregates);
  if (expr instanceof SourceColumn) return expr.block === block ? expr : undefined;
  if (expr instanceof Aggregate) return aggregates && expr.block === block ? expr : undefined;
  for (const inner of isSubquery(expr) ? [...childrenOf(expr), ...outerReferences(expr.resolved)] : childrenOf(expr)) {
    const found = firstUnknown(inner, block, known, aggregates);
    if (found) return found;
  }
  return undefined;
}

/** The given expressions, and every column that is functionally dependent on them. */
function closure(block: Block, given: Expr[]): Set<Expr> {
  const known = new Set(given);
  const notNull = new Set(block.nest.conditions.flatMap(columnsThatCannotBeNull));
  for (let size = -1; size < known.size;) {
    size = known.size;
    followEqualities(block.nest, block, known);
    for (const source of sourcesIn(block.nest)) {
      for (const column of determinedColumns(source, known, notNull)) known.add(column);
    }
  }
  return known;
}

function columnsThatCannotBeNull(condition: Expr): Expr[] {
  if (condition.kind === 'comparison' && condition.operator !== '<=>') return [condition.left, condition.right];
  return condition.kind === 'is' && condition.test === 'NULL' && condition.negated ? [condition.operand] : [];
}

function followEqualities(nest: Nest, block: Block, known: Set<Expr>): void {
  const sources = sourcesIn(nest);
  const isInside = (expr: Expr): boolean => expr instanceof SourceColumn && sources.includes(expr.source);
  // Whether an outer join matches depends on all the columns that its condition takes from the other side.
  const read = [...slotsReadBy(nest.conditions)];
  if (read.every((value) => value.block !== block || isInside(value) || known.has(value))) {
    const learn = (column: Expr, other: Expr): void => {
      if (isInside(column) && !firstUnknown(other, block, known, false)) known.add(column);
    };
    for (const condition of nest.conditions) {
      if (condition.kind !== 'comparison' || condition.operator !== '=') continue;
      learn(condition.left, condition.right);
      learn(condition.right, condition.left);
    }
  }
  for (const member of nest.members) if (member.kind === 'outer') followEqualities(member, block, known);
}

function determinedColumns({ origin, columns }: Source, known: Set<Expr>, notNull: Set<Expr>): SourceColumn[] {
  if (origin.kind === 'stored') {
    const { schema } = origin.open;
    const isKnown = ({ column }: { column: number }): boolean =>
      known.has(columns[column]) && (!schema.columns[column].nullable || notNull.has(columns[column]));
    return schema.indexes.some(({ kind, parts }) => kind !== 'plain' && parts.every(isKnown)) ? columns : [];
  }
  if (origin.kind !== 'derived' || origin.query.kind !== 'block' || origin.query.rollup) return [];
  const inner = origin.query;
  const outputs = inner.outputs.map(({ value }) => unwrap(value));
  const innerKnown = closure(
    inner,
    outputs.filter((_, at) => known.has(columns[at])),
  );
  if (inner.grouped && inner.groupBy.every(({ value }) => innerKnown.has(unwrap(value)))) return columns;
  return columns.filter((_, at) => !firstUnknown(outputs[at], inner, innerKnown, true));
}
