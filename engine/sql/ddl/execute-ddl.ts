import type { Steps } from '../../common/steps';
import { NO_CHANGE, type ResultSink, type StatementResult } from '../result';
import type { SessionContext } from '../session/session-context';
import type { DdlCommand, DdlStatement } from '../syntax/ddl-ast';
import { alterTable } from './alter-table';
import { createTable } from './create-table';
import { alterDatabase, createDatabase, dropDatabase } from './databases';
import { dropTables, dropViews, truncateTable } from './drop';
import { noSuchEvent, noSuchRoutine, noSuchTrigger } from './errors';
import { maintain } from './maintenance';
import { renameTables } from './rename';
import { createTablespace, dropTablespace } from './tablespaces';
import { qualify } from './targets';
import { createView } from './views';

/** All DDL does, except CREATE and DROP with the word TEMPORARY. */
export function commitsImplicitly({ command }: DdlStatement): boolean {
  return !('temporary' in command && command.temporary);
}

/** Scripts drop a routine before they create it. There is never one to drop, but IF EXISTS still succeeds. */
function dropProgram(context: SessionContext, { type, name, ifExists }: DdlCommand & { kind: 'drop-program' }): void {
  const missing =
    type === 'TRIGGER'
      ? noSuchTrigger()
      : type === 'EVENT'
        ? noSuchEvent(name.name)
        : noSuchRoutine(type, qualify(context, name));
  if (!ifExists) throw missing;
  context.warn(missing, 'Note');
}

function stepsFor(
  command: DdlCommand,
  context: SessionContext,
  sink: ResultSink,
): Steps<StatementResult | void> | void {
  switch (command.kind) {
    case 'create-database':
      return createDatabase(context, command.name, command.options, command.ifNotExists);
    case 'alter-database':
      return alterDatabase(context, command.name, command.options);
    case 'drop-database':
      return dropDatabase(context, command.name, command.ifExists);
    case 'create-table':
      return createTable(context, command);
    case 'alter-table':
      return alterTable(context, command);
    case 'rename-table':
      return renameTables(context, command.renames);
    case 'truncate':
      return truncateTable(context, command.table);
    case 'drop-table':
      return dropTables(context, command.tables, command.ifExists, command.temporary);
    case 'create-view':
      return createView(context, command);
    case 'drop-view':
      return dropViews(context, command.views, command.ifExists);
    case 'create-tablespace':
      return createTablespace(context, command);
    case 'drop-tablespace':
      return dropTablespace(context, command.name);
    case 'maintain':
      return maintain(context, command, sink);
    case 'drop-program':
      return dropProgram(context, command);
  }
}

export function* executeDdl(
  { command }: DdlStatement,
  context: SessionContext,
  sink: ResultSink,
): Steps<StatementResult> {
  const steps = stepsFor(command, context, sink);
  return (steps && (yield* steps)) || NO_CHANGE;
}
