import { PAUSE, type Signal, type Steps } from '../../common/steps';
import { Found } from '../../table/point-reader';
import { LongText } from '../../values/long-text';
import { StoredText } from '../../values/stored-text';
import type { Value } from '../../values/value';
import type { Plan, StatementContext } from '../context';
import { asVariable } from '../expression/variables';
import { differentColumnCounts } from '../plan/errors';
import { isStored, outputNames, type ResolvedQuery, SourceColumn } from '../plan/model';
import { type ColumnOrigin, NO_CHANGE, type ResultColumn, type ResultSink, type StatementResult } from '../result';
import type { Query } from '../syntax/ast';
import { CompiledBlock } from './compiled-block';
import type { CompiledQuery, Compiler } from './compiler';
import { noRowsFetched, tooManyResultRows } from './errors';
import { capture } from './execution';
import { holdsLongValues } from './long-assignment';
import { Limit } from './operators';
import type { PointRead } from './point-read';
import { Suspension, waitFor } from './suspension';
import { windowOf } from './window';

export function resultColumns(resolved: ResolvedQuery, { outputs }: CompiledQuery): ResultColumn[] {
  return outputNames(resolved).map((name, at) => {
    const value = resolved.kind === 'block' ? resolved.outputs[at].value : undefined;
    const { type, nullable } = outputs[at];
    return { name, type, nullable, origin: value instanceof SourceColumn ? originOf(value) : undefined };
  });
}

function originOf({ source, position, name }: SourceColumn): ColumnOrigin {
  const { alias, database = '' } = source;
  if (!isStored(source))
    return { database, table: source.origin.kind === 'system' ? source.origin.name : '', alias, column: name };
  const { open } = source.origin;
  const { indexes, columns } = open.schema;
  const inClustered = open.table.clustered.definition.fields.some(({ column }) => column === position);
  const led = indexes.filter(({ parts }) => parts[0].column === position);
  const unique = led.some(({ kind, parts }) => kind === 'unique' && parts.length === 1);
  const key = inClustered ? 'primary' : unique ? 'unique' : led.length > 0 ? 'multiple' : undefined;
  return { database, table: open.name, alias, column: name, key, autoIncrement: columns[position].autoIncrement };
}

const countsFoundRows = (query: Query): boolean =>
  query.kind === 'select' ? query.countsFoundRows : countsFoundRows(query.parts[0]);

/** A SELECT statement. */
export class QueryPlan implements Plan {
  readonly columns: readonly ResultColumn[] | undefined;
  private readonly query: CompiledQuery;
  private readonly block: CompiledBlock | undefined;
  private pointRead: PointRead | undefined;
  private readonly limit: Limit | undefined;
  private readonly into: string[] | undefined;
  /** The row on its way to the sink. */
  private readonly values: Value[];
  /** Those that may hold a `LongText`. */
  private readonly longSlots: number[];

  constructor(
    statement: Query,
    resolved: ResolvedQuery,
    private readonly compiler: Compiler,
  ) {
    const { variables } = compiler.context;
    const defaultLimit = (): number => variables.selectLimit;
    if (resolved.kind === 'block') {
      const block = new CompiledBlock(resolved, compiler, {
        defaultLimit,
        countsAllRows: countsFoundRows(statement),
        forwardsText: !statement.into,
      });
      this.limit = block.limit;
      this.query = this.block = block;
    } else {
      const union = compiler.query(resolved);
      this.limit = new Limit(union.source, windowOf(undefined, compiler.execution, defaultLimit), false);
      this.query = { ...union, source: this.limit };
    }
    this.into = statement.into;
    this.values = this.query.slots.map(() => null);
    this.longSlots = this.query.slots.filter((_, at) => holdsLongValues(this.query.outputs[at].type));
    if (this.into && this.into.length !== this.query.slots.length) throw differentColumnCounts();
    this.columns = this.into ? undefined : resultColumns(resolved, this.query);
  }

  get readsPoint(): boolean {
    return this.pointRead !== undefined;
  }

  runAtOnce(context: StatementContext, parameters: readonly Value[], sink: ResultSink): boolean {
    const pointRead = (this.pointRead ??= this.block?.pointRead());
    if (!pointRead || context.variables.selectLimit === 0) return false;
    this.compiler.execution.begin(parameters);
    try {
      const found = pointRead.fetch();
      if (found === Found.Undecided) return false;
      sink.columns(this.columns!);
      if (found === Found.Row) this.sendRow(sink);
      context.foundRows = found === Found.Row ? 1 : 0;
      return true;
    } finally {
      this.end();
    }
  }

  *run(context: StatementContext, parameters: readonly Value[], sink: ResultSink): Steps<StatementResult> {
    const { execution } = this.compiler;
    execution.begin(parameters);
    try {
      this.query.source.open();
      if (this.columns) sink.columns(this.columns);
      const result = yield* execution.complete(this.into ? this.assigning(this.into) : () => this.send(sink));
      context.foundRows = this.limit!.seen;
      return result;
    } finally {
      this.end();
    }
  }

  private end(): void {
    for (let at = 0; at < this.values.length; at++) this.values[at] = null;
    this.compiler.execution.end();
  }

  private send(sink: ResultSink): StatementResult {
    const { source } = this.query;
    const isLongText = (slot: number): boolean => this.compiler.row[slot] instanceof LongText;
    while (source.next()) {
      if (this.longSlots.some(isLongText)) throw new Suspension(this.sendLongRow(sink));
      const behind = this.sendRow(sink);
      if (behind) throw new Suspension(waitFor(behind));
    }
    return NO_CHANGE;
  }

  private *sendLongRow(sink: ResultSink): Steps {
    const { row } = this.compiler;
    for (const slot of this.longSlots) {
      const text = row[slot];
      if (sink.charset && text instanceof LongText) row[slot] = yield* text.convert(sink.charset, 'replaced');
    }
    yield this.sendRow(sink) ?? PAUSE;
  }

  private sendRow(sink: ResultSink): Signal | undefined {
    const { slots } = this.query;
    const { row } = this.compiler;
    const { values } = this;
    for (let at = 0; at < slots.length; at++) {
      const value = row[slots[at]];
      values[at] = !sink.storedRow && value instanceof StoredText ? value.decode() : value;
    }
    return sink.storedRow ? sink.storedRow(values) : sink.row(values);
  }

  private assigning(names: string[]): () => StatementResult {
    const { source, slots, outputs } = this.query;
    const { row, context } = this.compiler;
    let found = false;
    return () => {
      while (source.next()) {
        if (found) throw tooManyResultRows();
        found = true;
        for (const [at, value] of capture(row, slots).entries()) {
          context.userVariables.set(names[at], asVariable(names[at], { value, type: outputs[at].type }, context));
        }
      }
      if (!found) context.warn(noRowsFetched());
      return { ...NO_CHANGE, affectedRows: Number(found) };
    };
  }
}
