import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectClient, type Client } from './client';

/** A server in a process of its own, on loopback. */
export interface ServerProcess {
  directory: string;
  port: number;
  pid: number;
  connect(database?: string): Promise<Client>;
  /** SIGTERM: a clean shutdown. Resolves to the exit code. */
  stop(): Promise<number | null>;
  kill(): Promise<number | null>;
  /** All that it has printed. */
  output(): string;
}

export interface ServerOptions {
  /** By default a new scratch directory. */
  directory?: string;
  flags?: string[];
}

const START_LIMIT_MS = 90_000;
const children = new Set<ReturnType<typeof spawn>>();
let scratchRoot: string | undefined;

/** Kills the servers still running and removes the scratch directories. Test files call it in `afterAll`. */
export function cleanUp(): void {
  for (const child of children) child.kill('SIGKILL');
  if (scratchRoot) fs.rmSync(scratchRoot, { recursive: true, force: true, maxRetries: 5 });
  scratchRoot = undefined;
}
process.on('exit', cleanUp);

export function scratchDirectory(): string {
  scratchRoot ??= fs.mkdtempSync(path.join(os.tmpdir(), 'innoscope-test-'));
  return fs.mkdtempSync(path.join(scratchRoot, 'd-'));
}

async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as net.AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Runs the command made for a free port, and resolves once it accepts a client. */
export async function startProcess(directory: string, commandFor: (port: number) => string[]): Promise<ServerProcess> {
  const port = await freePort();
  const [command, ...args] = commandFor(port);
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  children.add(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const exited = once(child, 'close').then(([code]) => (children.delete(child), code));
  const end = (signal: NodeJS.Signals) => (child.kill(signal), exited);

  for (const deadline = Date.now() + START_LIMIT_MS; children.has(child) && Date.now() < deadline; await sleep(20)) {
    const probe = await connectClient(port).catch(() => undefined);
    if (!probe) continue;
    probe.close();
    return {
      directory,
      port,
      pid: child.pid!,
      connect: (database) => connectClient(port, { database }),
      stop: () => end('SIGTERM'),
      kill: () => end('SIGKILL'),
      output: () => output,
    };
  }
  await end('SIGKILL');
  const lines = output.split('\n').filter((line) => !line.includes('performance_schema'));
  throw new Error(`${command} did not start:\n${lines.slice(-40).join('\n')}`);
}
