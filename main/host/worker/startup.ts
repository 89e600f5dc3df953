import type { Settings } from '../../../engine/common/settings';
import type { Environment } from '../../../engine/io/environment';
import type { OpenOptions } from '../../../engine/recovery/data-directory';
import { type StartupEvent, Storage } from '../../../engine/storage/storage';

const PAGES_KEPT = 200;
const RECORDS_KEPT = 100;

/** An engine that is starting, which may be taken a step at a time. It keeps what its recovery did. */
export class Startup {
  /** Only the first of the recovered pages are among them. */
  readonly events: StartupEvent[] = [];
  pagesRecovered = 0;
  lastKind: StartupEvent['kind'] | undefined;
  /** Set once the last step is taken. */
  storage: Storage | undefined;
  private readonly steps: Generator<StartupEvent, Storage, void>;
  /** Without the pauses between steps. */
  private milliseconds = 0;

  constructor(env: Environment, settings: Settings, options: OpenOptions) {
    this.steps = Storage.openInSteps(env, settings, options);
  }

  step(): void {
    const started = performance.now();
    const step = this.steps.next();
    this.milliseconds += performance.now() - started;
    this.lastKind = step.done ? undefined : step.value.kind;
    if (step.done) {
      this.storage = step.value;
      this.storage.recoveryReport.milliseconds = this.milliseconds;
    } else if (step.value.kind !== 'page-recovered') {
      this.events.push(step.value);
    } else if (++this.pagesRecovered <= PAGES_KEPT) {
      this.events.push({ ...step.value, records: step.value.records.slice(0, RECORDS_KEPT) });
    }
  }

  /** Whether only the opening for business is left. */
  get recovered(): boolean {
    const found = this.events.find((event) => event.kind === 'transactions-found');
    return this.events.filter(({ kind }) => kind === 'transaction-undone').length === found?.transactions.length;
  }

  finish(): Storage {
    while (!this.storage) this.step();
    return this.storage;
  }
}
