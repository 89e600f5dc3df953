import { expect, test } from 'vitest';
import { makeSettings } from '../../../engine/common/settings';
import { CRASH_POINTS, type CrashPoint } from '../../../engine/io/crash-points';
import { simulatedEnvironment } from '../../../engine/io/environment';
import { compareFlushModes } from '../../../engine/lab/crash/flush-modes';
import { TransactionJournal } from '../../../engine/lab/crash/journal';
import type { Wreck } from '../../../engine/lab/crash/reports';
import { verdictsOf } from '../../../engine/lab/crash/verdict';
import { auditTransfers, numbersFrom, TransferWorkload } from '../../../engine/lab/crash/workload';
import { crash } from '../../../engine/lab/crash/wreck';
import type { CrashAction } from '../../../engine/scenario/scenario';
import { SqlServer } from '../../../engine/sql/server';

function working(flushLogAtTrxCommit: number, provoke: CrashPoint | null = null) {
  const env = simulatedEnvironment(1);
  const open = () => SqlServer.open(env, makeSettings({ flushLogAtTrxCommit, logFileSize: 4 << 20 }));
  const server = open();
  const workload = new TransferWorkload(server);
  env.clock.run(workload.setUp());
  const journal = new TransactionJournal(server.storage);
  workload.start({ provoke });
  return { env, open, server, workload, journal };
}

function crashAndRecover(flushMode: number, action: CrashAction) {
  const { env, open, server, journal } = working(flushMode, action.at);
  let wreck: Wreck | undefined;
  const strike = () => {
    wreck ??= crash(env, action, { storage: server.storage, journal });
    env.disk.kill();
  };
  env.clock.advance(500);
  env.reach = (point) => {
    if (point !== action.at) return;
    strike();
    throw new Error('Crashed');
  };
  if (action.at === null) strike();
  while (!wreck && env.clock.now() < 3500) env.clock.step();
  env.reach = undefined;
  env.clock.dropTasks();

  const recovered = open();
  const { recoveryReport: report, recoveredTransactions } = recovered.storage;
  const verdicts = verdictsOf(
    wreck!,
    report.endLsn,
    recoveredTransactions.map(({ id }) => id),
  );
  // The verdicts come from LSNs; the tables must agree with them.
  expect(env.clock.run(auditTransfers(recovered))).toEqual({
    total: 200_000,
    expectedTotal: 200_000,
    transfers: verdicts.filter(({ kept }) => kept).length,
  });
  const reasons = (state: string) => [
    ...new Set(verdicts.filter((each) => each.state === state).map(({ reason }) => reason)),
  ];
  return { wreck: wreck!, report, verdicts, reasons };
}

const cut = (at: CrashPoint | null, fate: 'lose' | 'tear' | 'keep'): CrashAction => ({ kind: 'power-cut', at, fate });

test.each([
  ...CRASH_POINTS.filter((at) => at !== 'during-recovery').map((at) => ({ at, mode: 1 })),
  ...(['before-commit-sync', 'after-commit-sync'] as const).map((at) => ({ at, mode: 0 })),
])('the workload reaches $at within three seconds at flush mode $mode', ({ at, mode }) => {
  const { verdicts } = crashAndRecover(mode, cut(at, 'tear'));
  expect(verdicts.some(({ kept, state }) => !kept && state !== 'acknowledged')).toBe(true);
});

test.each([
  [1, cut('before-commit-sync', 'lose'), 'committing', ['unsynced']],
  [1, cut('before-commit-sync', 'keep'), 'committing', ['lucky-write']],
  [1, { kind: 'kill', at: 'before-commit-sync' }, 'committing', ['in-system-cache']],
  [1, cut('after-commit-sync', 'lose'), 'committing', ['synced']],
  [1, cut('during-rollback', 'lose'), 'rolling-back', ['undone']],
  [2, cut(null, 'lose'), 'acknowledged', ['unsynced']],
  [0, { kind: 'kill', at: null }, 'acknowledged', ['in-log-buffer']],
  [0, { kind: 'kill', at: null }, 'open', ['no-trace']],
] as const)('at flush mode %i, %j leaves %s transactions %j', (mode, action, state, expected) => {
  expect(crashAndRecover(mode, action).reasons(state)).toEqual(expected);
});

test('the pages that a cut tears are the ones that recovery restores', () => {
  const { wreck, report } = crashAndRecover(1, cut('before-page-sync', 'tear'));
  expect(wreck.tornPages.length).toBeGreaterThan(3);
  expect(new Set(report.restoredPages)).toEqual(new Set(wreck.tornPages));
});

test("a cut inside a split's log group makes recovery drop the group", () => {
  const { wreck, report } = crashAndRecover(1, cut('page-split-logged', 'tear'));
  expect(report.droppedGroup!.bytes).toBeGreaterThan(1000);
  expect(report.endLsn).toBeLessThan(wreck.memory!.writtenLsn);
});

test('the journal keeps the latest commits, each with its last change', () => {
  const { env, workload, journal } = working(2);
  env.clock.advance(5000);
  const commits = journal.entries().filter(({ state }) => state === 'acknowledged');
  expect([commits.length, journal.earlierCommits]).toEqual([200, workload.committed - 200]);
  expect(commits[0]).toMatchObject({
    statement: expect.stringMatching(/^INSERT INTO crash_lab.transfer/),
    undoRecords: 3,
  });
});

test('the workload leaves nothing open when stopped, and stops by itself when its tables go', () => {
  const { env, server, workload } = working(1);
  env.clock.advance(300);
  workload.stop();
  env.clock.advance(100);
  expect([server.sessions.size, server.storage.transactions.open.length]).toEqual([0, 0]);

  workload.start();
  env.clock.run(numbersFrom(server, 'DROP TABLE crash_lab.transfer'));
  env.clock.advance(500);
  expect([workload.running, workload.error]).toEqual([false, "Table 'crash_lab.transfer' doesn't exist"]);
  expect(env.clock.run(auditTransfers(server))).toBeNull();
});

test('each flush mode loses what it may, and never part of a transfer', () => {
  const outcomes = [...compareFlushModes(1)].filter((outcome) => outcome !== undefined);
  expect(outcomes.map(({ flushMode, kind, lost }) => [flushMode, kind, lost > 0])).toEqual([
    [1, 'kill', false],
    [1, 'power-cut', false],
    [2, 'kill', false],
    [2, 'power-cut', true],
    [0, 'kill', true],
    [0, 'power-cut', true],
  ]);
  for (const { audit } of outcomes) expect(audit.total).toBe(audit.expectedTotal);
  expect(outcomes[0].logSyncs).toBeGreaterThan(20 * outcomes[2].logSyncs);
});
