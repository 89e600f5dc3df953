import { SqlError } from './errors';

const KIB = 1024;
const MIB = 1024 * KIB;
const GIB = 1024 * MIB;

const ROW_FORMATS = ['redundant', 'compact', 'dynamic'] as const;
const CHANGE_BUFFERING = ['none', 'inserts', 'deletes', 'changes', 'purges', 'all'] as const;

/** One mutable object shared by the whole engine. A dynamic setting is read at each use, so assigning it is enough. */
export interface Settings {
  bufferPoolSize: number;
  oldBlocksPct: number;
  oldBlocksTime: number;
  maxDirtyPagesPct: number;
  ioCapacity: number;
  doublewrite: boolean;
  /** These two are 0 to keep what a directory has; opening it fills them in. */
  logFileSize: number;
  logFilesInGroup: number;
  logBufferSize: number;
  flushLogAtTrxCommit: number;
  flushLogAtTimeout: number;
  filePerTable: boolean;
  /** Used when a directory is created; afterwards it says what the directory has. */
  undoTablespaces: number;
  rollbackSegments: number;
  openFiles: number;
  defaultRowFormat: (typeof ROW_FORMATS)[number];
  compressionLevel: number;
  changeBuffering: (typeof CHANGE_BUFFERING)[number];
  changeBufferMaxSize: number;
  adaptiveHashIndex: boolean;
  deadlockDetect: boolean;
  /** In seconds; the default for new sessions. */
  lockWaitTimeout: number;
  rollbackOnTimeout: boolean;
  purgeBatchSize: number;
  sortBufferSize: number;
}

export type SettingKey = keyof Settings;
export type SettingValue = Settings[SettingKey];

export interface SettingDefinition<Value extends SettingValue = SettingValue> {
  /** MySQL's name for the variable. */
  name: string;
  initial: Value;
  /** May change while the engine runs. */
  dynamic: boolean;
  range?: readonly [min: number, max: number];
  /** A number is rounded down to a multiple of this. */
  step?: number;
  choices?: readonly Value[];
}

export const SETTINGS: { readonly [Key in SettingKey]: SettingDefinition<Settings[Key]> } = {
  bufferPoolSize: {
    name: 'innodb_buffer_pool_size',
    initial: 128 * MIB,
    dynamic: true,
    range: [MIB, 1024 * GIB],
    step: 16 * KIB,
  },
  oldBlocksPct: { name: 'innodb_old_blocks_pct', initial: 37, dynamic: true, range: [5, 95] },
  oldBlocksTime: { name: 'innodb_old_blocks_time', initial: 1000, dynamic: true, range: [0, 2 ** 32 - 1] },
  maxDirtyPagesPct: { name: 'innodb_max_dirty_pages_pct', initial: 75, dynamic: true, range: [0, 99] },
  ioCapacity: { name: 'innodb_io_capacity', initial: 200, dynamic: true, range: [100, 2 ** 32 - 1] },
  doublewrite: { name: 'innodb_doublewrite', initial: true, dynamic: false },
  logFileSize: { name: 'innodb_log_file_size', initial: 0, dynamic: false, range: [MIB, 256 * GIB], step: MIB },
  logFilesInGroup: { name: 'innodb_log_files_in_group', initial: 0, dynamic: false, range: [2, 100] },
  logBufferSize: {
    name: 'innodb_log_buffer_size',
    initial: 16 * MIB,
    dynamic: false,
    range: [256 * KIB, GIB],
    step: KIB,
  },
  flushLogAtTrxCommit: { name: 'innodb_flush_log_at_trx_commit', initial: 1, dynamic: true, range: [0, 2] },
  flushLogAtTimeout: { name: 'innodb_flush_log_at_timeout', initial: 1, dynamic: true, range: [1, 2700] },
  filePerTable: { name: 'innodb_file_per_table', initial: true, dynamic: true },
  undoTablespaces: { name: 'innodb_undo_tablespaces', initial: 0, dynamic: false, range: [0, 95] },
  rollbackSegments: { name: 'innodb_rollback_segments', initial: 128, dynamic: true, range: [1, 128] },
  openFiles: { name: 'innodb_open_files', initial: 200, dynamic: false, range: [10, 2 ** 31 - 1] },
  defaultRowFormat: { name: 'innodb_default_row_format', initial: 'dynamic', dynamic: true, choices: ROW_FORMATS },
  compressionLevel: { name: 'innodb_compression_level', initial: 6, dynamic: true, range: [0, 9] },
  changeBuffering: { name: 'innodb_change_buffering', initial: 'all', dynamic: true, choices: CHANGE_BUFFERING },
  changeBufferMaxSize: { name: 'innodb_change_buffer_max_size', initial: 25, dynamic: true, range: [0, 50] },
  adaptiveHashIndex: { name: 'innodb_adaptive_hash_index', initial: true, dynamic: true },
  deadlockDetect: { name: 'innodb_deadlock_detect', initial: true, dynamic: true },
  lockWaitTimeout: { name: 'innodb_lock_wait_timeout', initial: 50, dynamic: true, range: [1, GIB] },
  rollbackOnTimeout: { name: 'innodb_rollback_on_timeout', initial: false, dynamic: false },
  purgeBatchSize: { name: 'innodb_purge_batch_size', initial: 300, dynamic: true, range: [1, 5000] },
  sortBufferSize: { name: 'innodb_sort_buffer_size', initial: MIB, dynamic: false, range: [64 * KIB, 64 * MIB] },
};

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[];

