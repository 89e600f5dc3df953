export type IsolationName = 'READ-UNCOMMITTED' | 'READ-COMMITTED' | 'REPEATABLE-READ' | 'SERIALIZABLE';

/** The system variables that statements obey. Each connection starts with a copy of the global ones. */
export interface SessionVariables {
  autocommit: boolean;
  isolation: IsolationName;
  readOnly: boolean;
  /** Upper-case flags, with combinations such as TRADITIONAL expanded. */
  sqlMode: ReadonlySet<string>;
  /** As the user set it: `SYSTEM`, `UTC` or an offset. */
  timeZone: string;
  /** Seconds since 1970 that NOW() is pinned to, or 0. */
  timestamp: number;
  /** Collation ids. Results are not converted when `resultsCollation` is null. */
  clientCollation: number;
  connectionCollation: number;
  resultsCollation: number | null;
  serverCollation: number;
  foreignKeyChecks: boolean;
  uniqueChecks: boolean;
  autoIncrementIncrement: number;
  autoIncrementOffset: number;
  divPrecisionIncrement: number;
  groupConcatMaxLen: number;
  /** The most rows that a SELECT without LIMIT returns. */
  selectLimit: number;
  safeUpdates: boolean;
  explicitDefaultsForTimestamp: boolean;
  quoteShowCreate: boolean;
  recordNotes: boolean;
  maxErrorCount: number;
  maxAllowedPacket: number;
  /** Bytes that one sort, and one grouping or derived table, may hold before spilling. */
  sortBufferSize: number;
  tmpTableSize: number;
  /** Milliseconds that a SELECT may run; 0 for no limit. */
  maxExecutionTime: number;
  /** Seconds to wait for a row lock, and for a metadata lock. */
  rowLockWaitTimeout: number;
  metadataLockWaitTimeout: number;
  innodbStrictMode: boolean;
}
