// `innoscope dump` against mariadb-dump on a running MySQL 5.7: npm run build && npx tsx test/bench/dump.ts [ROWS…]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { startReference } from '../support/reference-server';

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1_000_000, 10_000_000];
const ROUNDS = 5;
const BATCH = 100_000;
const CLI = path.resolve(import.meta.dirname, '../../out/main/cli.js');
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const FLAGS = ['--innodb-buffer-pool-size=512M', '--innodb-log-file-size=128M', '--innodb-doublewrite=OFF'];

/** Both sides write to the null device, so that neither is timed on the disk's speed. */
function timed(command: string, args: string[]) {
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stderr };
}

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];

const server = await startReference({ flags: FLAGS });
const client = await server.connect();
await client.run('CREATE DATABASE bench');
await client.run('USE bench');
await client.run('CREATE TABLE t (id INT PRIMARY KEY, k INT NOT NULL, c CHAR(120) NOT NULL, pad CHAR(60) NOT NULL)');
await client.run('CREATE TABLE numbers (n INT PRIMARY KEY)');
await client.run(`INSERT INTO numbers VALUES ${Array.from({ length: BATCH }, (_, n) => `(${n})`)}`);

let rows = 0;
for (const size of SIZES) {
  for (; rows < size; rows += BATCH) {
    await client.run(
      `INSERT INTO t SELECT ${rows} + n, n * 7919 % ${size}, LEFT(SHA2(${rows} + n, 512), 119), LEFT(SHA2(n, 256), 59) FROM numbers`,
    );
  }
  // While the table is held for export its file is complete, and the server can still read it.
  await client.run('FLUSH TABLES t FOR EXPORT');
  const file = path.join(server.directory, 'bench/t.ibd');
  const runs = Array.from({ length: size > 1e6 ? 3 : ROUNDS }, () => ({
    ours: timed(process.execPath, ['--import', REPORT_PEAK, CLI, 'dump', file]),
    theirs: timed('mariadb-dump', [
      '--no-defaults',
      '-h127.0.0.1',
      `-P${server.port}`,
      '-uroot',
      '--skip-ssl',
      '--skip-lock-tables',
      'bench',
      't',
    ]),
  }));
  await client.run('UNLOCK TABLES');
  const [ours, theirs] = [median(runs.map((run) => run.ours.seconds)), median(runs.map((run) => run.theirs.seconds))];
  const peak = Math.max(...runs.map((run) => Number(run.ours.stderr))) / 1024;
  console.log(
    `${rows} rows, ${(fs.statSync(file).size / 2 ** 20).toFixed(0)} MiB: innoscope dump ${ours.toFixed(2)} s in ${peak.toFixed(0)} MiB,`,
    `mariadb-dump ${theirs.toFixed(2)} s, ${(theirs / ours).toFixed(2)} times as fast`,
  );
}
client.close();
await server.kill();
