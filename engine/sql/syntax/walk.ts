import { PAUSE, type Steps } from '../../common/steps';
import type { Pace } from '../pace';
import type { Expr } from './ast';

const NONE: readonly Expr[] = [];
/** The work of looking at a node. */
const NODE_TERMS = 1 / 4;

/** The expressions directly inside one. The clauses of a subquery are not among them. */
export function childrenOf(expr: Expr): readonly Expr[] {
  switch (expr.kind) {
    case 'call':
      return expr.args;
    case 'aggregate':
      return [...expr.args, ...expr.orderBy.map((item) => item.expr)];
    case 'quantified':
      return [expr.left];
    case 'assign':
      return [expr.value];
    case 'unary':
    case 'is':
    case 'in-values':
    case 'cast':
    case 'collate':
      return [expr.operand];
    case 'arithmetic':
    case 'comparison':
      return [expr.left, expr.right];
    case 'logical':
      return expr.operands;
    case 'between':
      return [expr.operand, expr.low, expr.high];
    case 'in':
      return [expr.operand].concat(expr.list);
    case 'like':
      return expr.escape ? [expr.operand, expr.pattern, expr.escape] : [expr.operand, expr.pattern];
    case 'regexp':
      return [expr.operand, expr.pattern];
    case 'case': {
      const children = expr.operand ? [expr.operand] : [];
      expr.branches.forEach(({ when, then }) => children.push(when, then));
      if (expr.otherwise) children.push(expr.otherwise);
      return children;
    }
    case 'row':
      return expr.items;
    default:
      return NONE;
  }
}

/** Those of the expressions, and of all inside them, that pass the test; the inner ones first. */
export function* findExprs<Found extends Expr>(
  exprs: readonly (Expr | undefined)[],
  test: (expr: Expr) => expr is Found,
  pace: Pace,
): Steps<Found[]> {
  const found: Found[] = [];
  // The lists that are being gone through, from their ends, and how many of each are left.
  const lists = [exprs];
  const left = [exprs.length];
  for (let depth = 0; depth >= 0;) {
    if (left[depth] === 0) {
      depth--;
      continue;
    }
    const expr = lists[depth][--left[depth]];
    if (!expr) continue;
    if (test(expr)) found.push(expr);
    lists[++depth] = childrenOf(expr);
    left[depth] = lists[depth].length;
    if (pace.isDue(NODE_TERMS)) yield PAUSE;
  }
  return found.reverse();
}

/** The operands of a condition's top-level ANDs. */
export function conjunctsOf(expr: Expr | undefined): Expr[] {
  return expr ? operandsOf(expr, 'AND') : [];
}

/** What an operator joins at the top of an expression, however that is parenthesized. */
export function operandsOf(expr: Expr, operator: 'AND' | 'OR', found: Expr[] = []): Expr[] {
  if (expr.kind !== 'logical' || expr.operator !== operator) found.push(expr);
  else for (const operand of expr.operands) operandsOf(operand, operator, found);
  return found;
}

/** A copy of the expression with each of `childrenOf` replaced, in order. A leaf is returned as it is. */
export function mapChildren(expr: Expr, map: (child: Expr) => Expr): Expr {
  const all = (children: Expr[]): Expr[] => children.map((child) => map(child));
  switch (expr.kind) {
    case 'call':
      return { ...expr, args: all(expr.args) };
    case 'aggregate':
      return { ...expr, args: all(expr.args), orderBy: expr.orderBy.map((by) => ({ ...by, expr: map(by.expr) })) };
    case 'quantified':
      return { ...expr, left: map(expr.left) };
    case 'assign':
      return { ...expr, value: map(expr.value) };
    case 'unary':
    case 'is':
    case 'in-values':
    case 'cast':
    case 'collate':
      return { ...expr, operand: map(expr.operand) };
    case 'arithmetic':
    case 'comparison':
      return { ...expr, left: map(expr.left), right: map(expr.right) };
    case 'logical':
      return { ...expr, operands: all(expr.operands) };
    case 'between':
      return { ...expr, operand: map(expr.operand), low: map(expr.low), high: map(expr.high) };
    case 'in':
      return { ...expr, operand: map(expr.operand), list: all(expr.list) };
    case 'like':
      return {
        ...expr,
        operand: map(expr.operand),
        pattern: map(expr.pattern),
        escape: expr.escape && map(expr.escape),
      };
    case 'regexp':
      return { ...expr, operand: map(expr.operand), pattern: map(expr.pattern) };
    case 'case':
      return {
        kind: 'case',
        operand: expr.operand && map(expr.operand),
        branches: expr.branches.map(({ when, then }) => ({ when: map(when), then: map(then) })),
        otherwise: expr.otherwise && map(expr.otherwise),
      };
    case 'row':
      return { kind: 'row', items: all(expr.items) };
    default:
      return expr;
  }
}

/** The comparison that is true where another is false. `<=>` has none. */
export const NEGATED = { '=': '<>', '<>': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;

/** The comparison that says the same with its operands swapped. */
export const MIRRORED = { '=': '=', '<=>': '<=>', '<>': '<>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;
