// 200 connections that come, work, misbehave and go, to show that nothing leaks:
//   npx tsx --expose-gc test/bench/soak.ts [seconds, by default 600]
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { TreeCursor } from '../../engine/btree/tree-cursor';
import { Random } from '../../engine/io/random';
import { RealDisk } from '../../engine/io/real-disk';
import type { Client } from '../support/client';
import { startListening } from '../support/listening';
import { scratchDirectory } from '../support/server-process';

const CONNECTIONS = 200;
const ROWS = 2000;
const PHASES = 5;
const SECONDS = Number(process.argv[2] ?? 600);
/** Compiled code and caches may still grow by this much after the first phase. */
const HEAP_ALLOWANCE_MB = 8;
/** Timeout, deadlock, interruption, a connection that has gone, and a temporary table made twice. */
const EXPECTED_ERRORS = [1205, 1213, 1317, 1094, 1050];

const engine = await startListening(new RealDisk(scratchDirectory()));
const { server, admin } = engine;
// The clients share the server's thread, so on a busy machine a login can take long.
await admin.run('SET GLOBAL connect_timeout = 300, innodb_lock_wait_timeout = 5');
const connect = (options = {}) => engine.connect({ connectTimeout: 300_000, ...options });
await admin.run('CREATE TABLE t (id INT PRIMARY KEY, k INT, body VARCHAR(200), KEY (k))');
await admin.run(`INSERT INTO t VALUES ${Array.from({ length: ROWS }, (_, id) => `(${id}, 0, '')`)}`);
const random = new Random(1);
const id = () => random.int(0, ROWS - 1);

const WORK: ((client: Client) => Promise<unknown>)[] = [
  ({ run }) => run(`SELECT * FROM t WHERE id >= ${id()} LIMIT 20`),
  ({ link }) => link.execute('SELECT * FROM t WHERE id = ?', [id()]),
  ({ link }) =>
    link.execute(`UPDATE t SET k = k + ${random.int(1, 20)}, body = ? WHERE id = ?`, [
      'x'.repeat(random.int(0, 200)),
      id(),
    ]),
  ({ run }) => run(random.pick(['BEGIN', 'COMMIT', 'COMMIT', 'ROLLBACK', 'SAVEPOINT s'])),
  ({ run }) => run(`SET @v${random.int(1, 9)} = GET_LOCK('lock${id()}', 0)`),
  ({ run }) =>
    run(random.chance(0.1) ? 'CREATE TEMPORARY TABLE scratch SELECT 1 AS n' : 'SELECT COUNT(*) FROM t WHERE k = 3'),
  ({ run, link }) => run(`KILL QUERY ${link.threadId + random.int(-50, 50)}`),
];

let statements = 0;
async function visit(): Promise<void> {
  if (random.chance(0.05)) await connect({ password: 'wrong' }).catch(() => {});
  const client = await connect();
  for (let count = random.int(1, 100); count > 0; count--, statements++) {
    await random
      .pick(WORK)(client)
      .catch((error) => EXPECTED_ERRORS.includes(error.errno) || Promise.reject(error));
  }
  if (random.chance(0.5)) return client.link.end();
  client.run('UPDATE t SET k = k + 1 WHERE id < 10').catch(() => {});
  client.close();
}

async function leftovers() {
  const { transactions, pages, catalog } = server.storage;
  while (server.sessions.size > 1 || transactions.segments.historyLength > 0) await sleep(50);
  // A socket that is closing may linger for two seconds.
  await sleep(2500);
  gc!();
  const { table } = catalog.openTable('test', 't')!;
  const cursors = [...pages.pool.lru].flatMap(({ watchers }) => watchers.filter((each) => each instanceof TreeCursor));
  return {
    heapMb: Math.round(process.memoryUsage().heapUsed / 2 ** 20),
    transactions: transactions.open.size,
    prepared: server.counters.preparedStatements,
    metadataLocks: (await admin.rows('SELECT 1 FROM performance_schema.metadata_locks')).length,
    pinnedPages: [...pages.pool.lru].filter(({ pins }) => pins > 0).length,
    // Each index keeps one cursor at its end, for appends.
    openCursors: Math.max(0, cursors.filter(({ index }) => index.table === table).length - table.indexes.length),
    tables: catalog.storedTables().length,
    handles: process.getActiveResourcesInfo().filter((kind) => kind !== 'FSReqCallback' && kind !== 'Immediate').length,
    descriptors: process.platform === 'linux' ? fs.readdirSync('/proc/self/fd').length : 0,
  };
}

const phases = [];
for (let phase = 0; phase < PHASES; phase++) {
  const end = Date.now() + (1000 * SECONDS) / PHASES;
  await Promise.all(
    Array.from({ length: CONNECTIONS }, async () => {
      while (Date.now() < end) await visit();
    }),
  );
  phases.push(await leftovers());
}
console.table(phases);
const { heapMb: firstHeap, ...first } = phases[0];
const { heapMb: lastHeap, ...last } = phases.at(-1)!;
const leaks =
  lastHeap - firstHeap > HEAP_ALLOWANCE_MB || Object.entries(last).some(([name, count]) => count > first[name]);
console.log(
  `${leaks ? 'LEAK' : 'No leak'}: ${server.counters.connections} connections, ${statements} statements, ${SECONDS} s`,
);
await engine.stop();
process.exitCode = Number(leaks);
