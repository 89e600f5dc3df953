import type { SqlError } from '../common/errors';
import { type TimeZone, UTC } from './time-zone';

/** What converting a value needs to know of the session. Read at each use, so compiled code follows its changes. */
export interface ValueContext {
  readonly timeZone: TimeZone;
  /** When the running statement began, in microseconds since 1970. */
  readonly statementTime: number;
  /** The upper-case names in `sql_mode`. */
  readonly sqlMode: ReadonlySet<string>;
  /** True while a statement that changes rows runs in strict mode without IGNORE: a lossy conversion then fails. */
  readonly strictWrite: boolean;
  /** The row of the running statement that messages name, from 1. */
  readonly rowNumber: number;
  warn(condition: SqlError, level?: 'Warning' | 'Note'): void;
}

/** Reports a lossy conversion: an error in a strict write, otherwise a warning. */
export function raise(context: ValueContext, condition: SqlError): void {
  if (context.strictWrite) throw condition;
  context.warn(condition);
}

export const DEFAULT_SQL_MODE: ReadonlySet<string> = new Set([
  'ONLY_FULL_GROUP_BY',
  'STRICT_TRANS_TABLES',
  'NO_ZERO_IN_DATE',
  'NO_ZERO_DATE',
  'ERROR_FOR_DIVISION_BY_ZERO',
  'NO_AUTO_CREATE_USER',
  'NO_ENGINE_SUBSTITUTION',
]);

/** For work outside any session: UTC, the default mode, and nobody to hear warnings. */
export const QUIET_CONTEXT: ValueContext = {
  timeZone: UTC,
  statementTime: 0,
  sqlMode: DEFAULT_SQL_MODE,
  strictWrite: false,
  rowNumber: 1,
  warn: () => {},
};
