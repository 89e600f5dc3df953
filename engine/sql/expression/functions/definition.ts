import { type ColumnType, makeType } from '../../../values/column-type';
import type { Call } from '../../syntax/ast';
import type { Compiled, Evaluator, ExpressionContext } from '../compiled';

export interface Invocation {
  name: string;
  args: Compiled[];
  expr: Call;
  context: ExpressionContext;
}

/** For how long the same arguments give the same result. */
export type Stability = 'always' | 'statement' | 'never';

export interface FunctionDefinition {
  least: number;
  most: number;
  stability: Stability;
  build(invocation: Invocation): Compiled;
}

/** A key lists the names of one function, with spaces between them. */
export type FunctionTable = Record<string, FunctionDefinition>;

/** `count` is the number of arguments, or the least and the most. */
export function define(
  count: number | [number, number],
  build: FunctionDefinition['build'],
  stability: Stability = 'always',
): FunctionDefinition {
  const [least, most] = typeof count === 'number' ? [count, count] : count;
  return { least, most, stability, build };
}

export function returning(type: ColumnType, evaluate: Evaluator, nullable = true): Compiled {
  return { type, nullable, evaluate };
}

export const INTEGER = makeType('bigint', { length: 11 });
