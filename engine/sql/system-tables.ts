import type { NamedSystemTable, SystemTable } from './context';
import { SCHEMA_TABLES } from './metadata/information-schema';
import { INNODB_LOCK_TABLES } from './monitor/innodb-lock-tables';
import { PERFORMANCE_LOCK_TABLES } from './monitor/performance-lock-tables';
import { SERVER_TABLES, VARIABLE_TABLES } from './monitor/server-tables';

const named = (database: string, tables: Record<string, SystemTable>): NamedSystemTable[] =>
  Object.entries(tables).map(([name, table]) => ({ database, name, table }));

export const SYSTEM_TABLES: readonly NamedSystemTable[] = [
  ...named('information_schema', { ...SCHEMA_TABLES, ...SERVER_TABLES, ...INNODB_LOCK_TABLES }),
  ...named('performance_schema', { ...VARIABLE_TABLES, ...PERFORMANCE_LOCK_TABLES }),
];

/** Their names, and those of their tables, ignore letter case. */
export function systemDatabaseNamed(name: string): string | undefined {
  return /^(information|performance)_schema$/i.test(name) ? name.toLowerCase() : undefined;
}

export function systemTableNamed(database: string, name: string): NamedSystemTable | undefined {
  return SYSTEM_TABLES.find((table) => table.database === database && table.name.toUpperCase() === name.toUpperCase());
}
