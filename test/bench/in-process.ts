// The library against PGlite and better-sqlite3, each on disk and syncing at every commit.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { scratchDirectory } from '../support/server-process';
import { compare, CREATE_TABLE, insertStatements, textOf } from './measure';

const ROWS = 100_000;
const MILLISECONDS = 1000;
const PEERS = path.resolve(import.meta.dirname, '../../node_modules/.cache/bench-peers');
const LIBRARY = new URL('../../out/main/library.js', import.meta.url).href;

if (!fs.existsSync(path.join(PEERS, 'node_modules/better-sqlite3/build'))) {
  fs.mkdirSync(PEERS, { recursive: true });
  execFileSync('npm', ['install', '--silent', '--prefix', PEERS, '@electric-sql/pglite', 'better-sqlite3@12'], {
    stdio: 'inherit',
  });
}
const requirePeer = createRequire(`${PEERS}/`);

type Query = (sql: string, parameters?: unknown[]) => Promise<unknown[]> | unknown[];

async function innoscope(): Promise<Query> {
  const { open } = await import(LIBRARY);
  const db = (await open(scratchDirectory())).connect();
  await db.query('CREATE DATABASE bench');
  await db.query('USE bench');
  return async (sql, parameters) => (await db.query(sql, parameters)).rows;
}

/** As shipped, PGlite never syncs: it starts Postgres with `-F`, and its file system has no such call. */
async function pglite(durable: boolean): Promise<Query> {
  const { PGlite } = requirePeer('@electric-sql/pglite');
  const syncing = [...PGlite.defaultStartParams.filter((flag) => flag !== '-F'), '-c', 'wal_sync_method=fsync'];
  const db = await PGlite.create(scratchDirectory(), durable ? { startParams: syncing } : {});
  let syncs = 0;
  const [{ data_directory: directory }] = (await db.query('SHOW data_directory')).rows;
  // All files of the data directory share these operations.
  db.Module.FS.lookupPath(directory).node.stream_ops.fsync = ({ nfd }) => {
    if (nfd !== undefined) fs.fdatasyncSync(nfd);
    syncs++;
    return 0;
  };
  return async (sql, parameters) => {
    const syncsBefore = syncs;
    let count = 0;
    const numbered = sql.replaceAll('?', () => `$${++count}`);
    const { rows } = await db.query(numbered, parameters);
    if (sql === 'COMMIT') assert.strictEqual(syncs > syncsBefore, durable);
    return rows;
  };
}

function sqlite(): Query {
  const db = new (requirePeer('better-sqlite3'))(path.join(scratchDirectory(), 'bench.db'));
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  const statements = new Map();
  return (sql, parameters = []) => {
    if (!statements.has(sql)) statements.set(sql, db.prepare(sql.replace('id INT ', 'id INTEGER ')));
    const statement = statements.get(sql);
    return statement.reader ? statement.all(parameters) : (statement.run(parameters), []);
  };
}

let drawn = 0;
const someId = () => (++drawn * 7919) % ROWS;

const WORK = {
  async 'point reads'(query: Query) {
    const rows = await query('SELECT c FROM t WHERE id = ?', [someId()]);
    if (rows.length !== 1) throw new Error('A row is missing');
  },
  async 'small transactions'(query: Query) {
    await query('BEGIN');
    await query('UPDATE t SET k = k + 1 WHERE id = ?', [someId()]);
    await query('UPDATE t SET c = ? WHERE id = ?', [textOf(drawn), someId()]);
    await query('COMMIT');
  },
};

const ours = await innoscope();
const peers = { PGlite: await pglite(true), 'PGlite without syncs': await pglite(false), 'better-sqlite3': sqlite() };
for (const query of [ours, ...Object.values(peers)])
  for (const sql of [CREATE_TABLE, ...insertStatements(ROWS)]) await query(sql);
for (const [label, work] of Object.entries(WORK)) {
  for (const [name, peer] of Object.entries(peers)) {
    await compare(`${label}, against ${name}`, [ours, peer], 5, async (query) => {
      let count = 0;
      const started = performance.now();
      for (; count % 16 !== 0 || performance.now() - started < MILLISECONDS; count++) await work(query);
      return (1000 * count) / (performance.now() - started);
    });
  }
}
process.exit(0);
