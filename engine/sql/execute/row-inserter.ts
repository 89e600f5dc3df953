import type { Steps } from '../../common/steps';
import type { Field } from '../../format/record';
import { DuplicateKeyError } from '../../table/errors';
import { equalTo } from '../../table/key-range';
import { assigner } from '../../values/assign';
import { isIntegerKind, UNSIGNED_BIGINT } from '../../values/column-type';
import { raise } from '../../values/context';
import { type Encoder, reusingEncoder } from '../../values/reusing-encoder';
import type { Integer, Value } from '../../values/value';
import type { Evaluator } from '../expression/compiled';
import type { SourceColumn } from '../plan/model';
import { viewName } from '../plan/resolve-change';
import { AutoIncrementDraw } from './auto-increment-draw';
import type { Compiler } from './compiler';
import { hasDefault, initialValue } from './defaults';
import { noDefault, viewHasNoDefault } from './errors';
import { IndexScan } from './index-scan';
import { RowUpdater } from './row-updater';
import type { TableWriter } from './table-writer';

export interface InsertOptions {
  /** The columns that the statement gives values. */
  given: readonly SourceColumn[];
  replace: boolean;
  /** Where ON DUPLICATE KEY UPDATE finds `VALUES(…)`. */
  firstInsertedSlot?: number;
  /** Undefined where it is not known beforehand. */
  rowCount?: number;
}

export class InsertCounts {
  rows = 0;
  /** The rows that passed their checks. */
  records = 0;
  /** Rows inserted, or changed by ON DUPLICATE KEY UPDATE. */
  written = 0;
  replaced = 0;
  updated = 0;
  /** Rows that ON DUPLICATE KEY UPDATE found, whether it changed them or not. */
  touched = 0;
  firstGenerated: Integer | undefined;
  lastValue: Integer = 0;
}

/** Stores the row that lies in the target's slots: AUTO_INCREMENT, NOT NULL, checks, and what to do about duplicates. */
export class RowInserter {
  counts = new InsertCounts();
  private readonly firstSlot: number;
  private readonly initial: Evaluator[];
  private readonly encoders: Encoder[];
  private readonly updater: RowUpdater | undefined;
  private readonly fitGenerated: ((value: Value) => Value) | undefined;
  private readonly finders = new Map<DuplicateKeyError['index'], IndexScan>();
  private duplicate: Field[] = [];
  private draw: AutoIncrementDraw | undefined;

  constructor(
    private readonly writer: TableWriter,
    private readonly compiler: Compiler,
    private readonly options: InsertOptions,
  ) {
    const { source, assignments } = writer.target;
    const counted = writer.columns.find(({ autoIncrement }) => autoIncrement);
    this.firstSlot = source.columns[0].slot;
    this.initial = writer.columns.map((column) => initialValue(column, compiler));
    const { redundant } = source.origin.open;
    this.encoders = writer.columns.map(({ type }) => reusingEncoder(type, { redundant, session: compiler.context }));
    this.updater = assignments.length > 0 ? new RowUpdater(writer, compiler) : undefined;
    this.fitGenerated = counted && assigner(UNSIGNED_BIGINT, counted.type, counted.name, compiler.context);
  }

  begin(): void {
    const { writer, options } = this;
    const { context } = this.compiler;
    const { source, range } = writer.target;
    const { autoIncrement } = source.origin.open;
    for (const column of source.columns) {
      if (hasDefault(writer.columns[column.position]) || options.given.includes(column)) continue;
      raise(context, range.view ? viewHasNoDefault(viewName(range)) : noDefault(column.name));
    }
    this.counts = new InsertCounts();
    this.draw = autoIncrement && new AutoIncrementDraw(autoIncrement, context.variables, options.rowCount);
    this.updater?.reset();
    context.transaction().replacesDuplicates = options.replace || this.updater !== undefined;
  }

  /** Fills the slots with defaults, for the statement's values to overwrite. */
  startRow(): void {
    const { initial, firstSlot } = this;
    const { row, context } = this.compiler;
    this.counts.records++;
    context.rowNumber = ++this.counts.rows;
    for (let at = 0; at < initial.length; at++) row[firstSlot + at] = initial[at](row);
  }

  /** Stores the row, and then each that `fillNext` puts in its place. That saves a bulk load a generator for each. */
  *insert(fillNext?: () => boolean): Steps {
    const { writer, draw } = this;
    const { row, context, execution } = this.compiler;
    const { table, autoIncrement } = writer.target.source.origin.open;
    const trx = context.transaction();
    const counterSlot = this.firstSlot + (autoIncrement?.column ?? 0);
    const checked = writer.target.checks.length > 0 || writer.target.range.checks.length > 0;
    do {
      this.replaceNulls();
      const generates = draw !== undefined && this.asksForValue(row[counterSlot]);
      if (generates) {
        if (draw.exhausted) {
          yield* context.storage.rows.lockAutoIncrement(trx, table, this.options.rowCount === undefined);
          draw.reserve();
        }
        row[counterSlot] = this.fitGenerated!(draw.take());
      } else draw?.skipPast(this.counterValue(counterSlot));
      const value = draw && this.counterValue(counterSlot);

      let inserted = false;
      if (checked && !(yield* execution.complete(() => writer.admits(row)))) this.counts.records--;
      else {
        const fields = this.encodeRow();
        try {
          yield* context.storage.rows.insert(trx, table, fields);
          inserted = true;
        } catch (error) {
          inserted = yield* this.resolveConflict(error, fields, generates);
        }
      }
      if (inserted) this.counts.written++;
      if (draw) this.noteCounter(counterSlot, value!, generates, inserted);
    } while (fillNext?.());
  }

