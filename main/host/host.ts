import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../engine/common/errors';
import type { Wreck } from '../../engine/lab/crash/reports';
import type { CrashAction } from '../../engine/scenario/scenario';
import { Router, type Area } from './area';
import { Calls } from './calls';
import crashArea from './crash-area';
import { EngineWorker } from './engine-worker';
import filesArea from './files-area';
import { Grants, removeScratchFolder } from './grants';
import lessonsArea from './lessons-area';
import { attempt, failureOf, unwrap } from './outcome';
import { Preferences } from './preferences';
import type { Command, HostStatus, Outcome, Pulse, Target } from './protocol';
import type { Assignment, ListenOptions, StartOptions } from './worker/protocol';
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

/** An engine that is being killed gets this long to say what it has in memory. */
const LAST_WORDS_MS = 1000;
const NO_ENGINE = { cause: null, problem: null, recovery: null, mysqlPort: null };

/** Owns what is open and the thread that serves it. Every front talks to one of these. */
export class Host extends EventEmitter<HostEvents> {
  status: HostStatus = {
    ...NO_ENGINE,
    target: null,
    phase: 'closed',
    generation: 0,
    scratch: false,
    canCutPower: false,
    armed: null,
  };
  pulse: Pulse | null = null;
  /** What the last crash left, until the engine is next shut down. */
  wreck: (Wreck & { interruptedRecovery?: boolean }) | null = null;
  /** How MySQL clients connect. It outlives a restart, so that they find the engine again. */
  mysql: ListenOptions | null = null;
  readonly preferences: Preferences;
  readonly grants = new Grants();
  private readonly router = new Router<Host>([workspaceArea, filesArea, crashArea, lessonsArea] as Area<Host>[]);
  private readonly calls = new Calls((id, value) => this.emit('progress', id, value));
  private worker: EngineWorker | null = null;
  private options: StartOptions = {};
  private beforeScratch: Assignment | null = null;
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
    return this.inTurn(() => this.switchTo(targetAt(path), options));
  }

  /** Opens a directory that is deleted when it is left: an empty one, or one that `fill` makes at the given path. */
  openScratch(name: string, options: StartOptions = {}, fill?: (path: string) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      const { target, scratch } = this.status;
      const path = join(this.grants.newScratchFolder(), name);
      await fill?.(path);
      if (!scratch) this.beforeScratch = target && { target, options: this.options };
      await this.switchTo({ kind: 'directory', path, name }, { ...options, canCutPower: true });
    });
  }

  /** Returns to what was open before the scratch directory. */
  leaveScratch(): Promise<void> {
    return this.inTurn(async () => {
      const { status, beforeScratch } = this;
      if (status.scratch && beforeScratch) await this.switchTo(beforeScratch.target, beforeScratch.options);
    });
  }

  /** Shuts a running engine down cleanly first. Options given here last until another directory is opened. */
  restart(options?: StartOptions): Promise<void> {
    return this.inTurn(async () => {
      const { target, phase } = this.status;
      if (target?.kind !== 'directory') throw new Error('No directory is open');
      if (phase === 'running') await this.shutDown();
      if (options) {
        void this.endWorker('The engine is restarting');
        this.options = { ...this.options, ...options, settings: { ...this.options.settings, ...options.settings } };
      }
      await this.start(target);
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.shutDown());
  }

  kill(): Promise<void> {
    return this.crash({ kind: 'kill', at: null });
  }

  /**
   * A kill loses memory; a power cut also loses or tears what was not synced. With a crash point, this only arms the
   * crash, which then waits across restarts. Null disarms.
   */
  async crash(action: CrashAction | null): Promise<void> {
    const { phase, canCutPower } = this.status;
    if (action?.kind === 'power-cut' && !canCutPower)
      throw new Error('The power can be cut only on a scratch copy, or once that is confirmed');
    if (action?.at !== null) {
      void this.worker?.rpc.crash(action);
      return this.amend({ armed: action });
    }
    const { worker } = this;
    if (!worker || !['starting', 'running', 'stopping'].includes(phase)) throw new Error('No engine is running');
    void worker.rpc.crash(action);
    const impatience = action.kind === 'kill' ? setTimeout(() => this.crashed(null), LAST_WORDS_MS) : undefined;
    await worker.ending;
    clearTimeout(impatience);
    await this.lastExit;
  }

  async listen(options: ListenOptions): Promise<number> {
    const port = unwrap(await this.currentWorker().rpc.listen(options));
    this.mysql = { ...options, port };
    this.amend({ mysqlPort: port });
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
      await this.grants.removeScratch();
      if (wasRunning && problem) throw new Error(problem);
    });
  }

  private async switchTo(target: Target, options: StartOptions): Promise<void> {
    const { target: left, scratch: wasScratch } = this.status;
    if (this.status.armed) await this.crash(null);
    if (!wasScratch) await this.shutDown();
    const scratch = target.kind === 'directory' && this.grants.isScratch(target.path);
    // A call made meanwhile may have started a thread for the old target.
    const exit = this.endWorker('It was closed');
    if (left && wasScratch && left.path !== target.path) void exit.then(() => removeScratchFolder(dirname(left.path)));
    this.options = options;
    this.pulse = this.wreck = null;
    this.status = { ...this.status, scratch, canCutPower: false };
    if (!this.grants.isScratch(target.path)) this.preferences.noteOpened(target.path);
    if (target.kind === 'file') this.update({ ...NO_ENGINE, target, phase: 'readOnly' });
    else await this.start(target);
  }

  private async start(target: Target): Promise<void> {
    this.update({ ...NO_ENGINE, target, phase: 'starting', canCutPower: this.options.canCutPower ?? false });
    const { generation } = this.status;
    await this.lastExit;
    if (this.status.generation !== generation) return;
    const worker = this.currentWorker();
    try {
      const recovery = unwrap(await worker.rpc.start());
      if (recovery && this.mysql) await this.listen(this.mysql);
      this.update({ phase: recovery ? 'running' : 'readOnly', recovery });
    } catch (error) {
      if (worker === this.worker) await this.bury('failed', messageOf(error), 'The engine could not start');
    }
  }

  private async shutDown(): Promise<void> {
    const { worker } = this;
    if (!worker || this.status.phase !== 'running') return this.endWorker('It was closed');
    this.wreck = null;
    this.update({ phase: 'stopping' });
    const stopped = await attempt(async () => unwrap(await worker.rpc.stop()));
    if (worker !== this.worker) return this.lastExit;
    if (stopped.ok) await this.bury('stopped', null, 'The engine was shut down');
    else await this.bury('failed', stopped.failure.message, 'The engine failed while shutting down');
  }

  private async bury(cause: HostStatus['cause'], problem: string | null, reason: string): Promise<void> {
    await this.endWorker(reason);
    this.update({ phase: 'dead', cause, problem, recovery: null, mysqlPort: null });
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
    this.worker = new EngineWorker(
      { target: this.status.target, options: this.options },
      {
        pulse: (pulse) => {
          this.pulse = pulse ?? this.pulse;
          this.emit('pulse', pulse);
        },
        progress: (id, value) => void this.emit('progress', id, value),
        failed: (message) => this.workerFailed(message),
        crashed: (wreck) => this.crashed(wreck),
        shutdownRequested: () => void this.stop(),
        grantedPath: (grant, access) => attempt(() => this.grants.pathOf(grant, access)),
      },
    );
    void this.worker.rpc.watch(this.watchers > 0);
    if (this.status.armed) void this.worker.rpc.crash(this.status.armed);
    return this.worker;
  }

  private crashed(wreck: Wreck | null): void {
    // After a crash during recovery, the memory that matters is still that of the engine before.
    const earlier = this.status.recovery ? null : this.wreck;
    this.wreck = wreck && earlier && !wreck.memory ? { ...earlier, interruptedRecovery: true } : wreck;
    // A crash ordered by hand leaves the armed one waiting, as one for the next recovery must.
    if (wreck?.action.at) this.status = { ...this.status, armed: null };
    if (wreck?.action.kind === 'power-cut') void this.bury('power-cut', null, 'The power was cut');
    else void this.bury('killed', null, 'The engine was killed');
  }

  private workerFailed(message: string): void {
    // A new status makes every view ask again, which must not keep a failing thread coming back.
    if (this.status.phase === 'readOnly' || this.status.cause === 'failed') void this.endWorker(message);
    else void this.bury('failed', message, `The engine stopped: ${message}`);
  }

  private update(change: Partial<HostStatus>): void {
    this.amend({ ...change, generation: this.status.generation + 1 });
  }

  /** For a change that makes nothing stale. */
  private amend(change: Partial<HostStatus>): void {
    this.status = { ...this.status, ...change };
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
