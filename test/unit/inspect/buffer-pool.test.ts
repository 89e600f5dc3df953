import { expect, test } from 'vitest';
import { JOB_NAMES } from '../../../engine/background/job';
import { adaptiveHashReport } from '../../../engine/inspect/adaptive-hash';
import { flushListReport, lruPageAt, lruReport } from '../../../engine/inspect/buffer-pool';
import { changeBufferReport } from '../../../engine/inspect/change-buffer';
import { liveSource } from '../../../engine/inspect/live-source';
import { openSql } from '../../support/sql';

/** A restarted engine, with nothing of the table in memory and its jobs paused. */
function setUp() {
  const db = openSql();
  const rows = Array.from({ length: 3000 }, (_, n) => `(${n}, 'name ${String((n * 7919) % 3000).padStart(40, '0')}')`);
  db.run(
    `CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(60), KEY by_name (name)); INSERT INTO t VALUES ${rows.join()}`,
  );
  db.restart();
  const { storage } = db.server;
  for (const job of JOB_NAMES) storage.background.pause(job);
  const status = (name: string) => Number(db.rows(`SHOW GLOBAL STATUS LIKE 'Innodb_buffer_pool_pages_${name}'`)[0][1]);
  return { db, storage, pages: storage.pages, source: liveSource(storage), status };
}

test('the LRU report agrees with the status variables, and with its own pages', () => {
  const { db, pages, source, status } = setUp();
  db.run('SELECT SUM(LENGTH(name)) FROM t FORCE INDEX (PRIMARY); UPDATE t SET id = -1 WHERE id = 0');
  const { cells, cellOwners, kinds, length, oldLength, owners } = lruReport(pages, source);
  const unlogged = owners.find(({ owner }) => owner === 'ibtmp1')?.dirty ?? 0;
  expect([length, cells.filter((cell) => cell & 1).length - unlogged]).toEqual([status('data'), status('dirty')]);
  cells.forEach((cell, at) => {
    const page = { kind: kinds[cell >> 1], dirty: cell % 2 === 1, old: at >= length - oldLength };
    expect(lruPageAt(pages, source, at)).toMatchObject({ ...page, owner: owners[cellOwners[at]].owner });
  });
});

test('a page that changes again keeps its place on the flush list', () => {
  const { db, pages, source } = setUp();
  const leaves = () => flushListReport(pages, source).pages.filter(({ owner }) => owner === 'test.t PRIMARY');
  db.run('DELETE FROM t WHERE id = 1; DELETE FROM t WHERE id = 2999');
  const [first, second] = leaves();
  db.run('DELETE FROM t WHERE id = 2');
  expect(leaves()).toMatchObject([first, second].map(({ page, oldestModification }) => ({ page, oldestModification })));
  expect(leaves()[0].newestModification).toBeGreaterThan(second.newestModification);
});

test('a buffered change is listed without being merged, and goes when its page is read', () => {
  const { db, storage, pages, source } = setUp();
  const report = () => changeBufferReport(storage.trees.changeBuffer, pages.pool, source);
  const name = `name ${'1500'.padStart(40, '0')}`;
  db.run(`INSERT INTO t VALUES (5000, '${name}')`);
  expect(report().changes).toMatchObject([
    { owner: 'test.t by_name', operation: 'insert', entry: expect.stringContaining('5000') },
  ]);
  expect(report()).toMatchObject({ buffered: 1, merged: 0 });
  db.run(`SELECT id FROM t WHERE name = '${name}'`);
  expect(report()).toMatchObject({ changes: [], merged: 1 });
});

test('a leaf that is searched again and again is shown as hashed', () => {
  const { db, storage, source } = setUp();
  for (let n = 0; n < 400; n++) db.run(`SELECT name FROM t WHERE id = ${n % 5}`);
  const index = adaptiveHashReport(storage.trees.hash, source).indexes.find(({ owner }) => owner === 'test.t PRIMARY')!;
  expect([index.hashedPages, index.hashSearches + index.treeSearches]).toEqual([1, 400]);
  expect(index.hashSearches).toBeGreaterThan(100);
});
