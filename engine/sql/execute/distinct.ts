import type { ColumnType } from '../../values/column-type';
import type { Key } from '../../values/compare';
import type { Evaluator } from '../expression/compiled';
import type { Execution, RowSource } from './execution';
import { slotKey } from './keys';
import { KeySet } from './row-stores';
import { RowOrder } from './row-order';
import { Sort } from './sort';

/**
 * Passes on the first row of each key. Once the keys fill memory, a search among them costs a read of the disk, so
 * where `anyOrder` will do and only these slots are wanted, the rest of the rows are sorted instead.
 */
export class Distinct implements RowSource {
  private readonly seen: KeySet;
  private readonly keyOf: Evaluator<Key | null>;
  private readonly overflow: RowSource | undefined;
  private overflowed: RowSource | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly input: RowSource,
    slots: readonly number[],
    types: readonly ColumnType[],
    anyOrder: boolean,
  ) {
    this.seen = new KeySet(execution);
    this.keyOf = slotKey(slots, types);
    if (!anyOrder) return;
    const order = new RowOrder(types.map((type) => ({ type, descending: false })));
    this.overflow = new Sort(execution, { open() {}, next: () => this.nextUnseen() }, slots, order, { unique: true });
  }

  open(): void {
    this.seen.reset();
    this.overflowed = undefined;
    this.input.open();
  }

  next(): boolean {
    if (this.overflowed) return this.overflowed.next();
    while (this.input.next()) {
      if (!this.seen.add(this.keyOf(this.execution.row))) continue;
      if (this.overflow && this.seen.full) (this.overflowed = this.overflow).open();
      return true;
    }
    return false;
  }

  private nextUnseen(): boolean {
    while (this.input.next()) if (!this.seen.has(this.keyOf(this.execution.row))) return true;
    return false;
  }
}
