import { invariant } from '../../common/errors';
import { makeSettings } from '../../common/settings';
import { simulatedEnvironment } from '../../io/environment';
import { SqlServer } from '../../sql/server';
import type { FlushModeOutcome } from './reports';
import { auditTransfers, numbersFrom, TransferWorkload } from './workload';

const MIB = 1024 * 1024;
/** In simulated milliseconds. The crash comes between two of the log's flushes, which are a second apart. */
const CRASH_TIME = 2600;
const SLICE = 100;

function* crashUnder(
  seed: number,
  flushMode: 0 | 1 | 2,
  kind: FlushModeOutcome['kind'],
): Generator<undefined, FlushModeOutcome> {
  const env = simulatedEnvironment(seed);
  const open = (): SqlServer =>
    SqlServer.open(
      env,
      makeSettings({ flushLogAtTrxCommit: flushMode, bufferPoolSize: 8 * MIB, logFileSize: 4 * MIB }),
    );
  const server = open();
  yield;
  const workload = new TransferWorkload(server);
  const acknowledged: number[] = [];
  workload.onCommit = (id) => acknowledged.push(id);
  env.clock.run(workload.setUp());
  const { counters } = server.storage.pages.log;
  const syncsBefore = counters.syncs;
  workload.start();
  for (let time = 0; time < CRASH_TIME; time += SLICE) {
    yield;
    env.clock.advance(SLICE);
  }
  if (kind === 'kill') env.disk.kill();
  else env.disk.cutPower(() => 'lost');
  env.clock.dropTasks();
  yield;

  const recovered = open();
  yield;
  const stored = new Set(env.clock.run(numbersFrom(recovered, 'SELECT id FROM crash_lab.transfer')).flat());
  const audit = env.clock.run(auditTransfers(recovered));
  invariant(audit, "the workload's tables were durable before it started");
  const lost = acknowledged.filter((id) => !stored.has(id)).length;
  return { flushMode, kind, acknowledged: acknowledged.length, lost, logSyncs: counters.syncs - syncsBefore, audit };
}

/** Crashes a whole engine in memory under each flush mode, both ways. It yields undefined to let other work run. */
export function* compareFlushModes(seed: number): Generator<FlushModeOutcome | undefined, void, void> {
  for (const flushMode of [1, 2, 0] as const) {
    for (const kind of ['kill', 'power-cut'] as const) yield yield* crashUnder(seed, flushMode, kind);
  }
}
