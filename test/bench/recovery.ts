// Recovery and start-up against MySQL 5.7: npm run build && npx tsx test/bench/recovery.ts
import fs from 'node:fs';
import path from 'node:path';
import type { Client } from '../support/client';
import { startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { scratchDirectory, type ServerProcess } from '../support/server-process';

const ROWS = 200_000;
const REDO_BYTES = 64 * 2 ** 20;
// With this set, Node.js reads a bundle of certificates before it runs any program, which takes about 45 ms.
delete process.env.NODE_EXTRA_CA_CERTS;

const ROUNDS = 5;
const FLAGS = ['--innodb-log-file-size=128M', '--innodb-buffer-pool-size=256M'];
/** So that all of the redo is still to be applied. */
const NO_FLUSHING = ['--innodb-adaptive-flushing=OFF', '--innodb-adaptive-flushing-lwm=70'];

async function checkpointAge(client: Client) {
  const [[, , status]] = await client.rows('SHOW ENGINE INNODB STATUS');
  const lsn = (label: string) => Number(new RegExp(`${label}\\s+(\\d+)`).exec(status!)![1]);
  return lsn('Log sequence number') - lsn('Last checkpoint at');
}

/** A directory that mysqld shut down, and the same after more work and a kill. */
async function makeDirectories() {
  const loader = await startReference({ flags: FLAGS });
  let client = await loader.connect();
  await client.run('CREATE DATABASE bench');
  await client.run('CREATE TABLE bench.t (id INT PRIMARY KEY, k INT NOT NULL, c CHAR(120) NOT NULL, KEY (k))');
  for (let first = 0; first < ROWS; first += 5000) {
    const rows = Array.from(
      { length: 5000 },
      (_, i) => `(${first + i}, ${((first + i) * 7919) % ROWS}, SHA2(${first + i}, 384))`,
    );
    await client.run(`INSERT INTO bench.t VALUES ${rows}`);
  }
  await loader.stop();

  const writer = await startReference({ directory: copyOf(loader.directory), flags: [...FLAGS, ...NO_FLUSHING] });
  client = await writer.connect();
  for (let round = 0; (await checkpointAge(client)) < REDO_BYTES; round++) {
    const ids = Array.from({ length: 500 }, (_, i) => ((round * 500 + i) * 104_729) % ROWS);
    await client.run(`UPDATE bench.t SET k = k + 1, c = SHA2(c, 384) WHERE id IN (${ids})`);
  }
  await writer.kill();
  return { stopped: loader.directory, killed: writer.directory };
}

function copyOf(directory: string) {
  const copy = scratchDirectory();
  fs.cpSync(directory, copy, { recursive: true });
  for (const name of fs.readdirSync(copy, { recursive: true }) as string[]) {
    const descriptor = fs.openSync(path.join(copy, name), 'r');
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
  }
  return copy;
}

/** From starting the process to the answer to a first query. */
async function timeStart(source: string, start: (directory: string) => Promise<ServerProcess>) {
  const directory = copyOf(source);
  const started = performance.now();
  const server = await start(directory);
  const client = await server.connect();
  await client.rows('SELECT c FROM bench.t WHERE id = 1');
  const milliseconds = performance.now() - started;
  const content = await client.rows('SELECT COUNT(*), SUM(k), SUM(CRC32(c)) FROM bench.t');
  await server.kill();
  fs.rmSync(directory, { recursive: true });
  return { milliseconds, content: String(content) };
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

const { stopped, killed } = await makeDirectories();
for (const [work, source] of Object.entries({ 'Recover 64 MB of redo': killed, 'Start to first query': stopped })) {
  const times = { ours: [] as number[], theirs: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    const ours = await timeStart(source, (directory) => startProduct({ directory, flags: [...FLAGS, '--adopt'] }));
    const theirs = await timeStart(source, (directory) => startReference({ directory, flags: FLAGS }));
    if (ours.content !== theirs.content) throw new Error(`We have ${ours.content}, and MySQL has ${theirs.content}`);
    times.ours.push(ours.milliseconds);
    times.theirs.push(theirs.milliseconds);
  }
  const [ours, theirs] = [median(times.ours), median(times.theirs)];
  console.log(
    `${work}: ${ours.toFixed(0)} ms against ${theirs.toFixed(0)} ms, ${(theirs / ours).toFixed(2)} × MySQL 5.7`,
  );
}
process.exit(0);
