import type { Expr, TableName } from './ast';

/** LIKE is matched against the first column. */
export type SchemaFilter = { like: string } | { where: Expr };

export type SchemaListing =
  | { kind: 'databases' | 'collations' | 'charsets' | 'engines' | 'routines' }
  | { kind: 'tables' | 'table-status' | 'triggers' | 'events'; database: string | undefined; full: boolean }
  | { kind: 'columns' | 'indexes'; table: TableName; full: boolean }
  | { kind: 'create-table' | 'create-view'; table: TableName }
  | { kind: 'create-database'; database: string; ifNotExists: boolean };

export interface SchemaShowStatement {
  kind: 'show-schema';
  listing: SchemaListing;
  filter: SchemaFilter | undefined;
}
