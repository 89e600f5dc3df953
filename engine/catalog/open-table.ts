import type { Index, Table } from '../dictionary/table';
import type { TableSchema } from '../schema/table-schema';
import type { Codec } from '../values/codec';
import type { AutoIncrement } from './auto-increment';

/** A table's SQL definition joined to its stored one. `schema.columns[i]` is stored as `table.columns[i]`. */
export interface OpenTable {
  database: string;
  name: string;
  schema: TableSchema;
  table: Table;
  /** The B+tree of each of `schema.indexes`. InnoDB's own order, `table.indexes`, may differ. */
  indexes: Index[];
  /** The stored form of each of `schema.columns`, in this table's row format. */
  codecs: Codec[];
  autoIncrement: AutoIncrement | undefined;
  temporary: boolean;
}
