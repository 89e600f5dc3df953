import type { Field } from '../../format/record';
import { clusteringKey, type ColumnSchema, type IndexSchema, type TableSchema } from '../../schema/table-schema';
import { makeType } from '../../values/column-type';

/** What instant ALTER TABLE has made of a column, in MySQL 8. */
export interface ColumnHistory {
  /** Its place in the clustered record, which need not follow the order of the columns. */
  position?: number;
  /** The first row version that has it. */
  added?: number;
  /** The first row version that lacks it again. */
  dropped?: number;
  /** Its value in rows from before it was added. */
  absentValue?: Field;
}

export interface IndexDescription extends Pick<IndexSchema, 'name' | 'kind' | 'parts'> {
  id?: number;
  rootPage?: number;
}

/** A table as its definition has it, before that is held against the file. */
export interface TableDescription {
  database: string;
  name: string;
  source: 'sdi' | 'frm' | 'ddl';
  /** As 50729. */
  serverVersion?: number;
  schema: TableSchema;
  /** The schema's columns, then those that SQL does not show: FTS_DOC_ID, dropped ones, those of functional indexes. */
  columns: ColumnSchema[];
  /** By position in `columns`. */
  history: ColumnHistory[];
  /** The stored columns that the table had before MySQL 8.0.12 to 8.0.28 first added one instantly. */
  originalColumnCount?: number;
  /** The clustered one first; it has no parts if the hidden row id is its key. */
  indexes: IndexDescription[];
  /** The definition names no character set, so the server's default applied. */
  charsetAssumed?: boolean;
}

export const DOC_ID = 'FTS_DOC_ID';

export function hiddenColumn(name: string, type: ColumnSchema['type'], nullable = false): ColumnSchema {
  return { name, type, nullable, default: { kind: 'none' }, onUpdateNow: false, autoIncrement: false, comment: '' };
}

/** The first FULLTEXT index adds a hidden column, which stays when the index is dropped. */
export function withDocumentId(table: TableDescription): TableDescription {
  if (table.columns.some(({ name }) => name === DOC_ID)) return table;
  const parts = [{ column: table.columns.length, prefixLength: 0 }];
  return {
    ...table,
    columns: [...table.columns, hiddenColumn(DOC_ID, makeType('bigint', { unsigned: true }))],
    indexes: [...table.indexes, { name: `${DOC_ID}_INDEX`, kind: 'unique', parts }],
  };
}

export function describeSchema(
  schema: TableSchema,
  origin: Pick<TableDescription, 'database' | 'name' | 'source' | 'serverVersion' | 'charsetAssumed'>,
): TableDescription {
  const key = clusteringKey(schema);
  const others = schema.indexes.filter((index) => index !== key && index.kind !== 'fulltext');
  const indexes: IndexDescription[] = [key ?? { name: 'GEN_CLUST_INDEX', kind: 'plain', parts: [] }, ...others];
  const table = { ...origin, schema, columns: schema.columns, history: [], indexes };
  return schema.indexes.some((index) => index.kind === 'fulltext') ? withDocumentId(table) : table;
}
