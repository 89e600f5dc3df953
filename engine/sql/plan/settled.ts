// Conditions that a search makes true of every row it finds, so that no row needs testing against them.
import { isIntegerKind } from '../../values/column-type';
import type { Expr } from '../syntax/ast';
import { SourceColumn } from './model';
import { conjunctionOf, type Planning, type Restriction } from './restrictions';

/**
 * Whether the restriction says all that the condition does, about the given column. Only integers are trusted:
 * their keys are exact, and comparing them never warns.
 */
export function isSettledBy(expr: Expr, restriction: Restriction, column: number, planning: Planning): boolean {
  const operands =
    expr.kind === 'comparison'
      ? [expr.left, expr.right]
      : expr.kind === 'between'
        ? [expr.operand, expr.low, expr.high]
        : [];
  const comparisons = conjunctionOf(restriction);
  return (
    operands.some((operand) => operand instanceof SourceColumn) &&
    comparisons?.length === operands.length - 1 &&
    comparisons.every((comparison) => comparison.column === column) &&
    operands.every((operand) => isIntegerKind(planning.compile(operand).type.kind))
  );
}
