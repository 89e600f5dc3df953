// The page's memory against the size of a result. After `npm run build`: npx tsx test/bench/result-memory.ts
import { consolePane, runSql } from '../support/workbench';
import { withAccounts } from './accounts-workbench';

await withAccounts(async (page) => {
  const devtools = await page.context().newCDPSession(page);
  const table = [];
  for (const rows of [1000, 10_000, 100_000, 1_000_000, 3_000_000]) {
    await runSql(page, `SELECT a.id, b.id, a.note FROM accounts a, accounts b WHERE b.id < 30 LIMIT ${rows}`);
    const grid = consolePane(page).getByRole('grid');
    for (let step = 1; step <= 50; step++) {
      await grid.evaluate((element, share) => element.scrollTo(0, element.scrollHeight * share), step / 50);
      await page.evaluate(() => new Promise(requestAnimationFrame));
      await grid.getByRole('row').last().getByRole('gridcell').first().waitFor();
    }
    await grid.getByRole('rowheader', { name: String(rows), exact: true }).waitFor();
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await devtools.send('Runtime.getHeapUsage');
    const { nodes } = await devtools.send('Memory.getDOMCounters');
    table.push({ rows, 'heap MiB': Number((usedSize / 2 ** 20).toFixed(1)), 'DOM nodes': nodes });
  }
  console.table(table);
});
