import { STRETCH_WORK } from '../../table/time-slice';
import type { Value } from '../../values/value';
import type { SystemTable } from '../context';
import type { Row } from '../expression/compiled';
import type { JoinKeys } from './block-join';
import { capture, type Execution, type Resource, restore, type RowSource } from './execution';
import { Search } from './lookahead';
import { KeyedRows, RowList } from './row-stores';
import { ArrayReader, type RowReader } from './spilled-rows';

/** Reads a derived or system table. Its rows are made once in an execution, and indexed by hashing if there are keys. */
export class HeldScan implements RowSource, Resource {
  private readonly list: RowList;
  private readonly keyed: KeyedRows;
  private search: Search | undefined;
  private state: 'empty' | 'filling' | 'filled' = 'empty';
  private reader: RowReader | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly input: RowSource,
    private readonly slots: readonly number[],
    private readonly keys?: JoinKeys,
  ) {
    this.list = new RowList(execution);
    this.keyed = new KeyedRows(execution);
  }

  open(): void {
    this.reader = undefined;
  }

  next(): boolean {
    const reader = (this.reader ??= this.start());
    this.execution.tick();
    const values = reader.read();
    if (values) restore(this.execution.row, this.slots, values);
    return values !== undefined;
  }

  /** For making its searches ahead. The outer key depends on these slots alone. */
  searchBy(inputs: readonly number[]): Search {
    return (this.search = new Search(this.keyed, this.keys!.outer, inputs));
  }

  release(): void {
    this.state = 'empty';
    this.reader = undefined;
  }

  private start(): RowReader {
    if (this.state !== 'filled') this.fill();
    if (!this.keys) return this.list.reader();
    const known = this.search?.rowsFor(this.execution.row);
    if (known) return known;
    const key = this.keys.outer(this.execution.row);
    return key === null ? new ArrayReader([]) : this.keyed.reader(key);
  }

  private fill(): void {
    const { execution, input, keys } = this;
    if (this.state === 'empty') {
      this.state = 'filling';
      execution.hold(this);
      input.open();
    }
    while (input.next()) {
      const key = keys?.inner(execution.row);
      if (key === undefined) this.list.add(capture(execution.row, this.slots));
      else if (key !== null) this.keyed.add(key, capture(execution.row, this.slots));
    }
    this.state = 'filled';
  }
}

/** It suspends only where the table allows it. */
export class SystemTableScan implements RowSource {
  private rows: Iterator<Value[] | null, undefined> | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly table: SystemTable,
    private readonly slots: readonly number[],
    private readonly equalities: (row: Row) => ReadonlyMap<string, string>,
  ) {}

  open(): void {
    this.rows = undefined;
  }

  next(): boolean {
    const { context, row } = this.execution;
    const rows = (this.rows ??= this.table.rows(context, this.equalities(row))[Symbol.iterator]());
    let values;
    while ((values = rows.next().value) === null) this.execution.tick(STRETCH_WORK);
    if (values) restore(row, this.slots, values);
    return values !== undefined;
  }
}
