// DROP TABLE, DROP VIEW and TRUNCATE.
import { placementOf } from '../../catalog/placement';
import { describeForeignKey } from '../../catalog/loaded-tables';
import { notSupported, SqlError } from '../../common/errors';
import { PAUSE, type Steps } from '../../common/steps';
import { type QualifiedName, storedNameOf } from '../../schema/file-names';
import { STRETCH_WORK } from '../../table/time-slice';
import { unknownTable } from '../session/errors';
import type { SessionContext } from '../session/session-context';
import type { TableName } from '../syntax/ast';
import { duplicateAlias } from '../plan/errors';
import { cannotTruncate, noTablesToDrop, tableIsReferenced, wrongObject } from './errors';
import { referencesTo } from './foreign-keys';
import { buildEmpty } from './new-tables';
import { isSameTable, keepOutForeignKeys, qualify, requireChangeable, takeTable } from './targets';

const UNSUPPORTED = notSupported('').errno;

function qualifyDistinct(context: SessionContext, given: TableName[]): QualifiedName[] {
  const names = given.map((name) => qualify(context, name));
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(storedNameOf(name)).size);
  if (repeated) throw duplicateAlias(repeated.name);
  return names;
}

function reportMissing(context: SessionContext, missing: QualifiedName[], ifExists: boolean): void {
  if (missing.length > 0 && !ifExists) throw noTablesToDrop(missing);
  for (const name of missing) context.warn(noTablesToDrop([name]), 'Note');
}

/** Checks that locked tables may go together, and waits for those who reach them through foreign keys. */
export function* prepareToDrop(context: SessionContext, names: QualifiedName[]): Steps {
  for (const name of names) {
    if (context.storage.slice.isOver(STRETCH_WORK)) yield PAUSE;
    const outsider = referencesTo(context, name).find(({ child }) => !names.some((other) => isSameTable(other, child)));
    if (outsider && context.variables.foreignKeyChecks) throw tableIsReferenced(outsider.child);
    let open;
    try {
      open = requireChangeable(context, name);
    } catch (error) {
      // A table that has lost a file, or whose definition is damaged, can still be dropped.
      if (error instanceof SqlError && error.errno !== UNSUPPORTED) continue;
      throw error;
    }
    yield* keepOutForeignKeys(context, open.table);
  }
}

export function* dropTables(
  context: SessionContext,
  given: TableName[],
  ifExists: boolean,
  onlyTemporary: boolean,
): Steps {
  const { catalog, temporaryTables } = context;
  const names = qualifyDistinct(context, given);
  const temporary = names.flatMap(({ database, name }) => temporaryTables.get(database, name) ?? []);
  const others = names.filter(({ database, name }) => !temporaryTables.get(database, name));
  if (!onlyTemporary && others.length > 0) yield* context.lockTablesExclusively(others);
  const exists = (name: QualifiedName): boolean =>
    catalog.files.kindOf(name) === 'table' || catalog.dictionary.tables.has(storedNameOf(name));
  const lasting = onlyTemporary ? [] : others.filter(exists);
  reportMissing(
    context,
    others.filter((name) => !lasting.includes(name)),
    ifExists,
  );
  yield* prepareToDrop(context, lasting);
  if (lasting.length > 0) yield* catalog.change((draft) => lasting.forEach((name) => draft.drop(name)));
  for (const open of temporary) {
    temporaryTables.remove(open);
    yield* catalog.dropTemporary(open);
  }
}

export function* dropViews(context: SessionContext, given: TableName[], ifExists: boolean): Steps {
  const { files } = context.catalog;
  const names = qualifyDistinct(context, given);
  yield* context.lockTablesExclusively(names);
  const table = names.find((name) => files.kindOf(name) === 'table');
  if (table) throw wrongObject(table, 'VIEW');
  reportMissing(
    context,
    names.filter((name) => !files.has(name)),
    ifExists,
  );
  const views = names.filter((name) => files.has(name));
  if (views.length > 0) yield* context.catalog.change((draft) => views.forEach((name) => draft.drop(name)));
}

/** Puts an empty table in the old one's place. */
export function* truncateTable(context: SessionContext, table: TableName): Steps {
  const name = qualify(context, table);
  const isView =
    context.catalog.files.kindOf(name) === 'view' && !context.temporaryTables.get(name.database, name.name);
  if (isView) throw unknownTable(name.database, name.name);
  const old = yield* takeTable(context, name);
  const [reference] = old.temporary || !context.variables.foreignKeyChecks ? [] : referencesTo(context, name);
  if (reference) throw cannotTruncate(describeForeignKey(reference.child, reference.key));
  yield* buildEmpty(context, { name, schema: old.schema, placement: placementOf(old.table), old });
}
