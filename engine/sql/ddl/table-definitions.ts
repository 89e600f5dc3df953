// Puts a table's schema together from its parts. Needs no engine.
import { type ColumnSchema, positionOf, type TableOptions, type TableSchema } from '../../schema/table-schema';
import { isBlobKind } from '../../values/column-type';
import { packLength } from '../../values/stored-type';
import type { ColumnDefinition, KeyDefinition, OptionsDefinition } from '../syntax/ddl-ast';
import { duplicateColumnName } from '../plan/errors';
import { withImpliedTimestamps } from './columns';
import * as errors from './definition-errors';
import { buildIndexes, type Indexing } from './indexes';
import { chooseCollation, fitComment, type Rules } from './rules';

const MAX_ROW_BYTES = 0xffff;
const MAX_COLUMNS = 1017;
const HIDDEN_COLUMN = /^DB_(ROW_ID|TRX_ID|ROLL_PTR)$/i;

/** `inherited` is what DEFAULT means for the character set. */
export function applyOptions(
  options: TableOptions,
  given: OptionsDefinition,
  table: string,
  inherited: number,
  rules: Rules,
): TableOptions {
  const chosen = given.charset ?? given.collation;
  const merged = {
    ...options,
    ...given.values,
    collationId: chosen ? chooseCollation(given, inherited, rules.foreign) : options.collationId,
  };
  return { ...merged, comment: fitComment(merged.comment, 'table', table, rules) };
}

export const defaultOptions = (collationId: number): TableOptions => ({ engine: 'InnoDB', collationId, comment: '' });

function checkRowSize(columns: readonly ColumnSchema[]): void {
  const fixed = !columns.some(({ type }) => type.kind === 'varchar' || type.kind === 'json' || isBlobKind(type.kind));
  const flagBits = columns.filter((column) => column.nullable).length + (fixed ? 1 : 0);
  const bytes = columns.reduce((sum, { type }) => sum + packLength(type), Math.ceil(flagBits / 8));
  if (bytes > MAX_ROW_BYTES) throw errors.rowTooLarge(MAX_ROW_BYTES);
}

function checkColumnNames(columns: readonly ColumnSchema[], { foreign }: Rules): void {
  if (columns.length === 0) throw errors.noColumns();
  if (columns.length > MAX_COLUMNS && !foreign) throw errors.tooManyColumns();
  const seen = new Set<string>();
  for (const { name } of columns) {
    if (seen.has(name.toLowerCase())) throw duplicateColumnName(name);
    if (HIDDEN_COLUMN.test(name)) throw errors.wrongColumnName(name);
    seen.add(name.toLowerCase());
  }
}

/** Checks columns and keys against each other. `written` are the columns that this statement defines. */
export function assembleTable(
  columns: readonly ColumnSchema[],
  keys: readonly KeyDefinition[],
  written: readonly ColumnDefinition[],
  rules: Rules,
): Indexing {
  checkColumnNames(columns, rules);
  const indexing = buildIndexes(withImpliedTimestamps(columns, rules), keys, rules);
  if (rules.foreign) return indexing;
  const declaredNull = written.filter(
    (column) => column.nullable === true || (column.nullable === undefined && column.default?.kind === 'null'),
  );
  if (declaredNull.some(({ name }) => indexing.columns[positionOf(columns, name)]?.nullable === false))
    throw errors.nullablePrimaryKey();
  checkRowSize(indexing.columns);
  return indexing;
}

export function schemaOf({ columns, indexes }: Indexing, options: TableOptions): TableSchema {
  return { columns, indexes, foreignKeys: [], checks: [], options };
}
