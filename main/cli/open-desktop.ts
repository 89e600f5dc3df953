import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { packagePath } from '../host/installation';
import { stopSignal } from './stop-signal';

const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;
/** A window that fails sooner than this never appeared. */
const STARTUP_MS = 10_000;

function electronFolder(): string | null {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return null;
  }
}

function binaryIn(folder: string): string | null {
  const pointer = join(folder, 'path.txt');
  const binary = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : null;
  return binary && existsSync(binary) ? binary : null;
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Electron's executable, or why there is none to run. Its package fetches the executable on first use. */
export function findElectron({ download }: { download: boolean }): { binary: string } | { obstacle: string } {
  if (!hasDisplay()) return { obstacle: 'there is no display' };
  const folder = electronFolder();
  if (!folder) return { obstacle: 'Electron is not installed (`npm install electron@45` beside Innoscope adds it)' };
  if (download && !binaryIn(folder)) {
    console.error('Downloading Electron…');
    spawnSync(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS });
  }
  const binary = binaryIn(folder);
  return binary ? { binary } : { obstacle: "Electron's binary has not been downloaded" };
}

/** Runs the desktop window until it is closed. Gives the reason if it cannot run. */
export async function runDesktop(path: string | undefined): Promise<string | null> {
  const found = findElectron({ download: true });
  if ('obstacle' in found) return found.obstacle;
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const startedAt = Date.now();
  // Electron quits cleanly on one signal and dies on a second, so it is kept from the terminal's and sent just one.
  // On Windows a signal would end it outright, and Ctrl+C reaches it through the console.
  const detached = process.platform !== 'win32';
  const args = [packagePath(''), ...(path ? [resolve(path)] : [])];
  const child = spawn(found.binary, args, { env, stdio: 'inherit', detached });
  let interrupted = false;
  void stopSignal().then(() => {
    interrupted = true;
    if (detached) child.kill('SIGTERM');
  });
  const [code, signal] = await once(child, 'exit').catch((error: Error) => [null, error.message]);
  if (code !== 0 && !interrupted && Date.now() - startedAt < STARTUP_MS) {
    return `Electron failed to start (${signal ?? `exit status ${code}`})`;
  }
  process.exitCode = code ?? 1;
  return null;
}
