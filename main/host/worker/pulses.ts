import { JOB_NAMES } from '../../../engine/background/job';
import type { SqlServer } from '../../../engine/sql/server';
import type { Pulse } from '../protocol';
import type { WorkerContext } from './context';

/** How soon a change that was announced is sent, so that a burst of them makes one pulse. */
const ANNOUNCED_MS = 15;
const QUIET_MS = 100;
/** While changes never stop, the interval grows to this: a workload should not pay for being watched. */
const BUSY_MS = 3000;

function pulseOf({ storage, settings }: SqlServer): Omit<Pulse, 'busy'> {
  const { log, pool, pagesFlushedLsn } = storage.pages;
  return {
    lsn: log.lsn,
    flushedLsn: log.flushedLsn,
    pagesFlushedLsn,
    checkpointLsn: log.checkpointLsn,
    dirtyPages: pool.flushList.length,
    historyLength: storage.transactions.segments.historyLength,
    lockWaits: storage.locks.counters.currentWaits,
    schemaVersion: storage.catalog.version,
    flushLogAtTrxCommit: settings.flushLogAtTrxCommit,
    doublewrite: settings.doublewrite,
    pausedJobs: JOB_NAMES.filter((name) => storage.background.state(name).paused),
    jobProblems: Object.fromEntries(JOB_NAMES.map((name) => [name, storage.background.state(name).error])),
  };
}

/** Changes whenever something happens that moves no LSN, such as a read that takes a snapshot. */
function activityOf({ storage, counters, sessions }: SqlServer): number[] {
  const running = [...sessions.values()].filter(({ context }) => context.statementText !== null);
  return [
    counters.statements,
    sessions.size,
    running.length,
    storage.transactions.open.length,
    storage.pages.pool.counters.gets,
  ];
}

/** Looks at the engine's counters now and then. The engine itself does nothing for it. */
export class Pulses {
  private timer: NodeJS.Timeout | undefined;
  private watched = false;
  private announced = false;
  private interval = QUIET_MS;
  private last = '';

  constructor(
    private readonly context: WorkerContext,
    private readonly send: (pulse: Pulse | null) => void,
  ) {}

  watch(watched: boolean): void {
    this.watched = watched;
    this.schedule(0);
  }

  sendSoon(): void {
    if (this.announced) return;
    this.announced = true;
    this.schedule(ANNOUNCED_MS);
  }

  /** Sends nothing if nothing has changed, unless to say that a busy spell is over. */
  sendNow(): void {
    const { server } = this.context;
    const pulse = server && pulseOf(server);
    const state = JSON.stringify([pulse, server && activityOf(server)]);
    const wasBusy = this.interval === BUSY_MS;
    this.interval = this.announced || state === this.last ? QUIET_MS : Math.min(this.interval * 2, BUSY_MS);
    if (this.announced || state !== this.last || wasBusy)
      this.send(pulse && { ...pulse, busy: this.interval === BUSY_MS });
    this.last = state;
    this.announced = false;
    this.schedule(this.interval);
  }

  private schedule(delay: number): void {
    clearTimeout(this.timer);
    if (this.watched) this.timer = setTimeout(() => this.sendNow(), delay);
  }
}
