// The library against PGlite and better-sqlite3, each on disk and syncing at every commit as far as it can.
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

function pglite(): Query {
  const db = new (requirePeer('@electric-sql/pglite').PGlite)(scratchDirectory());
  return async (sql, parameters) => {
    let count = 0;
    return (
      await db.query(
        sql.replaceAll('?', () => `$${++count}`),
        parameters,
      )
    ).rows;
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
const peers = { PGlite: pglite(), 'better-sqlite3': sqlite() };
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
