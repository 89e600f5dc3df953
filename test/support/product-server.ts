import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { PASSWORD } from './client';
import { scratchDirectory, type ServerOptions, type ServerProcess, startProcess } from './server-process';

const COMMAND = path.resolve(import.meta.dirname, '../../out/main/cli.js');

function builtCommand(): string {
  if (!fs.existsSync(COMMAND)) throw new Error('This test runs the built product: run `npm run build` first');
  return COMMAND;
}

/** Starts `innoscope serve`. Call `cleanUp` in `afterAll`. */
export function startProduct({
  directory = scratchDirectory(),
  flags = [],
}: ServerOptions = {}): Promise<ServerProcess> {
  const command = [process.execPath, builtCommand(), 'serve', directory, `--password=${PASSWORD}`, ...flags];
  return startProcess(directory, (port) => [...command, `--port=${port}`]);
}

/** Runs `innoscope` to its end. */
export function runCommand(args: string[], input?: string | Buffer): SpawnSyncReturns<string> {
  return spawnSync(process.execPath, [builtCommand(), ...args], {
    input,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 2 ** 28,
  });
}
