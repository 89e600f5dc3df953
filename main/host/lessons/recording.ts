import { openingSteps, type StartingPoint } from '../../../engine/lab/lessons/starting-point';
import type { Directive } from '../../../engine/scenario/directives';
import { type RecordedEvent, ScenarioRecorder } from '../../../engine/scenario/recorder';
import { scenarioText } from '../../../engine/scenario/write';
import type { JobName } from '../../../engine/background/job';
import type { Host } from '../host';
import type { HostStatus, Pulse } from '../protocol';
import { callWorker } from './worker-calls';

/** In characters. It keeps the file small enough to be played. */
const LARGEST_RECORDING = 4 * 1024 * 1024;

const ENDINGS: Record<string, Directive> = {
  killed: { kind: 'kill', at: null },
  failed: { kind: 'kill', at: null },
  'power-cut': { kind: 'power-cut', at: null, fate: 'lose' },
  stopped: { kind: 'shutdown' },
};

/** What is done in the consoles of one directory, and to its engine, through any number of restarts. */
export class Recording {
  /** It ends when it is stopped, when it is full, and when another directory is opened. */
  active = true;
  private readonly recorder = new ScenarioRecorder();
  private readonly directory: string | undefined;
  private size = 0;
  private running = true;
  private pausedJobs: string[] = [];
  private following: Promise<void> = Promise.resolve();

  private constructor(
    private readonly host: Host,
    private readonly start: StartingPoint,
  ) {
    this.directory = host.status.target?.path;
    host.on('status', this.onStatus).on('pulse', this.onPulse);
    this.onPulse(host.pulse);
  }

  static async begin(host: Host): Promise<Recording> {
    const start = await callWorker(host, 'stage.startingPoint', null);
    const tapped = callWorker(host, 'stage.tap', { on: true });
    const recording = new Recording(host, start);
    recording.following = recording.follow(tapped);
    await tapped;
    return recording;
  }

  get stepCount(): number {
    return this.recorder.stepCount;
  }

  async stop(): Promise<void> {
    if (!this.active) return;
    this.active = false;
    this.host.off('status', this.onStatus).off('pulse', this.onPulse);
    if (this.running) await callWorker(this.host, 'stage.tap', { on: false }).catch(() => {});
    await this.following;
  }

  text(): string {
    const steps = this.recorder.steps();
    return scenarioText({
      title: {},
      settings: {},
      steps: [...openingSteps(this.start, steps), ...steps],
      conclusion: {},
    });
  }

  private add(event: RecordedEvent): void {
    this.size += JSON.stringify(event).length;
    if (this.size <= LARGEST_RECORDING) this.recorder.add(event);
    else void this.stop();
  }

  private async follow(tapped: Promise<void>): Promise<void> {
    try {
      await tapped;
      for (let events; (events = await callWorker(this.host, 'stage.events', null));)
        events.forEach((event) => this.add(event));
    } catch {
      // The engine has died, which its status will tell.
    }
  }

  private readonly onStatus = ({ target, phase, cause }: HostStatus): void => {
    if (target?.path !== this.directory) {
      this.running = false;
      void this.stop();
    } else if (phase === 'dead' && this.running) {
      this.running = false;
      this.pausedJobs = [];
      this.add({ kind: 'performed', directive: ENDINGS[cause!] });
    } else if (phase === 'running' && !this.running) {
      this.running = true;
      this.add({ kind: 'performed', directive: { kind: 'restart' } });
      this.following = this.follow(callWorker(this.host, 'stage.tap', { on: true }));
    }
  };

  private readonly onPulse = (pulse: Pulse | null): void => {
    if (!pulse || !this.running) return;
    const [before, now] = [this.pausedJobs, pulse.pausedJobs];
    this.pausedJobs = now;
    for (const job of new Set([...before, ...now])) {
      if (before.includes(job) === now.includes(job)) continue;
      this.add({ kind: 'performed', directive: { kind: now.includes(job) ? 'pause' : 'resume', job: job as JobName } });
    }
  };
}
