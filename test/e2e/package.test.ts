// Installs the package outside the checkout, as a stranger would, and stores a row through each of its fronts.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { PASSWORD } from '../support/client';
import { cleanUp, scratchDirectory, startProcess } from '../support/server-process';
import { openWorkbench, runSql } from '../support/workbench';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALL_LIMIT_MS = 300_000;

const PROGRAM = `import { open } from 'innoscope';
const engine = await open('data');
const connection = engine.connect();
await connection.query("INSERT INTO d.t VALUES (2, 'library')");
console.log(JSON.stringify((await connection.query('SELECT * FROM d.t')).rows));
await engine.close();
`;

afterAll(cleanUp);

async function run(cwd: string, command: string, ...args: string[]) {
  // Settings that the npm running these tests exports would point a nested one back at the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
  );
  const shell = process.platform === 'win32' && command === 'npm';
  return (await promisify(execFile)(command, args, { cwd, env, shell, maxBuffer: 2 ** 26 })).stdout;
}

/** The working tree's files, without anything built or installed. */
async function copyOfSources() {
  const copy = scratchDirectory();
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

async function fromTarball() {
  const folder = await copyOfSources();
  // The tests have just built it, and others are using that build.
  cpSync(join(ROOT, 'out'), join(folder, 'out'), { recursive: true });
  await run(folder, 'npm', 'pkg', 'delete', 'scripts.prepare');
  return join(folder, (await run(folder, 'npm', 'pack', '--silent')).trim());
}

async function fromGit() {
  const folder = await copyOfSources();
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+${pathToFileURL(folder)}`;
}

test.each([
  ['a packed tarball', fromTarball],
  ['a git URL', fromGit],
])(
  'installed from %s, the command line, the library, the server and the workbench share a table',
  async (_, source) => {
    const project = scratchDirectory();
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await source());
    const installed = join(project, 'node_modules', 'innoscope');
    expect(existsSync(join(project, 'node_modules', 'electron'))).toBe(false);

    const sql =
      "CREATE DATABASE d; CREATE TABLE d.t (id INT PRIMARY KEY, via TEXT); INSERT INTO d.t VALUES (1, 'command')";
    await run(project, 'npm', 'exec', '--no', '--', 'innoscope', 'sql', 'data', '-e', sql);

    writeFileSync(join(project, 'program.ts'), PROGRAM);
    const compiler = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules', '@types'), '--skipLibCheck'];
    await run(project, process.execPath, compiler, 'program.ts', '--strict', '--module', 'nodenext', ...types);
    expect(JSON.parse(await run(project, process.execPath, 'program.js'))).toEqual([
      { id: 1, via: 'command' },
      { id: 2, via: 'library' },
    ]);

    const [cli, data] = [join(installed, 'out', 'main', 'cli.js'), join(project, 'data')];
    const serve = [process.execPath, cli, 'serve', data, `--password=${PASSWORD}`];
    const server = await startProcess(data, (port) => [...serve, `--port=${port}`]);
    await (await server.connect()).run("INSERT INTO d.t VALUES (3, 'server')");
    expect(await server.stop()).toBe(0);

    const workbench = await openWorkbench({ cli, args: [data, '--no-launch'] });
    try {
      expect(workbench.product.output()).toContain('The desktop window cannot run');
      expect(await runSql(workbench.page, 'SELECT via FROM d.t')).toEqual([['command'], ['library'], ['server']]);
    } finally {
      await workbench.close();
    }
  },
  INSTALL_LIMIT_MS,
);
