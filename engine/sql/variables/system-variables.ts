import {
  assignSetting,
  SETTING_KEYS,
  type SettingKey,
  SETTINGS,
  type Settings,
  settingText,
} from '../../common/settings';
import { BIGINT, makeType, SYSTEM_COLLATION, UNSIGNED_BIGINT, varchar } from '../../values/column-type';
import { timeZoneNamed } from '../../values/time-zone';
import type { TypedValue } from '../expression/compiled';
import { unknownVariable, wrongVariableKind, wrongVariableType, wrongVariableValue } from '../session/errors';
import type { SessionContext } from '../session/session-context';
import { COMPLETION_TYPES, ISOLATION_NAMES, type Shown } from '../session/session-variables';
import type { VariableScope } from '../syntax/session-ast';
import { COMPATIBILITY_VARIABLES } from './compatibility';
import {
  CHARSET,
  choice,
  COLLATION,
  type Domain,
  FLAG,
  integer,
  OPTIONAL_CHARSET,
  TEXT,
  wordOrNumber,
} from './domains';
import { parseSqlMode, sqlModeText } from './sql-mode';
import { computed, field, type SystemVariable } from './variable';

const KIB = 1024;
const MIB = 1024 * KIB;
const YEAR_SECONDS = 365 * 24 * 3600;
const LAST_TIMESTAMP = 2 ** 31 - 1;
const VARIABLE_TEXT = varchar(1024, SYSTEM_COLLATION);
const TIMESTAMP_TYPE = makeType('double', { scale: 6 });

export const ISOLATION = choice(ISOLATION_NAMES);

const TIMESTAMP: Domain<number> = {
  parse(name, given) {
    if (given === null || typeof given === 'string') throw wrongVariableType(name);
    const seconds = typeof given === 'object' ? given.real : Number(given);
    if (seconds !== 0 && !(seconds >= 1 && seconds <= LAST_TIMESTAMP)) throw wrongVariableValue(name, `${seconds}`);
    return seconds;
  },
  show: (seconds) => seconds,
};

const lastInsertId: SystemVariable = {
  ...computed('session', (context) => context.lastInsertId),
  check(name, given, context) {
    if (typeof given !== 'number' && typeof given !== 'bigint') throw wrongVariableType(name);
    return () => context.setLastInsertId(given < 0 ? 0 : given);
  },
};

/** Dumps assign these, and the value is always that of the current database. */
function databaseDefault(domain: Domain<number>): SystemVariable {
  return {
    ...computed('both', (context) => domain.show(context.databaseCollation)),
    check(name, given, context) {
      domain.parse(name, given, context);
      return () => {};
    },
  };
}

function storageSetting(key: SettingKey): SystemVariable {
  const { initial, dynamic, range, choices } = SETTINGS[key];
  const variable = { ...computed('global', (context) => context.server.settings[key]), initial };
  if (!dynamic) return variable;
  const domain = range ? integer(...range) : choices ? choice(choices as readonly string[]) : FLAG;
  return {
    ...variable,
    check(name, given, context) {
      const change: Partial<Settings> = {};
      assignSetting(change, key, domain.parse(name, given, context));
      return () => Object.assign(context.server.settings, change);
    },
  };
}

