import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copyOfTable, copyOutTables, editPage, insertRows } from '../support/dead-files';
import { runCommand } from '../support/product-server';
import { cleanUp } from '../support/server-process';
import { openSql } from '../support/sql';
import { openWorkbench, showView } from '../support/workbench';

const DDL = 'CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(100))';
const MARKUP = '<img src=x onerror=alert(1)>';
const ROOT = 3;

let original: string;
/** With its root destroyed, and no .frm file. */
let damaged: string;

beforeAll(() => {
  const db = openSql();
  db.run(`${DDL}; ${insertRows('t', 1200, (n) => `${n}, '${n === 0 ? MARKUP : `row ${n}`}'`)}`);
  db.connect().run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  db.run('DELETE FROM t WHERE id = 7');
  original = path.join(copyOutTables(db), 't.ibd');
  damaged = copyOfTable(original);
  editPage(damaged, ROOT, (page) => page.fill(0xa5));
  fs.rmSync(damaged.replace(/ibd$/, 'frm'));
});
afterAll(cleanUp);

test('the exit status tells a whole dump from a partial one and from none', () => {
  const whole = runCommand(['dump', original, '--format=csv']);
  expect(whole).toMatchObject({ status: 0, stderr: '' });
  const partial = runCommand(['dump', damaged, '--format=csv', `--ddl=${original.replace(/ibd$/, 'frm')}`]);
  expect(partial).toMatchObject({
    status: 2,
    stdout: whole.stdout,
    stderr: expect.stringContaining('Page 3: its checksum'),
  });
  expect(runCommand(['dump', damaged])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/^[^\n]*--ddl\)\.\n$/),
  });
});

test('the workbench asks for a definition, salvages the rows, finds the deleted one and saves them', async () => {
  const workbench = await openWorkbench({ path: damaged });
  const { page } = workbench;
  const definition = page.getByLabel('CREATE TABLE statement');
  const firstRow = page.locator('.grid-row:not(.grid-head)').first();
  await showView(page, 'dump');
  await page.getByText("Rows need the table's definition").waitFor();
  await definition.fill(DDL.replace('INT', 'BIGINT'));
  await definition.press('Control+Enter');
  await page.getByText('The definition does not fit', { exact: true }).waitFor();
  await definition.fill(DDL);
  await page.getByRole('button', { name: 'Use this definition' }).click();

  await page.getByText('Rows 1–500 of 1,199').waitFor();
  expect(await firstRow.getByRole('gridcell').allInnerTexts()).toEqual(['0', MARKUP]);
  expect(await page.locator('details.callout').innerText()).toMatch(/Page 3\s*: its checksum is wrong/);
  await page.getByRole('button', { name: 'Next rows' }).click();
  await firstRow.getByText('row 501').waitFor();

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'CSV', exact: true }).click();
  expect(fs.readFileSync(await (await download).path(), 'utf8')).toBe(
    runCommand(['dump', original, '--format=csv']).stdout,
  );

  await page.getByRole('radio', { name: 'Deleted' }).check();
  await firstRow.getByText('delete-marked').waitFor();
  expect(await firstRow.getByRole('gridcell').allInnerTexts()).toEqual(['delete-marked', '7', 'row 7']);
  await firstRow.dblclick();
  await page.locator('#details').getByText('row 7').first().waitFor();
  await workbench.close();
});
