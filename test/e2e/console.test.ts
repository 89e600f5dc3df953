import { readFileSync } from 'node:fs';
import type { Page } from 'playwright';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { eventually } from '../support/eventually';
import {
  consolePane,
  openWorkbench,
  runSql,
  showView,
  startSql,
  typeSql,
  untilPhase,
  type Workbench,
} from '../support/workbench';

let workbench: Workbench;
let page: Page;
beforeAll(async () => ({ page } = workbench = await openWorkbench()));
afterAll(() => workbench.close());

const stateOf = (name: string) => consolePane(page, name).locator('[data-transaction]');
const editorText = async (name = 'A') =>
  (await consolePane(page, name).locator('.view-lines').innerText()).replaceAll('\u00a0', ' ');

test('the first start opens the sample, and the statement at the cursor runs by keyboard', async () => {
  await consolePane(page).getByText('FROM').first().click();
  await page.keyboard.press('ControlOrMeta+Enter');
  await consolePane(page).getByText('8 rows').waitFor();
  expect(await stateOf('A').innerText()).toBe('no transaction');
});

test('names are completed from the live schema, and an error is marked where it lies', async () => {
  await runSql(page, 'CREATE TABLE fresh (surprising_name INT)');
  await page.getByRole('treeitem', { name: 'fresh' }).waitFor();
  await typeSql(page, 'SELECT 1 FROM fresh WHERE ');
  await page.keyboard.type('surp');
  await page.locator('.suggest-widget').getByText('surprising_name').waitFor();
  await page.keyboard.press('Tab');
  await eventually(editorText).toBe('SELECT 1 FROM fresh WHERE surprising_name');

  await expect(runSql(page, 'SELECT 1;\nSELECT id FROM accounts WHERE LIMIT 1;\nDROP TABLE fresh;')).rejects.toThrow(
    'Error 1064',
  );
  const mark = (await consolePane(page).locator('.squiggly-error').boundingBox())!;
  const word = (await consolePane(page).locator('.view-lines').getByText('LIMIT').boundingBox())!;
  expect(Math.hypot(mark.x - word.x, mark.width - word.width)).toBeLessThan(10);
  expect(await runSql(page, 'SELECT COUNT(*) FROM fresh')).toEqual([['0']]);
});

