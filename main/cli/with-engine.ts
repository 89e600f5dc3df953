import { existsSync } from 'node:fs';
import { makeSettings } from '../../engine/common/settings';
import { toPromise } from '../../engine/common/steps';
import { realEnvironment } from '../../engine/io/environment';
import { SqlServer } from '../../engine/sql/server';
import { tuneRuntime } from '../host/tune-runtime';
import type { EngineOptions } from './options';

/** Runs the engine on this thread for the length of `use`, then shuts it down. A fatal error ends `use` early. */
export async function withEngine<T>(
  directory: string,
  { adopt, settings }: EngineOptions,
  use: (server: SqlServer) => Promise<T>,
): Promise<T> {
  const isNew = !existsSync(directory);
  const server = SqlServer.open(realEnvironment(directory), makeSettings(settings), { adopt });
  // A mistyped path would otherwise look like a directory that has lost its tables.
  if (isNew && process.stderr.isTTY) console.error(`Created a new data directory, ${directory}.`);
  tuneRuntime();
  const stopped = new Promise<never>((_, reject) =>
    server.onFatal((cause) =>
      reject(new Error(`The engine has stopped: ${cause.message}. The next start will recover.`, { cause })),
    ),
  );
  try {
    return await Promise.race([use(server), stopped]);
  } finally {
    await toPromise(server.close());
  }
}
