// BEGIN, COMMIT and ROLLBACK.
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import { NO_CHANGE, type StatementResult } from '../result';
import type { SessionCommand } from '../syntax/session-ast';
import type { Session } from './session';
import type { SessionContext } from './session-context';

type Begin = Extract<SessionCommand, { kind: 'begin' }>;
type Completion = Extract<SessionCommand, { kind: 'commit' | 'rollback' }>;
export type TransactionCommand = Begin | Completion;

export const isTransactionCommand = (command: SessionCommand): command is TransactionCommand =>
  command.kind === 'begin' || command.kind === 'commit' || command.kind === 'rollback';

export function controlTransaction(session: Session, command: TransactionCommand): Steps<StatementResult> {
  return command.kind === 'begin' ? begin(session.context, command) : complete(session, command);
}

const snapshotIgnored = (): SqlError =>
  new SqlError(
    138,
    'HY000',
    'InnoDB: WITH CONSISTENT SNAPSHOT was ignored because this phrase can only be used with REPEATABLE READ isolation level.',
  );

function* begin(context: SessionContext, { readOnly, snapshot }: Begin): Steps<StatementResult> {
  const { transactions, tables } = context;
  context.server.counters.commands.begin++;
  if (transactions.open) yield* transactions.commit();
  if (tables.underLockTables) tables.unlockTables();
  transactions.begin(readOnly);
  if (snapshot) {
    const trx = transactions.enter();
    if (transactions.isolation === 'REPEATABLE-READ') context.storage.transactions.viewOf(trx);
    else context.warn(snapshotIgnored());
  }
  context.rowCount = 0;
  return NO_CHANGE;
}

function* complete(session: Session, { kind, chain, release }: Completion): Steps<StatementResult> {
  const { context } = session;
  const { transactions, tables, variables, server } = context;
  server.counters.commands[kind]++;
  yield* kind === 'commit' ? transactions.commit() : transactions.rollback();
  if (chain ?? variables.completionType === 'CHAIN') {
    if (tables.underLockTables) tables.unlockTables();
    transactions.begin(undefined);
  } else {
    transactions.resetTraits();
  }
  if (release ?? variables.completionType === 'RELEASE') session.close();
  context.rowCount = 0;
  return NO_CHANGE;
}
