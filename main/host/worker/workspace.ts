import { makeSettings } from '../../../engine/common/settings';
import { toPromise } from '../../../engine/common/steps';
import { PoolHistory } from '../../../engine/inspect/pool-history';
import { realEnvironment } from '../../../engine/io/environment';
import { directoryKind } from '../../../engine/recovery/directory-marker';
import { SqlServer } from '../../../engine/sql/server';
import { listen } from '../../../engine/wire/listener';
import { unwrap } from '../outcome';
import type { Recovery, Target } from '../protocol';
import type { Access, WorkerContext } from './context';
import type { ListenOptions, StartOptions, SupervisorFunctions } from './protocol';
import { Pulses } from './pulses';

export function poolHistory(context: WorkerContext): PoolHistory {
  const { storage, clock } = context.engine();
  return new PoolHistory(storage.pages.pool, clock);
}

/** One target as its thread sees it, and the life of its engine. */
export class Workspace implements WorkerContext {
  server: SqlServer | null = null;
  readonly pulses: Pulses;
  private readonly locals = new Map<unknown, { close?(): void }>();
  private listener: { close(): unknown } | undefined;

  constructor(
    readonly target: Target,
    private readonly supervisor: SupervisorFunctions,
  ) {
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

  start({ settings, adopt }: StartOptions): Recovery | null {
    const env = realEnvironment(this.target.path);
    if (!adopt && directoryKind(env.disk) === 'foreign') return null;
    this.dropLocals();
    const server = (this.server = SqlServer.open(env, makeSettings(settings), { adopt }));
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

  private dropLocals(): void {
    for (const local of this.locals.values()) local.close?.();
    this.locals.clear();
  }
}
