import type { Expr } from '../syntax/ast';
import { stabilityOf } from './functions/catalog';

/** Whether this node, whatever its operands give, can have an effect or see one: a user variable, RAND and the like. */
export const mayChange = (expr: Expr): boolean =>
  expr.kind === 'assign' || expr.kind === 'user-variable' || (expr.kind === 'call' && stabilityOf(expr) === 'never');
