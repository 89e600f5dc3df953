import { randomBytes } from 'node:crypto';
import { type Command, Option } from 'commander';
import { packagePath } from '../host/installation';
import { addEngineOptions, type EngineOptions, engineOptionsOf, parsePort } from './options';
import { loadBundle, SERVE_BUNDLE } from './precompiled';
import type * as ServeBundle from './serve-engine';
import { stopSignal } from './stop-signal';

interface ServeOptions {
  port: number;
  password?: string;
  uiPort?: number;
}

async function serve(directory: string, engine: EngineOptions, options: ServeOptions): Promise<void> {
  const stopped = stopSignal();
  const { port, uiPort, password = randomBytes(12).toString('base64url') } = options;
  const announce = (chosenPort: number): void => {
    if (options.password === undefined) console.log(`Password for root: ${password}`);
    console.log(`Listening on 127.0.0.1:${chosenPort}`);
  };

  if (uiPort !== undefined) {
    const { serveWorkbench } = await import('../web/serve-workbench');
    const front = await serveWorkbench({ directory, ...engine, port, password, uiPort });
    announce(front.port);
    console.log(`Workbench: ${front.url}`);
    await stopped;
    return front.close();
  }

  const { serveEngine } = loadBundle(packagePath(SERVE_BUNDLE)) as typeof ServeBundle;
  await serveEngine(directory, engine, { port, password, announce, stopped });
}

export function registerServe(program: Command): void {
  const command = program
    .command('serve')
    .description('serve a data directory to MySQL clients on 127.0.0.1, for the user root')
    .argument('<directory>', 'the data directory; created if it is missing or empty')
    .option('--port <port>', '0 picks a free one', parsePort, 3306)
    .addOption(
      new Option('--password <password>', "root's password; by default one is made and printed").env(
        'INNOSCOPE_PASSWORD',
      ),
    )
    .option('--ui-port <port>', 'also serve the workbench to a browser; 0 picks a free port', parsePort)
    .addHelpText(
      'after',
      `
Example:
  innoscope serve ./data --port=3307 --password=secret
  mysql -h 127.0.0.1 -P 3307 -u root -psecret

Exit status: 0 after a clean shutdown, as on Ctrl+C or SIGTERM; 1 if the engine could not start, or stopped on a fault.`,
    );
  addEngineOptions(command).action((directory: string, options: ServeOptions) =>
    serve(directory, engineOptionsOf(command), options),
  );
}
