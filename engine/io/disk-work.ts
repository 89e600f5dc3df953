import { Signal } from '../common/steps';
import type { DiskSteps, Syncable } from './disk';
import type { Fuse } from './fuse';

/** Carries out disk steps with their syncs on another thread. Whoever cannot wait takes them over. */
export class DiskWork {
  /** Also fires if the work fails, which stops the engine. */
  readonly finished = new Signal();
  private awaited: Syncable | undefined;

  constructor(
    private readonly steps: DiskSteps,
    private readonly fuse: Fuse,
  ) {}

  /** Takes the first step at once, and further ones on this thread while `isUrgent` says so. */
  start(isUrgent?: () => boolean): void {
    this.attempt(() => this.advance());
    while (this.awaited && isUrgent?.()) this.syncAndAdvance();
    this.continueInBackground();
  }

  /** Completes it on this thread. */
  finish(): void {
    while (this.awaited) this.syncAndAdvance();
  }

  private advance(): void {
    this.awaited = undefined;
    const step = this.steps.next();
    if (step.done) this.finished.fire();
    else this.awaited = step.value;
  }

  private syncAndAdvance(): void {
    this.attempt(() => {
      this.awaited?.sync();
      this.advance();
    });
  }

  private continueInBackground(): void {
    if (!this.awaited) return;
    this.attempt(() =>
      this.awaited?.syncInBackground((error) => {
        try {
          if (error) throw this.fail(error);
          if (!this.awaited) return;
          this.attempt(() => this.advance());
          this.continueInBackground();
        } catch {
          // The fuse has the cause, and tells those who listen to it.
        }
      }),
    );
  }

  private attempt(action: () => void): void {
    try {
      if (this.fuse.error) throw this.fuse.error;
      action();
    } catch (error) {
      throw this.fail(error);
    }
  }

  private fail(cause: unknown): Error {
    this.awaited = undefined;
    // Before the fuse, so that a waiting statement reports the cause before its connection ends.
    this.finished.fire();
    const error = this.fuse.blow(cause);
    this.steps.return();
    return error;
  }
}
