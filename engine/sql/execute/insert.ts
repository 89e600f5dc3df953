import type { Steps } from '../../common/steps';
import { assigner } from '../../values/assign';
import type { ColumnType } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import { compileAssignment } from '../expression/assignment';
import type { Evaluator } from '../expression/compiled';
import { compileLiteral } from '../expression/literals';
import type { SourceColumn } from '../plan/model';
import type { ResolvedInsert } from '../plan/resolve-insert';
import type { StatementResult } from '../result';
import type { Expr, Insert } from '../syntax/ast';
import { ChangingPlan } from './change-plan';
import type { Compiler } from './compiler';
import type { RowSource } from './execution';
import { HeldScan } from './held-scan';
import { RowInserter } from './row-inserter';
import { TableWriter } from './table-writer';

export class InsertPlan extends ChangingPlan {
  private readonly inserter: RowInserter;
  private readonly slots: number[];
  /** The values of each listed row; or of the one row that a query fills again and again. */
  private readonly cells: Evaluator[][];
  private readonly query: RowSource | undefined;

  constructor({ replace }: Insert, resolved: ResolvedInsert, compiler: Compiler) {
    super(compiler);
    const { target, columns, source, firstInsertedSlot } = resolved;
    const writer = new TableWriter(target, compiler);
    this.slots = columns.map(({ slot }) => slot);
    if (Array.isArray(source)) {
      const compilers = columns.map((column) => cellCompiler(column, writer, compiler.context));
      this.cells = source.map((row) => row.map((expr, at) => compilers[at](expr)));
    } else {
      const { outputs, slots, source: rows } = compiler.query(source);
      this.query = resolved.readsTarget ? new HeldScan(compiler.execution, rows, slots) : rows;
      this.cells = [
        columns.map(({ position, name }, at) =>
          compileAssignment(outputs[at], writer.columns[position].type, name, compiler.context),
        ),
      ];
    }
    const rowCount = this.query ? undefined : this.cells.length;
    this.inserter = new RowInserter(writer, compiler, { given: columns, replace, firstInsertedSlot, rowCount });
  }

  protected *change(context: StatementContext): Steps<StatementResult> {
    const { inserter, query, cells, slots } = this;
    const { execution, row } = this.compiler;
    const idBefore = context.lastInsertId;
    let at = -1;
    const fillRow = (): boolean => {
      if (at < 0) {
        if (!(query ? query.next() : inserter.counts.records < cells.length)) return false;
        inserter.startRow();
        at = 0;
      }
      const values = cells[query ? 0 : inserter.counts.records - 1];
      for (; at < values.length; at++) row[slots[at]] = values[at](row);
      at = -1;
      return true;
    };
    inserter.begin();
    query?.open();
    while (yield* execution.complete(fillRow)) yield* inserter.insert();

    const { records, written, replaced, updated, touched, firstGenerated, lastValue } = inserter.counts;
    const found = context.countsMatchedRows ? touched : updated;
    const chosenId = context.lastInsertId === idBefore ? undefined : context.lastInsertId;
    context.lastInsertId = firstGenerated ?? context.lastInsertId;
    const duplicates = this.compiler.ignoresErrors ? records - written : replaced + found;
    return {
      affectedRows: written + replaced + found,
      insertId: firstGenerated ?? chosenId ?? (written > 0 ? lastValue : 0),
      info:
        query || records > 1 ? `Records: ${records}  Duplicates: ${duplicates}  Warnings: ${context.warningCount}` : '',
    };
  }
}

/** Compiles one column's values. A dump has thousands of literals for each, which share a few conversions. */
function cellCompiler(column: SourceColumn, writer: TableWriter, context: StatementContext): (expr: Expr) => Evaluator {
  const { type: columnType } = writer.columns[column.position];
  let from: ColumnType | undefined;
  let assign: (value: Value) => Value;
  return (expr) => {
    if (expr.kind === 'null') return () => null;
    if (expr.kind !== 'string' && expr.kind !== 'number') return writer.valueFor(column, expr);
    const { type, evaluate } = compileLiteral(expr, context);
    if (
      type.kind !== from?.kind ||
      type.scale !== from.scale ||
      type.collation !== from.collation ||
      type.unsigned !== from.unsigned
    ) {
      from = type;
      assign = assigner(type, columnType, column.name, context);
    }
    const fit = assign;
    return (row) => fit(evaluate(row));
  };
}
