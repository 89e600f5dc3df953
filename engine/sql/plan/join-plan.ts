import type { Expr } from '../syntax/ast';
import type { Condition, Estimate, IndexAccess } from './access';
import type { UnionAccess } from './index-union';
import type { Source } from './model';
import { sourcesReadBy, subqueriesIn } from './references';

/** An equality that can be checked by hashing: `inner` reads only the table being joined, and `outer` does not. */
export interface HashKey {
  inner: Expr;
  outer: Expr;
}

/** Reading a derived or system table, through a hash index if there are keys. */
export interface HeldAccess {
  kind: 'held';
  source: Source;
  method: 'ALL' | 'ref';
  keys: HashKey[];
  dependent: boolean;
  served: Condition[];
  estimate(): Estimate;
}

export type Access = IndexAccess | UnionAccess | HeldAccess;

interface StepBase {
  /** The conditions that can be tested once this step has a row. */
  conditions: Condition[];
  /** The table is read once for a block of the rows so far, not once for each. */
  buffered: boolean;
}

export interface TableStep extends StepBase {
  kind: 'table';
  access: Access;
}

export interface OuterStep extends StepBase {
  kind: 'outer';
  inner: JoinPlan;
  sources: Source[];
}

export type Step = TableStep | OuterStep;

/** Nested loops, outermost first. */
export interface JoinPlan {
  /** Conditions that read none of its tables. */
  gate: Condition[];
  steps: Step[];
}

export const isUnique = ({ method }: Access): boolean => method === 'const' || method === 'eq_ref';

export function hashKeyOf({ expr, needs, volatile }: Condition, source: Source): HashKey | undefined {
  if (expr.kind !== 'comparison' || expr.operator !== '=' || volatile || !needs.includes(source)) return undefined;
  if (expr.left.kind === 'row' || expr.right.kind === 'row' || subqueriesIn([expr]).length > 0) return undefined;
  const [left, right] = [expr.left, expr.right].map((side) => sourcesReadBy(side, source.block));
  if (left.length === 1 && !right.includes(source)) return { inner: expr.left, outer: expr.right };
  return right.length === 1 && !left.includes(source) ? { inner: expr.right, outer: expr.left } : undefined;
}