  /** Good until the next row. */
  private encodeRow(): Field[] {
    const { encoders, firstSlot } = this;
    const { row } = this.compiler;
    const fields = new Array<Field>(encoders.length);
    for (let at = 0; at < fields.length; at++) {
      const value = row[firstSlot + at];
      fields[at] = value === null ? null : encoders[at](value);
    }
    return fields;
  }

  /** `value` is what the row was to be inserted with. ON DUPLICATE KEY UPDATE leaves another in the slot. */
  private noteCounter(slot: number, value: Integer, generated: boolean, inserted: boolean): void {
    const { counts } = this;
    const { autoIncrement } = this.writer.target.source.origin.open;
    this.draw!.rowDone(inserted);
    counts.lastValue = this.counterValue(slot);
    if (!generated) {
      if (inserted || this.updater) autoIncrement!.observe(inserted ? value : counts.lastValue);
    } else if (inserted) counts.firstGenerated ??= value;
  }

  private replaceNulls(): void {
    const { writer, firstSlot } = this;
    const { row } = this.compiler;
    for (let at = 0; at < writer.columns.length; at++) {
      if (row[firstSlot + at] !== null || writer.columns[at].nullable || writer.columns[at].autoIncrement) continue;
      row[firstSlot + at] = writer.replaceNull(at, this.options.rowCount === 1);
    }
  }

  private asksForValue(given: Value): boolean {
    return given === null || (given === 0 && !this.compiler.context.sqlMode.has('NO_AUTO_VALUE_ON_ZERO'));
  }

  /** A FLOAT or DOUBLE column may count too. */
  private counterValue(slot: number): Integer {
    const value = (this.compiler.row[slot] ?? 0) as Integer;
    return isIntegerKind(this.writer.columns[slot - this.firstSlot].type.kind) ? value : Math.round(Number(value));
  }

  /** True if the row ends up inserted after all. */
  private *resolveConflict(firstError: unknown, fields: Field[], generated: boolean): Steps<boolean> {
    const { writer, updater, counts } = this;
    const { context } = this.compiler;
    const { rows } = context.storage;
    const { table, indexes, autoIncrement } = writer.target.source.origin.open;
    for (let error = firstError; ;) {
      // A generated value that is taken means that the counter has run out; replacing that row would lose it.
      const ranOut =
        error instanceof DuplicateKeyError &&
        generated &&
        error.index.layout.fields[0].column === autoIncrement?.column;
      if (!(error instanceof DuplicateKeyError) || !(updater || (this.options.replace && !ranOut))) {
        writer.tolerate(error);
        return false;
      }
      const { index } = error;
      const scan = yield* this.findDuplicate(error);
      if (scan && updater) {
        yield* this.updateDuplicate(updater, scan);
        return false;
      }
      try {
        // With no later unique key to conflict, and no children to be told, REPLACE overwrites the row in place.
        if (scan && index === indexes.findLast(({ unique }) => unique) && table.referencedBy.length === 0) {
          if (
            yield* rows.update(
              scan.cursor,
              fields.map((value, column) => ({ column, value })),
              true,
            )
          )
            counts.replaced++;
          return true;
        }
        if (scan) {
          yield* rows.delete(scan.cursor);
          counts.replaced++;
        }
        yield* rows.insert(context.transaction(), table, fields);
        return true;
      } catch (next) {
        error = next;
      }
    }
  }

  /** Locks the row that holds a key. For ON DUPLICATE KEY UPDATE, its values replace those of the new row in the slots. */
  private *findDuplicate({ index, key }: DuplicateKeyError): Steps<IndexScan | undefined> {
    const { compiler, updater, firstSlot, finders } = this;
    const { source } = this.writer.target;
    if (!finders.has(index)) {
      const ranges = (): ReturnType<typeof equalTo>[] => [equalTo(this.duplicate)];
      finders.set(
        index,
        new IndexScan(compiler, source, { index, ranges, unique: true, columns: updater ? source.columns : [] }),
      );
    }
    if (updater) compiler.row.copyWithin(this.options.firstInsertedSlot!, firstSlot, firstSlot + source.columns.length);
    const scan = finders.get(index)!;
    this.duplicate = key;
    scan.open();
    return (yield* compiler.execution.complete(() => scan.next())) ? scan : undefined;
  }

  private *updateDuplicate(updater: RowUpdater, scan: IndexScan): Steps {
    const { counts } = this;
    const fields = yield* this.compiler.execution.complete(() => updater.evaluate(true));
    if (!fields) return;
    counts.touched++;
    if (!(yield* this.writer.tolerating(updater.store(scan.cursor, fields)))) return;
    counts.updated++;
    counts.written++;
  }
}
