import { CRASH_POINTS, type CrashPoint } from '../../engine/io/crash-points';
import type { SimulatedEnvironment } from '../../engine/io/environment';
import type { Random } from '../../engine/io/random';
import type { DiskOperation } from '../../engine/io/simulated-disk';
import type { Tally } from './tally';

const syncsLog = ({ action, path }: DiskOperation) => action === 'sync' && path.startsWith('ib_logfile');

/** Decides when and how each run of the engine ends. */
export class Faults {
  /** How the current run has ended. */
  ending: 'power cut' | 'kill' | undefined;
  /** The disk has reported an error in the current run, so the engine may stop or refuse. */
  failed = false;
  /** Without doublewrite, InnoDB relies on a disk that writes a page whole. */
  tearsPages = true;

  constructor(
    private readonly env: SimulatedEnvironment,
    private readonly random: Random,
    private readonly tally: Tally,
  ) {}

  disarm() {
    this.env.disk.fault = this.env.reach = this.ending = undefined;
    this.failed = false;
  }

  armForRecovery() {
    if (this.random.chance(0.5)) this.atOperation(60, () => this.crash());
    else this.atPoint(this.random.pick(['during-recovery', 'during-rollback']), 30);
  }

  armForWork() {
    const { random } = this;
    const kind = random.next();
    const range = random.pick([30, 300]);
    if (kind < 0.15) this.atOperation(20, () => this.crash(), syncsLog);
    else if (kind < 0.45) this.atOperation(range, () => this.crash());
    else if (kind < 0.55)
      this.atOperation(
        12,
        () => this.crash(),
        ({ action }) => !['write', 'sync'].includes(action),
      );
    else if (kind < 0.8) this.atPoint(random.pick(CRASH_POINTS), 8);
    else if (kind < 0.86)
      this.atOperation(
        range,
        () => this.fail('failed syncs', 'EIO'),
        ({ action }) => action.startsWith('sync'),
      );
    else if (kind < 0.9)
      this.atOperation(
        range,
        () => this.fail('failed writes', 'EIO'),
        ({ action }) => action !== 'sync',
      );
    else if (kind < 0.95) this.atOperation(range, () => this.fillDisk());
  }

  /** Mostly a power cut. A kill leaves its unsynced writes for a later one to lose. */
  crash(): undefined {
    if (this.ending) return;
    const { env, random, tally } = this;
    this.ending = this.failed || random.chance(0.85) ? 'power cut' : 'kill';
    tally.add(`${this.ending}s`);
    if (this.ending === 'kill') return void env.disk.kill();
    const { writes, lostNames } = env.disk.cutPower(({ path }) =>
      this.tearsPages || path.startsWith('ib_logfile') ? undefined : random.pick(['kept', 'lost'] as const),
    );
    for (const { fate } of writes) tally.add(`writes ${fate}`);
    tally.add('creations, removals and renames lost', lostNames.length);
  }

  private fail(what: string, code: string) {
    this.failed = true;
    this.tally.add(what);
    return code;
  }

  /** Tablespaces are sparse, so any write to one may need room. */
  private fillDisk(): undefined {
    this.env.disk.fault = ({ action, path, grows }) => {
      if (!grows && (action !== 'write' || path.startsWith('ib_logfile'))) return undefined;
      return this.failed ? 'ENOSPC' : this.fail('full disks', 'ENOSPC');
    };
  }

  private atOperation(range: number, strike: () => string | undefined, counts = (_: DiskOperation) => true) {
    let left = this.random.int(1, range);
    this.env.disk.fault = (operation) => (counts(operation) && --left === 0 ? strike() : undefined);
  }

  private atPoint(wanted: CrashPoint, range: number) {
    let left = this.random.int(1, range);
    this.env.reach = (point) => {
      if (point !== wanted || --left !== 0) return;
      this.tally.add(`crashes at ${point}`);
      this.crash();
      throw new Error(`Crashed at ${point}`);
    };
  }
}
