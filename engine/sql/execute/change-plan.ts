import type { Steps } from '../../common/steps';
import type { Value } from '../../values/value';
import type { Plan, StatementContext } from '../context';
import type { StatementResult } from '../result';
import type { Compiler } from './compiler';
import { isStrict } from './table-writer';

/** A statement that changes rows. */
export abstract class ChangingPlan implements Plan {
  readonly columns = undefined;

  constructor(protected readonly compiler: Compiler) {}

  *run(context: StatementContext, parameters: readonly Value[]): Steps<StatementResult> {
    const { execution } = this.compiler;
    execution.begin(parameters);
    context.strictWrite = !this.compiler.ignoresErrors && isStrict(context);
    try {
      return yield* this.change(context);
    } finally {
      context.strictWrite = false;
      execution.end();
    }
  }

  protected abstract change(context: StatementContext): Steps<StatementResult>;
}
