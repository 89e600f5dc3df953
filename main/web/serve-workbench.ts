import type { Settings } from '../../engine/common/settings';
import { Host } from '../host/host';
import { homeDirectory } from '../host/installation';
import { startWebFront, type WebFront } from './web-front';

/** A host with its browser front. `open` chooses what it shows; if that fails, nothing is left running. */
export async function startInBrowser(uiPort: number, open: (host: Host) => Promise<void>): Promise<WebFront> {
  const host = new Host(homeDirectory());
  const front = await startWebFront(host, uiPort);
  const close = (): Promise<void> => host.close().finally(front.close);
  try {
    await open(host);
  } catch (error) {
    await close();
    throw error;
  }
  return { url: front.url, close };
}

export interface ServeOptions {
  directory: string;
  settings: Partial<Settings>;
  adopt: boolean;
  port: number;
  password: string;
  uiPort: number;
}

/** Runs a directory for MySQL clients and a browser at once. `port` in the answer is the MySQL listener's. */
export async function serveWorkbench(options: ServeOptions): Promise<WebFront & { port: number }> {
  const { directory, settings, adopt, password } = options;
  let { port } = options;
  const front = await startInBrowser(options.uiPort, async (host) => {
    await host.open(directory, { settings, adopt });
    const { target, phase, problem } = host.status;
    if (target?.kind === 'file') throw new Error(`${directory} is not a directory`);
    if (phase !== 'running')
      throw new Error(problem ?? `Innoscope did not create ${directory}: pass --adopt to write to it`);
    port = await host.listen({ port, password });
  });
  return { ...front, port };
}
