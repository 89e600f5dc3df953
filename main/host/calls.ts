import type { Call } from './area';
import { attempt } from './outcome';
import type { Outcome } from './protocol';

const PROGRESS_INTERVAL_MS = 100;

/** The calls in flight on one thread, each with its cancellation and its coalesced progress. */
export class Calls {
  private readonly running = new Map<string, AbortController>();

  constructor(private readonly report: (id: string, value: unknown) => void) {}

  async run(id: string, work: (call: Call) => unknown): Promise<Outcome> {
    const controller = new AbortController();
    let resting: NodeJS.Timeout | undefined;
    let unsent: { value: unknown } | undefined;
    const send = (): void => {
      resting = unsent && setTimeout(send, PROGRESS_INTERVAL_MS);
      if (unsent) this.report(id, unsent.value);
      unsent = undefined;
    };
    const progress = (value: unknown): void => {
      unsent = { value };
      if (!resting) send();
    };
    this.running.set(id, controller);
    const outcome = await attempt(() => work({ signal: controller.signal, progress }));
    clearTimeout(resting);
    this.running.delete(id);
    return outcome;
  }

  cancel(id: string): void {
    this.running.get(id)?.abort(new Error('Cancelled'));
  }
}
