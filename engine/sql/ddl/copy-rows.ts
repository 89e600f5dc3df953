// Filling a rebuilt table from the old one.
import type { OpenTable } from '../../catalog/open-table';
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { Index, Table } from '../../dictionary/table';
import { copyOf } from '../../format/bytes';
import type { Field } from '../../format/record';
import { lengthBytesOf } from '../../schema/stored-definition';
import type { ColumnSchema } from '../../schema/table-schema';
import { DuplicateKeyError } from '../../table/errors';
import type { RowCursor } from '../../table/row-cursor';
import { assigner, zeroValue } from '../../values/assign';
import { codecFor } from '../../values/codec';
import { type ColumnType, familyOf, isNumeric, UNSIGNED_BIGINT, varchar } from '../../values/column-type';
import { raise } from '../../values/context';
import { dataTruncated, incorrectTemporal } from '../../values/errors';
import { toText } from '../../values/text';
import { type Integer, toInteger, type Value } from '../../values/value';
import { compile } from '../expression/compile';
import { duplicateKeyMessage } from '../execute/duplicate-key';
import type { SessionContext } from '../session/session-context';
import type { Alteration } from './alter-plan';
import { invalidUseOfNull } from './errors';
import { eachRow } from './row-checks';
import { isStrict } from './rules';

/** The copy commits this often, which keeps its undo small. Nobody sees the new table either way. */
const ROWS_PER_TRANSACTION = 10_000;

type Reader<T> = (cursor: RowCursor) => T;

const keepBytes = (bytes: Buffer, start: number, end: number, given?: boolean): Buffer =>
  given ? bytes : copyOf(bytes, start, end);

function now(context: SessionContext, { type }: ColumnSchema): Value {
  const precision = { kind: 'number', form: 'integer', text: String(type.scale) } as const;
  return compile({ kind: 'call', name: 'NOW', args: [precision] }, { context, resolve: () => undefined }).evaluate([]);
}

function valueOfNewColumn(context: SessionContext, column: ColumnSchema): Reader<Value> {
  const { type, name, default: fallback } = column;
  if (column.autoIncrement || fallback.kind === 'null') return () => null;
  if (
    fallback.kind === 'none' &&
    familyOf(type) === 'datetime' &&
    type.kind !== 'timestamp' &&
    context.sqlMode.has('NO_ZERO_DATE') &&
    isStrict(context)
  ) {
    return () => {
      throw incorrectTemporal(type.kind, String(toText(zeroValue(type), type)), { column: name, row: 1 });
    };
  }
  const { decode } = codecFor(type, { session: context });
  const value =
    fallback.kind === 'constant'
      ? decode(fallback.stored, 0, fallback.stored.length)
      : fallback.kind === 'now'
        ? now(context, column)
        : zeroValue(type);
  return () => value;
}

/** As an assignment, except that a BIT becomes text as its number, and a number becomes JSON through its text. */
function converter(from: ColumnType, { type, name }: ColumnSchema, context: SessionContext): (value: Value) => Value {
  if (from.kind === 'bit' && familyOf(type) === 'string') return assigner(UNSIGNED_BIGINT, type, name, context);
  if (type.kind !== 'json' || !isNumeric(from)) return assigner(from, type, name, context);
  const parse = assigner(varchar(0), type, name, context);
  return (value) => parse(value === null ? null : String(value));
}

