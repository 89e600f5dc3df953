import type { Steps } from '../../common/steps';
import type { ColumnSchema } from '../../schema/table-schema';
import { assigner } from '../../values/assign';
import { lazy } from '../../values/charsets/tables';
import { BIGINT, BINARY_COLLATION, type ColumnType } from '../../values/column-type';
import { StoredText } from '../../values/stored-text';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import { compileAssignment } from '../expression/assignment';
import type { Compiled, Evaluator } from '../expression/compiled';
import { compileLiteral } from '../expression/literals';
import { NO_ROW, through } from '../expression/operands';
import { stringParameterType } from '../parameters';
import type { ResolvedQuery, SourceColumn } from '../plan/model';
import type { LazyRows, ResolvedInsert } from '../plan/resolve-insert';
import type { StatementResult } from '../result';
import type { Expr, Insert, Literal, LiteralRows } from '../syntax/ast';
import { LiteralReader } from '../syntax/literal-rows';
import { ChangingPlan } from './change-plan';
import { CompiledBlock } from './compiled-block';
import { type Compiler, slotReader } from './compiler';
import { HeldScan } from './held-scan';
import { holdsLongValues, sparingLongValues } from './long-assignment';
import { RowInserter } from './row-inserter';
import { TableWriter } from './table-writer';

/** Where the rows of an INSERT come from. */
interface RowSupply {
  /** Undefined for a query. */
  count: number | undefined;
  /** Returns a task that puts the next row's values in their slots; false when there is none. It may suspend. */
  open(): () => boolean;
}

export class InsertPlan extends ChangingPlan {
  private readonly writer: TableWriter;
  private readonly inserter: RowInserter;
  private readonly columnsGiven: SourceColumn[];
  private readonly supply: RowSupply;

  constructor({ replace }: Insert, resolved: ResolvedInsert, compiler: Compiler) {
    super(compiler);
    const { target, columns, source, firstInsertedSlot, readsTarget } = resolved;
    this.writer = new TableWriter(target, compiler);
    this.columnsGiven = columns;
    if (Array.isArray(source)) this.supply = this.listedRows(source);
    else if (source.kind === 'lazy-rows') this.supply = this.lazyRows(source);
    else
      this.supply = source.kind === 'literal-rows' ? this.literalRows(source) : this.queriedRows(source, readsTarget);
    this.inserter = new RowInserter(this.writer, compiler, {
      given: columns,
      replace,
      firstInsertedSlot,
      rowCount: this.supply.count,
    });
  }

  protected *change(context: StatementContext): Steps<StatementResult> {
    const { inserter, supply } = this;
    const { execution } = this.compiler;
    const idBefore = context.lastInsertId;
    inserter.begin();
    const fillRow = supply.open();
    for (let done = false; !done;) {
      try {
        if (fillRow()) yield* inserter.insert(fillRow);
        done = true;
      } catch (thrown) {
        yield* execution.waitOut(thrown);
      }
    }

    const { records, written, replaced, updated, touched, firstGenerated, lastValue } = inserter.counts;
    const found = context.countsMatchedRows ? touched : updated;
    const chosenId = context.lastInsertId === idBefore ? undefined : context.lastInsertId;
    context.lastInsertId = firstGenerated ?? context.lastInsertId;
    const duplicates = this.compiler.ignoresErrors ? records - written : replaced + found;
    return {
      affectedRows: written + replaced + found,
      insertId: firstGenerated ?? chosenId ?? (written > 0 ? lastValue : 0),
      info:
        supply.count !== 1 ? `Records: ${records}  Duplicates: ${duplicates}  Warnings: ${context.warningCount}` : '',
    };
  }

  private listedRows(rows: Expr[][]): RowSupply {
    const cells = this.compiler.lists.map(rows, (row) =>
      row.map((expr, at) => this.writer.valueFor(this.columnsGiven[at], expr)),
    );
    const open = (): (() => boolean) => {
      let next = 0;
      return this.filler(() => cells[next++]);
    };
    return { count: rows.length, open };
  }

