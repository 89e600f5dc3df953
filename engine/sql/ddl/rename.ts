import type { SchemaDraft } from '../../catalog/schema-draft';
import { usableIndexes } from '../../catalog/stored-objects';
import type { Steps } from '../../common/steps';
import { type QualifiedName, storedNameOf } from '../../schema/file-names';
import type { SessionContext } from '../session/session-context';
import type { TableName } from '../syntax/ast';
import { cannotRename, noDatabaseToRenameInto, nothingToRename, tableExists, viewChangesDatabase } from './errors';
import { conflictWithReferences } from './foreign-keys';
import { keepOutForeignKeys, qualify, requireChangeable } from './targets';

export function renameInDraft(
  context: SessionContext,
  draft: SchemaDraft,
  from: QualifiedName,
  to: QualifiedName,
): void {
  if (draft.has(to)) throw tableExists(to.name);
  if (!draft.has(from)) throw nothingToRename(from);
  const table = draft.tables.get(storedNameOf(from));
  if (!table && from.database !== to.database) throw viewChangesDatabase(from.database, to.database);
  if (!context.catalog.database(to.database)) throw noDatabaseToRenameInto(from, to);
  // Keys that were left referring to the name apply to the table that takes it.
  const adopts = table && draft.foreignKeys.values().some(({ parent }) => parent === storedNameOf(to));
  const conflict =
    adopts && conflictWithReferences(context, to, { columns: table.columns, indexes: usableIndexes(table) });
  if (conflict) throw cannotRename(from, to, conflict);
  draft.rename(from, to);
  // Where the file system ignores letter case, another spelling of the name may be in the way.
  if (draft.collides(to)) throw tableExists(to.name);
}

/** The renames happen in order, and all at once: `a TO t, b TO a, t TO b` swaps two tables. */
export function* renameTables(context: SessionContext, given: { from: TableName; to: TableName }[]): Steps {
  const renames = given.map(({ from, to }) => [qualify(context, from), qualify(context, to)]);
  yield* context.lockTablesExclusively(renames.flat());
  for (const [from] of renames) {
    if (context.catalog.files.kindOf(from) === 'table')
      yield* keepOutForeignKeys(context, requireChangeable(context, from).table);
  }
  yield* context.catalog.change((draft) => renames.forEach(([from, to]) => renameInDraft(context, draft, from, to)));
}
