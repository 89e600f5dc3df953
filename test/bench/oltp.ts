// sysbench against MySQL 5.7, with a table that fits the buffer pool and with one ten times its size.
import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';
import { PASSWORD } from '../support/client';
import type { ServerProcess } from '../support/server-process';
import { compare, startBoth } from './measure';

const WORKLOADS = ['point_select', 'read_only', 'write_only', 'read_write'];
const ROUNDS = 3;
/** 700,000 rows take about 160 MiB. Keys are drawn evenly there, or sysbench would stay within a few hot pages. */
const SETUPS = [
  { name: 'in memory', pool: '128M', options: ['--table-size=100000'] },
  { name: 'ten times the pool', pool: '16M', options: ['--table-size=700000', '--rand-type=uniform'] },
];

if (spawnSync('sysbench', ['--version']).error) {
  const installed = process.getuid?.() === 0 && spawnSync('apt-get', ['install', '-qq', '-y', 'sysbench']).status === 0;
  if (!installed) throw new Error('This benchmark needs sysbench on the PATH');
}

async function sysbench({ port }: ServerProcess, ...args: string[]) {
  const login = ['--mysql-host=127.0.0.1', `--mysql-port=${port}`, '--mysql-user=root', `--mysql-password=${PASSWORD}`];
  const { stdout } = await promisify(execFile)('sysbench', [
    '--db-driver=mysql',
    '--mysql-db=bench',
    ...login,
    ...args,
  ]);
  return Number(/transactions:.*\(([\d.]+) per sec/.exec(stdout)?.[1]);
}

for (const { name, pool, options } of SETUPS) {
  const servers = await startBoth([`--innodb-buffer-pool-size=${pool}`]);
  for (const server of servers) await sysbench(server, ...options, 'oltp_read_write', 'prepare');
  for (const workload of WORKLOADS) {
    const run = (server: ServerProcess, threads: number) =>
      sysbench(server, ...options, '--time=2', `--threads=${threads}`, `oltp_${workload}`, 'run');
    for (const server of servers) await run(server, 1);
    for (const threads of [1, 8])
      await compare(`${name}, ${workload} × ${threads}`, servers, ROUNDS, (server) => run(server, threads));
  }
  for (const server of servers) await server.kill();
}
