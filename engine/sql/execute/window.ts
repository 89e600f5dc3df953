import type { Limit } from '../syntax/ast';
import { badLimit } from './errors';
import type { Execution } from './execution';
import type { Window } from './operators';

/** Reads a LIMIT, whose bounds may be parameters. */
export function windowOf(
  limit: Limit | undefined,
  execution: Execution,
  defaultCount = (): number => Infinity,
): () => Window {
  const valueOf = (bound: Limit['count']): number => {
    if (typeof bound === 'number') return bound;
    const count = Number(String(execution.parameters[bound.index] ?? 0));
    if (!(count >= 0)) throw badLimit();
    return Math.round(count);
  };
  return () =>
    limit ? { offset: valueOf(limit.offset), count: valueOf(limit.count) } : { offset: 0, count: defaultCount() };
}
