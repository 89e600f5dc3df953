import { SqlError } from '../common/errors';
import { drive, PAUSE, Signal, type Steps } from '../common/steps';
import type { Cancel } from '../io/clock';
import type { PageStore } from '../mtr/page-store';
import { type DivisibleJob, type Job, JOB_NAMES, type JobName } from './job';
import { createJobQueue, type JobQueue } from './job-queue';
import { CheckpointJob, FlushJob } from './page-jobs';

export interface JobState {
  paused: boolean;
  running: boolean;
  rounds: number;
  /** What made it pause itself, such as a damaged page. */
  error: string | null;
}

/** How often the jobs are asked whether they are due, in milliseconds. */
const TICK = 50;

class ScheduledJob {
  paused = false;
  queued = false;
  rounds = 0;
  error: string | null = null;
  /** Fires when the round under way ends. */
  running: Signal | undefined;

  constructor(readonly job: Job) {}

  *round(): Steps {
    while (this.running) yield this.running;
    const ended = (this.running = new Signal());
    try {
      yield* this.job.round();
      this.rounds++;
    } finally {
      this.running = undefined;
      ended.fire();
    }
  }
}

/** Runs the housekeeping jobs when they are due, and flushes the log each second. */
export class Background {
  private readonly jobs: Record<JobName, ScheduledJob>;
  private queue: JobQueue | undefined;
  private cancelTick: Cancel | undefined;
  private lastLogFlush = 0;
  private nibbleIsNext = false;

  constructor(
    private readonly pages: PageStore,
    private readonly rowJobs: { purge: DivisibleJob; merge: Job },
  ) {
    this.jobs = {
      flush: new ScheduledJob(new FlushJob(pages)),
      checkpoint: new ScheduledJob(new CheckpointJob(pages)),
      purge: new ScheduledJob(rowJobs.purge),
      merge: new ScheduledJob(rowJobs.merge),
    };
  }

  /** Ends start-up: from now on commits are grouped, and so may have to be waited for. */
  start(): void {
    const { env, log, pool, fuse } = this.pages;
    this.queue = createJobQueue(
      env.clock,
      (name, done) => this.run(this.jobs[name], done),
      (error) => fuse.blow(error),
    );
    this.cancelTick = env.clock.every(TICK, () => this.tick());
    this.lastLogFlush = env.clock.now();
    pool.onPressure = () => this.wake('flush');
    log.groupCommit.onWait = this.purgeWhileCommitsWait;
    log.canWait = true;
  }

  /** Lets the rounds under way end. Commits are no longer grouped. */
  *stop(): Steps {
    this.halt();
    for (const scheduled of Object.values(this.jobs))
      while (scheduled.running && !this.pages.fuse.error) yield scheduled.running;
  }

  /** Starts nothing more. */
  halt(): void {
    this.cancelTick?.();
    this.queue?.close();
    this.queue = undefined;
    this.pages.log.canWait = false;
  }

  /** Takes effect after the round under way. */
  pause(name: JobName): void {
    this.jobs[name].paused = true;
  }

  resume(name: JobName): void {
    this.jobs[name].paused = false;
    this.jobs[name].error = null;
    this.wake(name);
  }

  /** One round, due or not, paused or not. */
  step(name: JobName): Steps {
    return this.jobs[name].round();
  }

  state(name: JobName): JobState {
    const { paused, running, rounds, error } = this.jobs[name];
    return { paused, running: running !== undefined, rounds, error };
  }

  /** Queues a job if it is due, without waiting for the next tick. */
  wake(name: JobName): void {
    const scheduled = this.jobs[name];
    if (scheduled.queued || !this.isWanted(scheduled)) return;
    scheduled.queued = true;
    this.queue?.push(name);
  }

  private isWanted({ paused, job }: ScheduledJob): boolean {
    return this.queue !== undefined && !paused && !this.pages.fuse.error && job.due();
  }

  private tick(): void {
    const { env, log, settings, fuse } = this.pages;
    if (fuse.error) return this.halt();
    try {
      for (const name of JOB_NAMES) this.wake(name);
      if (env.clock.now() - this.lastLogFlush < 1000 * settings.flushLogAtTimeout) return;
      this.lastLogFlush = env.clock.now();
      if (log.lsn === log.flushedLsn) return;
      // At flush modes 0 and 2 this is the only sync that a commit gets.
      log.flushInBackground(() => settings.flushLogAtTrxCommit !== 1 && env.reach?.('after-commit-sync'));
    } catch (error) {
      fuse.blow(error);
    }
  }

  private run(scheduled: ScheduledJob, done: () => void): void {
    const finish = (): void => {
      scheduled.queued = false;
      done();
    };
    drive(this.roundsOf(scheduled), this.pages.env.clock.soon, finish, (error) => {
      this.fail(scheduled, error);
      finish();
    });
  }

  /** The thread has little else to do then, and purge need not hold up statements later. */
  private readonly purgeWhileCommitsWait = (): void => {
    if (this.nibbleIsNext) return;
    this.nibbleIsNext = true;
    this.pages.env.clock.soon(this.nibble);
  };

  private readonly nibble = (): void => {
    this.nibbleIsNext = false;
    try {
      if (!this.pages.log.groupCommit.syncing || !this.isWanted(this.jobs.purge)) return;
      this.rowJobs.purge.nibble();
      this.purgeWhileCommitsWait();
    } catch (error) {
      this.fail(this.jobs.purge, error);
    }
  };

  private fail(scheduled: ScheduledJob, error: unknown): void {
    if (!(error instanceof SqlError)) return void this.pages.fuse.blow(error);
    scheduled.paused = true;
    scheduled.error = error.message;
  }

  private *roundsOf(scheduled: ScheduledJob): Steps {
    while (this.isWanted(scheduled)) {
      yield* scheduled.round();
      this.wake('checkpoint');
      yield PAUSE;
    }
  }
}
