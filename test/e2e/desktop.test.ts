import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { _electron } from 'playwright';
import { afterAll, expect, test } from 'vitest';
import { findElectron } from '../../main/cli/open-desktop';
import { eventually } from '../support/eventually';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { consolePane, untilPhase } from '../support/workbench';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

afterAll(cleanUp);

test('the desktop window is sandboxed, single, driven by its menu, and shuts the engine down', async ({ skip }) => {
  const found = findElectron({ download: false });
  if ('obstacle' in found) return skip(`The desktop window cannot run: ${found.obstacle}`);
  const home = scratchDirectory();
  const env = { ...process.env, INNOSCOPE_HOME: home } as Record<string, string>;
  const app = await _electron.launch({ executablePath: found.binary, args: [ROOT], env });
  const page = await app.firstWindow();
  const choose = (id: string) =>
    app.evaluate(({ Menu }, item) => Menu.getApplicationMenu()!.getMenuItemById(item)!.click(), id);
  try {
    await page.getByRole('treeitem', { name: 'accounts' }).dblclick();
    await consolePane(page).getByRole('gridcell', { name: 'Ada' }).waitFor();
    expect(await page.evaluate('[typeof require, typeof process, Object.keys(innoscope).sort()]')).toEqual([
      'undefined',
      'undefined',
      ['openDropped', 'receive', 'send'],
    ]);
    expect(await page.evaluate(() => window.open('about:blank'))).toBeNull();

    await choose('kill');
    await untilPhase(page, 'dead');
    await choose('restart');
    await untilPhase(page, 'running');

    const second = join(home, 'second');
    expect(spawnSync(found.binary, [ROOT, second], { env, timeout: 30_000 }).status).toBe(0);
    await eventually(() => page.title()).toBe('second · Innoscope');
    await untilPhase(page, 'running');
  } finally {
    await app.close();
  }
  // Only a clean shutdown removes the temporary tablespace.
  expect(['ibdata1', 'ibtmp1'].map((name) => existsSync(join(home, 'second', name)))).toEqual([true, false]);
  expect(existsSync(join(home, 'preferences', 'window.json'))).toBe(true);
});
