import type { Steps } from '../../common/steps';
import type { Field } from '../../format/record';
import type { RowCursor } from '../../table/row-cursor';
import type { Value } from '../../values/value';
import type { Evaluator } from '../expression/compiled';
import type { SourceColumn } from '../plan/model';
import type { Compiler } from './compiler';
import { currentTime } from './defaults';
import { capture, restore } from './execution';
import type { TableWriter } from './table-writer';

const NO_VALUES: Value[] = [];

/** The assignments of an UPDATE or an ON DUPLICATE KEY UPDATE to one table. */
export class RowUpdater {
  /** The assigned columns, then those that ON UPDATE CURRENT_TIMESTAMP sets. */
  readonly columns: readonly SourceColumn[];
  private readonly slots: readonly number[];
  private readonly assignedCount: number;
  private readonly assignments: { at: number; evaluate: Evaluator }[];
  private readonly clocks: Evaluator[];
  private before = NO_VALUES;
  private after = NO_VALUES;
  /** The assignment under way, or -1 between rows. */
  private step = -1;

  constructor(
    readonly writer: TableWriter,
    private readonly compiler: Compiler,
  ) {
    const { source, assignments } = writer.target;
    const assigned = [...new Set(assignments.map(({ column }) => column))];
    const stamped = source.columns.filter(
      (column) => writer.columns[column.position].onUpdateNow && !assigned.includes(column),
    );
    this.columns = [...assigned, ...stamped];
    this.slots = this.columns.map(({ slot }) => slot);
    this.assignedCount = assigned.length;
    this.assignments = assignments.map(({ column, value }) => ({
      at: assigned.indexOf(column),
      evaluate: writer.valueFor(column, value),
    }));
    this.clocks = stamped.map(({ position }) => currentTime(writer.columns[position], compiler));
  }

  /** Forgets a row that an error left half done. */
  reset(): void {
    this.step = -1;
  }

  /**
   * Puts the new values in the row's slots, and returns their stored forms; undefined if IGNORE skips the row.
   * If `sequential`, each assignment sees those before it. May suspend.
   */
  evaluate(sequential: boolean): Field[] | undefined {
    const { writer, columns, slots, assignments } = this;
    const { row } = this.compiler;
    if (this.step < 0) {
      this.before = capture(row, slots);
      this.after = this.before.slice();
      this.step = 0;
    }
    const { after } = this;
    for (; this.step < assignments.length; this.step++) {
      const { at, evaluate } = assignments[this.step];
      const { position } = columns[at];
      after[at] = evaluate(row) ?? (writer.columns[position].nullable ? null : writer.replaceNull(position));
      if (sequential) row[slots[at]] = after[at];
    }
    if (this.clocks.length > 0 && this.changesRow()) {
      for (const [at, now] of this.clocks.entries()) after[this.assignedCount + at] = now(row);
    }
    restore(row, slots, after);
    const admitted = writer.admits(row);
    this.step = -1;
    return admitted ? columns.map(({ position }, at) => writer.encode(position, after[at])) : undefined;
  }

  /** Puts back the values that the last row had before `evaluate`. */
  revert(): void {
    restore(this.compiler.row, this.slots, this.before);
  }

  /** Whether the row changed. An error is for `writer.tolerate`. */
  store(cursor: RowCursor, fields: readonly Field[]): Steps<boolean> {
    const changes = this.columns.map(({ position }, at) => ({ column: position, value: fields[at] }));
    // The plan is kept, and the values may be long.
    this.before = this.after = NO_VALUES;
    return this.compiler.context.storage.rows.update(cursor, changes, this.writer.target.blind);
  }

  private changesRow(): boolean {
    return this.columns.slice(0, this.assignedCount).some(({ position }, at) => {
      const [before, after] = [this.before, this.after].map((values) => this.writer.encode(position, values[at]));
      return before && after ? !before.equals(after) : before !== after;
    });
  }
}
