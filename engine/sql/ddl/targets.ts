// Finding and locking what a DDL statement names.
import type { OpenTable } from '../../catalog/open-table';
import { notSupported } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { Table } from '../../dictionary/table';
import { Grant } from '../../lock/lock-system';
import type { QualifiedName } from '../../schema/file-names';
import type { DatabaseSchema } from '../../schema/table-schema';
import { unknownDatabase, unknownTable } from '../session/errors';
import type { SessionContext } from '../session/session-context';
import type { TableName } from '../syntax/ast';
import { wrongDatabaseName, wrongTableName } from './definition-errors';
import { wrongObject } from './errors';
import { checkName, type Rules } from './rules';

export function rulesOf(context: SessionContext): Rules {
  return { context, explicitTimestamps: context.variables.explicitDefaultsForTimestamp, foreign: false };
}

export function qualify(context: SessionContext, table: TableName): QualifiedName {
  checkName(table.name, wrongTableName);
  const database = context.databaseOf(table);
  checkName(database, wrongDatabaseName);
  return { database, name: table.name };
}

export const isSameTable = (a: QualifiedName, b: QualifiedName): boolean =>
  a.database === b.database && a.name === b.name;

export function requireDatabase({ catalog }: SessionContext, name: string): DatabaseSchema {
  const database = catalog.database(name);
  if (!database) throw unknownDatabase(name);
  return database;
}

/** A table of the catalog that DDL may change. What MySQL wrote and we do not fully support is left as it is. */
export function requireChangeable({ catalog }: SessionContext, name: QualifiedName): OpenTable {
  const open = catalog.openTable(name.database, name.name);
  if (open?.unwritable) throw notSupported(open.unwritable);
  if (open) return open;
  throw catalog.files.has(name) ? wrongObject(name, 'BASE TABLE') : unknownTable(name.database, name.name);
}

/** Takes InnoDB's own lock on a table, until the statement's transaction ends. */
export function* lockStored(context: SessionContext, table: Table, mode: 'S' | 'X'): Steps {
  const { locks } = context.storage;
  const trx = context.transaction();
  while (locks.lockTable(trx, table, mode) === Grant.Wait) yield* locks.wait(trx);
}

/**
 * Foreign keys reach into a table without its metadata lock. So this also waits for the transactions that change
 * its parents and children, and keeps new ones out until the statement ends.
 */
export function* keepOutForeignKeys(context: SessionContext, table: Table): Steps {
  const neighbours = [
    ...table.foreignKeys.map(({ parent }) => parent?.table),
    ...table.referencedBy.map(({ child }) => child.table),
  ];

  for (const other of new Set(neighbours)) if (other && other !== table) yield* lockStored(context, other, 'S');
  yield* lockStored(context, table, 'X');
}

/** The connection's temporary table of that name, else the catalog's, with everybody else kept out. */
export function* takeTable(
  context: SessionContext,
  name: QualifiedName,
  ...alsoLocked: QualifiedName[]
): Steps<OpenTable> {
  const temporary = context.temporaryTables.get(name.database, name.name);
  if (temporary) return temporary;
  yield* context.lockTablesExclusively([name, ...alsoLocked]);
  yield* keepOutForeignKeys(context, requireChangeable(context, name).table);
  return requireChangeable(context, name);
}

/** The table as it is after a change that gave it new pages. Snapshots from before cannot read it (error 1412). */
export function openRenewed(context: SessionContext, name: QualifiedName, nextAutoIncrement = 0n): OpenTable {
  const open = context.temporaryTables.get(name.database, name.name) ?? requireChangeable(context, name);
  if (!open.temporary) open.table.builtBy = context.storage.transactions.ids.take();
  open.autoIncrement?.observe(nextAutoIncrement - 1n);
  return open;
}
