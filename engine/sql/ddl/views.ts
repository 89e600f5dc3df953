import type { Steps } from '../../common/steps';
import type { ViewSchema } from '../../schema/table-schema';
import { collationOf } from '../../values/collation';
import { describeQuery } from '../execute/describe-query';
import { USER_HOST, USER_NAME } from '../identity';
import { unknownTable } from '../session/errors';
import type { MetadataLock } from '../session/metadata-locks';
import type { SessionContext } from '../session/session-context';
import type { CreateView } from '../syntax/ddl-ast';
import { wrongColumnName } from './definition-errors';
import { checkOnUnchangeableView, tableExists, viewNotMergeable, wrongObject } from './errors';
import { checkName } from './rules';
import { isSameTable, qualify, requireDatabase } from './targets';

export function* createView(context: SessionContext, command: CreateView): Steps {
  const { catalog, variables } = context;
  const { query, statementText, start, end, mode, checkOption, columns: names } = command;
  const name = qualify(context, command.view);
  yield* context.lockTablesExclusively([name]);
  requireDatabase(context, name.database);
  for (const column of names ?? []) checkName(column, wrongColumnName, wrongColumnName);
  const used: MetadataLock[] = (context.tables.opened = []);
  let described;
  try {
    described = yield* describeQuery(query, statementText, context, { database: name.database, names, start, end });
  } finally {
    context.tables.opened = undefined;
  }
  // A view that led back to its own old self would, once saved, lead nowhere.
  if (used.some((table) => isSameTable(table, name))) throw unknownTable(name.database, name.name);

  const old = catalog.view(name.database, name.name);
  if (!old && catalog.files.isTaken(name)) throw mode === 'create' ? tableExists(name.name) : wrongObject(name, 'VIEW');
  if (old && mode === 'create') throw tableExists(name.name);
  if (!old && mode === 'alter') throw unknownTable(name.database, name.name);
  const inherited = mode === 'alter' ? old : undefined;
  let algorithm = command.algorithm ?? inherited?.algorithm ?? 'UNDEFINED';
  if (algorithm === 'MERGE' && !described.mergeable) {
    context.warn(viewNotMergeable());
    algorithm = 'UNDEFINED';
  }
  const updatable = described.updatable && algorithm !== 'TEMPTABLE';
  if (checkOption !== 'NONE' && !updatable) throw checkOnUnchangeableView(name);

  const view: ViewSchema = {
    query: described.expandedText,
    source: statementText.slice(start, end),
    algorithm,
    definer: command.definer ?? inherited?.definer ?? { user: USER_NAME, host: USER_HOST },
    security: command.security ?? inherited?.security ?? 'DEFINER',
    checkOption,
    updatable,
    clientCharset: collationOf({ collation: variables.clientCollation }).charset.name,
    connectionCollation: collationOf({ collation: variables.connectionCollation }).name,
  };
  yield* catalog.change((draft) => draft.saveView(name, view, new Date(context.startedAt)));
}
