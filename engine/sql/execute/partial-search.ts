import type { Value } from '../../values/value';
import type { Comparison } from '../expression/comparison';
import type { Row } from '../expression/compiled';
import type { Execution } from './execution';
import type { RowList } from './row-stores';
import type { RowReader } from './spilled-rows';
import { Memo } from './subqueries';

/** Compares a row operand with every row of a subquery, which a NULL on either side makes necessary. */
export class PartialSearch {
  private readonly memo: Memo;
  private operand: readonly Value[] = [];
  private lists: readonly RowList[] = [];
  private readers: RowReader[] = [];
  private found = false;

  constructor(
    private readonly execution: Execution,
    private readonly comparisons: readonly Comparison[],
    /** The slots on which the operand and the subquery depend. */
    inputs: readonly number[],
    /** The operand or the rows would be others after a pause, so there is none. */
    private readonly volatile: boolean,
  ) {
    const start = (): void => {
      this.readers = this.lists.map((list) => list.reader());
    };
    this.memo = new Memo(execution, inputs, volatile, { start, proceed: () => void (this.found = this.search()) });
  }

  /** Whether some row differs from the operand in no place where both have a value. */
  mayEqual(row: Row, operand: readonly Value[], lists: readonly RowList[]): boolean {
    this.operand = operand;
    this.lists = lists;
    this.memo.update(row);
    return this.found;
  }

  private search(): boolean {
    const { operand, comparisons, readers } = this;
    const agrees = (value: Value, at: number): boolean =>
      value === null || operand[at] === null || comparisons[at].compare(operand[at], value) === 0;
    let found = false;
    while (!found && readers.length > 0) {
      if (!this.volatile) this.execution.tick();
      const values = readers[0].read();
      if (values) found = values.every(agrees);
      else readers.shift();
    }
    this.readers = [];
    return found;
  }
}
