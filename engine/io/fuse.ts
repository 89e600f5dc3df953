import { FatalError, messageOf } from '../common/errors';
import { Signal } from '../common/steps';

/**
 * Stops the engine for good. After a failed write or sync the system may have dropped the data, so trying again could
 * report a success that is none. Only recovery can tell what is on the disk.
 */
export class Fuse {
  error: FatalError | undefined;
  /** Commits that were waiting for the log are never answered, so whoever serves clients must listen to this. */
  readonly blown = new Signal();
  private disconnected = false;

  /** Returns the error to throw: the first cause. */
  blow(cause: unknown): FatalError {
    this.error ??= cause instanceof FatalError ? cause : new FatalError(messageOf(cause), { cause });
    if (!this.disconnected) this.blown.fire();
    return this.error;
  }

  /** The files have been given up: whatever is still under way must not write, and has not failed. */
  disconnect(): void {
    this.error ??= new FatalError('The engine is closed');
    this.disconnected = true;
  }

  /** Everything that writes goes through here. */
  guard<T>(write: () => T): T {
    if (this.error) throw this.error;
    try {
      return write();
    } catch (error) {
      throw this.blow(error);
    }
  }
}