  private lazyRows({ count, reused, rows }: LazyRows): RowSupply {
    const kept: Evaluator[][] = [];
    const open = (): (() => boolean) => {
      const remaining = kept.length < count ? rows() : undefined;
      let next = 0;
      return this.filler(() => {
        if (!remaining) return kept[next++];
        const cells = remaining
          .next()
          .value?.map((expr, at) => this.writer.valueFor(this.columnsGiven[at], expr, true));
        if (cells && reused) kept[next++] = cells;
        return cells;
      });
    };
    return { count, open };
  }

  private queriedRows(query: ResolvedQuery, readsTarget: boolean): RowSupply {
    const { compiler, writer } = this;
    const types = this.columnsGiven.map(({ position }) => writer.columns[position].type);
    const forwardsText = !readsTarget && writer.target.assignments.length === 0 && types.some(holdsLongValues);
    const { outputs, slots, source } =
      forwardsText && query.kind === 'block'
        ? new CompiledBlock(query, compiler, { forwardsText })
        : compiler.query(query);
    const rows = readsTarget ? new HeldScan(compiler.execution, source, slots) : source;
    const cells = this.columnsGiven.map(({ name }, at) => {
      const output = forwardsText ? decoding(outputs[at]) : outputs[at];
      const usual = compileAssignment(output, types[at], name, compiler.context);
      return sparingLongValues(slotReader(slots[at], output), types[at], usual);
    });
    const open = (): (() => boolean) => {
      rows.open();
      return this.filler(() => (rows.next() ? cells : undefined));
    };
    return { count: undefined, open };
  }

  /** Each value goes into its slot at once, where later values of the row can read it. */
  private filler(nextCells: () => Evaluator[] | undefined): () => boolean {
    const { columnsGiven } = this;
    const { row } = this.compiler;
    let cells: Evaluator[] | undefined;
    let at = 0;
    return () => {
      if (!cells) {
        cells = nextCells();
        if (!cells) return false;
        this.inserter.startRow();
        at = 0;
      }
      for (; at < cells.length; at++) row[columnsGiven[at].slot] = cells[at](row);
      cells = undefined;
      return true;
    };
  }

  private literalRows(rows: LiteralRows): RowSupply {
    const { columnsGiven, writer } = this;
    const { row, context } = this.compiler;
    const fitters = columnsGiven.map(({ position }) => literalFitter(writer.columns[position], context));
    const open = (): (() => boolean) => {
      const reader = new LiteralReader(rows.text);
      let left = rows.count;
      return () => {
        if (left-- === 0) return false;
        this.inserter.startRow();
        for (let at = 0; at < fitters.length; at++) row[columnsGiven[at].slot] = fitters[at](reader.read());
        return true;
      };
    };
    return { count: rows.count, open };
  }
}

const decoding = (output: Compiled): Compiled => ({
  ...output,
  evaluate: through(output, (value) => (value instanceof StoredText ? value.decode() : value)),
});

/** Fits literals to a column. Those of a dump are nearly all of one type, and share one conversion. */
function literalFitter(
  { type: to, name }: ColumnSchema,
  context: StatementContext,
): (literal: Literal | number | string) => Value {
  let from: ColumnType | undefined;
  let assign: (value: Value) => Value;
  const fitInteger = lazy(() => assigner(BIGINT, to, name, context));
  const fitText = lazy(() => assigner(stringParameterType('', context.connectionCollation), to, name, context));
  return (given) => {
    if (typeof given === 'number') return fitInteger()(given);
    if (typeof given === 'string' && context.connectionCollation !== BINARY_COLLATION) return fitText()(given);
    const literal: Literal = typeof given === 'string' ? { kind: 'string', value: given, charset: undefined } : given;
    if (literal.kind === 'null') return null;
    const compiled = compileLiteral(literal, context);
    if (compiled.hexadecimal) return compileAssignment(compiled, to, name, context)(NO_ROW);
    const { type } = compiled;
    if (
      type.kind !== from?.kind ||
      type.scale !== from.scale ||
      type.collation !== from.collation ||
      type.unsigned !== from.unsigned
    ) {
      from = type;
      assign = assigner(type, to, name, context);
    }
    return assign(compiled.evaluate(NO_ROW));
  };
}
