import type { Expr } from '../syntax/ast';
import { type Estimate, ROW_COST } from './access';
import type { Step } from './join-plan';

/** How many outer rows a buffered join is expected to take at a time. */
const BLOCK_ROWS = 10_000;
/** No set of conditions is trusted to keep fewer rows than this for each search. */
const FEWEST_ROWS = 0.05;
/** After so many operands of an AND or an OR, the guess is as good as none or all. */
const MOST_OPERANDS = 2000;

/** The share of rows that a condition is guessed to keep. */
function selectivityOf(expr: Expr): number {
  switch (expr.kind) {
    case 'comparison':
      return expr.operator === '<>' ? 0.9 : expr.operator === '=' || expr.operator === '<=>' ? 0.1 : 1 / 3;
    case 'between':
    case 'like':
      return expr.negated ? 8 / 9 : 1 / 9;
    case 'in': {
      const share = Math.min(0.5, 0.1 * expr.list.length);
      return expr.negated ? 1 - share : share;
    }
    case 'in-values':
      return 0.5;
    case 'is':
      return expr.negated ? 0.9 : 0.1;
    case 'logical': {
      const operands = expr.operands.slice(0, MOST_OPERANDS);
      if (expr.operator === 'AND') return operands.reduce((kept, operand) => kept * selectivityOf(operand), 1);
      return 1 - operands.reduce((lost, operand) => lost * (1 - selectivityOf(operand)), 1);
    }
    default:
      return 1;
  }
}

/** The share of a step's rows that the conditions which its search does not serve are guessed to keep. */
export function keptShare(step: Step, rows: number): number {
  const served = step.kind === 'table' ? step.access.served : [];
  const share = step.conditions.reduce(
    (kept, it) => (served.includes(it) ? kept : kept * Math.max(selectivityOf(it.expr), 1 / rows)),
    1,
  );
  return Math.max(share, FEWEST_ROWS / rows);
}

/** The rows and cost of a join after one more step, each search of which is estimated as `one`. */
export function estimateAfter(prefix: Estimate, step: Step, one: Estimate): Estimate {
  const rows = Math.max(1, one.rows);
  const reading = step.buffered
    ? Math.ceil(prefix.rows / BLOCK_ROWS) * one.cost + prefix.rows * rows * ROW_COST
    : prefix.rows * one.cost;
  return { rows: prefix.rows * rows * keptShare(step, rows), cost: prefix.cost + reading };
}
