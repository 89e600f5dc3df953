// `npm start`: from a fresh clone, installs, builds and opens the workbench. Arguments go to `innoscope`.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['engine', 'main', 'preload', 'renderer'];
const OUTPUTS = ['out/main/cli.js', 'out/main/worker.js', 'out/renderer/index.html'];

const changedAt = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(...args) {
  // On Windows npm is a batch file, which only a shell can start.
  const { status } = spawnSync('npm', args, { cwd: root, stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

function isBuilt() {
  const builtAt = Math.min(...OUTPUTS.map(changedAt));
  const files = SOURCES.flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((name) => join(top, name)),
  );
  return [...files, 'package-lock.json', 'electron.vite.config.ts'].every((path) => changedAt(path) < builtAt);
}

if (!existsSync(join(root, 'node_modules', 'electron-vite'))) npm('ci', '--include=dev', '--no-audit', '--no-fund');
if (!isBuilt()) npm('run', 'build');

// npm moved to the package's root, but a path that the user typed starts from where they were.
process.chdir(process.env.INIT_CWD ?? '.');
await import(pathToFileURL(join(root, OUTPUTS[0])).href);
