// A transaction gives back its locks and its undo pages a few at a time.
import { expect, test, vi } from 'vitest';
import { drive, runNow } from '../../engine/common/steps';
import { TextSink } from '../../engine/scenario/run-statement';
import { checkTablespace } from '../../engine/table/check-table';
import { openSql } from '../support/sql';

const ROWS = 6561;

/** An open transaction with some hundred pages of insert undo, and a lock on each of over a thousand pages. */
function largeInsert() {
  const db = openSql({ bufferPoolSize: 64 << 20, logFileSize: 32 << 20 });
  db.run(`CREATE TABLE d (n INT); INSERT INTO d VALUES ${Array.from({ length: 81 }, (_, n) => `(${n})`)};
    CREATE TABLE t (id VARCHAR(700) PRIMARY KEY, pad VARCHAR(2400)) CHARSET latin1;
    BEGIN;
    INSERT INTO t SELECT LPAD(81 * a.n + b.n, 700, '0'), REPEAT('x', 2400) FROM d a, d b ORDER BY 1;
    SELECT COUNT(*) FROM t FOR UPDATE`);
  return db;
}

function startCommit(db) {
  const { storage } = db.server;
  const trx = db.session.context.transactions.current;
  vi.spyOn(storage.slice, 'isOver').mockImplementation((work = 1) => work > 100);
  const done = vi.fn();
  drive(db.session.execute('COMMIT', new TextSink()), db.env.clock.soon, done, expect.unreachable);
  return { trx, done };
}

function expectSound(db, rows) {
  const { storage } = db.server;
  while (storage.purge.run(1000) > 0);
  expect(db.value('SELECT COUNT(*) FROM t')).toBe(`${rows}`);
  expect(runNow(checkTablespace(storage, storage.pages.spaces.system))).toEqual([]);
}

test('its rows are seen at once, and a waiter gets its lock before the end', () => {
  const db = largeInsert();
  const waiter = db.connect().start('SELECT LENGTH(pad) FROM t ORDER BY id DESC LIMIT 1 FOR UPDATE');
  expect(waiter.waiting).toBe(true);
  const { transactions } = db.server.storage;
  const { trx, done } = startCommit(db);
  expect([trx.locks.length > 0, transactions.writers.has(trx.id)]).toEqual([true, false]);
  expect(waiter.finish().rows).toEqual([['2400']]);
  expect(done).not.toHaveBeenCalled();
  while (done.mock.calls.length === 0) db.env.clock.step();
  expect([trx.locks, transactions.open]).toEqual([[], []]);
});

test('a crash while its undo is freed, or purged, leaves sound files', () => {
  const db = largeInsert();
  const crash = () => {
    const { log } = db.server.storage.pages;
    log.flushUpTo(log.lsn);
    db.restart('kill');
  };
  const { done } = startCommit(db);
  for (let turn = 0; turn < 10; turn++) db.env.clock.step();
  expect(done).not.toHaveBeenCalled();
  crash();
  expectSound(db, ROWS);

  const { background, purge, transactions } = db.server.storage;
  background.pause('purge');
  db.run(`UPDATE t SET pad = REPEAT('y', 2400) LIMIT 1000`);
  const { logs } = purge.counters;
  purge.run(5);
  expect([purge.counters.logs, transactions.segments.history.length]).toEqual([logs, 1]);
  crash();
  expectSound(db, ROWS);
  expect(db.server.storage.transactions.segments.history.length).toBe(0);
});

test('changes all over indexes larger than the pool wait for clean frames between rows, and hardly ever inside one', () => {
  const db = openSql({ bufferPoolSize: 9 << 20, logFileSize: 32 << 20 });
  db.run(`CREATE TABLE d (n INT); INSERT INTO d VALUES ${Array.from({ length: 50 }, (_, n) => `(${n})`)};
    CREATE TABLE t (id INT PRIMARY KEY, a VARCHAR(3000), b VARCHAR(3000)) CHARSET latin1;
    INSERT INTO t SELECT id, RPAD(MD5(id), 2900, 'a'), RPAD(SHA1(id), 2900, 'b') FROM (SELECT 50 * a.n + b.n id FROM d a, d b ORDER BY 1) i;
    ALTER TABLE t ADD UNIQUE (a), ADD UNIQUE (b)`);
  const { counters } = db.server.storage.pages.pool;
  const { waitsForFree, evictions } = counters;
  db.run('UPDATE t SET id = id + 1 ORDER BY id DESC LIMIT 1500');
  expect(counters.evictions - evictions).toBeGreaterThan(2000);
  expect(counters.waitsForFree - waitsForFree).toBeLessThan(5);
});
