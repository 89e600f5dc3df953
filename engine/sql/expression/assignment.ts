import { assigner } from '../../values/assign';
import { type ColumnType, isNumeric } from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import type { Compiled, Evaluator } from './compiled';
import { numeric } from './operands';

/** Evaluates an expression and fits its value to a column. NULL passes through, whether the column takes it or not. */
export function compileAssignment(source: Compiled, to: ColumnType, column: string, context: ValueContext): Evaluator {
  const { type, evaluate } = isNumeric(to) && to.kind !== 'bit' ? numeric(source) : source;
  const assign = assigner(type, to, column, context);
  return (row) => assign(evaluate(row));
}
