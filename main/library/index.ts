// The package's whole public API. Its types name nothing from other files, so that its declarations stand alone.
import { SqlError as EngineError } from '../../engine/common/errors';
import { EmbeddedEngine } from './engine';

/**
 * Integers are numbers, and bigints beyond 2^53. Binary strings and BIT are Buffers. DECIMAL, JSON, dates and times
 * are MySQL's text for them, so that nothing is rounded or shifted.
 */
export type SqlValue = null | number | bigint | string | Buffer;

/** A Date is a DATETIME in the connection's time zone. */
export type Parameter = SqlValue | boolean | Date | Uint8Array;

export type Row = Record<string, SqlValue>;

export interface Column {
  name: string;
  /** As in a table definition, such as `varchar(20)`. */
  type: string;
  nullable: boolean;
}

export interface Warning {
  level: 'Note' | 'Warning' | 'Error';
  errno: number;
  message: string;
}

export interface Result<R = Row> {
  /** Both are empty if the statement has no result set. Of two columns with one name, a row holds the last. */
  columns: readonly Column[];
  rows: R[];
  affectedRows: number;
  /** The first AUTO_INCREMENT value that the statement used, or 0. */
  insertId: number | bigint;
  warnings: readonly Warning[];
}

/** One session, with its own transaction. Statements run in the order in which they were asked for. */
export interface Connection {
  readonly id: number;
  /** Runs one statement, with a value for each `?`. Rejects with a `SqlError`. */
  query<R = Row>(sql: string, parameters?: readonly Parameter[]): Promise<Result<R>>;
  /** Gives a query's rows as they are read, in bounded memory. Leaving the loop early ends the query. */
  stream<R = Row>(sql: string, parameters?: readonly Parameter[]): AsyncIterable<R>;
  /** Makes the running statement fail with error 1317. */
  cancel(): void;
  /** Waits for the statements already asked for, then rolls back what is open. */
  close(): Promise<void>;
}

export interface Engine {
  connect(options?: { database?: string }): Connection;
  /** Interrupts and rolls back all connections, and shuts down cleanly. */
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Allows writing to a directory that Innoscope did not create. */
  adopt?: boolean;
  /** By MySQL's names, such as `{ innodb_buffer_pool_size: '64M' }`. */
  settings?: Record<string, string | number | boolean>;
}

/** A statement's failure, with MySQL's error number and SQLSTATE. */
export interface SqlError extends Error {
  readonly errno: number;
  readonly sqlState: string;
  /** Where a syntax error lies in the statement. */
  readonly position: number | undefined;
}

export function isSqlError(error: unknown): error is SqlError {
  return error instanceof EngineError;
}

/** Runs the engine on this thread. It creates a missing or empty directory, and recovers one that was not shut down. */
export async function open(directory: string, options: OpenOptions = {}): Promise<Engine> {
  return new EmbeddedEngine(directory, options);
}
