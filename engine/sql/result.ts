import type { Signal } from '../common/steps';
import type { Charset } from '../values/charset';
import type { ColumnType } from '../values/column-type';
import type { StoredText } from '../values/stored-text';
import type { Value } from '../values/value';

/** The stored column that a result column shows unchanged. */
export interface ColumnOrigin {
  database: string;
  table: string;
  /** The table's name in the query. */
  alias: string;
  column: string;
  key?: 'primary' | 'unique' | 'multiple';
  autoIncrement?: boolean;
}

export interface ResultColumn {
  name: string;
  type: ColumnType;
  nullable: boolean;
  origin?: ColumnOrigin;
}

/** Where a statement sends its result set, if it has one. */
export interface ResultSink {
  /** Called once, before any row. A plan passes the same array every time, so a sink may cache what it derives. */
  columns(columns: readonly ResultColumn[]): void;
  /**
   * Takes one row. The caller may reuse the array afterwards, but not the values in it.
   * A signal means that the reader is behind: yield it before sending more.
   */
  row(values: readonly Value[]): Signal | undefined;
  /** As `row`, for a sink that can use text as it is stored. That is good only during the call. */
  storedRow?(values: readonly (Value | StoredText)[]): Signal | undefined;
  /** What `storedRow` would convert text to, once `columns` has been called. */
  readonly charset?: Charset | undefined;
}

export interface StatementResult {
  readonly affectedRows: number;
  /** The first generated AUTO_INCREMENT value, else the last explicit one, else 0. */
  readonly insertId: number | bigint;
  /** Such as `Rows matched: 1  Changed: 1  Warnings: 0`. */
  readonly info: string;
}

/** The result of a query, and of any statement that changes no rows. */
export const NO_CHANGE: StatementResult = { affectedRows: 0, insertId: 0, info: '' };

export type ConditionLevel = 'Note' | 'Warning' | 'Error';

/** A row of SHOW WARNINGS. */
export interface Condition {
  level: ConditionLevel;
  errno: number;
  message: string;
}

/** Keeps a whole result set in memory. */
export class CollectingSink implements ResultSink {
  /** Undefined if the statement had no result set. */
  header: readonly ResultColumn[] | undefined;
  readonly rows: Value[][] = [];

  columns(columns: readonly ResultColumn[]): void {
    this.header = columns;
  }

  row(values: readonly Value[]): undefined {
    this.rows.push(values.slice());
  }
}
