import { FatalError, messageOf, SqlError } from '../../common/errors';
import { drive, runNow, Signal, type Steps } from '../../common/steps';
import { DEADLOCK } from '../../lock/errors';
import type { Parameters } from '../parameters';
import type { Condition, ResultSink, StatementResult } from '../result';
import type { SqlServer } from '../server';
import { dispatch, dispatchAtOnce, dispatchLifted, dispatchText } from './dispatch';
import { connectionBusy, connectionClosed, engineStopped, internalError, interrupted } from './errors';
import type { PreparedStatement } from './prepared-statement';
import { SessionContext } from './session-context';
import { describeSession, type SessionInfo } from './session-info';
import { StatementStore } from './statement-store';

/** Whoever is at the other end of a session. */
export interface Client {
  /** From `newConnectionId`. */
  id?: number;
  /** As SHOW PROCESSLIST gives it. */
  host?: string;
  countsMatchedRows?: boolean;
  /** The next bytes of a file for LOAD DATA LOCAL; null at its end. */
  readLocalFile?: ((name: string) => Steps<Buffer | null>) | undefined;
  /** The server has ended the session: by KILL, a shutdown or a fatal error. */
  disconnect?: () => void;
}

export type Interceptor = (
  session: Session,
  sql: string,
  sink: ResultSink,
  run: (sink: ResultSink) => Steps<StatementResult>,
) => Steps<StatementResult>;

const LOCK_WAIT_TIMEOUT = 1205;

/** One connection. It runs one statement at a time; a statement that fails has changed nothing. */
export class Session {
  readonly context: SessionContext;
  readonly prepared: StatementStore;
  /** Fired once its transaction is rolled back and all that it held is released. */
  readonly closed = new Signal();
  /** Why it takes no more statements. */
  private refusal: SqlError | undefined;

  constructor(
    readonly server: SqlServer,
    readonly id: number,
    readonly client: Client,
  ) {
    this.context = new SessionContext(server, id, client);
    this.prepared = new StatementStore(this.context);
  }

  /** The notes, warnings and error of the last statement. */
  get conditions(): readonly Condition[] {
    return this.context.diagnostics.conditions;
  }

  get closing(): boolean {
    return this.refusal !== undefined;
  }

  /** Runs one statement. It throws only `SqlError`. */
  execute(sql: string, sink: ResultSink): Steps<StatementResult> {
    const { interceptor } = this.server;
    return interceptor ? interceptor(this, sql, sink, (tapped) => this.runText(sql, tapped)) : this.runText(sql, sink);
  }

  /** Runs a statement whose long literals have become parameters. */
  executeLifted(shape: string, parameters: Parameters, sink: ResultSink): Steps<StatementResult> {
    return this.supervise(shape, dispatchLifted(this, shape, parameters, sink));
  }

  /** The statement lives until `prepared.release`, or until the session ends. */
  prepare(sql: string): Steps<PreparedStatement> {
    return this.supervise(sql, this.prepared.prepare(sql));
  }

  executePrepared(statement: PreparedStatement, parameters: Parameters, sink: ResultSink): Steps<StatementResult> {
    this.server.counters.statements++;
    return this.supervise(statement.sql, dispatch(this, statement, parameters, sink));
  }

  /**
   * Runs a read by primary key without steps, which would cost more than it does. False if nothing was sent, and the
   * statement is for `executePrepared` after all.
   */
  readAtOnce(statement: PreparedStatement, parameters: Parameters, sink: ResultSink): boolean {
    const { context } = this;
    if (!statement.readsPoint || this.refusal || context.statementText !== null) return false;
    context.startStatement(statement.sql, this.server.roughTime);
    try {
      const done = dispatchAtOnce(this, statement, parameters, sink);
      if (done) context.transactions.endReading();
      return done;
    } catch (error) {
      throw runNow(this.recover(error));
    } finally {
      context.endStatement();
    }
  }

  /** Makes it like a new connection, but for its id and database. */
  reset(): Steps {
    return this.supervise('', this.startAfresh());
  }

  describe(): SessionInfo {
    return describeSession(this);
  }

