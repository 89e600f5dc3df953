// What must hold at any size: bounded memory, n log n time, and short stalls for others. It needs Linux and the
// `mariadb` client. Arguments choose the statements whose names contain them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, PASSWORD } from '../support/client';
import { startProduct } from '../support/product-server';
import { scratchDirectory, type ServerProcess } from '../support/server-process';
import { LONG_STATEMENTS, WIDE_STATEMENTS } from './limit-cases';
import { CREATE_TABLE, insertStatements, load, seconds } from './measure';

const SMALL = 300_000;
const LARGE = 10 * SMALL;
/** Smaller than either table, so that the two differ only in size. */
const POOL_MIB = 24;
const MEMORY_MIB = 250e6 / 2 ** 20;
const WAIT_MS = 50;
const GROWTH = (LARGE * Math.log(LARGE)) / (SMALL * Math.log(SMALL));
/** One run of each size is timed, and the machine's speed varies. */
const TIMING_NOISE = 1.25;

const chosen = (statements: Record<string, string>) =>
  Object.entries(statements).filter(
    ([name]) => process.argv.length === 2 || process.argv.slice(2).some((part) => name.includes(part)),
  );

function fileOf(statements: Iterable<string>) {
  const file = path.join(scratchDirectory(), 'script.sql');
  for (const sql of statements) fs.appendFileSync(file, `${sql};\n`);
  return file;
}

/** In another process, so that sending and receiving never delay the bystander. */
async function runScript({ port }: ServerProcess, file: string) {
  const login = ['--host=127.0.0.1', `--port=${port}`, '--user=root', `--password=${PASSWORD}`];
  const input = fs.openSync(file, 'r');
  const client = spawn('mariadb', ['--no-defaults', ...login, '--quick', '--max-allowed-packet=64M', 'bench'], {
    stdio: [input, 'ignore', 'inherit'],
  });
  const [status] = await once(client, 'close');
  fs.closeSync(input);
  fs.rmSync(file);
  if (status !== 0) throw new Error('The statement failed');
}

/** Reads a row of another table again and again. Live state waits as long, since the same thread gives it. */
async function longestWait(bystander: Client, until: Promise<unknown>) {
  let ended = false;
  void until.finally(() => (ended = true)).catch(() => {});
  let longest = 0;
  for (; !ended; await sleep(2))
    longest = Math.max(longest, 1000 * (await seconds(() => bystander.rows('SELECT * FROM other WHERE id = 1'))));
  return longest;
}

async function measureAt(rows: number, statements: [string, string][]) {
  const server = await startProduct({ flags: [`--innodb-buffer-pool-size=${POOL_MIB}M`] });
  const bystander = await server.connect();
  await load(bystander, ['CREATE DATABASE bench', 'USE bench', CREATE_TABLE]);
  await bystander.run('CREATE TABLE other (id INT PRIMARY KEY) SELECT 1 AS id');
  const results = new Map<string, { time: number; wait: number; memory: number }>();
  for (const [name, script] of [['load', insertStatements(rows)], ...statements] as const) {
    const file = fileOf(typeof script === 'string' ? [script] : script);
    // This sets the peak of the process's memory back to what it has now.
    fs.writeFileSync(`/proc/${server.pid}/clear_refs`, '5');
    const timing = seconds(() => runScript(server, file));
    const [time, wait] = await Promise.all([timing, longestWait(bystander, timing)]);
    const peak = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${server.pid}/status`, 'utf8'))![1]) / 1024;
    results.set(name, { time, wait, memory: peak - POOL_MIB });
  }
  await server.kill();
  return results;
}

function judged(text: string, holds: boolean) {
  if (!holds) process.exitCode = 1;
  return holds ? text : `${text} (too much)`;
}

const long = chosen(LONG_STATEMENTS);
const small = await measureAt(SMALL, [...long, ...chosen(WIDE_STATEMENTS)]);
const large = long.length > 0 ? await measureAt(LARGE, long) : undefined;
for (const [name, first] of small) {
  const second = large?.get(name);
  const wait = Math.max(first.wait, second?.wait ?? 0);
  const memory = Math.max(first.memory, second?.memory ?? 0);
  const growth = second && second.time / first.time;
  const findings = [
    `${(second ?? first).time.toFixed(1)} s`,
    growth && judged(`${growth.toFixed(1)} × the time of a tenth`, growth <= GROWTH * TIMING_NOISE),
    judged(`the pool and ${memory.toFixed(0)} MiB`, memory <= MEMORY_MIB),
    judged(`others waited ${wait.toFixed(0)} ms`, wait <= WAIT_MS),
  ];
  console.log(`${name}: ${findings.filter(Boolean).join(', ')}`);
}
