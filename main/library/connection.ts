import { drive, PAUSE, Signal, type Steps } from '../../engine/common/steps';
import type { ResultColumn, ResultSink } from '../../engine/sql/result';
import type { SqlServer } from '../../engine/sql/server';
import { connectionClosed, engineStopped, interrupted, wrongArguments } from '../../engine/sql/session/errors';
import type { PreparedStatement } from '../../engine/sql/session/prepared-statement';
import type { Session } from '../../engine/sql/session/session';
import type { Value } from '../../engine/values/value';
import type { Connection, Parameter, Result, Row } from './index';
import { bindParameters, RowMaker } from './values';

const MOST_PREPARED = 128;
const STREAM_BATCH = 1000;
/** A loop of awaits never lets timers run, so a connection gives purge and flushing their turn this often. */
const TURN_MS = 5;
const NONE: readonly never[] = Object.freeze([]);
const rowMakers = new WeakMap<readonly ResultColumn[], RowMaker>();

class ObjectSink implements ResultSink {
  maker: RowMaker | undefined;
  readonly rows: Row[] = [];
  abandoned = false;

  /** `full` is told of each batch of rows, and says when to go on. Without it, all rows are kept. */
  constructor(private readonly full?: () => Signal) {}

  columns(columns: readonly ResultColumn[]): void {
    this.maker = rowMakers.get(columns);
    if (!this.maker) rowMakers.set(columns, (this.maker = new RowMaker(columns)));
  }

  row(values: readonly Value[]): Signal | undefined {
    if (this.abandoned) throw interrupted();
    return this.rows.push(this.maker!.make(values)) >= STREAM_BATCH ? this.full?.() : undefined;
  }
}

interface Request {
  steps: Steps<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class EmbeddedConnection implements Connection {
  readonly id: number;
  readonly #session: Session;
  /** The first is running. */
  readonly #requests: Request[] = [];
  readonly #prepared = new Map<string, PreparedStatement>();
  #preparedEpoch = 0;
  #lastTurn = 0;
  #closed: Promise<void> | undefined;

  constructor(server: SqlServer, database: string | undefined) {
    const session = (this.#session = server.connect({ disconnect: () => this.#rejectUnanswerable() }));
    this.id = session.id;
    try {
      if (database !== undefined) session.context.useDatabase(database);
    } catch (error) {
      session.close();
      throw error;
    }
  }

  query<R = Row>(sql: string, parameters?: readonly Parameter[]): Promise<Result<R>> {
    return this.#enqueue(this.#run(sql, parameters, new ObjectSink())) as Promise<Result<R>>;
  }

  async *stream<R = Row>(sql: string, parameters?: readonly Parameter[]): AsyncIterable<R> {
    let wake = (): void => {};
    let taken = new Signal();
    let ended = false;
    const sink = new ObjectSink(() => (wake(), (taken = new Signal())));
    const result = this.#enqueue(this.#run(sql, parameters, sink));
    const end = (): void => {
      ended = true;
      wake();
    };
    const settled = result.then(end, end);
    try {
      while (!ended || sink.rows.length > 0) {
        if (!ended && sink.rows.length < STREAM_BATCH) await new Promise<void>((resolve) => (wake = resolve));
        yield* sink.rows.splice(0) as R[];
        taken.fire();
      }
      await result;
    } finally {
      if (!ended) {
        sink.abandoned = true;
        taken.fire();
        await settled;
      }
    }
  }

  cancel(): void {
    this.#session.cancel();
  }

  close(): Promise<void> {
    this.#closed ??= this.#enqueue(this.#end()).catch(() => {});
    return this.#closed;
  }

  #enqueue<T>(steps: Steps<T>): Promise<T> {
    if (this.#closed) return Promise.reject(connectionClosed());
    return new Promise((resolve, reject) => {
      if (this.#requests.push({ steps, resolve, reject }) === 1) this.#startFirst();
    });
  }

  readonly #startFirst = (): void => {
    const request = this.#requests[0];
    if (request) drive(request.steps, setImmediate, this.#succeeded, this.#failed);
  };

  readonly #succeeded = (result: unknown): void => this.#takeFirst()?.resolve(result);
  readonly #failed = (error: unknown): void => this.#takeFirst()?.reject(error);

  #takeFirst(): Request | undefined {
    if (this.#requests.length > 1) queueMicrotask(this.#startFirst);
    return this.#requests.shift();
  }

  /** A commit that was waiting for the log when the engine stopped never ends. */
  #rejectUnanswerable(): void {
    const { error } = this.#session.server.fuse;
    if (error) for (const request of this.#requests.splice(0)) request.reject(engineStopped(error.message));
  }

  *#run(sql: string, parameters: readonly Parameter[] | undefined, sink: ObjectSink): Steps<Result> {
    const session = this.#session;
    const { context } = session;
    if (context.startedAt - this.#lastTurn > TURN_MS) {
      yield PAUSE;
      this.#lastTurn = session.server.clock.wallTime();
    }
    let result;
    if (parameters?.length) {
      const statement =
        (this.#preparedEpoch === context.planEpoch && this.#prepared.get(sql)) || (yield* this.#prepare(sql));
      if (parameters.length !== statement.parameterCount) {
        throw wrongArguments(`a statement with ${statement.parameterCount} placeholders: ${parameters.length} values`);
      }
      result = yield* session.executePrepared(statement, bindParameters(parameters, context), sink);
    } else {
      result = yield* session.execute(sql, sink);
    }
    return {
      columns: sink.maker?.columns ?? NONE,
      rows: sink.rows,
      affectedRows: result.affectedRows,
      insertId: result.insertId,
      warnings: context.warningCount === 0 ? NONE : session.conditions,
    };
  }

  /** The text must mean what it would mean now, so a new database or sql_mode discards what was prepared. */
  *#prepare(sql: string): Steps<PreparedStatement> {
    const session = this.#session;
    if (this.#preparedEpoch !== session.context.planEpoch || this.#prepared.size === MOST_PREPARED) {
      for (const statement of this.#prepared.values()) session.prepared.release(statement);
      this.#prepared.clear();
      this.#preparedEpoch = session.context.planEpoch;
    }
    const statement = yield* session.prepare(sql);
    this.#prepared.set(sql, statement);
    return statement;
  }

  *#end(): Steps {
    this.#session.close();
    yield this.#session.closed;
  }
}
