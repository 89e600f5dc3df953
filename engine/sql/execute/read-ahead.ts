// Whether a block may read rows before they are wanted, and where in its joins a `Lookahead` does so.
import { type Block, isSlotted, isSubquery } from '../plan/model';
import { inputsOf, isVolatileQuery, storedWithin } from '../plan/references';
import type { Expr } from '../syntax/ast';
import type { Compiler } from './compiler';
import type { RowSource } from './execution';
import { Lookahead, type Search } from './lookahead';

export class ReadAhead {
  private harmless: boolean | undefined;

  constructor(
    private readonly block: Block,
    private readonly compiler: Compiler,
  ) {}

  /** The searches of the IN subqueries in these expressions that can be made ahead, given these slots. */
  searchesIn(exprs: readonly Expr[], slots: readonly number[]): Search[] {
    return this.possible(this.collect(exprs, []), slots);
  }

  /** The input, with those of the searches made ahead that can be. */
  before(searches: readonly Search[], input: RowSource, slots: readonly number[]): RowSource {
    const possible = this.possible(searches, slots);
    if (possible.length === 0) return input;
    return new Lookahead(this.compiler.execution, input, slots.slice(), possible, () => this.allowed());
  }

  /** In this execution: the isolation level may make a plain read lock. */
  private allowed(): boolean {
    return this.isHarmless() && storedWithin(this.block).every((source) => this.compiler.lockFor(source) === 'none');
  }

  private possible(searches: readonly Search[], slots: readonly number[]): Search[] {
    const found = searches.filter(({ inputs }) => inputs.every((slot) => slots.includes(slot)));
    return found.length > 0 && this.isHarmless() ? found : [];
  }

  /** Nothing in the block has an effect, or asks for locks: those of rejected rows may have to be given up. */
  private isHarmless(): boolean {
    const { block, compiler } = this;
    return (this.harmless ??=
      compiler.policy === 'select' &&
      !isVolatileQuery(block, compiler.variablesChange) &&
      storedWithin(block).every(({ origin }) => !origin.lock));
  }

  private collect(exprs: readonly Expr[], found: Search[]): Search[] {
    for (const expr of exprs) {
      const search = isSubquery(expr) && expr.kind === 'quantified' && this.compiler.searchOf(expr);
      if (search && !found.includes(search)) found.push(search);
      else if (!isSlotted(expr)) this.collect(inputsOf(expr), found);
    }
    return found;
  }
}
