import { setTimeout } from 'node:timers/promises';
import type { Destination, OpenAction } from '../../../engine/lab/lessons/places';
import type { Stage, StageAction } from '../../../engine/scenario/player';
import { LOST_CONNECTION, NO_SERVER, type Outcome } from '../../../engine/scenario/results';
import type { Host } from '../host';
import { callWorker, type WorkerInput, type WorkerMethod, type WorkerOutput } from './worker-calls';

/** Plays on the workbench's own engine, in the scratch directory that was open when it was made, and in no other. */
export class WorkbenchStage implements Stage {
  private readonly directory: string | undefined;
  private readonly inFlight = new Map<string, (outcome: Outcome) => void>();
  /** Of the engine in which those statements run. */
  private generation = 0;

  constructor(private readonly host: Host) {
    this.directory = host.status.target?.path;
  }

  get isOpen(): boolean {
    return this.host.status.target?.path === this.directory;
  }

  async start(connection: string, sql: string, ended: (outcome: Outcome) => void): Promise<void> {
    if (this.host.status.phase !== 'running') return ended(NO_SERVER);
    this.generation = this.host.status.generation;
    this.inFlight.set(connection, ended);
    try {
      await this.unlessItDies(() => this.call('stage.start', { connection, sql }));
    } catch (error) {
      this.inFlight.delete(connection);
      throw error;
    }
  }

  async settle(awaited?: string): Promise<void> {
    const { host } = this;
    const ended =
      host.status.phase === 'running' && (await this.unlessItDies(() => this.call('stage.settle', { awaited })));
    for (const { connection, outcome } of ended || []) this.end(connection, outcome);
    if (host.status.generation !== this.generation)
      for (const name of this.inFlight.keys()) this.end(name, LOST_CONNECTION);
  }

  async perform(action: StageAction): Promise<void> {
    const { host } = this;
    this.expectOpen();
    switch (action.kind) {
      case 'kill':
      case 'power-cut':
        return host.crash(action);
      case 'shutdown':
        return host.stop();
      case 'restart':
        return host.restart();
      case 'pause':
      case 'resume':
        return this.call('jobs.setPaused', { job: action.job, paused: action.kind === 'pause' });
      case 'step':
        return this.unlessItDies(() => this.call('jobs.step', { job: action.job }));
      case 'sleep':
        return setTimeout(action.milliseconds);
      case 'await':
        return this.settle(action.connection);
      case 'cancel':
        return this.call('stage.cancel', action);
      case 'disconnect':
        this.end(action.connection, LOST_CONNECTION);
        return this.call('stage.disconnect', action);
    }
  }

  locate(action: OpenAction): Promise<Destination> {
    return this.call('stage.locate', action);
  }

  private end(connection: string, outcome: Outcome): void {
    this.inFlight.get(connection)?.(outcome);
    this.inFlight.delete(connection);
  }

  private expectOpen(): void {
    if (!this.isOpen) throw new Error("The scenario's directory is no longer open");
  }

  private call<Method extends WorkerMethod>(method: Method, input: WorkerInput<Method>): Promise<WorkerOutput<Method>> {
    this.expectOpen();
    return callWorker(this.host, method, input);
  }

  /** A call that a crash cuts off has not failed: the crash is what the scenario, or the user, asked for. */
  private async unlessItDies<T>(work: () => Promise<T>): Promise<T | undefined> {
    const { host } = this;
    const { generation } = host.status;
    try {
      return await work();
    } catch (error) {
      // The status changes only once the dead engine's thread has gone, which any further call waits for.
      await this.call('stage.ping', null).catch(() => {});
      if (host.status.generation === generation) throw error;
      return undefined;
    }
  }
}
