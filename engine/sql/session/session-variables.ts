import type { Settings } from '../../common/settings';
import { DEFAULT_COLLATION } from '../../values/column-type';
import { DEFAULT_SQL_MODE } from '../../values/context';
import { findTimeZone, type TimeZone } from '../../values/time-zone';
import type { Integer } from '../../values/value';

export const ISOLATION_NAMES = ['READ-UNCOMMITTED', 'READ-COMMITTED', 'REPEATABLE-READ', 'SERIALIZABLE'] as const;
export type IsolationName = (typeof ISOLATION_NAMES)[number];

export const COMPLETION_TYPES = ['NO_CHAIN', 'CHAIN', 'RELEASE'] as const;

/** A system variable's value as SQL shows it. A boolean is ON or OFF in a listing, and 1 or 0 in an expression. */
export type Shown = boolean | Integer | string | null;

/** The system variables that statements obey. Each connection starts with a copy of the global ones. */
export interface SessionVariables {
  autocommit: boolean;
  completionType: (typeof COMPLETION_TYPES)[number];
  isolation: IsolationName;
  readOnly: boolean;
  /** Upper-case flags, with combinations such as TRADITIONAL expanded. */
  sqlMode: ReadonlySet<string>;
  timeZone: TimeZone;
  /** Seconds since 1970 that NOW() is pinned to, or 0. */
  timestamp: number;
  /** Collation ids. Results are not converted when `resultsCollation` is null. */
  clientCollation: number;
  connectionCollation: number;
  resultsCollation: number | null;
  serverCollation: number;
  foreignKeyChecks: boolean;
  autoIncrementIncrement: number;
  autoIncrementOffset: number;
  defaultWeekFormat: number;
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
  /** Bytes that one sort, grouping or derived table may hold before spilling. */
  tmpTableSize: number;
  /** Milliseconds that a SELECT may run; 0 for no limit. */
  maxExecutionTime: number;
  /** Seconds to wait for a row lock, and for a metadata lock. */
  rowLockWaitTimeout: number;
  metadataLockWaitTimeout: number;
  innodbStrictMode: boolean;
  /** These count only as global values. */
  maxConnections: number;
  maxPreparedStatements: number;
  connectTimeout: number;
  localInfile: boolean;
  listsLocksInStatus: boolean;
  /** What clients have assigned to variables that change nothing here. Replaced, never changed in place. */
  inert: ReadonlyMap<string, Shown>;
}

const KIB = 1024;
const MIB = 1024 * KIB;

export function initialVariables(settings: Settings): SessionVariables {
  return {
    autocommit: true,
    completionType: 'NO_CHAIN',
    isolation: 'REPEATABLE-READ',
    readOnly: false,
    sqlMode: DEFAULT_SQL_MODE,
    timeZone: findTimeZone('SYSTEM')!,
    timestamp: 0,
    clientCollation: DEFAULT_COLLATION,
    connectionCollation: DEFAULT_COLLATION,
    resultsCollation: DEFAULT_COLLATION,
    serverCollation: DEFAULT_COLLATION,
    foreignKeyChecks: true,
    autoIncrementIncrement: 1,
    autoIncrementOffset: 1,
    defaultWeekFormat: 0,
    divPrecisionIncrement: 4,
    groupConcatMaxLen: KIB,
    selectLimit: Infinity,
    safeUpdates: false,
    explicitDefaultsForTimestamp: true,
    quoteShowCreate: true,
    recordNotes: true,
    maxErrorCount: 64,
    maxAllowedPacket: 64 * MIB,
    tmpTableSize: 16 * MIB,
    maxExecutionTime: 0,
    rowLockWaitTimeout: settings.lockWaitTimeout,
    metadataLockWaitTimeout: 365 * 24 * 3600,
    innodbStrictMode: true,
    maxConnections: 1000,
    maxPreparedStatements: 16_382,
    connectTimeout: 10,
    localInfile: true,
    listsLocksInStatus: false,
    inert: new Map(),
  };
}
