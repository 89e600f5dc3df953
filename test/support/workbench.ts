import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright';

const CLI = fileURLToPath(new URL('../../out/main/cli.js', import.meta.url));

/** Chromium from PATH, or else the one that Playwright installed. */
export function launchChromium(): Promise<Browser> {
  const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  return chromium.launch({ executablePath });
}

/** Runs the built `innoscope ...args` with a scratch home, until it prints the workbench's address. */
async function startProduct(cli: string, args: string[], home = mkdtempSync(join(tmpdir(), 'innoscope-home-'))) {
  const child = spawn(process.execPath, [cli, ...args], { env: { ...process.env, INNOSCOPE_HOME: home } });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output += chunk;
      const match = /http:\/\/127\.0\.0\.1:\d+\/#token=\S+(?=\s)/.exec(output);
      if (match) resolve(match[0]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    void exited.then(() => reject(new Error(`innoscope ended before it served the workbench:\n${output}`)));
  });
  return {
    url,
    home,
    output: () => output,
    async stop() {
      child.kill('SIGTERM');
      const [status] = await exited;
      rmSync(home, { recursive: true, force: true });
      return status as number | null;
    },
  };
}

export interface WorkbenchOptions {
  /** A directory (created if missing) or a file. Without it the workbench starts on the sample database. */
  path?: string;
  /** The whole command line, in place of `path`. */
  args?: string[];
  /** The script of another installation. */
  cli?: string;
  /** A home with preferences in it. It is removed at the end. */
  home?: string;
  theme?: 'light' | 'dark';
  language?: 'en' | 'zh';
  viewport?: { width: number; height: number };
}

/** The built product in Chromium. `close` fails if the page threw or broke its content security policy. */
export async function openWorkbench({ path, args, cli = CLI, home, theme, language, viewport }: WorkbenchOptions = {}) {
  const [product, browser] = await Promise.all([
    startProduct(cli, args ?? [...(path ? [path] : []), '--browser', '--no-launch'], home),
    launchChromium(),
  ]);
  const page = await browser.newPage({
    colorScheme: theme ?? 'light',
    locale: language === 'zh' ? 'zh-CN' : 'en-US',
    viewport: viewport ?? { width: 1440, height: 900 },
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.goto(product.url);
  await untilPhase(page, 'running', 'readOnly', 'dead');
  return {
    page,
    product,
    errors,
    async close() {
      await browser.close();
      await product.stop();
      if (errors.length > 0) throw new Error(`The page reported errors:\n${errors.join('\n')}`);
    },
  };
}

export type Workbench = Awaited<ReturnType<typeof openWorkbench>>;

export async function untilPhase(page: Page, ...phases: string[]) {
  await page.locator(phases.map((phase) => `[data-phase="${phase}"]`).join()).waitFor();
}

export async function showView(page: Page, view: string) {
  await page.locator(`[role="tab"][data-view="${view}"]`).click();
}

export const consolePane = (page: Page, connection = 'A') => page.locator(`[data-connection="${connection}"]`);

/** Replaces the editor's text, as a paste would. */
export async function typeSql(page: Page, sql: string, connection = 'A') {
  const pane = consolePane(page, connection);
  if (!(await pane.isVisible())) await showView(page, 'console');
  await pane.locator('.monaco-editor .view-lines').click();
  await page.keyboard.press('ControlOrMeta+A');
  await page.evaluate((text) => navigator.clipboard.writeText(text), sql);
  await page.keyboard.press('ControlOrMeta+V');
}

/** Runs every statement of `sql` in a console pane (A and B exist from the start), without waiting for the end. */
export async function startSql(page: Page, sql: string, connection = 'A') {
  await typeSql(page, sql, connection);
  const pane = consolePane(page, connection);
  const runs = Number(await pane.getAttribute('data-runs'));
  await page.keyboard.press('ControlOrMeta+Shift+Enter');
  return { finished: () => pane.and(page.locator(`[data-runs="${runs + 1}"]`)).waitFor({ timeout: 100_000 }) };
}

/** Runs `sql` to its end, fails on a SQL error, and gives the visible rows of the last result. */
export async function runSql(page: Page, sql: string, connection = 'A') {
  await (await startSql(page, sql, connection)).finished();
  const pane = consolePane(page, connection);
  const errors = await pane.getByRole('alert').allTextContents();
  if (errors.length > 0) throw new Error(errors.join('\n'));
  return pane
    .locator('.grid-row:not(.grid-head)')
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll('[role="gridcell"]')].map((cell) => cell.textContent!.trim())),
    );
}
