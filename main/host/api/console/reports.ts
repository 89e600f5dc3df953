import type { Condition } from '../../../../engine/sql/result';
import type { SessionInfo, WaitInfo } from '../../../../engine/sql/session/session-info';
import type { Failure } from '../../protocol';

/** A value as text, bytes as `0x…`. Null is SQL's NULL. */
export type Cell = string | null;

/** A result set without its rows. */
export interface ResultSummary {
  id: string;
  columns: { name: string; type: string; numeric: boolean }[];
  rowCount: number;
  /** Fewer than `rowCount` if the result outgrew its scratch file. */
  keptRows: number;
  /** The tables in which a row's record can be found from the columns shown. */
  tables: string[];
}

/** A statement's place in its script, in UTF-16 units. */
export interface StatementPlace {
  offset: number;
  length: number;
  excerpt: string;
}

export interface StatementReport extends StatementPlace {
  milliseconds: number;
  failure: Failure | null;
  /** Null without a result set. */
  rows: number | null;
  affectedRows: number;
  info: string;
  warnings: Condition[];
}

/** A script as far as it has run. It stops at the first error. Only the latest statements and results are listed. */
export interface RunReport {
  done: number;
  total: number;
  current: StatementPlace | null;
  statements: StatementReport[];
  results: ResultSummary[];
  database: string | null;
}

export interface ConnectionReport extends Pick<
  SessionInfo,
  'autocommit' | 'inTransaction' | 'isolation' | 'transaction'
> {
  name: string;
  /** By name. */
  waitsFor: string[];
  waitKind: WaitInfo['kind'] | null;
}
