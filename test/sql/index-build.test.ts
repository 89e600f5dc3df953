import { expect, test, vi } from 'vitest';
import { buildAwkwardIndexes, ROW_FORMATS } from '../support/built-indexes';
import { openSql } from '../support/sql';

test.each(ROW_FORMATS)('indexes built on a %s table are in order and whole, also after a power cut', (format) => {
  const db = openSql();
  buildAwkwardIndexes(db, format, format === 'DYNAMIC' ? 17_000 : 1500);
  db.restart('power-cut');
  expect(db.rows(`CHECK TABLE ${format}_t`)[0][3]).toBe('OK');
});

test('a unique index finds its one duplicate wherever that falls on a leaf', () => {
  const db = openSql();
  const rows = Array.from({ length: 150 }, (_, id) => `(${id}, ${id})`);
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, k BINARY(255)); INSERT INTO t VALUES ${rows}`);
  for (let id = 0; id < rows.length; id++) {
    db.run(`REPLACE INTO t VALUES (-1, ${id})`);
    expect(db.outcome('CREATE UNIQUE INDEX k ON t (k)')).toBe('error 1062');
  }
  db.run('UPDATE t SET k = NULL WHERE id < 5; CREATE UNIQUE INDEX k ON t (k)');
  expect(db.rows('CHECK TABLE t')[0][3]).toBe('OK');
});

test('compressed pages and their images together stay within the pool', () => {
  const db = openSql({ bufferPoolSize: 2 ** 20 });
  buildAwkwardIndexes(db, 'COMPRESSED', 1500);
  const { lru, capacity } = db.server.storage.pages.pool;
  const images = [...lru].filter(({ space }) => space.compressed).length / 2;
  expect(images).toBeGreaterThan(5);
  expect(lru.length + images).toBeLessThan(capacity + 2);
});

test.each(ROW_FORMATS)('the rows of a %s table go under a new primary key in its order', (format) => {
  const db = openSql();
  const rows = Array.from({ length: 3000 }, (_, id) => {
    const long = id % 500 === 0 ? "REPEAT('y', 30000)" : id % 2 ? 'NULL' : `'é${id}'`;
    return `(${id}, 'k${(id * 7919) % 3001} and more', ${long}, 'c')`;
  });
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, k VARCHAR(20) NOT NULL, long_one TEXT, c CHAR(40), KEY (c)) ROW_FORMAT=${format};
    INSERT INTO t VALUES ${rows}`);
  const before = db.rows('SELECT id, k, long_one, c, 7 FROM t ORDER BY id');
  const inserts = vi.spyOn(db.server.storage.rows, 'insert');
  db.run('ALTER TABLE t DROP PRIMARY KEY, ADD PRIMARY KEY (k(6)), ADD n INT DEFAULT 7');
  const keys = inserts.mock.calls.filter(([, { name }]) => !name.startsWith('SYS_')).map(([, , [, k]]) => String(k));
  // The six long rows come first.
  const short = keys.slice(6);
  expect([short.length, short]).toEqual([2994, short.toSorted()]);
  expect(db.outcome('ALTER TABLE t DROP PRIMARY KEY, ADD PRIMARY KEY (c)')).toBe('error 1062');
  db.restart('power-cut');
  expect(db.rows('SELECT * FROM t ORDER BY id')).toEqual(before);
  expect(db.rows('CHECK TABLE t')[0][3]).toBe('OK');
});
