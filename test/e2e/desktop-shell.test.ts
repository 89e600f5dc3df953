// The shell, the preload script and the page's desktop paths, over a stand-in for Electron. The tests run in order.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterAll, expect, test, vi } from 'vitest';
import { electronStandIn } from '../support/electron-stand-in';
import { eventually } from '../support/eventually';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { consolePane, launchChromium, runSql, untilPhase } from '../support/workbench';

const browser = await launchChromium();
const { modules, windows, errors, becomeReady, chooseMenuItem } = electronStandIn(browser);
const { app, dialog } = modules;
const home = scratchDirectory();
const directory = join(home, '数据 1');
let page: Page;

afterAll(async () => {
  await browser.close();
  cleanUp();
});

test('a path that macOS hands over before the program is ready opens in the first window', async () => {
  vi.stubEnv('INNOSCOPE_HOME', home);
  vi.doMock('electron', () => modules);
  await import('../../main/electron/main');
  app.emit('open-file', { preventDefault: vi.fn() }, directory);
  expect(windows).toEqual([]);
  becomeReady();
  await eventually(() => windows.length).toBe(1);
  page = await windows[0].page;
  await untilPhase(page, 'running');
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  expect(await page.title()).toBe('数据 1 · Innoscope');
  await runSql(page, 'CREATE DATABASE d; CREATE TABLE d.t (id INT PRIMARY KEY); INSERT INTO d.t VALUES (7)');
});

test('the menu kills and restarts the engine', async () => {
  chooseMenuItem('kill');
  await untilPhase(page, 'dead');
  chooseMenuItem('restart');
  await untilPhase(page, 'running');
  expect(await runSql(page, 'SELECT id FROM d.t')).toEqual([['7']]);
});

test('a script is saved and opened through native dialogs, which return to the last folder', async () => {
  const script = join(home, 'saved.sql');
  dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath: script });
  chooseMenuItem('saveScript');
  await eventually(() => existsSync(script) && readFileSync(script, 'utf8')).toBe('SELECT id FROM d.t');
  dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [script] });
  chooseMenuItem('openScript');
  await consolePane(page).getByText('saved.sql').first().waitFor();
  await eventually(() => dialog.showOpenDialog.mock.lastCall?.[1].defaultPath).toBe(home);
});

test('a dropped file opens by its path, also once the address has a fragment', async () => {
  const dataTransfer = await page.evaluateHandle(
    (standInPath) => {
      location.hash = 'link';
      const transfer = new DataTransfer();
      transfer.items.add(Object.assign(new File([], 't.ibd'), { standInPath }));
      return transfer;
    },
    join(directory, 'd', 't.ibd'),
  );
  await page.dispatchEvent('body', 'dragenter', { dataTransfer });
  await page.dispatchEvent('.drop-zone', 'drop', { dataTransfer });
  await untilPhase(page, 'readOnly');
  expect(app.addRecentDocument).toHaveBeenCalledWith(join(directory, 'd', 't.ibd'));
});

test("a second start's path opens in the same window", async () => {
  app.emit('second-instance', {}, [], '', { path: directory });
  await untilPhase(page, 'running');
  expect(windows).toHaveLength(1);
});

test('quitting waits for a clean shutdown, and opens nothing more', async () => {
  // Only a clean shutdown removes the temporary tablespace.
  app.exit.mockImplementation(() => existsSync(join(directory, 'ibtmp1')));
  await app.quit();
  app.emit('second-instance', {}, [], '', { path: join(home, 'late') });
  await eventually(() => app.exit.mock.results.map(({ value }) => value)).toEqual([false]);
  expect([windows.length, existsSync(join(home, 'late'))]).toEqual([1, false]);
  expect(JSON.parse(readFileSync(join(home, 'preferences', 'window.json'), 'utf8'))).toMatchObject({ x: 10, y: 20 });
  expect([errors, dialog.showErrorBox.mock.calls]).toEqual([[], []]);
});
