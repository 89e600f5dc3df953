import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { messageOf } from '../../engine/common/errors';
import { Router, type Area } from './area';
import { Calls } from './calls';
import { EngineWorker } from './engine-worker';
import filesArea from './files-area';
import { Grants } from './grants';
import { attempt, failureOf, unwrap } from './outcome';
import { Preferences } from './preferences';
import type { Command, HostStatus, Outcome, Pulse, Target } from './protocol';
import type { ListenOptions, StartOptions } from './worker/protocol';
import workspaceArea from './workspace-area';

/** Native dialogs, which only the desktop front has. Each gives null when the user cancels. */
export interface Dialogs {
  chooseDirectory(): Promise<string | null>;
  chooseFile(extensions: string[]): Promise<string | null>;
  chooseDestination(name: string): Promise<string | null>;
}

interface HostEvents {
  status: [HostStatus];
  pulse: [Pulse | null];
  progress: [id: string, value: unknown];
  command: [Command];
}

const NO_ENGINE = { cause: null, problem: null, recovery: null, mysqlPort: null };

/** Owns what is open and the thread that serves it. Every front talks to one of these. */
export class Host extends EventEmitter<HostEvents> {
  status: HostStatus = { ...NO_ENGINE, target: null, phase: 'closed', generation: 0 };
  pulse: Pulse | null = null;
  /** How MySQL clients connect. It outlives a restart, so that they find the engine again. */
  mysql: ListenOptions | null = null;
  readonly preferences: Preferences;
  readonly grants = new Grants();
  private readonly router = new Router<Host>([workspaceArea, filesArea] as Area<Host>[]);
  private readonly calls = new Calls((id, value) => this.emit('progress', id, value));
  private worker: EngineWorker | null = null;
  private options: StartOptions = {};
  private watchers = 0;
  /** Opening, stopping and restarting take turns. Only a kill cuts in. */
  private turn: Promise<unknown> = Promise.resolve();
  private lastExit: Promise<void> = Promise.resolve();

  constructor(
    readonly home: string,
    readonly dialogs: Dialogs | null = null,
  ) {
    super();
    this.setMaxListeners(0);
    this.preferences = new Preferences(home);
  }

  async call(id: string, method: string, input: unknown): Promise<Outcome> {
    if (this.router.has(method)) return this.calls.run(id, (call) => this.router.run(this, method, input, call));
    try {
      await this.lastExit;
      return await this.currentWorker().rpc.call(id, method, input);
    } catch (error) {
      return { ok: false, failure: failureOf(error) };
    }
  }

  cancel(id: string): void {
    this.calls.cancel(id);
    void this.worker?.rpc.cancel(id);
  }

  /** Asks for pulses until the returned function is called. */
  watch(): () => void {
    const count = (change: number): void => {
      this.watchers += change;
      void this.worker?.rpc.watch(this.watchers > 0);
    };
    count(1);
    return () => count(-1);
  }

