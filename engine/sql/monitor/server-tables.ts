import type { SystemTable } from '../context';
import { USER_NAME } from '../identity';
import type { SessionContext } from '../session/session-context';
import type { SessionInfo } from '../session/session-info';
import { listVariables } from '../variables/system-variables';
import { monitorTable, NAME, NUMBER, TEXT } from './monitor-table';
import { listStatus } from './status-variables';

const LONGEST_STATEMENT = 8192;

export function processList(longestStatement: number): SystemTable {
  return monitorTable<SessionInfo>(({ server }) => [...server.sessions.values()].map((session) => session.describe()), {
    ID: [NUMBER, ({ id }) => id],
    USER: [NAME, () => USER_NAME],
    HOST: [NAME, ({ host }) => host],
    DB: [NAME, ({ database }) => database],
    COMMAND: [NAME, ({ sql }) => (sql === null ? 'Sleep' : 'Query')],
    TIME: [NUMBER, ({ since }, { server }) => Math.max(0, Math.floor((server.clock.wallTime() - since) / 1000))],
    STATE: [NAME, ({ activity }) => activity],
    INFO: [TEXT, ({ sql }) => sql?.slice(0, longestStatement)],
  });
}

function pairs(list: (context: SessionContext) => [string, string][]): SystemTable {
  return monitorTable(list, { VARIABLE_NAME: [NAME, ([name]) => name], VARIABLE_VALUE: [TEXT, ([, value]) => value] });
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
