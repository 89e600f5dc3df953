// `serve` without the workbench. The build makes one precompiled script of this and all that it imports.
import { listen } from '../../engine/wire/listener';
import type { EngineOptions } from './options';
import { withEngine } from './with-engine';

export interface Service {
  port: number;
  password: string;
  announce(port: number): void;
  stopped: Promise<unknown>;
}

export function serveEngine(directory: string, options: EngineOptions, service: Service): Promise<void> {
  return withEngine(directory, options, async (server) => {
    const { outcome, groups, pagesChanged, milliseconds } = server.storage.recoveryReport;
    if (outcome === 'recovered') {
      console.log(
        `Recovered in ${Math.round(milliseconds)} ms: ${groups} mini-transactions read, ${pagesChanged} pages redone`,
      );
    }
    const listener = await listen(server, { port: service.port, password: service.password });
    service.announce(listener.port);
    await Promise.race([service.stopped, new Promise<void>((resolve) => server.shutdownRequest.listen(resolve))]);
    listener.close();
  });
}