test('stored text stays text in the grid, on the clipboard and in a CSV file', async () => {
  const markup = '<img src=x onerror=alert(1)>';
  expect(await runSql(page, `SELECT '${markup}' AS a, '=1+1' AS b, -5 AS c, NULL AS d`)).toEqual([
    [markup, '=1+1', '-5', 'NULL'],
  ]);
  expect(await page.locator('img').count()).toBe(0);
  await consolePane(page).getByRole('button', { name: 'Copy the selected rows' }).click();
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe(
    `a\tb\tc\td\n${markup}\t'=1+1\t-5\t\n`,
  );
  await consolePane(page).getByRole('button', { name: 'Export' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: 'CSV' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(`a,b,c,d\n${markup},'=1+1,-5,\n`);
});

test('a row leads to its record, even in a table without a key, and Back returns', async () => {
  await runSql(page, 'INSERT INTO fresh VALUES (111), (987654), (333); SELECT * FROM fresh');
  await consolePane(page).getByRole('gridcell', { name: '987654' }).dblclick();
  await page.locator('#details').getByText('987654').first().waitFor();
  await page.keyboard.press('Alt+ArrowLeft');
  await consolePane(page).getByRole('gridcell', { name: '987654' }).waitFor();
});

test('a pane shows its transaction, its read view and its wait, which can be cancelled', async () => {
  await runSql(page, 'BEGIN; SELECT * FROM accounts; UPDATE accounts SET balance = 0 WHERE id = 10;');
  const [[id]] = await runSql(
    page,
    'SELECT trx_id FROM information_schema.INNODB_TRX WHERE trx_rows_modified > 0',
    'B',
  );
  await eventually(() => stateOf('A').innerText()).toMatch(new RegExp(`active\\s+trx ${id}\\s+read view`));
  const blocked = await startSql(page, 'DELETE FROM accounts WHERE id = 10', 'B');
  await stateOf('B').getByText('waits for A').waitFor();
  await consolePane(page, 'B').getByRole('button', { name: 'Cancel' }).click();
  await blocked.finished();
  expect(await consolePane(page, 'B').getByRole('alert').innerText()).toContain('Error 1317');
  await consolePane(page).getByRole('button', { name: 'Roll back' }).click();
  await stateOf('A').getByText('aborted').waitFor();
  expect(await runSql(page, 'SELECT balance FROM accounts WHERE id = 10')).toEqual([['1000.00']]);
});

test('a deadlock is seen forming beside the console, and then explained', async () => {
  await page.getByRole('button', { name: 'Beside the console' }).click();
  await showView(page, 'locks');
  const locks = page.locator('[data-pane="locks"]');
  await locks.getByText('Nobody holds a lock').waitFor();

  await runSql(
    page,
    'BEGIN; UPDATE accounts SET balance = 1 WHERE id = 10; UPDATE accounts SET balance = 1 WHERE id = 30;',
  );
  await runSql(page, 'BEGIN; UPDATE accounts SET balance = 2 WHERE id = 20;', 'B');
  await eventually(() => locks.locator('[data-lane="A"] .on-record').count()).toBe(2);
  await eventually(() => locks.locator('[data-lane="B"] .on-record').count()).toBe(1);

  const victim = await startSql(page, 'UPDATE accounts SET balance = 2 WHERE id = 10', 'B');
  await locks.locator('[data-edge="B>A"]').waitFor();
  expect(await locks.locator('[data-wait]').innerText()).toMatch(
    /B\s+wants an exclusive lock on the record \(10\)[^]*A\s+holds/,
  );

  await runSql(page, 'UPDATE accounts SET balance = 1 WHERE id = 20');
  await victim.finished();
  await consolePane(page, 'B').getByRole('link', { name: 'See how it formed' }).click();
  await locks.locator('[data-edge="A>B"]').waitFor();
  expect((await locks.locator('li .chip').allInnerTexts()).join('')).toBe('ABBAB');
  expect(await locks.locator('li p:first-child').allInnerTexts()).toEqual([
    'holds an exclusive lock on the record (10) in shop.accounts PRIMARY.',
    'holds an exclusive lock on the record (20) in shop.accounts PRIMARY.',
    'asks for an exclusive lock on the record (10) in shop.accounts PRIMARY, and must wait for A.',
    'asks for an exclusive lock on the record (20) in shop.accounts PRIMARY. It would wait for B, which closes the cycle.',
    'is rolled back with error 1213, and its locks are released.',
  ]);
  await runSql(page, 'ROLLBACK');
});

test('with flushing paused a changed page stays on the flush list, until it is stepped', async () => {
  await page.getByRole('button', { name: 'Pause flush' }).click();
  await page.getByRole('button', { name: 'Pause purge' }).click();
  await showView(page, 'bufferPool');
  const pool = page.locator('[data-pane="bufferPool"]');
  await pool.getByRole('radio', { name: 'Flush list' }).check();
  const flushEverything = async () => {
    await pool.getByRole('button', { name: 'Run flush once' }).click();
    return pool.getByText('Every page is clean').isVisible();
  };
  await eventually(flushEverything).toBe(true);
  await runSql(page, 'UPDATE products SET price = 9 WHERE id = 1');
  await pool.getByRole('gridcell', { name: 'shop.products PRIMARY' }).waitFor();
  await eventually(flushEverything).toBe(true);
});

test('the keyboard follows a change of view, comes back from a dialog, and passes a list in one stop', async () => {
  const focused = page.locator(':focus');
  await page.getByRole('button', { name: 'Beside the console' }).click();
  await page.keyboard.press('Alt+4');
  await focused.and(page.getByRole('tab', { name: 'Redo' })).waitFor();
  await page.keyboard.press('F1');
  await page.getByRole('dialog').waitFor();
  await page.keyboard.press('Escape');
  await focused.and(page.getByRole('tab', { name: 'Redo' })).waitFor();
  await page.getByRole('navigation').getByText('Lessons', { exact: true }).focus();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  await focused.getByText('The page directory').waitFor();
  await page.keyboard.press('Tab');
  expect(await focused.getAttribute('role')).toBe('separator');
  await page.keyboard.press('Alt+1');
  await consolePane(page).locator('.monaco-editor :focus').waitFor({ state: 'attached' });
});

test('a reload of the page keeps the latest result', async () => {
  await runSql(page, "SELECT CONCAT('still', ' here')");
  await page.reload();
  await consolePane(page).getByRole('gridcell', { name: 'still here' }).waitFor();
});

test('a script in UTF-16 opens in a tab, and tabs, history and language come back', async () => {
  const choosing = page.waitForEvent('filechooser');
  // Playwright begins to catch file choosers a moment later, and a bare key press can overtake that.
  await consolePane(page).locator('.monaco-editor .view-lines').click();
  await page.keyboard.press('ControlOrMeta+O');
  const chooser = await choosing;
  await chooser.setFiles({
    name: 'old.sql',
    mimeType: 'text/plain',
    buffer: Buffer.from("\ufeffSELECT '你好';", 'utf16le'),
  });
  await eventually(editorText).toBe("SELECT '你好';");
  await page.getByRole('button', { name: 'Appearance and help' }).click();
  await page.getByRole('menuitem', { name: '简体中文' }).click();
  await eventually(() => readFileSync(`${workbench.product.home}/preferences/appearance.json`, 'utf8')).toContain(
    '"zh"',
  );

  // Nothing is kept in the browser: the next start has another port, and so another origin.
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await untilPhase(page, 'running');
  await eventually(editorText).toBe("SELECT '你好';");
  await consolePane(page).getByRole('button', { name: '历史记录' }).click();
  await page.getByRole('dialog').getByText('UPDATE products SET price = 9').waitFor();
});
