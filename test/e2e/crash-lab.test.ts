import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isSoundPage } from '../../engine/format/checksum';
import { PAGE_SIZE } from '../../engine/format/fil-page';
import { eventually } from '../support/eventually';
import { openWorkbench, runSql, showView, untilPhase, type Workbench } from '../support/workbench';

let workbench: Workbench;
let page: Page;
beforeAll(async () => ({ page } = workbench = await openWorkbench()));
afterAll(() => workbench.close());

const region = (name: string) => page.getByRole('region', { name, exact: true });
const press = (name: string) => page.getByRole('button', { name }).and(page.locator(':not(nav *)')).click();

async function showLab() {
  await showView(page, 'lab');
  await page.getByRole('radio', { name: 'Crash lab' }).check();
}

/** Takes one step of recovery, and gives its kind. */
async function step() {
  const last = region('Recovery').locator('li').last();
  const taken = (await last.count()) > 0 ? Number(await last.getAttribute('value')) : 0;
  await press('Next step');
  return region('Recovery')
    .locator(`li[value="${taken + 1}"]`)
    .getAttribute('data-step');
}

test('an unsafe setting made in the console is announced until it is taken back', async () => {
  const notice = page.getByText('= 0: a kill or a power cut loses the latest commits');
  await runSql(page, 'SET GLOBAL innodb_flush_log_at_trx_commit = 0');
  await notice.waitFor();
  await runSql(page, 'SET GLOBAL innodb_flush_log_at_trx_commit = 1');
  await notice.waitFor({ state: 'detached' });
});

test('a power cut asks first, and then acts on a scratch copy only', async () => {
  await press('Power cut');
  await press('On a scratch copy');
  await page.getByText('Ready. Run something').waitFor();
  const warning = page.getByRole('link', { name: 'commits can be lost' });
  expect(await warning.count()).toBe(0);
  await runSql(
    page,
    'DELETE FROM shop.accounts WHERE id = 10; SET GLOBAL innodb_flush_log_at_timeout = 600, GLOBAL innodb_flush_log_at_trx_commit = 2',
  );
  expect(await warning.getAttribute('title')).toMatch(/= 2: a power cut loses/);
  await press('Pause flush');
  await press('Pause checkpoint');
  await runSql(page, 'DELETE FROM shop.accounts WHERE id = 20');
  await press('Power cut');
  await press('Restart and recover');
  await untilPhase(page, 'running');
  const survivors = 'SELECT id FROM shop.accounts WHERE id <= 20';
  expect(await runSql(page, survivors)).toEqual([['20']]);
  await showLab();
  await region('Verdict').getByText('Its commit was written but not synced.').waitFor();

  await press('Leave');
  await eventually(() => page.title()).toBe('sample · Innoscope');
  await untilPhase(page, 'running');
  expect(await runSql(page, survivors)).toEqual([['10'], ['20']]);
});

test("an experiment does not roll back a transaction in the user's directory", async () => {
  await runSql(page, 'BEGIN; DELETE FROM shop.accounts WHERE id = 10');
  await showLab();
  await press('A torn page');
  await page.getByText('A has an open transaction').waitFor();
  expect(await runSql(page, 'SELECT id FROM shop.accounts WHERE id <= 20')).toEqual([['20']]);
  await runSql(page, 'ROLLBACK');
});

test('a torn page is mended in its file before any redo is applied', async () => {
  await showLab();
  await press('A torn page');
  const [name, number] = (await page.locator('[data-torn] a').first().innerText()).split(':');
  const directory = (await page.locator('[data-menu="directory"]').getAttribute('title'))!;
  const isSound = () =>
    isSoundPage(readFileSync(join(directory, name)).subarray(+number * PAGE_SIZE, (+number + 1) * PAGE_SIZE), false);

  expect([await step(), await step()]).toEqual(['checkpoint-chosen', 'log-scanned']);
  expect(isSound()).toBe(false);
  // The cut also tears a write of the log, if the workload happens to have one unsynced.
  const afterScan = await step();
  expect(afterScan === 'group-dropped' ? await step() : afterScan).toBe('page-restored');
  await press('Rest of the pages');
  await region('Recovery').getByText('Records grouped by page').waitFor();
  expect(isSound()).toBe(true);

  expect(await step()).toBe('page-recovered');
  await press('Rest of the pages');
  await region('Recovery').getByText('Active transactions found').waitFor();
  await press('Finish and start');
  await region('Verdict')
    .getByText(/No acknowledged commit was lost\.\s+The balances add up to [\d,]+, as before/)
    .waitFor();
  expect(await page.locator('[data-recovery]').innerText()).toMatch(/^\d+ torn pages? restored/);
});

test('at flush mode 0 a kill loses commits that were acknowledged, and no transfer is half done', async () => {
  await press('A lost commit');
  await region('What survived').getByText('at flush mode 0').waitFor();
  await region('What survived').getByText('only in memory: gone').waitFor();
  expect([await step(), await step()]).toEqual(['checkpoint-chosen', 'log-scanned']);
  await press('Finish and start');
  await region('Verdict')
    .getByText(/\d+ acknowledged commits? (was|were) lost\.\s+The balances add up to [\d,]+, as before/)
    .waitFor();
  const lost = region('Verdict').getByRole('row').filter({ hasText: 'only in the log buffer' });
  expect(await lost.filter({ hasText: 'committed' }).first().innerText()).toContain('lost');
});

test('a racing log is followed without its blocks, until a record is chosen', async () => {
  await press('Start transfers');
  await page.getByRole('button', { name: 'Stop transfers' }).waitFor();
  await showView(page, 'redo');
  await page.getByText('The log is growing fast').waitFor();
  const blocks = page.getByRole('img', { name: 'Blocks, the mini-transactions in them' });
  expect(await blocks.count()).toBe(0);
  await page.getByRole('grid').press('ArrowUp');
  await blocks.waitFor();
  await showLab();
  await press('Stop transfers');
});

test('the flush modes are set side by side', async () => {
  await press('Run the comparison');
  const cells = region('The three flush modes').locator('.badge');
  await cells.nth(5).waitFor({ timeout: 100_000 });
  const outcomes = (await cells.allInnerTexts()).map((text) => text.split(' ').at(-1));
  expect(outcomes).toEqual(['kept', 'kept', 'kept', 'lost', 'lost', 'lost']);
});
