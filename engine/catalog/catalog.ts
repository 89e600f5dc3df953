import type { Table } from '../dictionary/table';
import type { DatabaseSchema, ViewSchema } from '../schema/table-schema';
import type { OpenTable } from './open-table';

export interface CatalogEntry {
  name: string;
  kind: 'table' | 'view';
}

/** Every database, table and view of a data directory, by name. Reading it is synchronous and takes no locks. */
export interface Catalog {
  /** Grows with every DDL statement. Whatever holds an `OpenTable` across statements compares it. */
  readonly version: number;
  databaseNames(): string[];
  database(name: string): DatabaseSchema | undefined;
  entries(database: string): CatalogEntry[];
  /** Undefined for a view or an unknown name. Throws 1235 for a table that we cannot use. */
  openTable(database: string, name: string): OpenTable | undefined;
  view(database: string, name: string): ViewSchema | undefined;
  /** For rollback, purge and the explorers; undefined once the table is dropped. */
  tableById(id: number): Table | undefined;
  /** The stored definitions of all tables, SYS_* included. */
  storedTables(): Table[];
  /** The SQL definition of a stored table; undefined for SYS_* and for tables that we cannot use. */
  definitionOf(table: Table): OpenTable | undefined;
}
