import { SqlError } from '../../engine/common/errors';
import { makeSettings, type Settings } from '../../engine/common/settings';
import { drive } from '../../engine/common/steps';
import { type SimulatedEnvironment, simulatedEnvironment } from '../../engine/io/environment';
import { TextSink } from '../../engine/scenario/run-statement';
import type { StatementResult } from '../../engine/sql/result';
import { SqlServer } from '../../engine/sql/server';
import type { Session } from '../../engine/sql/session/session';
import { waitOf } from '../../engine/sql/session/session-info';
import { splitScript } from '../../engine/sql/syntax/session-script';
import type { TextRow } from './client';

const MIB = 1024 * 1024;
const SMALL: Partial<Settings> = { bufferPoolSize: 16 * MIB, logFileSize: 4 * MIB, logBufferSize: MIB };

export interface TextResult extends StatementResult {
  /** Undefined without a result set. */
  columns: string[] | undefined;
  rows: TextRow[];
}

/** A statement that was started, and may be waiting for a lock. */
export interface Pending {
  readonly waiting: boolean;
  /** Lets time pass until it ends. Throws its error. */
  finish(): TextResult;
}

/** A connection whose calls return at once: they run the simulated clock themselves. */
export class TestConnection {
  constructor(
    readonly env: SimulatedEnvironment,
    public session: Session,
  ) {}

  /** Runs one statement until it ends or waits for a lock. */
  start(sql: string): Pending {
    const { session } = this;
    const { clock } = this.env;
    const sink = new TextSink();
    let ending: { result: StatementResult } | { error: unknown } | undefined;
    drive(
      session.execute(sql, sink),
      clock.soon,
      (result) => (ending = { result }),
      (error) => (ending = { error }),
    );
    const runWhile = (more: () => boolean): void => {
      for (const deadline = clock.now() + 3_600_000; !ending && more();) {
        if (session.server.fuse.error) throw session.server.fuse.error;
        if (!clock.step() || clock.now() > deadline) throw new Error(`This waits for ever: ${sql}`);
      }
    };
    const settle = (): void => runWhile(() => waitOf(session) === null);
    settle();
    return {
      get waiting() {
        settle();
        return !ending;
      },
      finish() {
        runWhile(() => true);
        if ('error' in ending!) throw ending.error;
        return { ...ending!.result, columns: sink.names, rows: sink.rows };
      },
    };
  }

  /** Runs one statement or several, and gives the last result. */
  run(script: string): TextResult {
    const statements = splitScript(script).map(({ sql }) => sql);
    return (statements.length > 1 ? statements : [script]).map((sql) => this.start(sql).finish()).at(-1)!;
  }

  /** Each value as the text that a client gets; bytes as `0x…`. */
  rows(script: string): TextRow[] {
    return this.run(script).rows;
  }

  column(script: string): (string | null)[] {
    return this.rows(script).map(([first]) => first);
  }

  value(script: string): string | null {
    return this.rows(script)[0][0];
  }

  /** Rows, the affected count or `error N`, as `Client.outcome` gives them for a server process. */
  outcome(script: string): TextRow[] | number | string {
    try {
      const { columns, rows, affectedRows } = this.run(script);
      return columns ? rows : affectedRows;
    } catch (error) {
      if (error instanceof SqlError && error.cause === undefined) return `error ${error.errno}`;
      throw error;
    }
  }

  /** The error of a statement that must fail. */
  error(script: string): SqlError {
    try {
      this.run(script);
    } catch (error) {
      if (error instanceof SqlError && error.cause === undefined) return error;
      throw error;
    }
    throw new Error(`This did not fail: ${script}`);
  }

  /** The numbers of the last statement's notes and warnings. */
  warnings(): number[] {
    return this.session.conditions.map(({ errno }) => errno);
  }

  close(): void {
    this.session.close();
    while (!this.session.closed.fired) this.env.clock.step();
  }
}

function connectTo(server: SqlServer): Session {
  const session = server.connect();
  if (server.storage.catalog.database('test')) session.context.useDatabase('test');
  return session;
}

/** An engine on the simulated disk, and its first connection. */
export class TestDatabase extends TestConnection {
  constructor(
    env: SimulatedEnvironment,
    private readonly settings: Partial<Settings>,
  ) {
    super(env, connectTo(SqlServer.open(env, makeSettings(settings))));
  }

  get server(): SqlServer {
    return this.session.server;
  }

  connect(): TestConnection {
    return new TestConnection(this.env, connectTo(this.server));
  }

  /** Stops the engine and starts it again. This connection is opened anew; all others are dead. */
  restart(how: 'shutdown' | 'kill' | 'power-cut' = 'shutdown'): void {
    const { env } = this;
    if (how === 'shutdown') env.clock.run(this.server.close());
    else if (how === 'kill') env.disk.kill();
    else env.disk.cutPower();
    env.clock.dropTasks();
    this.session = connectTo(SqlServer.open(env, makeSettings(this.settings)));
  }
}

/** A new engine in memory, with an empty database `test` as the current one. It needs no closing. */
export function openSql(settings: Partial<Settings> = {}, env = simulatedEnvironment(1)): TestDatabase {
  const database = new TestDatabase(env, { ...SMALL, ...settings });
  database.run('CREATE DATABASE IF NOT EXISTS test; USE test');
  return database;
}
