import { notSupported } from '../../common/errors';
import { DEFAULT_COLLATION } from '../../values/column-type';
import { QUIET_CONTEXT } from '../../values/context';
import type { ExpressionContext } from './compiled';

function needsSession(): never {
  throw notSupported('functions that need a connection, outside one');
}

/** For expressions that no session runs, such as the generated columns of a file. */
export function detachedContext(overrides: Partial<ExpressionContext> = {}): ExpressionContext {
  return {
    ...QUIET_CONTEXT,
    connectionCollation: DEFAULT_COLLATION,
    database: '',
    connectionId: 0,
    user: '',
    foundRows: 0,
    rowCount: -1,
    lastInsertId: 0,
    userVariables: new Map(),
    variables: {
      defaultWeekFormat: 0,
      divPrecisionIncrement: 4,
      groupConcatMaxLen: 1024,
      maxAllowedPacket: 64 * 1024 * 1024,
    },
    namedLocks: { acquire: needsSession, release: needsSession, releaseAll: needsSession, holder: needsSession },
    setLastInsertId: needsSession,
    systemVariable: needsSession,
    random: needsSession,
    charge: () => {},
    sleep: needsSession,
    ...overrides,
  };
}
