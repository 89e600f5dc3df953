import { readFileSync } from 'node:fs';
import type { Page } from 'playwright';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openWorkbench, runSql, type Workbench } from '../support/workbench';

let workbench: Workbench;
let page: Page;
beforeAll(async () => ({ page } = workbench = await openWorkbench()));
afterAll(() => workbench.close());

const dialog = () => page.getByRole('dialog');
const button = (name: string | RegExp) => dialog().getByRole('button', { name, exact: true });

async function choose(name: string, text: string) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Import…' }).click(),
  ]);
  await chooser.setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
}

test('a CSV file is asked about, previewed, imported and exported', async () => {
  await choose(
    'visits.csv',
    'Visits\n\nid;who;day;paid\n1;<img src=x onerror=alert(1)>;03/04/2025;1,5\n2;=SUM(A1);05/06/2025;20\n',
  );
  await dialog().getByText('how should “03/04/2025” be read?').waitFor();
  expect(await button('Import').isDisabled()).toBe(true);
  await button(/^Day first/).click();
  await dialog().getByRole('cell', { name: '2025-04-03' }).waitFor();
  await dialog().getByRole('cell', { name: '<img src=x onerror=alert(1)>' }).waitFor();
  await button('Import').click();
  await dialog().getByText('Imported 2 rows into shop.visits.').waitFor();
  await page.keyboard.press('Escape');
  expect(await runSql(page, 'SELECT CONCAT(MAX(day), " ", SUM(paid)) FROM visits')).toEqual([
    expect.arrayContaining(['2025-06-05 21.5']),
  ]);

  const item = page.getByRole('treeitem', { name: 'visits' });
  await item.hover();
  await item.getByRole('button').click();
  await page.getByRole('menuitem', { name: 'Export…' }).click();
  await dialog().getByLabel('CSV').check();
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain("2,'=SUM(A1),2025-06-05,20.0\n");
});

test('a script reports what it skipped and where it failed', async () => {
  await choose('a.sql', 'CREATE TABLE notes (body TEXT, FULLTEXT (body));\nINSERT INTO nowhere VALUES (1);');
  await dialog().getByText('The script runs as it is written').waitFor();
  await button('Import').click();
  await dialog()
    .getByRole('row', { name: /^2 Error 1146/ })
    .waitFor();
  expect(
    await dialog()
      .getByRole('row', { name: /^1 notes: FULLTEXT index left out/ })
      .count(),
  ).toBe(1);
});
