import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import type { Evaluator } from '../expression/compiled';
import { Suspension } from './suspension';

/**
 * After a suspension, an expression is evaluated or compiled again from its start. Until that is back at the place
 * that suspended, it repeats what was done before, and so must have no effects.
 */
export class Retrace {
  /** The places that the last suspension left, and that have not been reached again. */
  private ahead: Set<object> | undefined;
  private warningCount = 0;

  constructor(private readonly context: StatementContext) {}

  get active(): boolean {
    return this.ahead !== undefined;
  }

  leave(place: object): void {
    (this.ahead ??= new Set()).add(place);
    this.warningCount = this.context.warningCount;
  }

  reach(place: object): void {
    if (!this.ahead?.delete(place)) return;
    this.context.keepWarnings(this.warningCount);
    if (this.ahead.size === 0) this.abandon();
  }

  /** For work that may take another way than it did before. */
  abandon(): void {
    this.ahead = undefined;
  }

  /** On the way back, it gives its last value instead of being evaluated. */
  unrepeated(evaluate: Evaluator): Evaluator {
    let last: Value | undefined;
    return (row) => {
      if (this.active && last !== undefined) return last;
      // The suspension may come from inside it.
      last = undefined;
      try {
        last = evaluate(row);
      } catch (thrown) {
        // If no operand has left a place, the node itself waits, as GET_LOCK does.
        if (thrown instanceof Suspension && !this.active) this.leave(evaluate);
        throw thrown;
      }
      this.reach(evaluate);
      return last;
    };
  }
}
