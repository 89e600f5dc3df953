// How soon the map of a 1 GB tablespace paints and fills in, and how soon a page opens: live, and from the dead file.
// After `npm run build`: npx tsx test/bench/explorers.ts [directory to keep and reuse]
import fs from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright';
import { runCommand } from '../support/product-server';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { openWorkbench, showView, untilPhase } from '../support/workbench';

const PAGES_OPENED = 60;
const directory = process.argv[2] ?? scratchDirectory();
const ibd = join(directory, 'bench', 'big.ibd');

function load() {
  const batch = (n: number) =>
    `INSERT INTO big SELECT ${n}e5 + a.d * 1e4 + b.d * 1e3 + c.d * 100 + e.d * 10 + f.d AS id, a.d, REPEAT('x', 900)
       FROM digits a, digits b, digits c, digits e, digits f ORDER BY id;`;
  const script = `CREATE DATABASE bench; USE bench; CREATE TABLE digits (d INT PRIMARY KEY);
    INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
    CREATE TABLE big (id INT PRIMARY KEY, n INT, pad VARCHAR(900), KEY (n));`;
  for (let n = -1; n < 0 || fs.statSync(ibd).size < 2 ** 30; n++) {
    const { status, stderr } = runCommand(['sql', directory, '-e', n < 0 ? script : `USE bench; ${batch(n)}`]);
    if (status !== 0) throw new Error(stderr);
  }
}

/** From an action in the page to the frame after each condition first holds, in milliseconds. */
function timed(page: Page, action: string, ...conditions: string[]): Promise<number[]> {
  return page.evaluate(`(async () => {
    const frame = () => new Promise(requestAnimationFrame);
    const started = performance.now();
    const times = [];
    ${action};
    for (const holds of [${conditions.map((condition) => `() => ${condition}`)}]) {
      do await frame(); while (!holds());
      await new Promise((resolve) => setTimeout(resolve));
      times.push(Math.round(performance.now() - started));
    }
    return times;
  })()`);
}

async function openPages(page: Page, numbers: number[]) {
  const times = [];
  for (const n of numbers) {
    const type = `const box = document.querySelector('input[type=number]'); box.value = ${n};
      for (const name of ['input', 'change']) box.dispatchEvent(new Event(name))`;
    times.push(...(await timed(page, type, `document.querySelector('#details h2')?.textContent === 'Page ${n}'`)));
  }
  times.sort((a, b) => a - b);
  return `${times[times.length >> 1]} / ${times[Math.floor(times.length * 0.95)]}`;
}

async function measure(page: Page) {
  await showView(page, 'console');
  await page.locator('.monaco-editor, [data-pane=console] .empty-state').first().waitFor();
  const click =
    "[...document.querySelectorAll('nav button')].find((each) => each.textContent.includes('big.ibd')).click()";
  const painted = (share: string) => `document.querySelector('canvas[data-painted${share}]')`;
  const [first, whole] = await timed(page, click, painted(''), painted('="1"'));
  await showView(page, 'pages');
  await page.locator('[data-pane=pages] select').selectOption({ label: 'bench/big.ibd' });
  await page.locator('[data-page-heading]').waitFor();
  const { stdout } = runCommand(['inspect', ibd, 'map', '--json']);
  const leaves = (segment: number) => {
    const runs: { first: number; last: number; kind: string; segment: number }[] = JSON.parse(stdout);
    const all = runs
      .filter((run) => run.kind === 'leaf' && run.segment === segment)
      .flatMap((run) => Array.from({ length: run.last - run.first + 1 }, (_, at) => run.first + at));
    return Array.from({ length: PAGES_OPENED }, (_, at) => all[Math.floor((at * all.length) / PAGES_OPENED)]);
  };
  return {
    'map: first paint': first,
    'map: complete': whole,
    'page of 16 rows, median / 95th': await openPages(page, leaves(2)),
    'page of 1,000 keys': await openPages(page, leaves(4)),
  };
}

if (!fs.existsSync(ibd)) load();
const workbench = await openWorkbench({ path: directory });
try {
  const { page } = workbench;
  const running = await measure(page);
  await page.getByRole('button', { name: 'Kill', exact: true }).click();
  await untilPhase(page, 'dead');
  console.log(`A tablespace of ${Math.round(fs.statSync(ibd).size / 2 ** 20)} MiB; milliseconds`);
  console.table({ running, dead: await measure(page) });
} finally {
  await workbench.close();
  cleanUp();
}
