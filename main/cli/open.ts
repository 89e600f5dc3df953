import { spawn } from 'node:child_process';
import type { Command } from 'commander';
import { hasDisplay, runDesktop } from './open-desktop';
import { parsePort } from './options';
import { stopSignal } from './stop-signal';

interface OpenOptions {
  browser?: boolean;
  launch: boolean;
  uiPort: number;
}

function launchBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  // Where this fails, the printed address still serves.
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

async function runInBrowser(path: string | undefined, options: OpenOptions): Promise<void> {
  const { startInBrowser } = await import('../web/serve-workbench');
  const { openAtStart } = await import('../host/own-directories');
  const interrupted = stopSignal();
  const front = await startInBrowser(options.uiPort, async (host) => {
    await openAtStart(host, path);
    if (host.status.problem) console.error(host.status.problem);
  });
  console.log(`Workbench: ${front.url}`);
  if (process.stdout.isTTY) console.log('Press Ctrl+C to shut down.');
  if (options.launch && hasDisplay()) launchBrowser(front.url);
  await interrupted;
  await front.close();
}

export function registerOpen(program: Command): void {
  program
    .command('open', { isDefault: true })
    .description('open the workbench (the default command)')
    .argument('[path]', 'a data directory (created if missing) or a tablespace file; by default the last one used')
    .option('--browser', 'serve the workbench to a browser, even where the desktop window can run')
    .option('--no-launch', "print the browser's address without opening it")
    .option('--ui-port <port>', "the browser front's port; 0 picks a free one", parsePort, 0)
    .allowExcessArguments(false)
    .addHelpText(
      'after',
      `
Examples:
  innoscope ./data
  innoscope /backup/shop/orders.ibd --browser

Exit status: 0 after a clean shutdown, else 1.`,
    )
    .action(async (path: string | undefined, options: OpenOptions) => {
      if (!options.browser) {
        const obstacle = await runDesktop(path);
        if (!obstacle) return;
        console.error(`The desktop window cannot run: ${obstacle}. Serving the workbench to a browser instead.`);
      }
      await runInBrowser(path, options);
    });
}
