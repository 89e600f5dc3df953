import { type Steps, toPromise } from '../../../../engine/common/steps';
import { CollectingSink, type StatementResult } from '../../../../engine/sql/result';
import type { Session } from '../../../../engine/sql/session/session';
import { quoteName } from '../../../../engine/schema/quote-name';
import type { WorkerContext } from '../../worker/context';
import type { ConnectionReport, RunReport } from './reports';
import type { StoredResult } from './stored-result';

export interface ConsoleConnection {
  readonly session: Session;
  /** Of its latest run. */
  results: StoredResult[];
  /** Its latest run that has ended, for a page that is loaded anew. */
  report: RunReport | null;
  busy: boolean;
  /** Wraps each statement's steps, for the trace. */
  watch?: (sql: string, steps: Steps<StatementResult>) => Steps<StatementResult>;
}

/** The console's connections, by name. They belong to the engine, so they outlive a reload of the page. */
export class ConsoleConnections {
  private readonly open = new Map<string, ConsoleConnection>();
  /** Closed ones too: past deadlocks still name them. */
  private readonly names = new Map<number, string>();

  constructor(private readonly context: WorkerContext) {}

  /** A connection is made on first use, and anew after KILL; it then starts in `database`, if that still exists. */
  async connect(name: string, database: string | null): Promise<ConsoleConnection> {
    const known = this.open.get(name);
    if (known && !known.session.closing) return known;
    this.disconnect(name);
    const session = this.context.engine().connect({ host: `console ${name}` });
    const connection = { session, results: [], report: null, busy: false };
    this.open.set(name, connection);
    this.names.set(session.id, name);
    if (database !== null)
      await toPromise(session.execute(`USE ${quoteName(database)}`, new CollectingSink())).catch(() => null);
    return connection;
  }

  disconnect(name: string): void {
    const connection = this.open.get(name);
    this.open.delete(name);
    connection?.session.close();
    for (const result of connection?.results ?? []) result.rows.close();
  }

  /** Other clients go by their connection id. */
  nameOf(client: number): string {
    return this.names.get(client) ?? `#${client}`;
  }

  result(id: string): StoredResult {
    const found = [...this.open.values()].flatMap(({ results }) => results).find((result) => result.id === id);
    if (!found) throw new Error('This result is no longer kept: run the statement again');
    return found;
  }

  latestRuns(): { name: string; report: RunReport }[] {
    return [...this.open].flatMap(([name, { report }]) => (report ? [{ name, report }] : []));
  }

  describe(): ConnectionReport[] {
    return [...this.open].map(([name, { session }]) => {
      const { autocommit, inTransaction, isolation, transaction, wait } = session.describe();
      const waitsFor = wait?.blockers.map((client) => this.nameOf(client)) ?? [];
      return { name, autocommit, inTransaction, isolation, transaction, waitsFor, waitKind: wait?.kind ?? null };
    });
  }

  close(): void {
    for (const name of [...this.open.keys()]) this.disconnect(name);
  }
}

const create = (context: WorkerContext): ConsoleConnections => new ConsoleConnections(context);

export const connectionsOf = (context: WorkerContext): ConsoleConnections => context.local(create);