export function makeSettings(overrides: Partial<Settings> = {}): Settings {
  const entries = SETTING_KEYS.map((key) => [key, overrides[key] ?? SETTINGS[key].initial]);
  return Object.fromEntries(entries) as unknown as Settings;
}

/** Takes `innodb_log_file_size` or `innodb-log-file-size`, in any letter case. */
export function settingNamed(name: string): SettingKey | undefined {
  const wanted = name.toLowerCase().replaceAll('-', '_');
  return SETTING_KEYS.find((key) => SETTINGS[key].name === wanted);
}

const UNITS: Record<string, number> = { '': 1, k: KIB, m: MIB, g: GIB };

/** Reads a value as MySQL writes it (`ON`, `48M`, `compact`). One that is out of range is refused. */
export function parseSetting<Key extends SettingKey>(key: Key, given: string | number | boolean): Settings[Key] {
  const { name, initial, range, step = 1, choices } = SETTINGS[key] as SettingDefinition;
  const text = String(given).trim().toLowerCase();
  const refuse = (expected: string): never => {
    throw new SqlError(1231, '42000', `Variable '${name}' can't be set to the value of '${given}': use ${expected}`);
  };
  let value: SettingValue;
  if (typeof initial === 'boolean') {
    if (!/^(on|true|1|off|false|0)$/.test(text)) refuse('ON or OFF');
    value = /^(on|true|1)$/.test(text);
  } else if (range) {
    const [, digits, unit] = /^(\d+)([kmg]?)$/.exec(text) ?? [];
    const number = Number(digits) * UNITS[unit];
    if (!(number >= range[0] && number <= range[1])) refuse(`a whole number from ${range[0]} to ${range[1]}`);
    value = number - (number % step);
  } else value = choices?.find((choice) => choice === text) ?? refuse(`one of ${choices?.join(', ')}`);
  return value as Settings[Key];
}

export function assignSetting<Key extends SettingKey>(
  settings: Partial<Settings>,
  key: Key,
  given: string | number | boolean,
): void {
  settings[key] = parseSetting(key, given);
}

/** As SHOW VARIABLES gives it. */
export function settingText(value: SettingValue): string {
  return typeof value === 'boolean' ? (value ? 'ON' : 'OFF') : String(value);
}
