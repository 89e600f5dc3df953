// What the workbench costs: the page's memory against the size of a result, and a workload's speed while it is watched.
// After `npm run build`: npx tsx test/bench/workbench.ts [memory|live] [rounds]
import { connectClient, PASSWORD } from '../support/client';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { consolePane, openWorkbench, runSql, showView, untilPhase } from '../support/workbench';

const ROUND_MS = 2000;
const ACCOUNTS = 100_000;
const CLIENTS = 4;

const [, , only, rounds = '5'] = process.argv;
const workbench = await openWorkbench({
  args: ['serve', scratchDirectory(), '--port=0', `--password=${PASSWORD}`, '--ui-port=0'],
});
const { page, product } = workbench;
const port = Number(/Listening on 127\.0\.0\.1:(\d+)/.exec(product.output())![1]);

async function measureMemory() {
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
}

async function transfersPerSecond(clients: Awaited<ReturnType<typeof connectClient>>[]) {
  const end = performance.now() + ROUND_MS;
  let done = 0;
  await Promise.all(
    clients.map(async (client, at) => {
      const anyOwn = () => at + CLIENTS * Math.floor((Math.random() * ACCOUNTS) / CLIENTS);
      for (; performance.now() < end; done++) {
        await client.rows('BEGIN');
        await client.rows(`UPDATE accounts SET balance = balance - 1 WHERE id = ${anyOwn()}`);
        await client.rows(`UPDATE accounts SET balance = balance + 1 WHERE id = ${anyOwn()}`);
        await client.rows('COMMIT');
      }
    }),
  );
  return (1000 * done) / ROUND_MS;
}

/** Each watched round lies between two with no page open, so that drift cancels out. */
async function measureLiveUpdates() {
  const clients = await Promise.all(Array.from({ length: CLIENTS }, () => connectClient(port, { database: 'bench' })));
  const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const unwatched = async () => {
    await page.goto('about:blank');
    return transfersPerSecond(clients);
  };
  const table = [];
  await unwatched();
  for (const view of ['console', 'tablespaces', 'pages', 'redo', 'undo', 'locks', 'bufferPool']) {
    const ratios = [];
    let before = await unwatched();
    for (let round = 0; round < Number(rounds); round++) {
      await page.goto(product.url);
      await untilPhase(page, 'running');
      await page.locator('.monaco-editor').first().waitFor();
      await showView(page, view);
      await transfersPerSecond(clients);
      const watched = await transfersPerSecond(clients);
      const after = await unwatched();
      ratios.push((2 * watched) / (before + after));
      before = after;
    }
    const cost = (ratio: number) => `${(100 * (1 - ratio)).toFixed(1)}%`;
    const range = `${cost(Math.max(...ratios))} to ${cost(Math.min(...ratios))}`;
    table.push({ view, 'unwatched per second': Math.round(before), 'median cost': cost(median(ratios)), range });
  }
  for (const client of clients) client.close();
  console.table(table);
}

try {
  await runSql(
    page,
    `CREATE DATABASE bench; USE bench;
     CREATE TABLE digits (d INT PRIMARY KEY);
     INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
     CREATE TABLE accounts (id INT PRIMARY KEY, balance INT, note VARCHAR(60));
     INSERT INTO accounts SELECT a.d * 10000 + b.d * 1000 + c.d * 100 + e.d * 10 + f.d, 0, REPEAT('x', 60)
       FROM digits a, digits b, digits c, digits e, digits f`,
  );
  if (only !== 'live') await measureMemory();
  if (only !== 'memory') await measureLiveUpdates();
} finally {
  await workbench.close();
  cleanUp();
}