  /** As KILL QUERY. */
  cancel(): void {
    this.context.interrupt(interrupted());
  }

  /** Stops the running statement, rolls back, and fires `closed`. */
  close(reason: SqlError = interrupted()): void {
    if (this.refusal) return;
    this.refusal = connectionClosed();
    if (this.context.statementText === null) this.end();
    else this.context.interrupt(reason);
  }

  /** The engine has stopped: nothing more may be written, not even a rollback. */
  abandon(reason: SqlError): void {
    this.refusal = reason;
    this.context.interrupt(reason);
    // A statement that is failing for this very cause gets to say so first.
    this.server.clock.soon(() => this.client.disconnect?.());
    this.closed.fire();
  }

  private runText(sql: string, sink: ResultSink): Steps<StatementResult> {
    return this.supervise(sql, dispatchText(this, sql, sink));
  }

  private *supervise<T>(sql: string, work: Steps<T>): Steps<T> {
    const { context } = this;
    const { transactions } = context;
    if (this.refusal) throw this.refusal;
    if (context.statementText !== null) throw connectionBusy();
    context.startStatement(sql);
    try {
      const result = yield* work;
      if (context.sleepOwed > 0) yield* context.paySleep();
      if (transactions.spansStatements) {
        transactions.endStatement();
      } else if (transactions.current) {
        if (!transactions.commitAtOnce()) yield* transactions.commit();
        transactions.resetTraits();
      } else {
        context.tables.releaseSince(0);
      }
      return result;
    } catch (error) {
      throw yield* this.recover(error);
    } finally {
      context.endStatement();
      if (this.refusal && !this.closed.fired) this.end();
    }
  }

  /** Undoes the failed statement, and returns the error for the client. */
  private *recover(cause: unknown): Steps<SqlError> {
    const { context, server } = this;
    const { transactions } = context;
    // A fault in the SQL layer has changed no page half-way, so undo can take back what its statement did.
    const survivable =
      cause instanceof SqlError || !(cause instanceof FatalError || server.storage.pages.inMiniTransaction);
    if (!survivable || server.fuse.error) return this.stopEngine(cause);
    const error = cause instanceof SqlError ? cause : Object.assign(internalError(messageOf(cause)), { cause });
    const endsTransaction =
      error.errno === DEADLOCK || (error.errno === LOCK_WAIT_TIMEOUT && server.settings.rollbackOnTimeout);
    try {
      if (transactions.spansStatements && !endsTransaction) {
        yield* transactions.rollbackStatement();
      } else {
        const begun = transactions.open || transactions.current !== undefined;
        yield* transactions.rollback();
        if (begun) transactions.resetTraits();
      }
    } catch (failure) {
      return this.stopEngine(failure);
    }
    context.rowCount = -1;
    context.warn(error, 'Error');
    return error;
  }

  private stopEngine(cause: unknown): SqlError {
    const fatal = this.server.fuse.blow(cause);
    return Object.assign(engineStopped(fatal.message), { cause: fatal });
  }

  private *releaseEverything(): Steps {
    const { context } = this;
    yield* context.transactions.rollback();
    for (const open of context.temporaryTables.all()) {
      context.temporaryTables.remove(open);
      yield* context.catalog.dropTemporary(open);
    }
    this.server.metadataLocks.releaseAll(context.tables.owner, 'explicit');
    context.tables.unlockTables();
    context.tables.unlockGlobally();
    this.prepared.releaseAll();
  }

  private *startAfresh(): Steps {
    const { context } = this;
    yield* this.releaseEverything();
    Object.assign(context.variables, this.server.globals);
    context.transactions.resetTraits();
    context.userVariables.clear();
    context.lastInsertId = 0;
    context.planEpoch++;
  }

  private end(): void {
    const { server } = this;
    server.clock.soon(() => this.client.disconnect?.());
    const finished = (): void => {
      server.metadataLocks.removeOwner(this.context.tables.owner);
      this.closed.fire();
    };
    drive(this.releaseEverything(), server.clock.soon, finished, (error) => this.stopEngine(error));
  }
}
