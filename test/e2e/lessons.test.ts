import fs from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { runCommand } from '../support/product-server';
import { openWorkbench, runSql, showView, startSql, untilPhase, type Workbench } from '../support/workbench';

let workbench: Workbench;
beforeAll(async () => {
  workbench = await openWorkbench();
});
afterAll(() => workbench.close());

const dock = () => workbench.page.getByRole('region', { name: 'Lesson or scenario' });
const shownView = () =>
  workbench.page.locator('[role="tab"][data-view][aria-selected="true"]').getAttribute('data-view');
const idle = (progress: string | RegExp) =>
  dock().and(workbench.page.locator('[aria-busy="false"]')).getByText(progress).waitFor();

async function begin(title: string) {
  await workbench.page.getByRole('navigation').getByRole('button', { name: title }).click();
  await dock().getByRole('heading', { name: title }).waitFor();
  await idle(/^1 of/);
}

async function next(reaches: string) {
  await dock().getByRole('button', { name: 'Next', exact: true }).click();
  await idle(reaches);
}

it('the first crash of the README has something to redo, and is stepped through with Enter', async () => {
  const { page } = workbench;
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  await button('Pause flush').click();
  await runSql(page, 'BEGIN; UPDATE accounts SET balance = 0;');
  await runSql(page, 'UPDATE products SET price = price + 1;', 'B');
  await button('Kill').click();
  await button('Step through recovery').press('Enter');
  const steps = page.getByRole('region', { name: 'Recovery', exact: true });
  await button('Next step').and(page.locator(':focus')).waitFor();
  for (let taken = 1; await button('Next step').isEnabled(); taken++) {
    await page.keyboard.press('Enter');
    await steps
      .locator(`li[value="${taken}"]`)
      .or(button('Next step').and(page.locator(':disabled')))
      .first()
      .waitFor();
  }
  await page.keyboard.press('Enter');
  expect(await page.locator('[data-recovery]').innerText()).toMatch(/applied to.*1 unfinished transaction rolled back/);
  await showView(page, 'console');
});

it('a lesson that was refused drops the refusal once it begins, goes on with Enter, and can be left mid-step', async () => {
  const { page } = workbench;
  const refusal = page.getByText('A has an open transaction');
  await runSql(page, 'BEGIN; UPDATE accounts SET balance = 0;');
  await page.getByRole('navigation').getByRole('button', { name: 'Kill, then recover' }).click();
  await refusal.waitFor();
  await runSql(page, 'ROLLBACK');
  await begin('Kill, then recover');
  expect(await refusal.count()).toBe(0);
  await page.keyboard.press('Enter');
  await idle('2 of 4');

  await page.getByRole('navigation').getByRole('button', { name: 'The LRU list and scans' }).click();
  await dock().getByRole('heading', { name: 'The LRU list and scans' }).waitFor();
  await dock().getByRole('button', { name: 'Leave' }).click();
  await dock().waitFor({ state: 'detached' });
  await untilPhase(page, 'running');
  expect(await page.title()).toMatch(/^sample/);
  expect((await page.getByRole('alert').allInnerTexts()).join('')).toBe('');
});

it('a lesson opens its explorers, and notices when the reader has changed its course', async () => {
  const { page } = workbench;
  await begin('A deadlock');
  expect(await shownView()).toBe('locks');
  await next('2 of 6');
  await dock().getByText('waits for a lock').waitFor();

  // B is the lesson's own connection, in the lesson's own transaction.
  expect(await runSql(page, 'SELECT balance FROM account WHERE id = 2', 'B')).toEqual([['180']]);
  await next('3 of 6');
  expect(await dock().innerText()).toMatch(/1213: Deadlock.*goes on:\s+1 row affected/s);
  expect([await shownView(), await dock().locator('[data-matches="false"]').count()]).toEqual(['locks', 0]);

  await runSql(page, 'UPDATE account SET balance = 7 WHERE id = 1', 'A');
  await next('4 of 6');
  await dock().getByText('This differs from what was recorded').waitFor();
});

it('a lesson cuts the power, shows the torn page, and outlasts a reload', async () => {
  const { page } = workbench;
  await begin('A torn page');
  await next('2 of 4');
  await untilPhase(page, 'dead');
  await page
    .getByRole('main')
    .getByText(/checksum/i)
    .first()
    .waitFor();
  await page.reload();
  await idle('2 of 4');
  await next('3 of 4');
  await next('4 of 4');
  expect(await dock().innerText()).toMatch(/150.*status\s+OK/s);
  expect(await dock().locator('[data-matches="false"]').count()).toBe(0);
  await dock().getByRole('button', { name: 'Leave' }).click();
  await dock().waitFor({ state: 'detached' });
  await untilPhase(page, 'running');
  expect(await page.title()).toMatch(/^sample/);
});

it('a deadlock and a kill in the consoles become a file, which replays step by step', async () => {
  const { page } = workbench;
  await showView(page, 'lab');
  await page.getByRole('button', { name: 'Record the consoles' }).click();
  await page.getByText('Recording: 0 steps').waitFor();
  await runSql(page, 'BEGIN; UPDATE accounts SET balance = 1 WHERE id = 10', 'A');
  await runSql(page, 'BEGIN; UPDATE accounts SET balance = 2 WHERE id = 20', 'B');
  const waiting = await startSql(page, 'UPDATE accounts SET balance = 1 WHERE id = 20', 'A');
  await page
    .getByText(/waits for/i)
    .first()
    .waitFor();
  await expect(runSql(page, 'UPDATE accounts SET balance = 2 WHERE id = 10', 'B')).rejects.toThrow(/Deadlock/);
  await waiting.finished();
  await page.getByRole('button', { name: 'Kill', exact: true }).click();
  await untilPhase(page, 'dead');
  await page.getByRole('button', { name: 'Restart', exact: true }).click();
  await untilPhase(page, 'running');
  await runSql(page, 'SELECT COUNT(*) FROM accounts WHERE balance < 3', 'A');

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Stop and save' }).click(),
  ]);
  const file = await download.path();
  expect(fs.readFileSync(file, 'utf8')).toMatch(
    /CREATE TABLE `accounts`.*> waits.*> error 1213.*@kill\n-- @restart.*COUNT/s,
  );
  expect(runCommand(['play', '--check', file]).status).toBe(0);

  await showView(page, 'lab');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Replay a file' }).click(),
  ]);
  await chooser.setFiles(file);
  await idle(/^\d+ of/);
  const [at, count] = (
    await dock()
      .getByText(/^\d+ of \d+$/)
      .innerText()
  )
    .split(' of ')
    .map(Number);
  await next(`${at + 1} of ${count}`);
  await dock().getByRole('button', { name: 'Play to the end' }).click();
  await idle(`${count} of ${count}`);
  expect(await dock().innerText()).toContain('1213: Deadlock');
  expect(await dock().locator('[data-matches="false"]').count()).toBe(0);
});
