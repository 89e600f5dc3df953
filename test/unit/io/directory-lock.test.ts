import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { DirectoryInUseError, lockDirectory } from '../../../engine/io/directory-lock';
import { cleanUp, scratchDirectory } from '../../support/server-process';

afterAll(cleanUp);

/** A program that takes the lock, says so, and never lets go. */
function holderOf(directory: string) {
  const source = fs.readFileSync('engine/io/directory-lock.ts', 'utf8');
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 },
  });
  const file = path.join(scratchDirectory(), 'holder.mjs');
  fs.writeFileSync(
    file,
    `${outputText}; lockDirectory(${JSON.stringify(directory)}); console.log('held'); setInterval(() => {}, 1000);`,
  );
  return file;
}

test('a second process is refused, and a killed one leaves no lock', async () => {
  const directory = scratchDirectory();
  const holder = spawn(process.execPath, [holderOf(directory)]);
  await once(holder.stdout, 'data');
  try {
    expect(() => lockDirectory(directory)).toThrow(DirectoryInUseError);
  } finally {
    holder.kill('SIGKILL');
  }
  await once(holder, 'exit');
  lockDirectory(directory)();
  expect(fs.readdirSync(directory)).toEqual([]);
});

test('the lock dies with its worker thread', async () => {
  const directory = scratchDirectory();
  const worker = new Worker(holderOf(directory), { stdout: true });
  await once(worker.stdout, 'data');
  expect(() => lockDirectory(directory)).toThrow(/in use by another Innoscope/);
  await worker.terminate();
  lockDirectory(directory)();
});

test('another spelling of the path is the same directory, and a released lock is free at once', () => {
  const directory = scratchDirectory();
  const link = path.join(scratchDirectory(), 'link');
  fs.symlinkSync(directory, link, 'junction');
  const release = lockDirectory(directory);
  expect(() => lockDirectory(link)).toThrow(DirectoryInUseError);
  release();
  lockDirectory(link)();
});
