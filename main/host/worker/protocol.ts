import type { Settings } from '../../../engine/common/settings';
import type { HostFunctions, Outcome, Pulse, Recovery } from '../protocol';
import type { Access } from './context';

export interface ListenOptions {
  /** 0 picks a free port. */
  port: number;
  password: string;
}

export interface StartOptions {
  settings?: Partial<Settings>;
  adopt?: boolean;
}

export interface WorkerFunctions extends HostFunctions {
  /** Gives null, and writes nothing, for a directory that is not ours to write. */
  start(options: StartOptions): Promise<Outcome<Recovery | null>>;
  stop(): Promise<Outcome<void>>;
  /** Gives the port. */
  listen(options: ListenOptions): Promise<Outcome<number>>;
  /** Pulses are taken only while somebody watches. */
  watch(watched: boolean): void;
}

export interface SupervisorFunctions {
  pulse(pulse: Pulse | null): void;
  progress(id: string, value: unknown): void;
  failed(message: string): void;
  /** A client ran SHUTDOWN. */
  shutdownRequested(): void;
  grantedPath(grant: string, access: Access): Promise<Outcome<string>>;
}
