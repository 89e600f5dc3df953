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
import { CONCURRENT_STATEMENTS, LONG_STATEMENTS, WIDE_STATEMENTS } from './limit-cases';
import { LONG_VALUE_CASES } from './long-value-cases';
import { CREATE_TABLE, insertStatements, load, seconds } from './measure';

const SMALL = 300_000;
const LARGE = 10 * SMALL;
/** Smaller than either table, so that the two differ only in size. */
const POOL_MIB = 24;
const MEMORY_MIB = 250e6 / 2 ** 20;
const WAIT_MS = 50;
const GROWTH = (LARGE * Math.log(LARGE)) / (SMALL * Math.log(SMALL));
/** A statement that seems to grow too fast is timed again, up to so often in all, and judged by its mean times. */
const MOST_ROUNDS = 3;
const CLIENTS = 8;

interface Side {
  server: ServerProcess;
  bystander: Client;
  rows: number;
}

/** Makes ready what is not to be timed, and gives the work that is. */
type Work = (side: Side) => () => Promise<void>;

interface Run {
  time: number;
  wait: number;
  memory: number;
}

const isChosen = (name: string) =>
  process.argv.length === 2 || process.argv.slice(2).some((part) => name.includes(part));
const chosen = (statements: Record<string, string>) => Object.entries(statements).filter(([name]) => isChosen(name));

const SCRIPT = path.join(scratchDirectory(), 'script.sql');

/** The last script goes only now, and this one is synced: either would otherwise hold up the bystander or the disk. */
function writeScript(statements: Iterable<string>) {
  const file = fs.openSync(SCRIPT, 'w');
  for (const sql of statements) fs.appendFileSync(file, `${sql};\n`);
  fs.fsyncSync(file);
  fs.closeSync(file);
}

/** In another process, so that sending and receiving never delay the bystander. */
async function runClient(command: string, args: string[], input: number | 'ignore') {
  const [status] = await once(spawn(command, args, { stdio: [input, 'ignore', 'inherit'] }), 'close');
  if (status !== 0) throw new Error('The statement failed');
}

async function runScript({ port }: ServerProcess) {
  const login = ['--host=127.0.0.1', `--port=${port}`, '--user=root', `--password=${PASSWORD}`];
  const input = fs.openSync(SCRIPT, 'r');
  await runClient('mariadb', ['--no-defaults', ...login, '--quick', '--max-allowed-packet=64M', 'bench'], input);
  fs.closeSync(input);
}

function script(statementsFor: (rows: number) => Iterable<string>): Work {
  return ({ server, rows }) => {
    writeScript(statementsFor(rows));
    return () => runScript(server);
  };
}

const loading = script(function* (rows) {
  yield* ['DROP TABLE IF EXISTS t', CREATE_TABLE];
  yield* insertStatements(rows);
});

function concurrently(sql: string): Work {
  return (side) => {
    const run = script(() => [sql])(side);
    return async () => void (await Promise.all(Array.from({ length: CLIENTS }, run)));
  };
}

function longValue(name: string): Work {
  const program = path.join(import.meta.dirname, 'long-value-client.ts');
  return ({ server }) =>
    () =>
      runClient(process.execPath, ['--import=tsx', program, `${server.port}`, name], 'ignore');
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

async function start(rows: number): Promise<Side> {
  const server = await startProduct({ flags: [`--innodb-buffer-pool-size=${POOL_MIB}M`] });
  const bystander = await server.connect();
  await load(bystander, ['CREATE DATABASE bench', 'USE bench']);
  await bystander.run('CREATE TABLE other (id INT PRIMARY KEY) SELECT 1 AS id');
  return { server, bystander, rows };
}

async function measure(side: Side, work: Work): Promise<Run> {
  const { pid } = side.server;
  const timed = work(side);
  // This sets the peak of the process's memory back to what it has now.
  fs.writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const timing = seconds(timed);
  const [time, wait] = await Promise.all([timing, longestWait(side.bystander, timing)]);
  const peak = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024;
  return { time, wait, memory: peak - POOL_MIB };
}

const meanTime = (runs: Run[]) => runs.reduce((sum, { time }) => sum + time, 0) / runs.length;

function judged(text: string, holds: boolean) {
  if (!holds) process.exitCode = 1;
  return holds ? text : `${text} (too much)`;
}

function report(name: string, runs: Run[], ...timings: string[]) {
  const memory = Math.max(...runs.map((run) => run.memory));
  const wait = Math.max(...runs.map((run) => run.wait));
  const findings = [
    judged(`the pool and ${memory.toFixed(0)} MiB`, memory <= MEMORY_MIB),
    judged(`others waited ${wait.toFixed(0)} ms`, wait <= WAIT_MS),
  ];
  console.log(`${name}: ${[...timings, ...findings].join(', ')}`);
}

async function reportOnce(name: string, side: Side, work: Work) {
  const run = await measure(side, work);
  report(name, [run], `${run.time.toFixed(1)} s`);
}

/** The machine's speed drifts, so each run on the large table lies between two on the small one. */
async function reportGrowth(name: string, small: Side, large: Side, work: Work) {
  const smallRuns = [await measure(small, work)];
  const largeRuns: Run[] = [];
  let growth: number;
  do {
    largeRuns.push(await measure(large, work));
    smallRuns.push(await measure(small, work));
    growth = meanTime(largeRuns) / meanTime(smallRuns);
  } while (growth > GROWTH && largeRuns.length < MOST_ROUNDS);
  const time = `${meanTime(largeRuns).toFixed(1)} s${largeRuns.length > 1 ? ` over ${largeRuns.length} runs` : ''}`;
  report(
    name,
    [...smallRuns, ...largeRuns],
    time,
    judged(`${growth.toFixed(1)} × the time of a tenth`, growth <= GROWTH),
  );
}

const small = await start(SMALL);
const long = chosen(LONG_STATEMENTS);
if (long.length > 0 || isChosen('load')) {
  const large = await start(LARGE);
  await reportGrowth('load', small, large, loading);
  for (const [name, sql] of long)
    await reportGrowth(
      name,
      small,
      large,
      script(() => [sql]),
    );
  await large.server.kill();
} else await reportOnce('load', small, loading);
for (const [name, sql] of chosen(WIDE_STATEMENTS))
  await reportOnce(
    name,
    small,
    script(() => [sql]),
  );
for (const [name, sql] of chosen(CONCURRENT_STATEMENTS)) await reportOnce(name, small, concurrently(sql));
for (const name of Object.keys(LONG_VALUE_CASES).filter(isChosen)) await reportOnce(name, small, longValue(name));
await small.server.kill();
