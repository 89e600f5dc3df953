import type { Steps } from '../../common/steps';
import { NULL_TYPE } from '../../values/column-type';
import type { Plan } from '../context';
import { commitsImplicitly, executeDdl } from '../ddl/execute-ddl';
import { executeSchemaShow } from '../metadata/show-schema';
import { NO_PARAMETERS, type Parameters } from '../parameters';
import { NO_CHANGE, type ResultSink, type StatementResult } from '../result';
import type { ServerCounters } from '../server';
import type { DataStatement } from '../syntax/ast';
import type { DdlStatement } from '../syntax/ddl-ast';
import type { Statement } from '../syntax/parser';
import { executeCommand, implicitCommit } from './commands';
import { executionTimeExceeded, lockedTablesInTheWay, readOnlyTransaction, wrongArguments } from './errors';
import { LONG_TEXT, type PreparedStatement } from './prepared-statement';
import type { Session } from './session';
import type { SessionContext } from './session-context';
import { isDataStatement } from './statement-store';
import { controlTransaction, isTransactionCommand } from './transaction-commands';

const isQuery = ({ kind }: DataStatement): boolean => kind === 'select' || kind === 'union';

function count({ commands }: ServerCounters, statement: DataStatement): void {
  if (isQuery(statement)) commands.select++;
  else if (statement.kind === 'insert') commands[statement.replace ? 'replace' : 'insert']++;
  else if (statement.kind === 'update') commands.update++;
  else if (statement.kind === 'delete') commands.delete++;
}

/** Finds or makes the statement that a text spells, and dispatches it. */
export function* dispatchText(session: Session, text: string, sink: ResultSink): Steps<StatementResult> {
  const { prepared: store, server } = session;
  server.counters.statements++;
  const shaped = store.forShape(text);
  if (shaped) return yield* runDataStatement(session, shaped.statement, shaped.parameters, sink, text);
  const prepared = text.length > LONG_TEXT ? yield* store.forLongText(text) : store.forText(text);
  return yield* dispatch(session, prepared, NO_PARAMETERS, sink);
}

export function* dispatchLifted(
  session: Session,
  shape: string,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  session.server.counters.statements++;
  return yield* dispatch(session, yield* session.prepared.forLongText(shape, true), parameters, sink);
}

/** Hands a statement to the part of the engine that runs its kind. Nothing happens before the first step. */
export function dispatch(
  session: Session,
  prepared: PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  if (prepared.database !== session.context.database) return inOwnDatabase(session, prepared, parameters, sink);
  const { statement } = prepared;
  if (isDataStatement(statement)) return runDataStatement(session, prepared, parameters, sink);
  if (statement.kind !== 'session') return runSchemaStatement(session.context, statement, sink);
  const { command } = statement;
  if (isTransactionCommand(command)) return controlTransaction(session, command);
  return command.kind === 'execute'
    ? executeNamed(session, command.name, command.variables, sink)
    : executeCommand(session, command, parameters, sink);
}

/** `text` is what the client sent, if the parameters are its literals. */
function* runDataStatement(
  session: Session,
  prepared: PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
  text?: string,
): Steps<StatementResult> {
  const { context, server } = session;
  const statement = prepared.statement as DataStatement;
  count(server.counters, statement);
  const { maxExecutionTime } = context.variables;
  const cancelLimit = maxExecutionTime > 0 && isQuery(statement) ? limitTime(context, maxExecutionTime) : undefined;
  try {
    const plan = prepared.reusePlan(context, parameters) ?? (yield* planAnew(session, prepared, parameters, text));
    const result = plan.runAtOnce?.(context, parameters.values, sink)
      ? NO_CHANGE
      : yield* plan.run(context, parameters.values, sink);
    if (cancelLimit && context.sleepOwed > 0) yield* context.paySleep();
    context.rowCount = plan.columns ? -1 : result.affectedRows;
    return result;
  } finally {
    cancelLimit?.();
  }
}

function* planAnew(session: Session, prepared: PreparedStatement, { types }: Parameters, text?: string): Steps<Plan> {
  const plan = yield* prepared.plan(session.context, types);
  if (text === undefined || !prepared.needsLiterals) return plan;
  return yield* session.prepared.forText(text).plan(session.context, []);
}

/** As `dispatch`, for a query whose kept plan needs no waiting. False if it must be dispatched after all. */
export function dispatchAtOnce(
  { context, server }: Session,
  prepared: PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
): boolean {
  if (prepared.database !== context.database) return false;
  if (!prepared.reusePlan(context, parameters)?.runAtOnce?.(context, parameters.values, sink)) return false;
  server.counters.statements++;
  server.counters.commands.select++;
  context.rowCount = -1;
  return true;
}

function limitTime(context: SessionContext, milliseconds: number): () => void {
  return context.server.clock.after(milliseconds, () => context.interrupt(executionTimeExceeded()));
}

function* inOwnDatabase(
  session: Session,
  prepared: PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  const { context } = session;
  const current = context.database;
  context.database = prepared.database;
  try {
    return yield* dispatch(session, prepared, parameters, sink);
  } finally {
    context.database = current;
  }
}

function* runSchemaStatement(context: SessionContext, statement: Statement, sink: ResultSink): Steps<StatementResult> {
  let result = NO_CHANGE;
  let listsRows = false;
  if (statement.kind === 'ddl') {
    result = yield* define(context, statement, sink);
    listsRows = statement.command.kind === 'maintain';
  } else if (statement.kind === 'show-schema') {
    // Looking at a definition holds it for no longer than the look.
    const mark = context.tables.mark();
    result = yield* executeSchemaShow(statement, context, sink);
    if (!context.transactions.current?.locks.length) context.tables.releaseSince(mark);
    listsRows = true;
  }
  context.rowCount = listsRows ? -1 : result.affectedRows;
  return result;
}

function* executeNamed(session: Session, name: string, variables: string[], sink: ResultSink): Steps<StatementResult> {
  const prepared = session.prepared.byName(name, 'EXECUTE');
  if (variables.length !== prepared.parameterCount) throw wrongArguments('EXECUTE');
  const given = variables.map(
    (variable) => session.context.userVariables.get(variable) ?? { value: null, type: NULL_TYPE },
  );
  const parameters = { values: given.map(({ value }) => value), types: given.map(({ type }) => type) };
  session.server.counters.statements++;
  return yield* dispatch(session, prepared, parameters, sink);
}

function* define(context: SessionContext, statement: DdlStatement, sink: ResultSink): Steps<StatementResult> {
  const { transactions, tables } = context;
  const { command } = statement;
  const onlyReads = command.kind === 'maintain' && (command.operation === 'check' || command.operation === 'analyze');
  if (commitsImplicitly(statement)) {
    yield* implicitCommit(context);
    transactions.standsAlone = true;
  }
  if (transactions.readOnly && !onlyReads) throw readOnlyTransaction();
  if (tables.underLockTables && /-(database|view)$|^rename/.test(command.kind)) throw lockedTablesInTheWay();
  const result = yield* executeDdl(statement, context, sink);
  if (command.kind === 'drop-database' && command.name === context.database) context.useDatabase(null);
  return result;
}
