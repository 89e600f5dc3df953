import type { Steps } from '../../common/steps';
import { toText } from '../../values/text';
import { evaluateExpressions } from '../execute/evaluate';
import { prepare } from '../execute/prepare';
import type { TypedValue } from '../expression/compiled';
import { executeShow } from '../monitor/show';
import type { Parameters } from '../parameters';
import { NO_CHANGE, type ResultSink, type StatementResult } from '../result';
import type { Expr } from '../syntax/ast';
import { quoteName } from '../../schema/quote-name';
import { parseQueryText } from '../syntax/parser';
import type { SessionCommand, TableLockItem } from '../syntax/session-ast';
import { executeSet } from '../variables/set';
import { interrupted, lockedTablesInTheWay, unknownConnection } from './errors';
import type { MetadataLock } from './metadata-locks';
import type { Session } from './session';
import type { SessionContext } from './session-context';
import type { TransactionCommand } from './transaction-commands';

type CommandOf<Kind> = SessionCommand & { kind: Kind };

const PREPARED: StatementResult = { ...NO_CHANGE, info: 'Statement prepared' };

export function* implicitCommit({ transactions }: SessionContext): Steps {
  yield* transactions.commit();
  transactions.resetTraits();
}

const typedValues = ({ values, types }: Parameters): TypedValue[] =>
  values.map((value, at) => ({ value, type: types[at] }));

function* evaluateText(expr: Expr, context: SessionContext, parameters: Parameters): Steps<string> {
  const [{ value, type }] = yield* evaluateExpressions([expr], context, typedValues(parameters));
  return value === null ? 'NULL' : toText(value, type).toString();
}

/** Runs the statements about savepoints, the connection and the server. */
export function* executeCommand(
  session: Session,
  command: Exclude<SessionCommand, { kind: 'execute' | TransactionCommand['kind'] }>,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  const { context, server } = session;
  const { transactions, tables, variables } = context;
  switch (command.kind) {
    case 'savepoint':
      transactions.setSavepoint(command.name);
      break;
    case 'rollback-to':
      yield* transactions.rollbackTo(command.name);
      break;
    case 'release-savepoint':
      transactions.releaseSavepoint(command.name);
      break;
    case 'set': {
      const { autocommit } = variables;
      yield* executeSet(command.items, context, typedValues(parameters));
      if (variables.autocommit && !autocommit) yield* implicitCommit(context);
      break;
    }
    case 'use':
      context.useDatabase(command.database);
      break;
    case 'do':
      yield* evaluateExpressions(command.expressions, context, typedValues(parameters));
      break;
    case 'prepare':
      yield* session.prepared.prepareNamed(command.name, yield* evaluateText(command.text, context, parameters));
      break;
    case 'deallocate':
      session.prepared.releaseNamed(command.name);
      break;
    case 'lock-tables':
      yield* lockTables(context, command.items);
      break;
    case 'unlock-tables':
      if (tables.underLockTables) yield* implicitCommit(context);
      tables.unlockTables();
      tables.unlockGlobally();
      break;
    case 'flush-tables':
      yield* flushTables(context, command);
      break;
    case 'flush':
      yield* implicitCommit(context);
      if (command.logs) yield* server.storage.pages.complete(server.storage.pages.log.flushing());
      if (command.status) server.counters.mostConnections = server.sessions.size;
      break;
    case 'kill':
      kill(session, yield* evaluateText(command.id, context, parameters), command.queryOnly);
      break;
    case 'shutdown':
      server.clock.soon(() => server.shutdownRequest.fire());
      break;
    default:
      yield* executeShow(context, command, sink);
  }
  context.rowCount = command.kind.startsWith('show-') ? -1 : 0;
  return command.kind === 'prepare' ? PREPARED : NO_CHANGE;
}

/** Locking a view locks the tables under it, which planning a query of it finds. */
function* lockTables(context: SessionContext, items: readonly TableLockItem[]): Steps {
  const { tables } = context;
  yield* implicitCommit(context);
  tables.unlockTables();
  const uses: MetadataLock[] = [];
  try {
    for (const { table, write } of items) {
      const opened: MetadataLock[] = (tables.opened = []);
      const relation = yield* tables.open(table, write ? 'write' : 'read');
      if (relation.kind === 'view') {
        yield* prepare(
          parseQueryText(`SELECT * FROM ${quoteName(relation.database)}.${quoteName(relation.name)}`),
          context,
          [],
        );
      }
      uses.push(...opened.map((lock): MetadataLock => ({ ...lock, mode: write ? 'write' : 'read' })));
    }
  } finally {
    tables.opened = undefined;
    tables.releaseSince(0);
  }
  yield* tables.lockTables(uses);
}

/** There is no table cache to empty, so only the locks of this statement matter. */
function* flushTables(context: SessionContext, { tables, readLock }: CommandOf<'flush-tables'>): Steps {
  yield* implicitCommit(context);
  if (!readLock) return;
  if (context.tables.underLockTables) throw lockedTablesInTheWay();
  if (tables.length === 0) yield* context.tables.lockGlobally();
  else
    yield* lockTables(
      context,
      tables.map((table) => ({ table, write: false })),
    );
}

function kill(session: Session, id: string, queryOnly: boolean): void {
  const target = session.server.sessions.get(Number(id));
  if (!target) throw unknownConnection(id);
  if (queryOnly) {
    target.cancel();
  } else {
    target.close();
    if (target !== session) target.client.disconnect?.();
  }
  if (target === session) throw interrupted();
}
