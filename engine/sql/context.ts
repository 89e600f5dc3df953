import type { Catalog } from '../catalog/catalog';
import type { OpenTable } from '../catalog/open-table';
import type { Steps } from '../common/steps';
import type { ViewSchema } from '../schema/table-schema';
import type { Storage } from '../storage/storage';
import type { ReadView } from '../trx/read-view';
import type { Transaction } from '../trx/transaction';
import type { Integer, Value } from '../values/value';
import type { ExpressionContext } from './expression/compiled';
import type { ResultColumn, ResultSink, StatementResult } from './result';
import type { SessionVariables } from './session/session-variables';
import type { TableName } from './syntax/ast';
import type { WorkMemory } from './work-memory';

/** A read-only table whose rows are computed on demand, such as those of information_schema. */
export interface SystemTable {
  columns: readonly ResultColumn[];
  /**
   * `equalities` maps upper-case column names to the text they must equal. It is a hint: the query filters again.
   * Null is no row, but a place where others may run and change what the table describes.
   */
  rows(context: StatementContext, equalities?: ReadonlyMap<string, string>): Iterable<Value[] | null>;
}

export interface NamedSystemTable {
  database: string;
  name: string;
  table: SystemTable;
}

/** What a name in FROM stands for. */
export type Relation =
  | { kind: 'table'; open: OpenTable }
  | { kind: 'view'; database: string; name: string; view: ViewSchema }
  | ({ kind: 'system' } & NamedSystemTable);

/** `write` is for changes and for FOR UPDATE. */
export type TableAccess = 'read' | 'write';

/** A connection's temporary tables. They hide stored tables of the same name. */
export interface TemporaryTables {
  get(database: string, name: string): OpenTable | undefined;
  add(open: OpenTable): void;
  remove(open: OpenTable): void;
}

/** What a statement sees of its connection. It is one object for the connection's life, so plans may keep it. */
export interface StatementContext extends ExpressionContext {
  readonly storage: Storage;
  readonly catalog: Catalog;
  readonly workMemory: WorkMemory;
  readonly variables: SessionVariables;
  readonly temporaryTables: TemporaryTables;
  readonly systemTables: readonly NamedSystemTable[];
  /** The client asked for matched rather than changed rows as the affected count (CLIENT_FOUND_ROWS). */
  readonly countsMatchedRows: boolean;
  /** After BEGIN, or with autocommit off. SERIALIZABLE makes plain reads lock only then. */
  readonly inTransaction: boolean;
  /** Conditions raised by this statement so far. */
  readonly warningCount: number;
  /** Takes back the warnings raised since there were so many. The result raises them again. */
  keepWarnings(count: number): () => void;
  /** While it is set, `warn` throws its condition. */
  throwsWarnings: boolean;
  /** What LAST_INSERT_ID() and FOUND_ROWS() return next. The executor sets them. */
  lastInsertId: Integer;
  foundRows: number;
  /** False and 1 when a statement starts. */
  strictWrite: boolean;
  rowNumber: number;

  /** The storage transaction, begun on first use. The session ends it, and undoes a statement that throws. */
  transaction(): Transaction;
  /** The snapshot for a read that ends before any other work runs. Undefined where plain reads do not use one. */
  instantView(): ReadView | undefined;
  /** The database that a name lies in; 1046 if there is none. */
  databaseOf(name: TableName): string;
  /**
   * Takes the metadata lock and finds the name: 1146 if unknown, 1792 for a write in a read-only transaction.
   * A view passes `storedOnly`: temporary tables do not hide its own.
   */
  openRelation(name: TableName, access: TableAccess, storedOnly?: boolean): Steps<Relation>;
  /** For DDL: waits until no other transaction uses these tables, and keeps them out until the statement ends. */
  lockTablesExclusively(names: readonly TableName[]): Steps;
  /** For DDL on a database: waits for other DDL inside it, and keeps that out until the statement ends. */
  lockDatabaseExclusively(database: string): Steps;
  /** The next bytes of the client's file for LOAD DATA LOCAL; null at its end. 1148 if the client offers none. */
  readLocalFile(name: string): Steps<Buffer | null>;
  /** Throws 1317 after KILL QUERY. Loops that make no storage call check it, and yield `PAUSE`, now and then. */
  checkInterrupted(): void;
}

/**
 * A planned query or change. The session notes which relations planning opened. Before it runs the plan again it
 * locks them anew, and plans afresh if a definition, the database, a variable or a parameter's type has changed.
 */
export interface Plan {
  /** Undefined if there is no result set. */
  readonly columns: readonly ResultColumn[] | undefined;
  /** `runAtOnce` has succeeded or is likely to. */
  readonly readsPoint?: boolean;
  /** As `run`, for a query that reads one row and so cannot suspend. False if it must be `run` after all. */
  runAtOnce?(context: StatementContext, parameters: readonly Value[], sink: ResultSink): boolean;
  run(context: StatementContext, parameters: readonly Value[], sink: ResultSink): Steps<StatementResult>;
}