function fieldReader(
  context: SessionContext,
  old: OpenTable,
  fresh: OpenTable,
  plan: Alteration,
  at: number,
): Reader<Field> {
  const column = fresh.schema.columns[at];
  const { type, name } = column;
  const source = plan.columnSources[at];
  const before = source === undefined ? undefined : old.schema.columns[source];
  const { encode } = codecFor(type, { redundant: fresh.redundant, session: context });
  let read = valueOfNewColumn(context, column);
  if (before && source !== undefined) {
    const samePadding = type.kind !== 'char' || old.redundant === fresh.redundant;
    const unchanged = before.type === type && samePadding && before.autoIncrement === column.autoIncrement;
    if (unchanged && (column.nullable || !before.nullable)) return (cursor) => cursor.row.read(source, keepBytes);
    const { decode } = codecFor(before.type, { redundant: old.redundant, session: context });
    const assign = converter(before.type, column, context);
    const shortened =
      before.type.kind === 'varchar' &&
      type.kind === 'varchar' &&
      before.type.collation === type.collation &&
      lengthBytesOf(before.type) === lengthBytesOf(type);
    read = (cursor) => {
      try {
        return assign(cursor.row.read(source, decode));
      } catch (error) {
        // Between two VARCHARs that are stored alike, MySQL speaks of truncation, not of data too long.
        throw shortened && error instanceof SqlError ? dataTruncated({ column: name, row: context.rowNumber }) : error;
      }
    };
  }
  const counter = column.autoIncrement ? fresh.autoIncrement : undefined;
  const numbersZero = !before?.autoIncrement && !context.sqlMode.has('NO_AUTO_VALUE_ON_ZERO');
  const { autoIncrementIncrement, autoIncrementOffset } = context.variables;
  return (cursor) => {
    const value = read(cursor);
    if (counter && (value === null || (value === 0 && numbersZero)))
      return encode(toInteger(counter.reserve(1, autoIncrementIncrement, autoIncrementOffset)));
    counter?.observe(value as Integer);
    if (value !== null || column.nullable) return value === null ? null : encode(value);
    if (type.kind === 'timestamp' && !context.variables.explicitDefaultsForTimestamp)
      return encode(now(context, column)!);
    raise(context, plan.copyReason ? dataTruncated({ column: name, row: context.rowNumber }) : invalidUseOfNull());
    return encode(zeroValue(type));
  };
}

function* wordingDuplicates(context: SessionContext, open: OpenTable, steps: Steps): Steps {
  try {
    yield* steps;
  } catch (error) {
    throw error instanceof DuplicateKeyError ? duplicateKeyMessage(error, open, context) : error;
  }
}

/** Sorts the table's rows into empty indexes that are not yet among its own. */
export function* buildIndexes(context: SessionContext, open: OpenTable, indexes: readonly Index[]): Steps {
  for (const index of indexes)
    yield* wordingDuplicates(context, open, context.storage.rows.buildIndex(context.transaction(), index));
}

/** Where MySQL copies a table, it meets duplicates and bad values in the old order, so only its other rebuilds sort. */
function needsSorting(old: Table, fresh: Table, { columnSources, copyReason }: Alteration): boolean {
  const isInOldOrder = fresh.clustered.layout.fields
    .slice(0, fresh.trxIdPosition)
    .every(
      ({ column }, at) => at >= old.trxIdPosition || columnSources[column] === old.clustered.layout.fields[at].column,
    );
  return !fresh.hasRowId && !copyReason && !isInOldOrder;
}

/** Returns how many rows it copied. */
export function* copyRows(context: SessionContext, old: OpenTable, fresh: OpenTable, plan: Alteration): Steps<number> {
  const { storage } = context;
  const { table } = fresh;
  const { secondaryIndexes } = table;
  const readers = fresh.schema.columns.map((_, at) => fieldReader(context, old, fresh, plan, at));
  const used = plan.columnSources.filter((source) => source !== undefined);
  const sorter = needsSorting(old.table, table, plan) ? storage.rows.sorter(table) : undefined;
  let trx = storage.transactions.begin();
  let count = 0;
  let inserted = 0;
  const insert = (fields: Field[]): Steps => {
    context.checkInterrupted();
    if (++inserted % ROWS_PER_TRANSACTION === 0) {
      storage.transactions.finish(trx);
      trx = storage.transactions.begin();
    }
    return storage.rows.insert(trx, table, fields);
  };
  const copy = (cursor: RowCursor): Steps | undefined => {
    context.rowNumber = ++count;
    const fields = readers.map((read) => read(cursor));
    return sorter?.add(fields) ? undefined : insert(fields);
  };
  context.strictWrite = isStrict(context);
  table.setSecondaryIndexes([]);
  try {
    yield* wordingDuplicates(context, fresh, eachRow(context, old.table.clustered, used, copy));
    if (sorter) yield* wordingDuplicates(context, fresh, sorter.drain(insert));
    storage.transactions.finish(trx);
    yield* buildIndexes(context, fresh, secondaryIndexes);
  } catch (error) {
    // The table is about to be dropped, so there is no need to take its rows out.
    if (error instanceof SqlError) storage.transactions.finish(trx);
    throw error;
  } finally {
    sorter?.free();
    context.strictWrite = false;
    table.setSecondaryIndexes(secondaryIndexes);
  }
  return count;
}
