// The planner goes over a query's conditions many times, so it must not be given thousands of them.
import { PAUSE, type Steps } from '../../common/steps';
import type { Pace } from '../pace';
import type { Expr } from '../syntax/ast';
import { isVolatile, maySuspend, noteInputs, slotsReadBy } from './references';

const MOST_ALIKE = 256;
const CONJUNCT_TERMS = 2;

/** Conjuncts are alike if they put the same sort of question to the same columns. */
function likenessOf(expr: Expr): string {
  const slots = [...slotsReadBy([expr])].map(({ slot }) => slot);
  return `${expr.kind} ${'operator' in expr && expr.operator} ${'negated' in expr && expr.negated} ${slots.join()}`;
}

/** Where very many conjuncts are alike, the first stay as they are, and the rest become one AND. */
export function* bundleAlike(conjuncts: Expr[], pace: Pace): Steps<Expr[]> {
  if (conjuncts.length <= MOST_ALIKE) return conjuncts;
  const kept: Expr[] = [];
  const groups = new Map<string, { count: number; bundle: Expr & { kind: 'logical' } }>();
  for (const conjunct of conjuncts) {
    if (pace.isDue(CONJUNCT_TERMS)) yield PAUSE;
    if (isVolatile(conjunct, true) || maySuspend([conjunct])) {
      kept.push(conjunct);
      continue;
    }
    const likeness = likenessOf(conjunct);
    if (!groups.has(likeness))
      groups.set(likeness, { count: 0, bundle: { kind: 'logical', operator: 'AND', operands: [] } });
    const group = groups.get(likeness)!;
    if (++group.count <= MOST_ALIKE) kept.push(conjunct);
    else if (group.bundle.operands.push(conjunct) === 1) kept.push(group.bundle);
  }
  // All the operands of a bundle read what its first does.
  for (const { bundle } of groups.values()) yield* noteInputs(bundle, bundle.operands.slice(0, 1), pace);
  return kept;
}
