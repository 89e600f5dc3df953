// Takes the pictures in docs/images from the built product: `npm run build && npm run screenshots`.
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright';
import {
  consolePane,
  openWorkbench,
  runSql,
  showView,
  startSql,
  type WorkbenchOptions,
} from '../test/support/workbench';

const SETTLE_MS = 2000;

async function shoot(page: Page, name: string) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLE_MS);
  await page.screenshot({ path: fileURLToPath(new URL(`../docs/images/${name}.png`, import.meta.url)) });
}

async function inWorkbench(options: WorkbenchOptions, scene: (page: Page) => Promise<void>) {
  const workbench = await openWorkbench(options);
  await scene(workbench.page).finally(workbench.close);
}

/** B's insert waits for a gap that A has locked. Gives B's run. */
async function blockAnInsert(page: Page) {
  const a =
    'BEGIN;\nUPDATE accounts SET balance = 900 WHERE id = 10;\nSELECT * FROM accounts\n  WHERE id BETWEEN 35 AND 55 FOR UPDATE;';
  const b =
    "BEGIN;\nSELECT * FROM accounts\n  WHERE owner = 'Brook' LOCK IN SHARE MODE;\nINSERT INTO accounts VALUES (45, 'Ivo', 10);";
  await runSql(page, a);
  const blocked = await startSql(page, b, 'B');
  await page.keyboard.press('ControlOrMeta+Backslash');
  await showView(page, 'locks');
  await page.locator('[data-edge="B>A"]').waitFor();
  return blocked;
}

await inWorkbench({}, async (page) => {
  const blocked = await blockAnInsert(page);
  await shoot(page, 'locks');
  await (await startSql(page, 'UPDATE accounts SET balance = 0 WHERE id = 20;')).finished();
  await blocked.finished();
  await page.getByRole('radio', { name: 'Deadlocks' }).check();
  await shoot(page, 'deadlock');

  await page.keyboard.press('ControlOrMeta+Backslash');
  await page.getByRole('button', { name: 'Pause flush' }).click();
  await runSql(
    page,
    'DELETE FROM orders WHERE id % 9 = 0 AND id < 700;\nSELECT * FROM orders WHERE id >= 300 LIMIT 50;',
  );
  await consolePane(page).getByRole('gridcell', { name: '301' }).dblclick();
  await shoot(page, 'page');
});

await inWorkbench({ theme: 'dark' }, async (page) => {
  await page.getByRole('button', { name: 'Pause flush' }).click();
  await runSql(page, "UPDATE orders SET status = 'returned' WHERE id % 1000 = 0;");
  await page.getByRole('navigation').getByText('shop/orders.ibd').click();
  await shoot(page, 'tablespace');
  await showView(page, 'redo');
  await shoot(page, 'redo');
});

await inWorkbench({}, async (page) => {
  const lab = page.locator('[data-pane="lab"]');
  await showView(page, 'lab');
  await lab.getByRole('radio', { name: 'Crash lab' }).check();
  await lab.getByRole('button', { name: 'A torn page' }).click();
  await lab.locator('[data-torn]').waitFor({ timeout: 120_000 });
  for (let step = 1; step <= 4; step++) {
    await lab.getByRole('button', { name: 'Next step' }).click();
    await lab.locator(`li[value="${step}"]`).waitFor();
  }
  await shoot(page, 'crash-lab');
});

await inWorkbench({ theme: 'dark', language: 'zh' }, async (page) => {
  await blockAnInsert(page);
  await shoot(page, 'locks-zh');
});
