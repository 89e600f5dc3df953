// information_schema.COLUMNS and STATISTICS.
import { SqlError } from '../../common/errors';
import { displayLengthOf } from '../../format/frm/encode-fields';
import { clusteringKey, type ColumnSchema, type IndexSchema, type TableSchema } from '../../schema/table-schema';
import { charsetOf, collationOf } from '../../values/collation';
import {
  type ColumnType,
  familyOf,
  FLOATING_SCALE,
  hasMembers,
  isBlobKind,
  isIntegerKind,
  isTemporal,
  isText,
} from '../../values/column-type';
import { maxByteLength } from '../../values/stored-type';
import { dataTypeName, typeName } from '../../values/type-name';
import type { StatementContext } from '../context';
import { defaultText, onUpdateText } from './create-table-text';
import { attempt, columnsOfListed, type Listed, relationTable } from './relations';
import { type Fields, longText, nulls, number, signed, text } from './schema-table';

interface ColumnItem {
  table: Listed;
  column: ColumnSchema;
  position: number;
}

interface PartItem {
  table: Listed;
  schema: TableSchema;
  index: IndexSchema;
  position: number;
}

const INTEGER_DIGITS = { tinyint: 3, smallint: 5, mediumint: 7, int: 10, bigint: 19 };

export const TABLE_NAME_FIELDS: Fields<{ table: Listed }> = {
  TABLE_CATALOG: text('def'),
  TABLE_SCHEMA: text(({ table }) => table.database),
  TABLE_NAME: text(({ table }) => table.name),
};

function octetsOf(type: ColumnType): number | undefined {
  if (familyOf(type) !== 'string' || type.kind === 'geometry') return undefined;
  return hasMembers(type) ? displayLengthOf(type) : maxByteLength(type);
}

function charactersOf(type: ColumnType): number | undefined {
  const octets = octetsOf(type);
  return octets && Math.floor(octets / (isBlobKind(type.kind) ? charsetOf(type).minBytes : charsetOf(type).maxBytes));
}

function precisionOf({ kind, length, unsigned }: ColumnType): number | undefined {
  if (isIntegerKind(kind)) return INTEGER_DIGITS[kind] + Number(kind === 'bigint' && unsigned);
  return ['decimal', 'float', 'double', 'bit'].includes(kind) ? length : undefined;
}

function keyOf({ table: { schema }, position }: ColumnItem): string {
  if (!schema) return '';
  if (clusteringKey(schema)?.parts.some(({ column }) => column === position)) return 'PRI';
  const leading = schema.indexes.filter(({ parts }) => parts[0].column === position);
  if (leading.some(({ kind, parts }) => kind === 'unique' && parts.length === 1)) return 'UNI';
  return leading.length > 0 ? 'MUL' : '';
}

function extraOf({ column }: ColumnItem): string {
  if (column.generated) return `${column.generated.stored ? 'STORED' : 'VIRTUAL'} GENERATED`;
  return column.autoIncrement ? 'auto_increment' : onUpdateText(column).replace('ON UPDATE', 'on update');
}

export const COLUMN_FIELDS: Fields<ColumnItem> = {
  ...TABLE_NAME_FIELDS,
  COLUMN_NAME: text(({ column }) => column.name),
  ORDINAL_POSITION: number(({ position }) => position + 1),
  COLUMN_DEFAULT: longText(({ column }, context) => defaultText(column, context)?.toString()),
  IS_NULLABLE: text(({ column }) => (column.nullable ? 'YES' : 'NO')),
  DATA_TYPE: text(({ column }) => dataTypeName(column.type)),
  CHARACTER_MAXIMUM_LENGTH: number(({ column }) => charactersOf(column.type)),
  CHARACTER_OCTET_LENGTH: number(({ column }) => octetsOf(column.type)),
  NUMERIC_PRECISION: number(({ column }) => precisionOf(column.type)),
  NUMERIC_SCALE: number(({ column: { type } }) =>
    precisionOf(type) && type.kind !== 'bit' && type.scale !== FLOATING_SCALE ? type.scale : null,
  ),
  DATETIME_PRECISION: number(({ column: { type } }) => (isTemporal(type) && type.kind !== 'date' ? type.scale : null)),
  CHARACTER_SET_NAME: text(({ column: { type } }) => (isText(type) ? charsetOf(type).name : null)),
  COLLATION_NAME: text(({ column: { type } }) => (isText(type) ? collationOf(type).name : null)),
  COLUMN_TYPE: longText(({ column }) => typeName(column.type)),
  COLUMN_KEY: text(keyOf),
  EXTRA: text(extraOf),
  PRIVILEGES: text(({ table }) => (table.systemColumns ? 'select' : 'select,insert,update,references')),
  COLUMN_COMMENT: text(({ column }) => column.comment),
  GENERATION_EXPRESSION: longText(({ column }) => column.generated?.expression ?? ''),
};

export const columnItems = (context: StatementContext, table: Listed): ColumnItem[] =>
  columnsOfListed(context, table).map((column, position) => ({ table, column, position }));

function cardinalityOf(
  { table: { open }, index, position }: PartItem,
  { storage }: StatementContext,
): number | undefined {
  if (!open) return undefined;
  const { rows, indexes } = storage.rows.statistics(open.table);
  const { rowsPerKey } = indexes[open.table.indexes.indexOf(open.indexes[open.schema.indexes.indexOf(index)])];
  return Math.round(rows / Math.max(1, rowsPerKey[position] ?? 1));
}

const columnOfPart = ({ schema, index, position }: PartItem): ColumnSchema =>
  schema.columns[index.parts[position].column];

export const INDEX_FIELDS: Fields<PartItem> = {
  ...TABLE_NAME_FIELDS,
  NON_UNIQUE: signed(({ index }) => Number(index.kind !== 'primary' && index.kind !== 'unique')),
  INDEX_SCHEMA: text(({ table }) => table.database),
  INDEX_NAME: text(({ index }) => index.name),
  SEQ_IN_INDEX: signed(({ position }) => position + 1),
  COLUMN_NAME: text((item) => columnOfPart(item).name),
  COLLATION: text(({ index }) => (index.kind === 'fulltext' ? null : 'A')),
  CARDINALITY: signed(cardinalityOf),
  SUB_PART: signed(({ index, position }) => index.parts[position].prefixLength || null),
  ...nulls('PACKED'),
  NULLABLE: text((item) => (columnOfPart(item).nullable ? 'YES' : '')),
  INDEX_TYPE: text(({ index: { kind } }) => (kind === 'fulltext' || kind === 'spatial' ? kind.toUpperCase() : 'BTREE')),
  COMMENT: text(''),
  INDEX_COMMENT: text(({ index }) => index.comment),
};

export function partItems(table: Listed): PartItem[] {
  const { schema } = table;
  return (
    schema?.indexes.flatMap((index) => index.parts.map((_, position) => ({ table, schema, index, position }))) ?? []
  );
}

export const COLUMN_TABLES = {
  COLUMNS: relationTable((table, context) => {
    const items = attempt(() => columnItems(context, table));
    if (items instanceof SqlError) context.warn(items);
    return items instanceof SqlError ? [] : items;
  }, COLUMN_FIELDS),
  STATISTICS: relationTable(partItems, INDEX_FIELDS),
};
