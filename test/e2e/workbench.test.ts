import { cpSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MARKER_FILE } from '../../engine/recovery/directory-marker';
import { eventually } from '../support/eventually';
import { connectClient, PASSWORD } from '../support/client';
import { cleanUp, scratchDirectory } from '../support/server-process';
import {
  consolePane,
  openWorkbench,
  runSql,
  showView,
  startSql,
  untilPhase,
  type Workbench,
} from '../support/workbench';

const directory = join(scratchDirectory(), '数据 directory');
afterAll(cleanUp);

describe('a directory of our own', () => {
  let workbench: Workbench;
  beforeAll(async () => {
    workbench = await openWorkbench({
      args: ['serve', directory, '--port=0', `--password=${PASSWORD}`, '--ui-port=0'],
    });
  });
  afterAll(() => workbench.close());

  const lsn = async (name: string) =>
    Number((await workbench.page.locator(`[data-lsn="${name}"]`).innerText()).replaceAll(',', ''));
  const client = () => connectClient(Number(/Listening on 127\.0\.0\.1:(\d+)/.exec(workbench.product.output())![1]));

  test('after a kill, 50,000 rows and a committed transaction are there, and an open one is not', async () => {
    const { page } = workbench;
    await page.getByRole('button', { name: 'Pause flush' }).click();
    await runSql(
      page,
      `CREATE DATABASE bank; USE bank;
       CREATE TABLE digits (d INT PRIMARY KEY);
       INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
       CREATE TABLE t (id INT PRIMARY KEY, note VARCHAR(20), KEY (note));
       INSERT INTO t SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + e.d * 10 + f.d, 'loaded'
         FROM digits a, digits b, digits c, digits e, digits f WHERE a.d < 5;`,
    );
    await runSql(
      page,
      "USE bank; BEGIN; UPDATE t SET note = 'open' WHERE id IN (0, 1, 2); INSERT INTO t VALUES (-2, 'open');",
      'B',
    );
    // This commit also makes the open transaction's redo durable, so recovery has to undo it.
    await runSql(
      page,
      "BEGIN; UPDATE t SET note = 'committed' WHERE id = 7; INSERT INTO t VALUES (-1, 'committed'); COMMIT;",
    );

    const status = String((await (await client()).rows('SHOW ENGINE INNODB STATUS'))[0][2]);
    const reported = (label: string) => Number(new RegExp(`${label}\\s+(\\d+)`).exec(status)![1]);
    await eventually(() => lsn('logFlushed')).toBeGreaterThanOrEqual(reported('Log flushed up to'));
    expect(await lsn('pagesFlushed')).toBe(reported('Pages flushed up to'));
    expect(await lsn('checkpoint')).toBeLessThanOrEqual(await lsn('pagesFlushed'));
    expect((await lsn('current')) - (await lsn('pagesFlushed'))).toBeGreaterThan(1_000_000);

    const waiting = await startSql(page, 'DELETE FROM t WHERE id = 1');
    await consolePane(page).getByText('waits for B').waitFor();
    await page.getByRole('button', { name: 'Kill', exact: true }).click();
    await untilPhase(page, 'dead');
    await waiting.finished();
    expect(await consolePane(page).getByRole('alert').innerText()).toBe('The engine was killed');

    await page.getByRole('button', { name: 'Restart and recover' }).click();
    await untilPhase(page, 'running');
    await page.getByRole('button', { name: 'Show the report' }).click();
    expect(await page.getByRole('dialog').innerText()).toMatch(
      /applied [1-9][\d,]+ redo records[^]*trx \d+: 4 undo records/,
    );
    await page.keyboard.press('Escape');

    const counts = [
      ['committed', '2'],
      ['loaded', '49999'],
    ];
    expect(await runSql(page, 'SELECT note, COUNT(*) FROM t GROUP BY note')).toEqual(counts);
    expect((await (await client()).rows('CHECK TABLE bank.t'))[0][3]).toBe('OK');
  });

  test('the grid reaches the last of them with few rows in the page', async () => {
    const { page } = workbench;
    await runSql(page, 'SELECT id FROM t ORDER BY id');
    await consolePane(page).getByRole('grid').press('End');
    await consolePane(page).getByRole('gridcell', { name: '49999' }).waitFor();
    expect(await consolePane(page).getByRole('row').count()).toBeLessThan(50);
  });

  test('a new directory is made from the menu, and offers the sample', async () => {
    const { page } = workbench;
    await page.locator('[data-menu="directory"]').click();
    await page.getByRole('menuitem', { name: 'New directory…' }).click();
    await page.getByLabel('Name').fill('../outside');
    await page.keyboard.press('Enter');
    await page.getByRole('dialog').getByText('A name cannot contain').waitFor();
    await page.getByLabel('Name').fill('second');
    await page.keyboard.press('Enter');
    await page.getByRole('button', { name: 'Load the sample' }).click();
    await page.getByRole('treeitem', { name: 'accounts' }).dblclick();
    await consolePane(page).getByRole('gridcell', { name: '小林' }).waitFor();
  });
});

