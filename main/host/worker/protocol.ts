import type { Settings } from '../../../engine/common/settings';
import type { Wreck } from '../../../engine/lab/crash/reports';
import type { CrashAction } from '../../../engine/scenario/scenario';
import type { HostFunctions, Outcome, Pulse, Recovery, Target } from '../protocol';
import type { Access } from './context';

export interface ListenOptions {
  /** 0 picks a free port. */
  port: number;
  password: string;
}

export interface StartOptions {
  settings?: Partial<Settings>;
  adopt?: boolean;
  canCutPower?: boolean;
}

/** What a thread is started with. */
export interface Assignment {
  target: Target;
  options: StartOptions;
}

export interface WorkerFunctions extends HostFunctions {
  /** Gives null, and writes nothing, for a directory that is not ours to write. */
  start(): Promise<Outcome<Recovery | null>>;
  stop(): Promise<Outcome<void>>;
  /** Gives the port. */
  listen(options: ListenOptions): Promise<Outcome<number>>;
  /** Crashes now, or at the action's point; null disarms. */
  crash(action: CrashAction | null): void;
  /** Pulses are taken only while somebody watches. */
  watch(watched: boolean): void;
}

export interface SupervisorFunctions {
  pulse(pulse: Pulse | null): void;
  progress(id: string, value: unknown): void;
  failed(message: string): void;
  /** The thread has frozen itself, and waits to be ended. */
  crashed(wreck: Wreck): void;
  /** A client ran SHUTDOWN. */
  shutdownRequested(): void;
  grantedPath(grant: string, access: Access): Promise<Outcome<string>>;
}
