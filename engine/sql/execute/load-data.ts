import { PAUSE, type Steps } from '../../common/steps';
import { assigner } from '../../values/assign';
import { type Charset, wholeCharactersWithin } from '../../values/charset';
import { charsetOf, defaultCollationOf } from '../../values/collation';
import { BINARY_COLLATION, type ColumnType, isBytes, makeType } from '../../values/column-type';
import { DelimitedRowParser, type DelimitedRow } from '../../values/delimited-rows';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import type { Evaluator } from '../expression/compiled';
import type { SourceColumn } from '../plan/model';
import { resolveAssignment, type ResolvedAssignment, resolveTargetColumn } from '../plan/resolve-change';
import { type InsertTarget, resolveInsertTarget } from '../plan/resolve-insert';
import type { Resolution } from '../plan/scope';
import type { StatementResult } from '../result';
import type { LoadData, NamedTable } from '../syntax/ast';
import { ChangingPlan } from './change-plan';
import type { Compiler } from './compiler';
import { nullLoaded, tooFewFields, tooManyFields, unknownCharset } from './errors';
import { RowInserter } from './row-inserter';
import { TableWriter } from './table-writer';

export interface ResolvedLoad extends InsertTarget {
  assignments: ResolvedAssignment[];
}

export function* resolveLoad(load: LoadData, table: NamedTable, resolution: Resolution): Steps<ResolvedLoad> {
  const resolved = yield* resolveInsertTarget(
    table,
    load.targets?.filter((target) => target.kind === 'column'),
    resolution,
  );
  const { scope } = resolved;
  const assignments: ResolvedAssignment[] = [];
  for (const it of load.assignments)
    assignments.push(yield* resolveAssignment(it, resolveTargetColumn(it.column, scope, 'LOAD').expr, scope));
  return { ...resolved, assignments };
}

/** LOAD DATA LOCAL. A server cannot stop a client in the middle of its file, so as in MySQL it implies IGNORE. */
export class LoadDataPlan extends ChangingPlan {
  private readonly writer: TableWriter;
  private readonly inserter: RowInserter;
  private readonly textType: ColumnType;
  private readonly charset: Charset;
  /** Each takes one field of a line; undefined where the line is too short. */
  private readonly receivers: ((field: string | null | undefined) => void)[];
  private readonly assignments: { slot: number; evaluate: Evaluator }[];

  constructor(
    private readonly load: LoadData,
    { target, columns, assignments }: ResolvedLoad,
    compiler: Compiler,
  ) {
    super(compiler);
    const { context } = compiler;
    const collation =
      load.charset === undefined
        ? (context.catalog.database(context.database ?? '')?.collationId ?? context.variables.serverCollation)
        : defaultCollationOf(load.charset)?.id;
    if (collation === undefined) throw unknownCharset(load.charset!);
    this.textType = makeType('longtext', { collation });
    this.charset = charsetOf(this.textType);
    this.writer = new TableWriter(target, compiler);
    const given = [...columns, ...assignments.map(({ column }) => column)];
    this.inserter = new RowInserter(this.writer, compiler, { given, replace: load.replace });
    const remaining = columns.slice();
    this.receivers = (load.targets ?? columns).map((into) =>
      into.kind === 'column' ? this.columnReceiver(remaining.shift()!) : this.variableReceiver(into.name),
    );
    this.assignments = assignments.map(({ column, value }) => ({
      slot: column.slot,
      evaluate: this.writer.valueFor(column, value),
    }));
  }

  protected *change(context: StatementContext): Steps<StatementResult> {
    const { inserter, load } = this;
    const parser = new DelimitedRowParser(load.format);
    const decoder = new ChunkDecoder(this.charset);
    let skipping = load.skippedLines;
    inserter.begin();
    for (let more = true; more;) {
      const bytes = yield* context.readLocalFile(load.file);
      more = bytes !== null;
      for (const lines of [parser.push(decoder.decode(bytes)), more ? [] : parser.end()]) {
        for (const line of lines) if (skipping-- <= 0) yield* this.loadLine(line);
      }
      yield PAUSE;
    }
    const { records, written, replaced, firstGenerated } = inserter.counts;
    context.lastInsertId = firstGenerated ?? context.lastInsertId;
    const info = `Records: ${records}  Deleted: ${replaced}  Skipped: ${records - written}  Warnings: ${context.warningCount}`;
    return { affectedRows: written + replaced, insertId: 0, info };
  }

  private *loadLine(line: DelimitedRow): Steps {
    const { receivers } = this;
    const { context, execution, row } = this.compiler;
    this.inserter.startRow();
    for (let at = 0; at < receivers.length; at++) receivers[at](line[at]);
    for (const { slot, evaluate } of this.assignments) row[slot] = yield* execution.complete(() => evaluate(row));
    yield* this.inserter.insert();
    if (line.length > receivers.length) context.warn(tooManyFields(context.rowNumber));
  }

  private textValue(text: string, type: ColumnType): Value {
    return isBytes(type) ? this.charset.encodeExact(text) : text;
  }

  private variableReceiver(name: string): (field: string | null | undefined) => void {
    const { textType: type } = this;
    const { userVariables } = this.compiler.context;
    // The expressions of SET take a variable's type when they are compiled.
    userVariables.set(name, { value: null, type });
    return (field) =>
      void userVariables.set(name, { value: typeof field === 'string' ? this.textValue(field, type) : null, type });
  }

  private columnReceiver({ position, slot, name }: SourceColumn): (field: string | null | undefined) => void {
    const { context, row } = this.compiler;
    const { type, nullable, autoIncrement } = this.writer.columns[position];
    // A binary column takes the file's own bytes, whether or not they are text.
    const from =
      isBytes(type) || type.kind === 'bit' ? makeType('longtext', { collation: BINARY_COLLATION }) : this.textType;
    const assign = assigner(from, type, name, context);
    return (field) => {
      if (field === undefined) context.warn(tooFewFields(context.rowNumber));
      if (typeof field === 'string') row[slot] = assign(this.textValue(field, from));
      else
        row[slot] =
          nullable || autoIncrement
            ? null
            : this.writer.replaceNull(position, false, nullLoaded(name, context.rowNumber));
    };
  }
}

/** Decodes a file piece by piece, without cutting a character and without losing bytes that are not text. */
class ChunkDecoder {
  private rest: Buffer = Buffer.alloc(0);

  constructor(private readonly charset: Charset) {}

  /** Null ends the file. */
  decode(chunk: Buffer | null): string {
    const bytes = chunk ? Buffer.concat([this.rest, chunk]) : this.rest;
    let end = bytes.length;
    // In every character set that a client may use, a byte below 0x30 is a whole character.
    if (chunk) while (end > 0 && bytes[end - 1] >= 0x30) end--;
    if (chunk && end === 0) end = wholeCharactersWithin(this.charset, bytes, bytes.length - 1);
    this.rest = bytes.subarray(end);
    return this.charset.decodeExact(bytes, 0, end);
  }
}
