import type { Expr, TableName } from './ast';

export type VariableScope = 'global' | 'session';

export type SetItem =
  | { kind: 'user'; name: string; value: Expr }
  /** `value` is undefined for DEFAULT. `@@name` has no scope, which for a transaction's traits means "the next one". */
  | { kind: 'system'; scope: VariableScope | undefined; name: string; value: Expr | undefined }
  /** `charset` is undefined for DEFAULT. */
  | { kind: 'names'; charset: string | undefined; collation: string | undefined }
  | { kind: 'charset'; charset: string | undefined };

export type ShowFilter = { like: string } | { where: Expr } | undefined;

export type SystemItem = Extract<SetItem, { kind: 'system' }>;

export interface TableLockItem {
  table: TableName;
  write: boolean;
}

export type SessionCommand =
  | { kind: 'begin'; readOnly: boolean | undefined; snapshot: boolean }
  /** What is undefined follows `completion_type`. */
  | { kind: 'commit' | 'rollback'; chain: boolean | undefined; release: boolean | undefined }
  | { kind: 'savepoint' | 'rollback-to' | 'release-savepoint'; name: string }
  | { kind: 'set'; items: SetItem[] }
  | { kind: 'use'; database: string }
  | { kind: 'do'; expressions: Expr[] }
  | { kind: 'prepare'; name: string; text: Expr }
  | { kind: 'execute'; name: string; variables: string[] }
  | { kind: 'deallocate'; name: string }
  | { kind: 'lock-tables'; items: TableLockItem[] }
  | { kind: 'unlock-tables' }
  | { kind: 'flush-tables'; tables: TableName[]; readLock: boolean }
  | { kind: 'flush'; logs: boolean; status: boolean }
  | { kind: 'kill'; queryOnly: boolean; id: Expr }
  | { kind: 'shutdown' }
  | ShowCommand;

export type ShowCommand =
  | { kind: 'show-variables' | 'show-status'; scope: VariableScope; filter: ShowFilter }
  | { kind: 'show-conditions'; errorsOnly: boolean; offset: number; count: number }
  | { kind: 'show-condition-count'; errorsOnly: boolean }
  | { kind: 'show-processlist'; full: boolean }
  | { kind: 'show-engine-status'; engine: string }
  | { kind: 'show-grants' }
  | { kind: 'show-replication'; role: 'master' | 'slave' | 'logs' };

/** A statement about the connection or the server, rather than about data or definitions. */
export interface SessionStatement {
  kind: 'session';
  command: SessionCommand;
}
