import type { SqlServer } from '../../../engine/sql/server';
import type { Target } from '../protocol';
import type { Startup } from './startup';

export type Access = 'read' | 'write';

/** What a procedure may use. One worker serves one target, with or without a running engine. */
export interface WorkerContext {
  readonly target: Target;
  /** Null for a file, a read-only directory, or a directory whose engine is dead. */
  readonly server: SqlServer | null;
  /** The running engine; throws a message for the user where there is none. */
  engine(): SqlServer;
  /**
   * State kept between calls, made on first use and keyed by `create` (so pass a module-level function). It is
   * dropped, after its `close()` if it has one, whenever an engine starts or stops.
   */
  local<T extends object>(create: (context: WorkerContext) => T): T;
  /** The path of a file that the user chose with `pickFile` (read) or `saveFile` (write). */
  grantedPath(grant: string, access: Access): Promise<string>;
  /** The start that is under way, or that made the running engine. */
  readonly startup: Startup | null;
  /** Takes one step of recovering a dead engine's directory. A restart takes those that are left. */
  stepRecovery(): void;
  /** Makes live views fetch again. Needed only for changes that the engine's own counters do not show. */
  changed(): void;
}
