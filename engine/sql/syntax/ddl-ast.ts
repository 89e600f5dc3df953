import type { ColumnSchema, IndexKind, ReferentialAction, TableOptions, ViewSchema } from '../../schema/table-schema';
import type { TypeKind } from '../../values/column-type';
import type { Expr, Query, TableName } from './ast';

/** Names in lower case, as written. */
export interface CharsetChoice {
  charset?: string;
  collation?: string;
}

export interface TypeDefinition extends CharsetChoice {
  kind: TypeKind;
  length?: number;
  scale?: number;
  unsigned?: boolean;
  zerofill?: boolean;
  /** `CHAR BINARY`: the character set's _bin collation. */
  binaryCollation?: boolean;
  members?: string[];
  oldTemporal?: boolean;
  storedAs?: ColumnSchema['storedAs'];
}

export type DefaultDefinition =
  | { kind: 'null' }
  | { kind: 'now'; precision: number }
  /** A literal, perhaps signed. */
  | { kind: 'constant'; value: Expr }
  /** Any other expression, as newer servers allow. */
  | { kind: 'computed' };

export interface ColumnDefinition {
  name: string;
  type: TypeDefinition;
  /** Undefined if neither NULL nor NOT NULL was written. */
  nullable?: boolean;
  default?: DefaultDefinition;
  /** The precision of ON UPDATE CURRENT_TIMESTAMP. */
  onUpdatePrecision?: number;
  autoIncrement?: boolean;
  comment?: string;
  generated?: { expression: string; stored: boolean };
  invisible?: boolean;
}

export interface KeyPartDefinition {
  column: string;
  prefixLength: number;
  descending?: boolean;
}

export interface KeyDefinition {
  kind: IndexKind;
  name: string | undefined;
  parts: KeyPartDefinition[];
  comment: string;
  algorithm?: 'BTREE' | 'HASH';
  keyBlockSize?: number;
  implicit?: boolean;
}

export interface ForeignKeyDefinition {
  name: string | undefined;
  columns: string[];
  parent: TableName;
  parentColumns: string[];
  onDelete: ReferentialAction | 'SET DEFAULT';
  onUpdate: ReferentialAction | 'SET DEFAULT';
}

export interface CheckDefinition {
  name: string | undefined;
  condition: Expr;
  text: string;
  enforced: boolean;
  /** The column whose definition it was written in. */
  column?: string;
}

/** What a statement adds to a table besides columns. Each foreign key also brings an implicit key. */
export interface Constraints {
  keys: KeyDefinition[];
  foreignKeys: ForeignKeyDefinition[];
  checks: CheckDefinition[];
  /** Features that we can read past but not provide, by name. */
  unsupported: string[];
}

/** A key that is present with the value undefined was set to DEFAULT. */
export interface OptionsDefinition extends CharsetChoice {
  values: Partial<Omit<TableOptions, 'collationId'>>;
  autoIncrement?: bigint;
  /** ROW_FORMAT=FIXED or PAGE, which belong to other engines. */
  foreignRowFormat?: boolean;
}

export interface QuerySource {
  query: Query;
  /** Of the whole statement, in which the query's positions lie. */
  statementText: string;
  start: number;
  end: number;
}

export interface CreateTable {
  kind: 'create-table';
  table: TableName;
  temporary: boolean;
  ifNotExists: boolean;
  columns: ColumnDefinition[];
  constraints: Constraints;
  options: OptionsDefinition;
  like?: TableName;
  select?: QuerySource & { onDuplicate: 'IGNORE' | 'REPLACE' | undefined };
}

export type ColumnPosition = 'first' | { after: string };

export type AlterAction =
  | { kind: 'add-column'; column: ColumnDefinition; position?: ColumnPosition }
  | { kind: 'change-column'; name: string; column: ColumnDefinition; position?: ColumnPosition }
  | { kind: 'set-default'; name: string; default: DefaultDefinition | undefined }
  | { kind: 'rename-column' | 'rename-index'; name: string; to: string }
  | { kind: 'drop-column' | 'drop-index' | 'drop-foreign-key' | 'drop-check' | 'drop-constraint'; name: string }
  | { kind: 'enforce-check'; name: string; enforced: boolean };

export interface AlterTable {
  kind: 'alter-table';
  table: TableName;
  actions: AlterAction[];
  constraints: Constraints;
  options: OptionsDefinition;
  renameTo?: TableName;
  convertTo?: CharsetChoice;
  /** FORCE */
  rebuild?: boolean;
  /** The columns of ORDER BY, which only has the table copied: InnoDB keeps rows in key order. */
  orderBy?: string[];
  /** DISABLE KEYS or ENABLE KEYS */
  togglesKeys?: boolean;
  algorithm?: 'DEFAULT' | 'INPLACE' | 'COPY';
  lock?: 'DEFAULT' | 'NONE' | 'SHARED' | 'EXCLUSIVE';
}

export interface CreateView extends QuerySource {
  kind: 'create-view';
  view: TableName;
  mode: 'create' | 'replace' | 'alter';
  columns: string[] | undefined;
  algorithm: ViewSchema['algorithm'] | undefined;
  definer: ViewSchema['definer'] | undefined;
  security: ViewSchema['security'] | undefined;
  checkOption: ViewSchema['checkOption'];
}

export interface Maintenance {
  kind: 'maintain';
  operation: 'optimize' | 'analyze' | 'check' | 'repair';
  tables: TableName[];
}

export type DdlCommand =
  | CreateTable
  | AlterTable
  | CreateView
  | Maintenance
  | { kind: 'create-database'; name: string; ifNotExists: boolean; options: CharsetChoice }
  | { kind: 'alter-database'; name: string | undefined; options: CharsetChoice }
  | { kind: 'drop-database'; name: string; ifExists: boolean }
  | { kind: 'drop-table'; tables: TableName[]; ifExists: boolean; temporary: boolean }
  | { kind: 'drop-view'; views: TableName[]; ifExists: boolean }
  | { kind: 'rename-table'; renames: { from: TableName; to: TableName }[] }
  | { kind: 'truncate'; table: TableName }
  | { kind: 'create-tablespace'; name: string; file: string; blockSize: number | undefined; engine: string | undefined }
  | { kind: 'drop-tablespace'; name: string }
  /** DROP of a trigger, routine or event, of which there are none. */
  | { kind: 'drop-program'; type: 'TRIGGER' | 'PROCEDURE' | 'FUNCTION' | 'EVENT'; name: TableName; ifExists: boolean };

export interface DdlStatement {
  kind: 'ddl';
  command: DdlCommand;
}
