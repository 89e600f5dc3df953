import type { SystemTable } from '../context';
import { USER_NAME } from '../identity';
import type { SessionContext } from '../session/session-context';
import type { SessionInfo } from '../session/session-info';
import { listVariables } from '../variables/system-variables';
import { liveTable } from './live-table';
import { longText, number, text } from '../metadata/schema-table';
import { listStatus } from './status-variables';

const LONGEST_STATEMENT = 8192;

export function processList(longestStatement: number): SystemTable {
  return liveTable<SessionInfo>(({ server }) => [...server.sessions.values()].map((session) => session.describe()), {
    ID: number(({ id }) => id),
    USER: text(USER_NAME),
    HOST: text(({ host }) => host),
    DB: text(({ database }) => database),
    COMMAND: text(({ sql }) => (sql === null ? 'Sleep' : 'Query')),
    TIME: number(({ since }, { storage }) =>
      Math.max(0, Math.floor((storage.pages.env.clock.wallTime() - since) / 1000)),
    ),
    STATE: text(({ activity }) => activity),
    INFO: longText(({ sql }) => sql?.slice(0, longestStatement)),
  });
}

function pairs(list: (context: SessionContext) => [string, string][]): SystemTable {
  return liveTable(list, { VARIABLE_NAME: text(([name]) => name), VARIABLE_VALUE: text(([, value]) => value) });
}

const status = pairs(({ server }) => listStatus(server));

/** MySQL 5.7 is moving these from information_schema to performance_schema, and tools look in either. */
export const VARIABLE_TABLES = {
  global_status: status,
  session_status: status,
  global_variables: pairs((context) => listVariables(context, 'global')),
  session_variables: pairs((context) => listVariables(context, 'session')),
};

export const SERVER_TABLES: Record<string, SystemTable> = {
  PROCESSLIST: processList(LONGEST_STATEMENT),
  ...Object.fromEntries(Object.entries(VARIABLE_TABLES).map(([name, table]) => [name.toUpperCase(), table])),
};
