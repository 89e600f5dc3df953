import { expect, test } from 'vitest';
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
