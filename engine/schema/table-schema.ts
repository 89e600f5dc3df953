import type { ColumnType } from '../values/column-type';

export type RowFormat = 'redundant' | 'compact' | 'dynamic' | 'compressed';

export type ColumnDefault =
  /** A NOT NULL column that an INSERT must name. */
  | { kind: 'none' }
  | { kind: 'null' }
  /** In InnoDB's stored form, which no time zone changes. A CHAR is padded to its full byte length. */
  | { kind: 'constant'; stored: Buffer }
  /** CURRENT_TIMESTAMP, at the column's precision. */
  | { kind: 'now' };

/** MariaDB's types that are stored as so many plain bytes. */
export const PLUGIN_TYPE_BYTES = { uuid: 16, inet6: 16, inet4: 4 } as const;
export type PluginType = keyof typeof PLUGIN_TYPE_BYTES;

export const isPluginType = (name: string): name is PluginType => Object.hasOwn(PLUGIN_TYPE_BYTES, name);

export interface ColumnSchema {
  name: string;
  type: ColumnType;
  nullable: boolean;
  default: ColumnDefault;
  /** ON UPDATE CURRENT_TIMESTAMP */
  onUpdateNow: boolean;
  autoIncrement: boolean;
  comment: string;
  /** Only in definitions that other servers wrote. A column that is not `stored` has no place in the row. */
  generated?: { expression: string; stored: boolean };
  /** Only in definitions that other servers wrote: `SELECT *` leaves the column out. */
  invisible?: boolean;
  /** Only in definitions that MariaDB wrote: the stored bytes of `type` hold the value in a form of MariaDB's own. */
  storedAs?: 'compressed' | PluginType;
}

export interface IndexPart {
  /** Position in `TableSchema.columns`. */
  column: number;
  /** In characters; 0 for the whole column. */
  prefixLength: number;
  /** Only in definitions that newer servers wrote; MySQL 5.7 ignores DESC. */
  descending?: boolean;
}

export type IndexKind = 'primary' | 'unique' | 'plain' | 'fulltext' | 'spatial';

export interface IndexSchema {
  /** `PRIMARY` for the primary key. */
  name: string;
  kind: IndexKind;
  parts: IndexPart[];
  comment: string;
  /** USING …: recorded and shown, though every InnoDB index is a B+tree. */
  algorithm?: 'BTREE' | 'HASH';
  keyBlockSize?: number;
  /** Made for a foreign key; it gives way to a declared index that can do its job. */
  implicit?: boolean;
}

export type ReferentialAction = 'RESTRICT' | 'CASCADE' | 'SET NULL' | 'NO ACTION';

export interface ForeignKeySchema {
  name: string;
  columns: string[];
  parentDatabase: string;
  parentTable: string;
  parentColumns: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

export interface CheckSchema {
  name: string;
  /** SQL text of the condition, over this table's columns. A row fails when it is false (not when NULL). */
  expression: string;
  enforced: boolean;
}

/** Options as the user declared them; what is absent follows the server's settings. */
export interface TableOptions {
  engine: string;
  collationId: number;
  comment: string;
  rowFormat?: RowFormat;
  keyBlockSize?: number;
  tablespace?: string;
  maxRows?: number;
  minRows?: number;
  avgRowLength?: number;
  packKeys?: boolean;
  checksum?: boolean;
  delayKeyWrite?: boolean;
  statsPersistent?: boolean;
  statsAutoRecalc?: boolean;
  statsSamplePages?: number;
  /** The rest appear only in definitions that other servers wrote. */
  compression?: string;
  encrypted?: boolean;
  partitionClause?: string;
}

/** A table as SQL sees it. Never changed in place: DDL makes a new one. */
export interface TableSchema {
  columns: ColumnSchema[];
  /** In MySQL's order: the primary key, unique keys, then the rest. */
  indexes: IndexSchema[];
  foreignKeys: ForeignKeySchema[];
  checks: CheckSchema[];
  options: TableOptions;
}

export interface ViewSchema {
  /** The query with every `*` expanded and each result column given its name. Bare table names are in the view's database. */
  query: string;
  /** The query as the user typed it. */
  source: string;
  algorithm: 'UNDEFINED' | 'MERGE' | 'TEMPTABLE';
  definer: { user: string; host: string };
  security: 'DEFINER' | 'INVOKER';
  checkOption: 'NONE' | 'LOCAL' | 'CASCADED';
  updatable: boolean;
  clientCharset: string;
  connectionCollation: string;
}

export interface DatabaseSchema {
  collationId: number;
}

/** Column, index and constraint names ignore letter case. Database and table names do not. */
export function sameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

/** The position of the named column, index or constraint, or -1. */
export function positionOf(items: readonly { name: string }[], name: string): number {
  return items.findIndex((item) => sameName(item.name, name));
}

/** The key that orders the rows: the primary key, else the first unique key of whole NOT NULL columns. */
export function clusteringKey({ columns, indexes }: Pick<TableSchema, 'columns' | 'indexes'>): IndexSchema | undefined {
  const canCluster = ({ column, prefixLength }: IndexPart): boolean =>
    !columns[column].nullable && prefixLength === 0 && columns[column].generated?.stored !== false;
  return (
    indexes.find((index) => index.kind === 'primary') ??
    indexes.find((index) => index.kind === 'unique' && index.parts.every(canCluster))
  );
}
