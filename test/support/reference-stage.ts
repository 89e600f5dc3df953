import { setTimeout as sleep } from 'node:timers/promises';
import type { Stage, StageAction } from '../../engine/scenario/player';
import { LOST_CONNECTION, type Outcome } from '../../engine/scenario/results';
import { SCENARIO_DATABASE } from '../../engine/scenario/scenario';
import type { Client } from './client';
import { startReference } from './reference-server';
import type { ServerProcess } from './server-process';

const FLAGS = ['--innodb-buffer-pool-size=16M', '--innodb-log-file-size=4M', '--innodb-flush-log-at-trx-commit=2'];
const ROW_LOCK_WAITER = /^LOCK WAIT .*\nMySQL thread id (\d+)/gm;
const METADATA_WAIT = /^Waiting for .* lock$|^User lock$/;
/** The status lists only writers. Other waits show in counters that lag behind a grant, so they must be seen to last. */
const CALM_POLLS = 10;

/** Plays scenarios on the real MySQL. Who waits is read from its lock state. */
export class ReferenceStage implements Stage {
  private readonly clients = new Map<string, Client>();
  private readonly inFlight = new Map<string, { ending: Promise<void>; end(outcome: Outcome): void }>();

  private constructor(
    private server: ServerProcess,
    private monitor: Client,
  ) {}

  static async start(): Promise<ReferenceStage> {
    const server = await startReference({ flags: FLAGS });
    return new ReferenceStage(server, await server.connect());
  }

  /** Makes it ready for the next scenario. */
  async reset(): Promise<void> {
    for (const name of [...this.clients.keys()]) await this.disconnect(name);
    await this.monitor.run(`DROP DATABASE IF EXISTS ${SCENARIO_DATABASE}`);
    await this.monitor.run(`CREATE DATABASE ${SCENARIO_DATABASE}`);
  }

  async start(connection: string, sql: string, ended: (outcome: Outcome) => void): Promise<void> {
    if (!this.clients.has(connection)) {
      const client = await this.server.connect(SCENARIO_DATABASE);
      // mysql2 asks for IGNORE_SPACE, which the server adds to the mode.
      await client.run('SET sql_mode = DEFAULT');
      this.clients.set(connection, client);
    }
    const end = (outcome: Outcome): void => {
      if (this.inFlight.get(connection)?.end === end && this.inFlight.delete(connection)) ended(outcome);
    };
    const ending = this.clients
      .get(connection)!
      .run(sql)
      .then(
        ({ columns, rows, affectedRows }) =>
          end(columns ? { kind: 'rows', columns, rows } : { kind: 'ok', affectedRows }),
        ({ sqlState, errno, message }) => end(sqlState ? { kind: 'error', errno, message } : LOST_CONNECTION),
      );
    this.inFlight.set(connection, { ending, end });
  }

  async settle(): Promise<void> {
    for (let calm = 0; this.inFlight.size > 0 && calm < CALM_POLLS;) {
      await Promise.race([sleep(2), Promise.all([...this.inFlight.values()].map(({ ending }) => ending))]);
      const ids = [...this.inFlight.keys()].map((name) => this.idOf(name));
      if (ids.length === 0) return;
      const [[, , status]] = await this.monitor.rows('SHOW ENGINE INNODB STATUS');
      const current = status!.slice(status!.indexOf('\nTRANSACTIONS\n'));
      const forRows = [...current.matchAll(ROW_LOCK_WAITER)].map(([, id]) => id);
      if (ids.every((id) => forRows.includes(id))) return;
      const processes = await this.monitor.rows('SELECT STATE FROM information_schema.PROCESSLIST');
      const [[, rowWaits]] = await this.monitor.rows("SHOW GLOBAL STATUS LIKE 'Innodb_row_lock_current_waits'");
      const waits = Number(rowWaits) + processes.filter(([state]) => METADATA_WAIT.test(state ?? '')).length;
      calm = waits === ids.length ? calm + 1 : 0;
    }
  }

  async perform(action: StageAction): Promise<void> {
    if (action.kind === 'await') await this.inFlight.get(action.connection)?.ending;
    else if (action.kind === 'cancel') await this.monitor.run(`KILL QUERY ${this.idOf(action.connection)}`);
    else if (action.kind === 'disconnect') await this.disconnect(action.connection);
    else if (action.kind === 'kill' && action.at === null) await this.kill();
    else if (action.kind === 'restart') await this.restart();
    else throw new Error(`@${action.kind} cannot be played on the real server`);
  }

  private idOf(connection: string): string {
    return `${this.clients.get(connection)!.link.threadId}`;
  }

  private forget(connection: string): void {
    this.inFlight.get(connection)?.end(LOST_CONNECTION);
    this.clients.get(connection)!.close();
    this.clients.delete(connection);
  }

  private async disconnect(connection: string): Promise<void> {
    const id = this.idOf(connection);
    this.forget(connection);
    await this.monitor.outcome(`KILL ${id}`);
    while ((await this.monitor.rows(`SELECT 1 FROM information_schema.PROCESSLIST WHERE ID = ${id}`)).length > 0)
      await sleep(1);
  }

  private async kill(): Promise<void> {
    await this.server.kill();
    for (const name of [...this.clients.keys()]) this.forget(name);
  }

  private async restart(): Promise<void> {
    await this.server.stop();
    for (const name of [...this.clients.keys()]) this.forget(name);
    this.server = await startReference({ directory: this.server.directory, flags: FLAGS });
    this.monitor = await this.server.connect();
  }
}
