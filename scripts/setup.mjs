// What `npm start` and `npm test` both need from a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['engine', 'main', 'preload', 'renderer'];
const OUTPUTS = ['out/main/cli.js', 'out/main/worker.js', 'out/renderer/index.html'];

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Runs a command in the package's root, and exits if it fails. */
export function run(command, ...args) {
  // On Windows npm and npx are batch files, which only a shell can start.
  const { status } = spawnSync(command, args, { cwd: root, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

function isBuilt() {
  const builtAt = Math.min(...OUTPUTS.map(changedAt));
  const files = SOURCES.flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((name) => join(top, name)),
  );
  return [...files, 'package-lock.json', 'electron.vite.config.ts'].every((path) => changedAt(path) < builtAt);
}

export function ensureBuilt() {
  if (!existsSync(join(root, 'node_modules', 'electron-vite'))) {
    console.log('Installing the dependencies…');
    run('npm', 'ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
  }
  if (isBuilt()) return;
  console.log('Building…');
  run('npm', 'run', '--silent', 'build');
}
