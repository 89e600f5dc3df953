import type { Index, Table } from '../dictionary/table';
import { TableFlag } from '../dictionary/table-definition';
import type { QualifiedName } from '../schema/file-names';
import { positionOf, type TableSchema } from '../schema/table-schema';
import type { AutoIncrement } from './auto-increment';

/** A table's SQL definition joined to its stored one. `schema.columns[i]` is stored as `table.columns[i]`. */
export interface OpenTable {
  database: string;
  name: string;
  schema: TableSchema;
  table: Table;
  /** The B+tree of each of `schema.indexes`. InnoDB's own order, `table.indexes`, may differ. */
  indexes: Index[];
  /** ROW_FORMAT=REDUNDANT, which a column's codec must know. */
  redundant: boolean;
  /** What MySQL would do on a write and we cannot, such as run triggers. Such a table may only be read. */
  unwritable: string | undefined;
  autoIncrement: AutoIncrement | undefined;
  temporary: boolean;
}

export function joinDefinitions(
  { database, name }: QualifiedName,
  schema: TableSchema,
  table: Table,
  unwritable: string | undefined,
): Omit<OpenTable, 'autoIncrement'> {
  return {
    database,
    name,
    schema,
    table,
    indexes: schema.indexes.map((index) => table.indexes[positionOf(table.indexes, index.name)]),
    redundant: (table.definition.flags & TableFlag.COMPACT) === 0,
    unwritable,
    temporary: table.space.temporary,
  };
}
