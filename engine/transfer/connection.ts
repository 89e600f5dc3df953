import { toPromise } from '../common/steps';
import { quoteName } from '../schema/quote-name';
import type { ResultSink, StatementResult } from '../sql/result';
import type { SqlServer } from '../sql/server';
import type { Session } from '../sql/session/session';
import type { Control } from './report';

const DISCARD: ResultSink = { columns: () => {}, row: () => undefined };

/** A session of its own for one import or export. A cancel interrupts the statement that is running. */
export class TransferConnection {
  readonly session: Session;
  private readonly interrupt = (): void => this.session.cancel();

  constructor(
    private readonly server: SqlServer,
    private readonly control: Control,
  ) {
    this.session = server.connect();
    control.signal?.addEventListener('abort', this.interrupt);
  }

  run(sql: string, sink = DISCARD): Promise<StatementResult> {
    return toPromise(this.session.execute(sql, sink), this.server.clock.soon);
  }

  async enterDatabase(name: string): Promise<void> {
    if (!this.server.storage.catalog.database(name)) await this.run(`CREATE DATABASE ${quoteName(name)}`);
    await this.run(`USE ${quoteName(name)}`);
  }

  /** Rolls back whatever is open. */
  close(): Promise<void> {
    this.control.signal?.removeEventListener('abort', this.interrupt);
    this.session.close();
    return new Promise((resolve) => this.session.closed.listen(resolve));
  }
}
