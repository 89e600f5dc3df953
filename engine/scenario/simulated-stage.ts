import { setImmediate as nextTurn } from 'node:timers/promises';
import { FatalError } from '../common/errors';
import { makeSettings, type Settings } from '../common/settings';
import { drive, type Steps } from '../common/steps';
import { type SimulatedEnvironment, simulatedEnvironment } from '../io/environment';
import { NAMED_FATES } from '../io/unsynced-writes';
import { CollectingSink } from '../sql/result';
import { SqlServer } from '../sql/server';
import type { Session } from '../sql/session/session';
import { isAtRest } from '../sql/session/session-info';
import type { Stage, StageAction } from './player';
import { LOST_CONNECTION, NO_SERVER, type Outcome } from './results';
import { runForOutcome } from './run-statement';
import { type CrashAction, SCENARIO_DATABASE } from './scenario';

/** Simulated time that one step may take. */
const PATIENCE_MS = 3_600_000;
const TASKS_BETWEEN_TURNS = 64;

/**
 * The real engine on a disk in memory, so that a scenario can touch no file, and on a clock that moves only while a
 * step needs it to, so that it always plays the same way and a lock wait timeout takes no time.
 */
export class SimulatedStage implements Stage {
  /** Undefined while the engine is stopped. */
  server: SqlServer | undefined;
  private readonly sessions = new Map<string, Session>();
  private readonly inFlight = new Map<string, { session: Session; ended: (outcome: Outcome) => void }>();
  private failure: unknown;

  constructor(
    private readonly settings: Partial<Settings>,
    readonly env: SimulatedEnvironment = simulatedEnvironment(1),
  ) {
    this.startEngine();
    const session = this.running().connect();
    env.clock.run(session.execute(`CREATE DATABASE IF NOT EXISTS ${SCENARIO_DATABASE}`, new CollectingSink()));
    session.close();
  }

  async start(connection: string, sql: string, ended: (outcome: Outcome) => void): Promise<void> {
    if (!this.server) return ended(NO_SERVER);
    const session = this.sessionNamed(connection);
    const flight = { session, ended };
    this.inFlight.set(connection, flight);
    const done = (outcome: Outcome): void => {
      if (this.inFlight.get(connection) !== flight) return;
      this.inFlight.delete(connection);
      ended(outcome);
    };
    drive(runForOutcome(session, sql), this.env.clock.soon, done, (error) => (this.failure = error));
  }

  settle(): Promise<void> {
    return this.runUntil(() => [...this.running().sessions.values()].every(isAtRest));
  }

  async perform(action: StageAction): Promise<void> {
    switch (action.kind) {
      case 'kill':
      case 'power-cut':
        return this.crashOrArm(action);
      case 'shutdown':
        return this.shutDown();
      case 'restart':
        if (this.server) await this.shutDown();
        return this.startEngine();
      case 'pause':
      case 'resume':
        return this.running().storage.background[action.kind](action.job);
      case 'step':
        return this.complete(this.running().storage.background.step(action.job));
      case 'sleep': {
        let over = false;
        this.env.clock.after(action.milliseconds, () => (over = true));
        return this.runUntil(() => over);
      }
      case 'await':
        return this.runUntil(() => !this.inFlight.has(action.connection));
      case 'cancel':
        return this.existing(action.connection).cancel();
      case 'disconnect':
        this.existing(action.connection).close();
        return this.drop(action.connection);
    }
  }

  private running(): SqlServer {
    if (!this.server) throw new Error('the engine is not running; @restart it first');
    return this.server;
  }

  private existing(connection: string): Session {
    const session = this.sessions.get(connection);
    if (!session) throw new Error(`there is no connection ${connection}`);
    return session;
  }

  private sessionNamed(connection: string): Session {
    const known = this.sessions.get(connection);
    if (known && !known.closing) return known;
    const session = this.running().connect();
    if (session.context.catalog.database(SCENARIO_DATABASE)) session.context.useDatabase(SCENARIO_DATABASE);
    this.sessions.set(connection, session);
    return session;
  }

  private drop(connection: string): void {
    const flight = this.inFlight.get(connection);
    this.sessions.delete(connection);
    this.inFlight.delete(connection);
    flight?.ended(LOST_CONNECTION);
  }

  private startEngine(): void {
    const armed = this.env.reach;
    this.env.clock.dropTasks();
    try {
      this.server = SqlServer.open(this.env, makeSettings(this.settings));
    } catch (error) {
      // A crash point that was reached has disarmed itself: the engine died during recovery, as the scenario asked.
      if (this.env.reach === armed) throw error;
    }
  }

  private async shutDown(): Promise<void> {
    const server = this.running();
    for (const connection of [...this.sessions.keys()]) this.drop(connection);
    await this.complete(server.close());
    this.server = undefined;
  }

  private crashOrArm(action: CrashAction): void {
    if (action.at === null) return this.crash(action);
    this.env.reach = (point) => {
      if (point !== action.at) return;
      this.env.reach = undefined;
      this.crash(action);
      throw new FatalError(`Crashed at ${point}`);
    };
  }

  private crash(action: CrashAction): void {
    if (action.kind === 'kill') this.env.disk.kill();
    else this.env.disk.cutPower(() => NAMED_FATES[action.fate]);
    this.server = undefined;
    for (const connection of [...this.sessions.keys()]) this.drop(connection);
  }

  private complete(steps: Steps): Promise<void> {
    let done = false;
    drive(
      steps,
      this.env.clock.soon,
      () => (done = true),
      (error) => (this.failure = error),
    );
    return this.runUntil(() => done);
  }

  /** A dead engine's tasks never run, so its death ends any wait. */
  private async runUntil(reached: () => boolean): Promise<void> {
    const { clock } = this.env;
    const deadline = clock.now() + PATIENCE_MS;
    for (let tasks = 1; this.server && this.failure === undefined && !reached(); tasks++) {
      if (clock.now() > deadline) throw new Error('this would go on for more than an hour');
      try {
        clock.step();
      } catch (error) {
        this.failure = error;
      }
      if (tasks % TASKS_BETWEEN_TURNS === 0) await nextTurn();
    }
    const failure = this.server && (this.failure ?? (this.server.fuse.blown.fired && this.server.fuse.error));
    this.failure = undefined;
    if (failure) throw failure;
  }
}
