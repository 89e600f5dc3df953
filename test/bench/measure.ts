// What the benchmarks share: both servers with the same settings, taken in turns.
import type { Client } from '../support/client';
import { startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function seconds(work: () => unknown) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Ours first. Both sync the log at every commit and write pages through the doublewrite area. */
export async function startBoth(flags: string[] = []) {
  const durable = ['--innodb-flush-log-at-trx-commit=1', ...flags];
  const servers = [await startProduct({ flags: durable }), await startReference({ flags: durable })];
  for (const server of servers) {
    const client = await server.connect();
    await client.run('CREATE DATABASE bench');
    client.close();
  }
  return servers;
}

/** Measures a rate on ours and on a peer in turns, and prints the medians and the median of the rounds' ratios. */
export async function compare<Side>(
  label: string,
  sides: Side[],
  rounds: number,
  rate: (side: Side) => Promise<number>,
) {
  const pairs: number[][] = [];
  for (let round = 0; round < rounds; round++) pairs.push([await rate(sides[0]), await rate(sides[1])]);
  const [ours, theirs] = [0, 1].map((side) => Math.round(median(pairs.map((pair) => pair[side]))).toLocaleString('en'));
  console.log(`${label}: ${ours}/s against ${theirs}/s, ${median(pairs.map(([a, b]) => a / b)).toFixed(2)} ×`);
}

export const CREATE_TABLE = 'CREATE TABLE t (id INT PRIMARY KEY, k INT NOT NULL, c VARCHAR(120) NOT NULL)';
const ROWS_PER_INSERT = 5000;

export const textOf = (id: number) => `${Math.imul(id, 0x9e37_79b1) >>> 0}-`.repeat(8);

/** As a dump does it: long INSERT statements, each its own transaction. */
export function* insertStatements(rows: number) {
  for (let first = 0; first < rows; first += ROWS_PER_INSERT) {
    const ids = Array.from({ length: Math.min(ROWS_PER_INSERT, rows - first) }, (_, at) => first + at);
    yield `INSERT INTO t VALUES ${ids.map((id) => `(${id},${(id * 7919) % rows},'${textOf(id)}')`)}`;
  }
}

export async function load(client: Client, statements: Iterable<string>) {
  for (const sql of statements) await client.run(sql);
}