const OBEYED: Record<string, SystemVariable> = {
  auto_increment_increment: field('autoIncrementIncrement', integer(1, 65_535)),
  auto_increment_offset: field('autoIncrementOffset', integer(1, 65_535)),
  autocommit: field('autocommit', FLAG),
  character_set_client: field('clientCollation', CHARSET),
  character_set_connection: field('connectionCollation', CHARSET),
  character_set_database: databaseDefault(CHARSET),
  character_set_results: field('resultsCollation', OPTIONAL_CHARSET),
  character_set_server: field('serverCollation', CHARSET),
  collation_connection: field('connectionCollation', COLLATION),
  collation_database: databaseDefault(COLLATION),
  collation_server: field('serverCollation', COLLATION),
  completion_type: field('completionType', choice(COMPLETION_TYPES)),
  connect_timeout: field('connectTimeout', integer(2, YEAR_SECONDS), 'global'),
  default_week_format: field('defaultWeekFormat', integer(0, 7)),
  div_precision_increment: field('divPrecisionIncrement', integer(0, 30)),
  error_count: computed('session', (context) => context.diagnostics.previousCount(true)),
  explicit_defaults_for_timestamp: field('explicitDefaultsForTimestamp', FLAG),
  foreign_key_checks: field('foreignKeyChecks', FLAG),
  group_concat_max_len: field('groupConcatMaxLen', integer(4)),
  hostname: computed('global', () => 'localhost'),
  identity: lastInsertId,
  innodb_lock_wait_timeout: field('rowLockWaitTimeout', integer(...SETTINGS.lockWaitTimeout.range!)),
  innodb_status_output_locks: field('listsLocksInStatus', FLAG, 'global'),
  innodb_strict_mode: field('innodbStrictMode', FLAG),
  last_insert_id: lastInsertId,
  local_infile: field('localInfile', FLAG, 'global'),
  lock_wait_timeout: field('metadataLockWaitTimeout', integer(1, YEAR_SECONDS)),
  max_allowed_packet: field('maxAllowedPacket', integer(KIB, 256 * MIB)),
  max_connections: field('maxConnections', integer(1, 100_000), 'global'),
  max_error_count: field('maxErrorCount', integer(0, 65_535)),
  max_execution_time: field('maxExecutionTime', integer(0, 2 ** 32 - 1)),
  max_prepared_stmt_count: field('maxPreparedStatements', integer(0, MIB), 'global'),
  port: computed('global', (context) => context.server.port),
  pseudo_thread_id: computed('session', (context) => context.connectionId),
  sql_mode: field('sqlMode', { parse: (name, given) => parseSqlMode(wordOrNumber(name, given)), show: sqlModeText }),
  sql_notes: field('recordNotes', FLAG),
  sql_quote_show_create: field('quoteShowCreate', FLAG),
  sql_safe_updates: field('safeUpdates', FLAG),
  sql_select_limit: field('selectLimit', integer(0)),
  system_time_zone: computed('global', () => new Intl.DateTimeFormat().resolvedOptions().timeZone),
  time_zone: field('timeZone', { parse: (...given) => timeZoneNamed(TEXT.parse(...given)), show: ({ name }) => name }),
  timestamp: {
    ...field('timestamp', TIMESTAMP, 'session'),
    read: (_, context) => context.statementTime / 1e6,
    initial: 0,
  },
  tmp_table_size: field('tmpTableSize', integer(KIB)),
  transaction_isolation: field('isolation', ISOLATION),
  transaction_read_only: field('readOnly', FLAG),
  tx_isolation: field('isolation', ISOLATION),
  tx_read_only: field('readOnly', FLAG),
  warning_count: computed('session', (context) => context.diagnostics.previousCount(false)),
};

const VARIABLES = new Map([
  ...COMPATIBILITY_VARIABLES,
  ...SETTING_KEYS.map((key): [string, SystemVariable] => [SETTINGS[key].name, storageSetting(key)]),
  ...Object.entries(OBEYED),
]);

export function variableNamed(name: string): SystemVariable {
  const variable = VARIABLES.get(name);
  if (!variable) throw unknownVariable(name);
  return variable;
}

function valueOf(variable: SystemVariable, scope: VariableScope | undefined, context: SessionContext): Shown {
  return variable.read(
    scope === 'global' || variable.scope === 'global' ? context.server.globals : context.variables,
    context,
  );
}

/** `@@name`, in an expression. */
export function readVariable(context: SessionContext, name: string, scope: VariableScope | undefined): TypedValue {
  const variable = variableNamed(name);
  if (scope && variable.scope !== 'both' && variable.scope !== scope) {
    throw wrongVariableKind(name, scope === 'global' ? 'SESSION' : 'GLOBAL');
  }
  const value = valueOf(variable, scope, context);
  if (typeof value === 'boolean') return { value: Number(value), type: BIGINT };
  if (value === null || typeof value === 'string') return { value, type: VARIABLE_TEXT };
  return { value, type: name === 'timestamp' ? TIMESTAMP_TYPE : UNSIGNED_BIGINT };
}

export function variableText(context: SessionContext, name: string, scope?: VariableScope): string {
  const value = valueOf(variableNamed(name), scope, context);
  return typeof value === 'boolean' ? settingText(value) : `${value ?? ''}`;
}

/** The rows of SHOW VARIABLES. */
export function listVariables(context: SessionContext, scope: VariableScope): [name: string, value: string][] {
  const names = [...VARIABLES.keys()].filter((name) => scope === 'session' || variableNamed(name).scope !== 'session');
  return names.sort().map((name) => [name, variableText(context, name, scope)]);
}