describe('a directory that is not ours', () => {
  const foreign = join(scratchDirectory(), 'foreign');
  const stamps = () =>
    readdirSync(foreign, { recursive: true, encoding: 'utf8' }).map((name) => [
      name,
      statSync(join(foreign, name)).mtimeMs,
    ]);
  let workbench: Workbench;
  beforeAll(() => {
    cpSync(directory, foreign, { recursive: true });
    rmSync(join(foreign, MARKER_FILE));
  });
  afterAll(() => workbench.close());

  test('opens read-only, and a copy of it runs', async () => {
    const before = stamps();
    workbench = await openWorkbench({ path: foreign });
    const { page } = workbench;
    await untilPhase(page, 'readOnly');
    await page.getByRole('button', { name: 'Work on a copy' }).click();
    await untilPhase(page, 'running');
    expect(await runSql(page, 'DELETE FROM bank.t WHERE id < 100; SELECT COUNT(*) FROM bank.t')).toEqual([['49900']]);
    expect(stamps()).toEqual(before);
  });

  test('runs once it is adopted', async () => {
    const { page } = workbench;
    await page.locator('[data-menu="directory"]').click();
    await page.getByRole('menuitem').filter({ hasText: foreign }).click();
    await page.getByRole('button', { name: 'Adopt…' }).click();
    await page.getByRole('button', { name: 'Adopt it' }).click();
    await untilPhase(page, 'running');
    expect(await runSql(page, 'SELECT COUNT(*) FROM bank.t')).toEqual([['50001']]);
  });

  test('a dropped tablespace file opens in the explorers', async () => {
    const { page } = workbench;
    const files = ['digits.frm', 'digits.ibd'].map((name) => ({
      name,
      bytes: readFileSync(join(directory, 'bank', name)).toString('base64'),
    }));
    const dataTransfer = await page.evaluateHandle((given) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of given)
        transfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name));
      return transfer;
    }, files);
    await page.dispatchEvent('body', 'dragenter', { dataTransfer });
    await page.dispatchEvent('.drop-zone', 'drop', { dataTransfer });
    await untilPhase(page, 'readOnly');
    expect(await page.title()).toBe('digits.ibd · Innoscope');
    await showView(page, 'tablespaces');
    await page.locator('[data-pane="tablespaces"]').getByText('PRIMARY').first().waitFor();
  });
});

test('in the smallest window no tab is cut short, the title bar keeps to a line, and the sidebar comes when asked', async () => {
  const { page, close } = await openWorkbench({ viewport: { width: 900, height: 560 } });
  try {
    for (const view of ['console', 'pages', 'bufferPool']) {
      await showView(page, view);
      const cut = page.locator('[data-view] > span');
      expect(await cut.evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).length)).toBe(0);
    }
    expect((await page.getByRole('banner').boundingBox())!.height).toBeLessThan(45);
    expect(await page.getByRole('navigation').isVisible()).toBe(false);
    await page.keyboard.press('ControlOrMeta+B');
    await page.getByRole('navigation').waitFor();
  } finally {
    await close();
  }
});
