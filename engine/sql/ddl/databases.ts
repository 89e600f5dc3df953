import type { Steps } from '../../common/steps';
import { encodeFileName } from '../../schema/file-names';
import { NO_CHANGE, type StatementResult } from '../result';
import type { SessionContext } from '../session/session-context';
import type { CharsetChoice } from '../syntax/ddl-ast';
import { wrongDatabaseName } from './definition-errors';
import { prepareToDrop } from './drop';
import { cannotCreateDatabase, databaseExists, noDatabaseToDrop, strangeFile } from './errors';
import { checkName, chooseCollation } from './rules';
import { requireDatabase } from './targets';

/** Files without a dot that a server keeps, or may come to keep, in the data directory. */
const SERVER_FILE = /^(ibdata\d+|ibtmp\d+|ib_logfile\d+|undo\d{3}|ib_buffer_pool)$/i;
const ONE_ROW: StatementResult = { ...NO_CHANGE, affectedRows: 1 };

function* lock(context: SessionContext, name: string): Steps {
  checkName(name, wrongDatabaseName);
  yield* context.lockDatabaseExclusively(name);
}

function* save(context: SessionContext, name: string, options: CharsetChoice): Steps<StatementResult> {
  const collationId = chooseCollation(options, context.variables.serverCollation);
  yield* context.catalog.change((draft) => draft.saveDatabase(name, { collationId }));
  return ONE_ROW;
}

export function* createDatabase(
  context: SessionContext,
  name: string,
  options: CharsetChoice,
  ifNotExists: boolean,
): Steps<StatementResult> {
  yield* lock(context, name);
  if (SERVER_FILE.test(name)) throw cannotCreateDatabase(name);
  if (!context.catalog.files.disk.exists(encodeFileName(name))) return yield* save(context, name, options);
  if (!ifNotExists || !context.catalog.database(name)) throw databaseExists(name);
  context.warn(databaseExists(name), 'Note');
  return ONE_ROW;
}

export function* alterDatabase(
  context: SessionContext,
  given: string | undefined,
  options: CharsetChoice,
): Steps<StatementResult> {
  const name = context.databaseOf({ database: given, name: '' });
  yield* lock(context, name);
  requireDatabase(context, name);
  return yield* save(context, name, options);
}

export function* dropDatabase(context: SessionContext, database: string, ifExists: boolean): Steps<StatementResult> {
  const { catalog } = context;
  yield* lock(context, database);
  if (!catalog.database(database)) {
    if (!ifExists) throw noDatabaseToDrop(database);
    context.warn(noDatabaseToDrop(database), 'Note');
    return NO_CHANGE;
  }
  // Somebody may have put a file into the directory since it was last listed.
  catalog.files.refresh();
  const entries = catalog.files.names(database).map((name) => ({ database, name }));
  const tables = yield* context.storage.slice.flatMap(entries, (name) =>
    catalog.files.kindOf(name) === 'view' ? [] : [name],
  );
  if (entries.length > 0) yield* context.lockTablesExclusively(entries);
  yield* prepareToDrop(context, tables);
  yield* catalog.change((draft) => {
    for (const entry of entries) draft.drop(entry);
    draft.dropDatabase(database);
    const [left] = draft.filesLeftIn(database);
    if (left) throw strangeFile(database, left);
  });
  return { ...NO_CHANGE, affectedRows: entries.length };
}
