// What InnoDB makes of a table's SQL definition.
import { charsetOf } from '../values/collation';
import type { ColumnType } from '../values/column-type';
import { maxByteLength, packLength, type StoredType, storedTypeOf } from '../values/stored-type';
import { clusteringKey, type ColumnSchema, type IndexPart, type IndexSchema, type TableSchema } from './table-schema';

export const GENERATED_CLUSTERED_INDEX = 'GEN_CLUST_INDEX';

export interface StoredIndex {
  name: string;
  clustered: boolean;
  unique: boolean;
  /** `column` counts stored columns only, and `prefixLength` is in bytes. */
  fields: readonly { column: number; prefixLength: number }[];
}

export interface StoredDefinition {
  /** Without virtual columns. */
  columns: readonly (StoredType & { name: string })[];
  /** The clustered index first. Only B+trees over stored columns. */
  indexes: StoredIndex[];
}

export const isStored = (column: ColumnSchema): boolean => column.generated?.stored !== false;

/** How many bytes say the length of a VARCHAR's value in the server's row. */
export const lengthBytesOf = (type: ColumnType): number => packLength(type) - maxByteLength(type);

/** The most bytes that a part adds to its key. */
export function keyPartBytes(columns: readonly ColumnSchema[], { column, prefixLength }: IndexPart): number {
  const { type } = columns[column];
  return prefixLength > 0 ? prefixLength * charsetOf(type).maxBytes : maxByteLength(type);
}

export function storedDefinitionOf(schema: Pick<TableSchema, 'columns' | 'indexes'>): StoredDefinition {
  const stored = schema.columns.filter(isStored);
  const key = clusteringKey(schema);
  const storedIndexOf = (index: IndexSchema): StoredIndex => ({
    name: index.name,
    clustered: index === key,
    unique: index.kind !== 'plain',
    fields: index.parts.map((part) => ({
      column: stored.indexOf(schema.columns[part.column]),
      prefixLength: part.prefixLength > 0 ? keyPartBytes(schema.columns, part) : 0,
    })),
  });
  const secondary = schema.indexes
    .filter((index) => index !== key && index.kind !== 'fulltext' && index.kind !== 'spatial')
    .map(storedIndexOf)
    .filter(({ fields }) => fields.every(({ column }) => column >= 0));
  return {
    columns: stored.map(({ name, type, nullable }) => ({ name, ...storedTypeOf(type, nullable) })),
    indexes: [
      key ? storedIndexOf(key) : { name: GENERATED_CLUSTERED_INDEX, clustered: true, unique: false, fields: [] },
      ...secondary,
    ],
  };
}