  /** Opens a path that the user chose. A missing one becomes a new directory. A refusal is left in `status`. */
  open(path: string, options: StartOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      const target = targetAt(path);
      await this.shutDown();
      // A call made meanwhile may have started a thread for the old target.
      void this.endWorker('It was closed');
      this.options = options;
      this.pulse = null;
      if (!this.grants.isScratch(target.path)) this.preferences.noteOpened(target.path);
      if (target.kind === 'file') this.update({ ...NO_ENGINE, target, phase: 'readOnly' });
      else await this.start(target);
    });
  }

  /** Shuts a running engine down cleanly first. Settings given here last until another directory is opened. */
  restart(options: StartOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      const { target, phase } = this.status;
      if (target?.kind !== 'directory') throw new Error('No directory is open');
      if (phase === 'running') await this.shutDown();
      this.options = { ...this.options, ...options, settings: { ...this.options.settings, ...options.settings } };
      await this.start(target);
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.shutDown());
  }

  /** Memory is lost; what was handed to the operating system is kept. */
  async kill(): Promise<void> {
    if (!['starting', 'running', 'stopping'].includes(this.status.phase)) throw new Error('No engine is running');
    await this.bury('killed', null, 'The engine was killed');
  }

  async listen(options: ListenOptions): Promise<number> {
    const port = unwrap(await this.currentWorker().rpc.listen(options));
    this.mysql = { ...options, port };
    this.status = { ...this.status, mysqlPort: port };
    this.emit('status', this.status);
    return port;
  }

  /** Rejects if the engine could not shut down cleanly. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      const wasRunning = this.status.phase === 'running';
      await this.shutDown();
      const { problem } = this.status;
      this.update({ ...NO_ENGINE, target: null, phase: 'closed' });
      await this.endWorker('It was closed');
      this.grants.removeScratch();
      if (wasRunning && problem) throw new Error(problem);
    });
  }

  private async start(target: Target): Promise<void> {
    this.update({ ...NO_ENGINE, target, phase: 'starting' });
    const { generation } = this.status;
    await this.lastExit;
    if (this.status.generation !== generation) return;
    const worker = this.currentWorker();
    try {
      const recovery = unwrap(await worker.rpc.start(this.options));
      if (recovery && this.mysql) await this.listen(this.mysql);
      this.update({ phase: recovery ? 'running' : 'readOnly', recovery });
    } catch (error) {
      if (worker === this.worker) await this.bury('failed', messageOf(error), 'The engine could not start');
    }
  }

  private async shutDown(): Promise<void> {
    const { worker } = this;
    if (!worker || this.status.phase !== 'running') return this.endWorker('It was closed');
    this.update({ phase: 'stopping' });
    const stopped = await attempt(async () => unwrap(await worker.rpc.stop()));
    if (worker !== this.worker) return this.lastExit;
    if (stopped.ok) await this.bury('stopped', null, 'The engine was shut down');
    else await this.bury('failed', stopped.failure.message, 'The engine failed while shutting down');
  }

  private async bury(cause: HostStatus['cause'], problem: string | null, reason: string): Promise<void> {
    await this.endWorker(reason);
    this.update({ phase: 'dead', cause, problem, mysqlPort: null });
  }

  private endWorker(reason: string): Promise<void> {
    if (this.worker) this.lastExit = this.worker.terminate(reason);
    this.worker = null;
    return this.lastExit;
  }

  /** After a kill the next call gets a new thread without an engine, which shows the files as they were left. */
  private currentWorker(): EngineWorker {
    if (this.worker) return this.worker;
    if (!this.status.target) throw new Error('Nothing is open');
    this.worker = new EngineWorker(this.status.target, {
      pulse: (pulse) => {
        this.pulse = pulse ?? this.pulse;
        this.emit('pulse', pulse);
      },
      progress: (id, value) => void this.emit('progress', id, value),
      failed: (message) => this.workerFailed(message),
      shutdownRequested: () => void this.stop(),
      grantedPath: (grant, access) => attempt(() => this.grants.pathOf(grant, access)),
    });
    void this.worker.rpc.watch(this.watchers > 0);
    return this.worker;
  }

  private workerFailed(message: string): void {
    const { phase } = this.status;
    if (phase === 'dead' || phase === 'readOnly') void this.endWorker(message);
    else void this.bury('failed', message, `The engine stopped: ${message}`);
  }

  private update(change: Partial<HostStatus>): void {
    this.status = { ...this.status, ...change, generation: this.status.generation + 1 };
    this.emit('status', this.status);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }
}

function targetAt(given: string): Target {
  const path = resolve(given);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found && !found.isFile() && !found.isDirectory()) throw new Error(`${path} is neither a file nor a directory`);
  if (!found && /\.(ibd|ibu|frm)$/i.test(path)) throw new Error(`There is no file ${path}`);
  return { kind: found?.isFile() ? 'file' : 'directory', path, name: basename(path) };
}
