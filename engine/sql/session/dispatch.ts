import type { Steps } from '../../common/steps';
import { NULL_TYPE } from '../../values/column-type';
import { commitsImplicitly, executeDdl } from '../ddl/execute-ddl';
import { executeSchemaShow } from '../metadata/show-schema';
import type { Parameters } from '../parameters';
import { NO_CHANGE, type ResultSink, type StatementResult } from '../result';
import type { ServerCounters } from '../server';
import type { DataStatement } from '../syntax/ast';
import type { DdlStatement } from '../syntax/ddl-ast';
import { executeCommand, implicitCommit } from './commands';
import { executionTimeExceeded, lockedTablesInTheWay, readOnlyTransaction, wrongArguments } from './errors';
import { LONG_TEXT, type PreparedStatement } from './prepared-statement';
import type { Session } from './session';
import type { SessionContext } from './session-context';
import { isDataStatement } from './statement-store';

const isQuery = ({ kind }: DataStatement): boolean => kind === 'select' || kind === 'union';

function count({ commands }: ServerCounters, statement: DataStatement): void {
  if (isQuery(statement)) commands.select++;
  else if (statement.kind === 'insert') commands[statement.replace ? 'replace' : 'insert']++;
  else if (statement.kind === 'update') commands.update++;
  else if (statement.kind === 'delete') commands.delete++;
}

/** Hands a statement to the part of the engine that runs its kind. */
export function* dispatch(
  session: Session,
  source: string | PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  const { context, server } = session;
  if (typeof source === 'string' && source.length > LONG_TEXT)
    return yield* dispatch(session, yield* session.prepared.forLongText(source), parameters, sink);
  server.counters.statements++;
  const shaped = typeof source === 'string' ? session.prepared.forShape(source) : undefined;
  const prepared = shaped?.statement ?? (typeof source === 'string' ? session.prepared.forText(source) : source);
  const given = shaped?.parameters ?? parameters;
  const { statement } = prepared;
  if (prepared.database !== context.database) return yield* inOwnDatabase(session, prepared, given, sink);
  if (!isDataStatement(statement)) return yield* dispatchOther(session, prepared, parameters, sink);

  count(server.counters, statement);
  const { maxExecutionTime } = context.variables;
  const cancelLimit = maxExecutionTime > 0 && isQuery(statement) ? limitTime(context, maxExecutionTime) : undefined;
  try {
    let plan = prepared.reusePlan(context, given) ?? (yield* prepared.plan(context, given.types));
    if (shaped && prepared.needsLiterals) plan = yield* session.prepared.forText(source as string).plan(context, []);
    const result = plan.runAtOnce?.(context, given.values, sink)
      ? NO_CHANGE
      : yield* plan.run(context, given.values, sink);
    if (cancelLimit && context.sleepOwed > 0) yield* context.paySleep();
    context.rowCount = plan.columns ? -1 : result.affectedRows;
    return result;
  } finally {
    cancelLimit?.();
  }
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

function* dispatchOther(
  session: Session,
  { statement }: PreparedStatement,
  parameters: Parameters,
  sink: ResultSink,
): Steps<StatementResult> {
  const { context } = session;
  let result = NO_CHANGE;
  let listsRows = false;
  if (statement.kind === 'session') {
    const { command } = statement;
    if (command.kind === 'execute') return yield* executeNamed(session, command.name, command.variables, sink);
    result = yield* executeCommand(session, command, parameters, sink);
    listsRows = command.kind.startsWith('show-');
  } else if (statement.kind === 'ddl') {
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

function executeNamed(session: Session, name: string, variables: string[], sink: ResultSink): Steps<StatementResult> {
  const prepared = session.prepared.byName(name, 'EXECUTE');
  if (variables.length !== prepared.parameterCount) throw wrongArguments('EXECUTE');
  const given = variables.map(
    (variable) => session.context.userVariables.get(variable) ?? { value: null, type: NULL_TYPE },
  );
  const parameters = { values: given.map(({ value }) => value), types: given.map(({ type }) => type) };
  return dispatch(session, prepared, parameters, sink);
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
