import type { Expr } from '../syntax/ast';
import { childrenOf } from '../syntax/walk';
import { type Nest, type Source, SourceColumn, sourcesIn } from './model';

/** Makes an inner join of every outer join whose rows of NULLs a condition throws away, which frees the join order. */
export function convertOuterJoins(nest: Nest): void {
  for (let at = 0; at < nest.members.length; at++) {
    const member = nest.members[at];
    if (member.kind !== 'outer') continue;
    const sources = sourcesIn(member);
    if (!nest.conditions.some((condition) => rejectsNulls(condition, sources))) continue;
    nest.members.splice(at, 1, ...member.members);
    nest.conditions.push(...member.conditions);
    // The new conditions may convert a join that was passed over.
    at = -1;
  }
  for (const member of nest.members) if (member.kind === 'outer') convertOuterJoins(member);
}

/** Whether a condition cannot be true while all columns of these sources are NULL. */
function rejectsNulls(condition: Expr, sources: Source[]): boolean {
  if (condition.kind === 'logical' && condition.operator !== 'XOR') {
    const rejects = (operand: Expr): boolean => rejectsNulls(operand, sources);
    return condition.operator === 'AND' ? condition.operands.some(rejects) : condition.operands.every(rejects);
  }
  if (condition.kind === 'is') {
    return condition.negated === (condition.test === 'NULL') && becomesNull(condition.operand, sources);
  }
  return becomesNull(condition, sources);
}

function becomesNull(expr: Expr, sources: Source[]): boolean {
  if (expr instanceof SourceColumn) return sources.includes(expr.source);
  if (expr.kind === 'between' || expr.kind === 'in' || expr.kind === 'in-values' || expr.kind === 'like')
    return becomesNull(expr.operand, sources);
  const propagates =
    expr.kind === 'arithmetic' || expr.kind === 'unary' || (expr.kind === 'comparison' && expr.operator !== '<=>');
  return propagates && childrenOf(expr).some((child) => becomesNull(child, sources));
}
