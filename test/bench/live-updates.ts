// What a running workload pays for being watched. docs/workbench.md explains the method.
// After `npm run build`: npx tsx test/bench/live-updates.ts [scene…]
import { setTimeout as sleep } from 'node:timers/promises';
import { connectClient } from '../support/client';
import { showView } from '../support/workbench';
import { ACCOUNTS, withAccounts } from './accounts-workbench';

const CLIENTS = 4;
const SETTLE_MS = 4000;
const MEASURED_MS = 15_000;
const SLICE_MS = 10;
/** An update is taken to start so long before its first message is heard of, and to be drawn so long after its last. */
const UPDATE_MS = { before: 30, after: 200 };

/** A view, and the section to choose in it. */
const SCENES: Record<string, [view: string, section?: string]> = {
  console: ['console'],
  tablespaces: ['tablespaces'],
  page: ['pages', 'Page'],
  tree: ['pages', 'B+tree'],
  redo: ['redo'],
  undo: ['undo'],
  locks: ['locks'],
  lru: ['bufferPool', 'LRU list'],
  flushList: ['bufferPool', 'Flush list'],
  crashLab: ['lab', 'Crash lab'],
};

/** Notes in `commits` when each transfer ended, until it is stopped. */
async function startTransfers(port: number) {
  const commits: number[] = [];
  let stopped = false;
  const clients = Array.from({ length: CLIENTS }, async (_, at) => {
    const client = await connectClient(port, { database: 'bench' });
    const anyOwn = () => at + CLIENTS * Math.floor((Math.random() * ACCOUNTS) / CLIENTS);
    while (!stopped) {
      await client.rows('BEGIN');
      await client.rows(`UPDATE accounts SET balance = balance - 1 WHERE id = ${anyOwn()}`);
      await client.rows(`UPDATE accounts SET balance = balance + 1 WHERE id = ${anyOwn()}`);
      await client.rows('COMMIT');
      commits.push(performance.now());
    }
    client.close();
  });
  return { commits, stop: () => ((stopped = true), Promise.all(clients)) };
}

/** The rate over all slices against the rate in those that no update touched. */
function compareSlices(start: number, commits: number[], messages: number[]) {
  const sliceOf = (time: number) => Math.max(0, Math.floor((time - start) / SLICE_MS));
  const updating = new Array<boolean>(MEASURED_MS / SLICE_MS).fill(false);
  for (const time of messages) updating.fill(true, sliceOf(time - UPDATE_MS.before), sliceOf(time + UPDATE_MS.after));
  const measured = commits.filter((time) => time >= start && time < start + MEASURED_MS);
  const undisturbed = measured.filter((time) => !updating[sliceOf(time)]).length;
  const undisturbedRate = undisturbed / (SLICE_MS * updating.filter((slice) => !slice).length);
  return {
    updates: updating.filter((slice, at) => slice && !updating[at - 1]).length,
    perSecond: Math.round(1000 * undisturbedRate),
    lost: 1 - measured.length / MEASURED_MS / undisturbedRate,
  };
}

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES);
if (chosen.some((name) => !SCENES[name])) throw new Error(`The scenes are ${Object.keys(SCENES).join(', ')}`);

await withAccounts(async (page, port) => {
  const messages: number[] = [];
  const heard = () => void messages.push(performance.now());
  page.on('websocket', (socket) => socket.on('framesent', heard).on('framereceived', heard));
  await page.reload();
  await page.locator('.monaco-editor').first().waitFor();
  await page.getByRole('navigation').getByText('bench/accounts.ibd').click();
  const devtools = await page.context().browser()!.newBrowserCDPSession();
  const browserMs = async () =>
    (await devtools.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, each) => sum + 1000 * each.cpuTime, 0);

  const { commits, stop } = await startTransfers(port);
  const table: Record<string, object> = {};
  for (const name of chosen) {
    const [view, section] = SCENES[name];
    await showView(page, view);
    if (section) await page.getByRole('radio', { name: section, exact: true }).check();
    // The root of the table's tree never changes; its first leaf does.
    if (view === 'pages')
      await page
        .getByLabel('Page number')
        .fill('4')
        .then(() => page.keyboard.press('Enter'));
    await sleep(SETTLE_MS);
    const [usedBefore, start] = [await browserMs(), performance.now()];
    await sleep(MEASURED_MS);
    const used = (await browserMs()) - usedBefore;
    const { updates, perSecond, lost } = compareSlices(start, commits, messages);
    table[name] = {
      'transfers/s': perSecond,
      updates,
      'transfers lost': percent(lost),
      "browser's CPU": percent(used / MEASURED_MS),
    };
  }
  await stop();
  console.table(table);
});
