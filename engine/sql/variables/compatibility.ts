import { notSupported } from '../../common/errors';
import { MAX_UNSIGNED_BIGINT } from '../../values/column-type';
import { MYSQL_VERSION, SERVER_VERSION } from '../identity';
import type { Shown } from '../session/session-variables';
import { type Domain, FLAG, integer, TEXT } from './domains';
import { computed, type SystemVariable } from './variable';

/** Facts about the server that clients and drivers ask for. */
const CONSTANTS: Record<string, Shown> = {
  bind_address: '127.0.0.1',
  character_set_system: 'utf8',
  default_authentication_plugin: 'mysql_native_password',
  gtid_executed: '',
  gtid_mode: 'OFF',
  have_compress: 'YES',
  have_geometry: 'NO',
  have_openssl: 'NO',
  have_query_cache: 'NO',
  have_ssl: 'NO',
  init_connect: '',
  innodb_autoinc_lock_mode: 1,
  innodb_buffer_pool_instances: 1,
  innodb_checksum_algorithm: 'crc32',
  innodb_data_file_path: 'ibdata1:12M:autoextend',
  innodb_page_size: 16_384,
  innodb_read_only: false,
  innodb_temp_data_file_path: 'ibtmp1:12M:autoextend',
  innodb_undo_logs: 128,
  innodb_version: MYSQL_VERSION,
  license: '',
  log_bin: false,
  lower_case_table_names: 0,
  performance_schema: false,
  protocol_version: 10,
  query_cache_size: 0,
  secure_file_priv: null,
  server_id: 0,
  skip_networking: false,
  socket: '',
  version: SERVER_VERSION,
  version_comment: 'Innoscope',
  version_compile_machine: process.arch,
  version_compile_os: process.platform,
};

/** They tune parts that this server does not have, so any value is accepted and kept, and none changes a result. */
const INERT: Record<string, Exclude<Shown, null>> = {
  big_tables: false,
  binlog_format: 'ROW',
  bulk_insert_buffer_size: 8_388_608,
  eq_range_index_dive_limit: 200,
  general_log: false,
  gtid_purged: '',
  innodb_print_all_deadlocks: false,
  innodb_stats_on_metadata: false,
  innodb_stats_persistent: false,
  innodb_status_output: false,
  innodb_table_locks: true,
  interactive_timeout: 28_800,
  join_buffer_size: 262_144,
  key_buffer_size: 8_388_608,
  log_bin_trust_function_creators: false,
  low_priority_updates: false,
  max_heap_table_size: 16_777_216,
  max_join_size: MAX_UNSIGNED_BIGINT,
  max_length_for_sort_data: 1024,
  max_seeks_for_key: MAX_UNSIGNED_BIGINT,
  max_sort_length: 1024,
  max_sp_recursion_depth: 0,
  net_buffer_length: 16_384,
  net_read_timeout: 30,
  net_write_timeout: 60,
  optimizer_prune_level: 1,
  optimizer_search_depth: 62,
  optimizer_switch: '',
  profiling: false,
  query_cache_type: 'OFF',
  range_optimizer_max_mem_size: 8_388_608,
  read_buffer_size: 131_072,
  read_rnd_buffer_size: 262_144,
  session_track_schema: false,
  session_track_state_change: false,
  session_track_system_variables: '',
  slow_query_log: false,
  sort_buffer_size: 262_144,
  sql_big_selects: true,
  sql_buffer_result: false,
  sql_log_bin: true,
  sql_log_off: false,
  sql_warnings: false,
  table_open_cache: 2000,
  thread_cache_size: 0,
  unique_checks: true,
  wait_timeout: 28_800,
};

/** Another value would change results in a way that is not supported, so it is refused. */
const PINNED: Record<string, Exclude<Shown, null>> = {
  block_encryption_mode: 'aes-128-ecb',
  character_set_filesystem: 'binary',
  default_storage_engine: 'InnoDB',
  default_tmp_storage_engine: 'InnoDB',
  event_scheduler: 'OFF',
  innodb_fast_shutdown: 1,
  innodb_file_format: 'Barracuda',
  innodb_large_prefix: true,
  insert_id: 0,
  lc_messages: 'en_US',
  lc_time_names: 'en_US',
  read_only: false,
  sql_auto_is_null: false,
  super_read_only: false,
};

function domainLike(value: Shown): Domain<boolean> | Domain<number> | Domain<string> {
  return typeof value === 'boolean' ? FLAG : typeof value === 'string' ? TEXT : integer(0);
}

function stored(name: string, initial: Shown, pinned: boolean): SystemVariable {
  const domain = domainLike(initial) as Domain<Shown>;
  return {
    scope: 'both',
    read: (values) => values.inert.get(name) ?? initial,
    check(_, given, context) {
      const value = domain.show(domain.parse(name, given, context));
      if (!pinned) return (values) => (values.inert = new Map([...values.inert, [name, value]]));
      if (`${value}`.toLowerCase() !== `${initial}`.toLowerCase()) throw notSupported(`${name} = ${value}`);
      return () => {};
    },
  };
}

type Entry = [name: string, variable: SystemVariable];

export const COMPATIBILITY_VARIABLES: Entry[] = [
  ['lower_case_file_system', computed('global', ({ catalog }) => catalog.files.ignoresCase)],
  ...Object.entries(CONSTANTS).map(([name, value]): Entry => [name, computed('global', () => value)]),
  ...Object.entries(INERT).map(([name, value]): Entry => [name, stored(name, value, false)]),
  ...Object.entries(PINNED).map(([name, value]): Entry => [name, stored(name, value, true)]),
];
