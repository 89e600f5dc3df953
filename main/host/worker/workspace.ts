import { messageOf } from '../../../engine/common/errors';
import { makeSettings } from '../../../engine/common/settings';
import { toPromise } from '../../../engine/common/steps';
import { PoolHistory } from '../../../engine/inspect/pool-history';
import { type Environment, realEnvironment } from '../../../engine/io/environment';
import { SimulatedDisk } from '../../../engine/io/simulated-disk';
import { TransactionJournal } from '../../../engine/lab/crash/journal';
import { crash } from '../../../engine/lab/crash/wreck';
import { directoryKind } from '../../../engine/recovery/directory-marker';
import type { CrashAction } from '../../../engine/scenario/scenario';
import { SqlServer } from '../../../engine/sql/server';
import { listen } from '../../../engine/wire/listener';
import { unwrap } from '../outcome';
import type { Recovery, Target } from '../protocol';
import type { Access, WorkerContext } from './context';
import type { Assignment, ListenOptions, StartOptions, SupervisorFunctions } from './protocol';
import { Pulses } from './pulses';
import { Startup } from './startup';

export function poolHistory(context: WorkerContext): PoolHistory {
  const { storage, clock } = context.engine();
  return new PoolHistory(storage.pages.pool, clock);
}

/** One target as its thread sees it, and the life of its engine. */
export class Workspace implements WorkerContext {
  server: SqlServer | null = null;
  startup: Startup | null = null;
  readonly target: Target;
  readonly pulses: Pulses;
  private readonly options: StartOptions;
  private readonly env: Environment;
  private journal: TransactionJournal | undefined;
  private readonly locals = new Map<unknown, { close?(): void }>();
  private listener: { close(): unknown } | undefined;

  constructor(
    { target, options }: Assignment,
    private readonly supervisor: SupervisorFunctions,
  ) {
    this.target = target;
    this.options = options;
    this.env = realEnvironment(target.path);
    if (options.canCutPower) this.env.disk = new SimulatedDisk(this.env.clock, this.env.random.fork(), this.env.disk);
    this.pulses = new Pulses(this, (pulse) => supervisor.pulse(pulse));
  }

  engine(): SqlServer {
    if (!this.server) throw new Error('The engine is not running');
    return this.server;
  }

  local<T extends object>(create: (context: WorkerContext) => T): T {
    if (!this.locals.has(create)) this.locals.set(create, create(this));
    return this.locals.get(create) as T;
  }

  async grantedPath(grant: string, access: Access): Promise<string> {
    return unwrap(await this.supervisor.grantedPath(grant, access));
  }

  changed(): void {
    this.pulses.sendSoon();
  }

  stepRecovery(): void {
    if (this.server) throw new Error('The engine is running');
    const startup = this.beginStartup(true);
    // Whatever the explorers have read of the files is about to change.
    this.dropLocals();
    this.changed();
    try {
      if (!startup.recovered) startup.step();
    } catch (error) {
      this.supervisor.failed(messageOf(error));
      throw error;
    }
  }

  start(): Recovery | null {
    if (!this.startup && !this.options.adopt && directoryKind(this.env.disk) === 'foreign') return null;
    this.dropLocals();
    const server = (this.server = new SqlServer(this.beginStartup(false).finish()));
    this.journal = new TransactionJournal(server.storage);
    server.onFatal((error) => this.supervisor.failed(error.message));
    server.shutdownRequest.listen(() => this.supervisor.shutdownRequested());
    this.local(poolHistory);
    this.changed();
    return { ...server.storage.recoveryReport, rolledBack: server.storage.recoveredTransactions };
  }

  async listen(options: ListenOptions): Promise<number> {
    const listener = await listen(this.engine(), options);
    this.listener = listener;
    return listener.port;
  }

  async stop(): Promise<void> {
    const server = this.engine();
    const listenerClosed = this.listener?.close();
    await toPromise(server.close());
    await listenerClosed;
    this.pulses.sendNow();
    this.server = null;
    this.dropLocals();
  }

  crash(action: CrashAction | null): void {
    if (action?.at === null) this.die(action);
    this.env.reach = action ? (point) => point === action.at && this.die(action) : undefined;
  }

  /** Stays where it is, even inside a mini-transaction, until the host ends the thread. */
  private die(action: CrashAction): void {
    const { server, journal } = this;
    this.pulses.sendNow();
    this.supervisor.crashed(crash(this.env, action, server && journal ? { storage: server.storage, journal } : null));
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }

  private beginStartup(listRecords: boolean): Startup {
    const { settings, adopt } = this.options;
    return (this.startup ??= new Startup(this.env, makeSettings(settings), { adopt, listRecords }));
  }

  private dropLocals(): void {
    for (const local of this.locals.values()) local.close?.();
    this.locals.clear();
  }
}
