import type { RecoveryReport } from '../../engine/recovery/report';
import type { CrashAction } from '../../engine/scenario/scenario';

/** An error as it crosses a thread, IPC or a socket. `errno` and `position` come from SQL errors. */
export interface Failure {
  message: string;
  errno?: number;
  position?: number;
}

export type Outcome<T = unknown> = { ok: true; value: T } | { ok: false; failure: Failure };

/** What the user opened. */
export interface Target {
  kind: 'directory' | 'file';
  path: string;
  name: string;
}

/** `dead`: the engine was killed, stopped or failed. `readOnly`: a file, or a directory that we did not create. */
export type Phase = 'closed' | 'starting' | 'running' | 'stopping' | 'dead' | 'readOnly';

/** What the engine did as it started. */
export interface Recovery extends RecoveryReport {
  rolledBack: { id: number; undoRecords: number }[];
}

export interface HostStatus {
  target: Target | null;
  phase: Phase;
  /** Why the engine is dead. */
  cause: 'killed' | 'power-cut' | 'stopped' | 'failed' | null;
  /** What the engine said when it failed, or refused to start. */
  problem: string | null;
  /** Grows whenever the target changes or an engine starts or ends: whatever was read before is then stale. */
  generation: number;
  recovery: Recovery | null;
  mysqlPort: number | null;
  /** The directory is deleted when it is left. */
  scratch: boolean;
  /** Unsynced writes are being tracked, so that a power cut can take them back. */
  canCutPower: boolean;
  /** The crash that waits for the engine to reach its point. */
  armed: CrashAction | null;
}

/** A few figures of the running engine, sent when any of them, or anything else that a view shows, has changed. */
export interface Pulse {
  /** Changes have not stopped for seconds, so pulses are few, and views should ask for little. */
  busy: boolean;
  lsn: number;
  flushedLsn: number;
  pagesFlushedLsn: number;
  checkpointLsn: number;
  dirtyPages: number;
  historyLength: number;
  lockWaits: number;
  schemaVersion: number;
  /** The two settings that can make a crash lose commits or pages. */
  flushLogAtTrxCommit: number;
  doublewrite: boolean;
  pausedJobs: string[];
  /** By job: what made it pause itself. */
  jobProblems: Record<string, string | null>;
}

/** A file that the user chose. The renderer holds only this, never a path that it could alter. */
export interface GrantedFile {
  grant: string;
  name: string;
  size: number;
}

/** What a menu item or a shortcut asks the page to do. */
export type Command =
  | 'newDirectory'
  | 'openDirectory'
  | 'openFile'
  | 'openScript'
  | 'saveScript'
  | 'importFile'
  | 'kill'
  | 'stop'
  | 'restart'
  | 'clientAccess'
  | 'back'
  | 'forward'
  | 'toggleSidebar'
  | 'toggleBeside'
  | 'shortcuts';

/** What the renderer may ask of the host. */
export interface HostFunctions {
  call(id: string, method: string, input: unknown): Promise<Outcome>;
  cancel(id: string): void;
}

/** What the host tells the renderer. */
export interface RendererFunctions {
  status(status: HostStatus): void;
  pulse(pulse: Pulse | null): void;
  progress(id: string, value: unknown): void;
  /** A native menu item was chosen. */
  command(name: Command): void;
}

/** All that the preload script exposes in the desktop window. */
export interface DesktopBridge {
  send(message: Uint8Array): void;
  receive(listener: (message: Uint8Array) => void): void;
  /** Opens a file or folder that the user dropped; resolves to what went wrong, if anything did. */
  openDropped(file: Blob): Promise<string | null>;
}
