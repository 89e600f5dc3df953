import { BOOLEAN } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { Compiled, Row } from '../expression/compiled';
import type { ResolvedQuery } from '../plan/model';
import { isVolatileQuery, outerReferences } from '../plan/references';
import { type CompiledQuery, type Compiler, slotReader } from './compiler';
import { subqueryHasManyRows } from './errors';
import { capture, type Execution, type Resource } from './execution';
import { Suspension } from './suspension';

/**
 * Work that is done again only when its inputs have changed. An expression that was suspended is evaluated afresh:
 * with the same inputs, finished work then answers at once and unfinished work carries on.
 */
export class Memo implements Resource {
  private inputs: Value[] | undefined;
  private finished = false;

  constructor(
    private readonly execution: Execution,
    private readonly slots: readonly number[],
    /** Its answer serves only once. */
    private readonly volatile: boolean,
    private readonly work: { start(): void; proceed(): void },
  ) {}

  static of(query: ResolvedQuery, compiler: Compiler, work: Memo['work'], moreSlots: readonly number[] = []): Memo {
    const slots = [...outerReferences(query).map(({ slot }) => slot), ...moreSlots];
    return new Memo(compiler.execution, slots, isVolatileQuery(query, compiler.variablesChange), work);
  }

  update(row: Row): void {
    const { retrace } = this.execution;
    if (!this.hasInputsOf(row) || (this.finished && this.volatile && !retrace.active)) {
      if (!this.inputs) this.execution.hold(this);
      this.inputs = capture(row, this.slots);
      this.finished = false;
      this.work.start();
    }
    if (this.finished) return;
    retrace.reach(this);
    try {
      this.work.proceed();
    } catch (thrown) {
      if (thrown instanceof Suspension) retrace.leave(this);
      throw thrown;
    }
    this.finished = true;
  }

  release(): void {
    this.inputs = undefined;
  }

  private hasInputsOf(row: Row): boolean {
    const { inputs, slots } = this;
    if (!inputs) return false;
    for (let at = 0; at < slots.length; at++) if (inputs[at] !== row[slots[at]]) return false;
    return true;
  }
}

export class ScalarSubquery {
  private readonly query: CompiledQuery;
  private readonly memo: Memo;
  private values: Value[] | undefined;

  constructor(resolved: ResolvedQuery, compiler: Compiler) {
    const { source, slots } = (this.query = compiler.query(resolved));
    this.memo = Memo.of(resolved, compiler, {
      start: () => {
        this.values = undefined;
        source.open();
      },
      proceed: () => {
        while (source.next()) {
          if (!this.values) this.values = capture(compiler.row, slots);
          else if (!compiler.ignoresErrors) throw subqueryHasManyRows();
          else {
            compiler.context.warn(subqueryHasManyRows());
            this.values = undefined;
            return;
          }
        }
      },
    });
  }

  compiled(position: number): Compiled {
    const evaluate = (row: Row): Value => {
      this.memo.update(row);
      return this.values ? this.values[position] : null;
    };
    return { ...slotReader(0, this.query.outputs[position], true), evaluate };
  }
}

export class ExistsSubquery {
  private readonly memo: Memo;
  private found = false;

  constructor(
    resolved: ResolvedQuery,
    compiler: Compiler,
    { source } = compiler.query(resolved),
    moreSlots: readonly number[] = [],
  ) {
    const work = { start: () => source.open(), proceed: () => void (this.found = source.next()) };
    this.memo = Memo.of(resolved, compiler, work, moreSlots);
  }

  holds(row: Row): boolean {
    this.memo.update(row);
    return this.found;
  }

  compiled(): Compiled {
    return { type: BOOLEAN, nullable: false, boolean: true, evaluate: (row) => (this.holds(row) ? 1 : 0) };
  }
}
