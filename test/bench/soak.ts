// 200 connections that come, work, misbehave and go, to show that nothing leaks:
//   npx tsx test/bench/soak.ts [seconds, by default 600]
// After each phase, every count must be back where it was before the first, and memory must have stopped growing.
import fs from 'node:fs';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { queryObjects } from 'node:v8';
import { TreeCursor } from '../../engine/btree/tree-cursor';
import { Random } from '../../engine/io/random';
import { RealDisk } from '../../engine/io/real-disk';
import { RecordLock, TableLock } from '../../engine/lock/lock';
import { PreparedStatement } from '../../engine/sql/session/prepared-statement';
import { Session } from '../../engine/sql/session/session';
import { Transaction } from '../../engine/trx/transaction';
import type { Client } from '../support/client';
import { startListening } from '../support/listening';
import { scratchDirectory } from '../support/server-process';

const CONNECTIONS = 200;
const ROWS = 2000;
const PHASES = 5;
const SECONDS = Number(process.argv[2] ?? 600);
const SETTLING_MS = 60_000;
/** Their objects are counted on the heap after a collection, so one is found whatever holds on to it. */
const WATCHED_CLASSES = [Session, Transaction, RecordLock, TableLock, PreparedStatement, Socket];
/** Files are opened on first use, and a kept cursor remembers its last transaction. */
const HELD_ALLOWANCE = 8;
/** Compiled code and caches may still grow by this much after the first phase. */
const MEMORY_ALLOWANCE_MB = 6;
/** Timeout, deadlock, interruption, a connection that has gone, a temporary table made twice, a syntax error. */
const EXPECTED_ERRORS = [1205, 1213, 1317, 1094, 1050, 1064];

const engine = await startListening(new RealDisk(scratchDirectory()));
const { server, admin } = engine;
// The clients share the server's thread, so on a busy machine a login can take long. A small pool is soon full, so
// that its growth is not taken for a leak.
await admin.run('SET GLOBAL connect_timeout = 300, innodb_lock_wait_timeout = 2, innodb_buffer_pool_size = 5242880');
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
  ({ run }) =>
    run(
      random.pick([`PREPARE p${id() % 3} FROM 'SELECT ${id()} + ?'`, `REPLACE t VALUES (${id()}, 0, '')`, 'NONSENSE']),
    ),
  ({ run, link }) => run(`KILL QUERY ${link.threadId + random.int(-50, 50)}`),
];

let statements = 0;
async function visit(client: Client): Promise<void> {
  if (random.chance(0.05)) await connect({ password: 'wrong' }).catch(() => {});
  for (let count = random.int(1, 100); count > 0; count--, statements++) {
    await random
      .pick(WORK)(client)
      .catch((error) => EXPECTED_ERRORS.includes(error.errno) || Promise.reject(error));
  }
  if (random.chance(0.5)) return client.link.end();
  client.run(random.pick(['UPDATE t SET k = k + 1 WHERE id < 10', 'SELECT * FROM t ORDER BY body'])).catch(() => {});
  client.close();
}

async function work(seconds: number): Promise<void> {
  const end = Date.now() + 1000 * seconds;
  const clients = await Promise.all(Array.from({ length: CONNECTIONS }, () => connect()));
  await Promise.all(
    clients.map(async (first) => {
      await visit(first);
      while (Date.now() < end) await visit(await connect());
    }),
  );
}

async function leftovers() {
  const { transactions, pages, catalog } = server.storage;
  const isBusy = () => server.sessions.size > 1 || transactions.segments.historyLength > 0;
  for (const deadline = Date.now() + SETTLING_MS; isBusy() && Date.now() < deadline;) await sleep(50);
  const metadataLocks = (await admin.rows('SELECT 1 FROM performance_schema.metadata_locks')).length;
  // A socket that is closing may linger for two seconds.
  await sleep(2500);
  const { table } = catalog.openTable('test', 't')!;
  const cursors = [...pages.pool.lru].flatMap(({ watchers }) => watchers.filter((each) => each instanceof TreeCursor));
  const counts = {
    sessions: server.sessions.size,
    transactions: transactions.open.length,
    metadataLocks,
    prepared: server.counters.preparedStatements,
    history: transactions.segments.historyLength,
    pins: [...pages.pool.lru].filter(({ pins }) => pins > 0).length,
    // Each index keeps one cursor at its end, for appends.
    cursors: Math.max(0, cursors.filter(({ index }) => index.table === table).length - table.indexes.length),
    tables: catalog.storedTables().length,
    handles: process.getActiveResourcesInfo().filter((kind) => kind !== 'FSReqCallback' && kind !== 'Immediate').length,
  };
  const held = {
    ...Object.fromEntries(WATCHED_CLASSES.map((kind) => [kind.name, queryObjects(kind, { format: 'count' })])),
    descriptors: process.platform === 'linux' ? fs.readdirSync('/proc/self/fd').length : 0,
  };
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const megabytes = (bytes: number) => Number((bytes / 2 ** 20).toFixed(1));
  const memory = { heapMb: megabytes(heapUsed), buffersMb: megabytes(arrayBuffers) };
  return { counts, held, memory };
}

const grown = (before: Record<string, number>, after: Record<string, number>, allowance: number) =>
  Object.keys(before).filter((name) => after[name] > before[name] + allowance);

const phases = [await leftovers()];
for (let phase = 0; phase < PHASES; phase++) {
  await work(SECONDS / PHASES);
  phases.push(await leftovers());
}
console.table(phases.map(({ counts, held, memory }) => ({ ...counts, ...held, ...memory })));
const leaks = new Set([
  ...phases.flatMap(({ counts }) => grown(phases[0].counts, counts, 0)),
  ...phases.flatMap(({ held }) => grown(phases[0].held, held, HELD_ALLOWANCE)),
  ...grown(phases[1].memory, phases.at(-1)!.memory, MEMORY_ALLOWANCE_MB),
]);
const { connections, mostConnections } = server.counters;
console.log(
  `${leaks.size > 0 ? `LEAK of ${[...leaks].join(', ')}` : 'No leak'}: ${connections} connections ` +
    `(${mostConnections} at once), ${statements} statements, ${SECONDS} s`,
);
await engine.stop();
process.exitCode = Number(leaks.size > 0);
