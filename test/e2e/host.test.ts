// The host with its built worker, and no browser.
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { RunReport } from '../../main/host/api/console/reports';
import { Host } from '../../main/host/host';
import { unwrap } from '../../main/host/outcome';
import { eventually } from '../support/eventually';
import { cleanUp, scratchDirectory } from '../support/server-process';

const home = scratchDirectory();
const directory = join(home, 'data');
const host = new Host(home);
const SMALL = { settings: { logFileSize: 4 * 2 ** 20 } };

const call = async (method: string, input?: unknown) => unwrap(await host.call(randomUUID(), method, input));

async function rows(script: string) {
  const { statements, results } = (await call('console.run', { connection: 'A', script })) as RunReport;
  expect(statements.at(-1)!.failure).toBeNull();
  return results.length > 0 ? call('console.rows', { result: results.at(-1)!.id, first: 0, count: 10 }) : [];
}

beforeAll(async () => {
  await host.open(directory, SMALL);
  await rows('CREATE DATABASE d; CREATE TABLE d.t (id INT PRIMARY KEY)');
});
afterAll(() => host.close().finally(cleanUp));

test("the worker's procedures validate their input, and the engine runs on", async () => {
  await expect(call('console.run', { connection: 'A', script: 1 })).rejects.toThrow('Invalid input for console.run');
  await expect(call('console.readScript', { grant: join(directory, 'ibdata1') })).rejects.toThrow('not chosen');
  await expect(call('constructor.name')).rejects.toThrow('no procedure');
  await expect(host.crash({ kind: 'power-cut', at: null, fate: 'lose' })).rejects.toThrow('scratch copy');
  expect(await rows('SELECT 1')).toEqual([['1']]);
});

test('a second workbench is refused the directory, and says why', async () => {
  const second = new Host(home);
  await second.open(directory);
  expect(second.status).toMatchObject({
    phase: 'dead',
    cause: 'failed',
    problem: expect.stringMatching(/in use|using/),
  });
  await second.close();
});

test('an armed crash waits for the next recovery, and the one after it still gives the verdicts', async () => {
  await call('jobs.setPaused', { job: 'flush', paused: true });
  await rows('INSERT INTO d.t VALUES (1); BEGIN; INSERT INTO d.t VALUES (2)');
  await host.crash({ kind: 'kill', at: 'during-recovery' });
  await host.kill();
  await expect(rows('SELECT 1')).rejects.toThrow('not running');
  await host.restart();
  await eventually(() => host.status).toMatchObject({ phase: 'dead', cause: 'killed', armed: null });
  await host.restart();
  const { wreck, verdicts } = (await call('crash.aftermath')) as {
    wreck: object;
    verdicts: { state: string; kept: boolean }[];
  };
  expect(wreck).toMatchObject({ interruptedRecovery: true });
  expect(verdicts.slice(-2)).toMatchObject([
    { state: 'acknowledged', kept: true },
    { state: 'open', kept: false },
  ]);
  expect(await rows('SELECT * FROM d.t')).toEqual([['1']]);
});

test('a scratch directory is deleted when it is left, and is never among the recent ones', async () => {
  await host.openScratch('trial', SMALL);
  const { path } = host.status.target!;
  expect(existsSync(join(path, 'ibdata1'))).toBe(true);
  await host.leaveScratch();
  await eventually(() => existsSync(path)).toBe(false);
  expect(host.status).toMatchObject({
    phase: 'running',
    scratch: false,
    canCutPower: false,
    recovery: { outcome: 'clean' },
  });
  expect(host.preferences.recent()).toEqual([directory]);
});

test('cancelling the copy for a power cut starts the engine again', async () => {
  const copying = host.call('copy', 'crash.openScratchCopy', null);
  host.cancel('copy');
  expect((await copying).ok).toBe(false);
  expect(host.status).toMatchObject({ phase: 'running', scratch: false, target: { path: directory } });
});
