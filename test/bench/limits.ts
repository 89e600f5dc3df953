// What must hold at any size: bounded memory, n log n time, and short stalls for others. Linux only.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { Worker } from 'node:worker_threads';
import { once } from 'node:events';
import { PASSWORD } from '../support/client';
import { startProduct } from '../support/product-server';
import { CREATE_TABLE, insertStatements, load, seconds } from './measure';

const SIZES = [300_000, 3_000_000];
const POOL_MIB = 64;

const STATEMENTS = {
  scan: 'SELECT SUM(k), MAX(c) FROM t',
  'sort, and send every row': 'SELECT * FROM t ORDER BY c',
  'group, a group for each row': 'SELECT COUNT(*) FROM (SELECT c, SUM(k) FROM t GROUP BY c) AS g',
  'update every row, and roll back': 'BEGIN; UPDATE t SET k = k + 1; ROLLBACK',
  'build an index': 'CREATE INDEX by_k ON t (k)',
  check: 'CHECK TABLE t',
};

/** Asks for one row again and again from a thread of its own, and reports its longest wait when asked. */
const PROBE = `
  const { parentPort, workerData } = require('node:worker_threads');
  let longest = 0;
  parentPort.on('message', () => (parentPort.postMessage(longest), (longest = 0)));
  require('mysql2/promise').createConnection(workerData).then(async (link) => {
    for (;;) {
      const started = performance.now();
      await link.query('SELECT 1');
      longest = Math.max(longest, performance.now() - started);
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
  });`;

async function measureAt(rows: number) {
  const server = await startProduct({ flags: [`--innodb-buffer-pool-size=${POOL_MIB}M`] });
  const client = await server.connect();
  await load(client, ['CREATE DATABASE bench', 'USE bench', CREATE_TABLE]);
  const probe = new Worker(PROBE, {
    eval: true,
    workerData: { host: '127.0.0.1', port: server.port, user: 'root', password: PASSWORD },
  });
  const results: Record<string, { time: number; wait: number }> = {};
  async function measure(label: string, work: () => unknown) {
    const time = await seconds(work);
    probe.postMessage(null);
    results[label] = { time, wait: (await once(probe, 'message'))[0] };
  }
  await measure('load', () => load(client, insertStatements(rows)));
  for (const [label, sql] of Object.entries(STATEMENTS)) {
    await measure(label, () => {
      const login = [
        '--no-defaults',
        '--host=127.0.0.1',
        `--port=${server.port}`,
        '--user=root',
        `--password=${PASSWORD}`,
      ];
      const { status, stderr } = spawnSync('mariadb', [...login, '--quick', 'bench', '-e', sql], {
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      if (status !== 0) throw new Error(`${sql}: ${stderr}`);
    });
  }
  const peak = Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${server.pid}/status`, 'utf8'))![1]) / 1024;
  console.log(`${rows.toLocaleString('en')} rows: peak memory is the pool and ${(peak - POOL_MIB).toFixed(0)} MiB`);
  await probe.terminate();
  await server.kill();
  return results;
}

const [small, large] = [await measureAt(SIZES[0]), await measureAt(SIZES[1])];
for (const [label, { time, wait }] of Object.entries(large)) {
  console.log(
    `${label}: ${time.toFixed(1)} s, ${(time / small[label].time).toFixed(1)} × the time of a tenth; others waited at most ${wait.toFixed(0)} ms`,
  );
}
