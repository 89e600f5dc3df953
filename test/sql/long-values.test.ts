// Work on one long value pauses, and neither others nor a crash ever meet half of it.
import { createHash } from 'node:crypto';
import { describe, expect, test, vi } from 'vitest';
import { PAGE_SIZE } from '../../engine/format/fil-page';
import { spaceGeometry } from '../../engine/format/space-pages';
import { TextSink } from '../../engine/scenario/run-statement';
import { checkSpace } from '../../engine/space/check-space';
import { openSql, type TestConnection, type TestDatabase } from '../support/sql';

const REPEATS = 240_000;
const long = (word: string) => `REPEAT('${word}-long', ${REPEATS})`;
const md5 = (word: string) => createHash('md5').update(`${word}-long`.repeat(REPEATS)).digest('hex');
const ROWS = 'SELECT id, MD5(b), MD5(t) FROM t';
const OLD = ['1', md5('ob'), md5('ot')];

function withLongRow(format = 'DYNAMIC') {
  const db = openSql();
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, b LONGBLOB, t LONGTEXT, KEY (t(150))) ROW_FORMAT=${format};
    INSERT INTO t VALUES (1, ${long('ob')}, ${long('ot')})`);
  return db;
}

/** Runs a statement, and `between` wherever it suspends. It is abandoned once that returns true. */
function interleave({ session, env }: TestConnection, sql: string, between: (count: number) => boolean | void) {
  const sink = new TextSink();
  let pauses = 0;
  for (const steps = session.execute(sql, sink); ;) {
    const step = steps.next();
    if (step.done || between(++pauses)) return { pauses, rows: sink.rows };
    while (!step.value.fired) env.clock.step();
  }
}

function purge({ server }: TestDatabase) {
  while (server.storage.purge.run(1000) > 0);
}

/** After purge and a check. */
function pagesInUse(db: TestDatabase) {
  purge(db);
  expect(db.rows('CHECK TABLE t').at(-1)!.at(-1)).toBe('OK');
  const { catalog, pages } = db.server.storage;
  const { space } = catalog.openTable('test', 't')!.table;
  const { segmentPages } = checkSpace(
    (pageNo) => pages.pool.get(space, pageNo).bytes,
    spaceGeometry(PAGE_SIZE, PAGE_SIZE),
  );
  return [...segmentPages.values()].reduce((sum, count) => sum + count);
}

describe.each([
  ['an insert', `INSERT INTO t VALUES (2, ${long('nb')}, ${long('nt')})`, [OLD, ['2', md5('nb'), md5('nt')]]],
  ['an update', `UPDATE t SET b = ${long('nb')}, t = ${long('nt')}`, [['1', md5('nb'), md5('nt')]]],
  ['a change of key', `UPDATE t SET id = 2, t = ${long('nt')} WHERE id = 1`, [['2', md5('ob'), md5('nt')]]],
])('during %s', (_, sql, after) => {
  test.each(['DYNAMIC', 'COMPACT', 'COMPRESSED'])('others read whole values from a %s table', (format) => {
    const db = withLongRow(format);
    const [dirty, snapshot] = [db.connect(), db.connect()];
    dirty.run('SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
    db.run('BEGIN');
    let pausesInWriting = 0;
    interleave(db, sql, () => {
      const writing = db.session.context.transactions.current!.undoNo > 0;
      pausesInWriting += Number(writing);
      expect(dirty.rows(ROWS)).toEqual(writing ? after : [OLD]);
      expect(snapshot.rows(ROWS)).toEqual([OLD]);
    });
    expect(pausesInWriting).toBeGreaterThanOrEqual(3);
    db.run('COMMIT');
    expect(snapshot.rows(ROWS)).toEqual(after);
  });

  test.each([
    [1, 'DYNAMIC'],
    [3, 'DYNAMIC'],
    [1, 'COMPRESSED'],
  ])('a crash in pause %i loses nothing and leaks no page of a %s table', (pause, format) => {
    const db = withLongRow(format);
    const before = pagesInUse(db);
    db.run('BEGIN');
    const writing = () => db.session.context.transactions.current!.undoNo > 0;
    let left = pause;
    interleave(db, sql, () => writing() && --left === 0);
    expect(left).toBe(0);
    const { log } = db.server.storage.pages;
    log.flushUpTo(log.lsn);
    db.restart('power-cut');
    expect(db.rows(ROWS)).toEqual([OLD]);
    expect(pagesInUse(db)).toBe(before);
  });

  test.each(['DYNAMIC', 'COMPACT'])('and its rollback, nobody meets a half-freed value of a %s table', (format) => {
    const db = withLongRow(format);
    const before = pagesInUse(db);
    const [dirty, snapshot] = [db.connect(), db.connect()];
    dirty.run('SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
    db.run(`BEGIN; ${sql}`);
    const sink = new TextSink();
    const reading = dirty.session.execute(ROWS, sink);
    const { pauses } = interleave(db, 'ROLLBACK', () => {
      reading.next();
      expect(snapshot.rows(ROWS)).toEqual([OLD]);
    });
    db.env.clock.run(reading);
    expect(pauses).toBeGreaterThanOrEqual(3);
    // A row that has moved is missed by a reader that was past its old place.
    expect(sink.rows).toEqual(sql.includes('id = 2') ? [] : [OLD]);
    expect(pagesInUse(db)).toBe(before);
  });
});

test('a reader keeps its values while others replace and purge them', () => {
  const db = withLongRow();
  const { pauses, rows } = interleave(db.connect(), `${ROWS} WHERE LENGTH(b) > 0`, (count) => {
    db.run(`UPDATE t SET b = ${long(`b${count}`)}, t = ${long(`t${count}`)}`);
    purge(db);
  });
  expect(pauses).toBeGreaterThanOrEqual(4);
  expect(rows).toEqual([OLD]);
});

test('a reader with no view and no lock reads a row again if its values are freed meanwhile', () => {
  const db = withLongRow();
  db.run('SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
  const writer = db.connect();
  const { rows } = interleave(db, `${ROWS} WHERE id = 1`, (count) => {
    if (count !== 2) return;
    writer.run(`UPDATE t SET b = ${long('nb')}, t = ${long('nt')}`);
    purge(db);
    writer.run(`INSERT INTO t VALUES (2, ${long('xb')}, ${long('xt')})`);
  });
  expect(rows).toEqual([['1', md5('nb'), md5('nt')]]);
});

test.each(['COMPACT', 'COMPRESSED'])('an update knows a %s value that stays from one whose end differs', (format) => {
  const db = withLongRow(format);
  expect(db.outcome(`UPDATE t SET b = ${long('ob')}`)).toBe(0);
  expect(db.outcome(`UPDATE t SET b = CONCAT(LEFT(b, LENGTH(b) - 1), '!')`)).toBe(1);
});

test.each(['COMMIT', 'ROLLBACK'])('a row that purge has half freed can be inserted again, with %s', (ending) => {
  const db = withLongRow();
  const full = pagesInUse(db);
  const holder = db.connect();
  holder.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  db.run('DELETE FROM t');
  holder.run('COMMIT');
  const { purge: purger } = db.server.storage;
  const { rows: purged } = purger.counters;
  expect(purger.run(2)).toBe(2);
  expect([purger.counters.rows, purger.position === null]).toEqual([purged, false]);
  const paused = vi.spyOn(purger, 'run').mockReturnValue(1000);
  db.run(`BEGIN; INSERT INTO t VALUES (1, ${long('nb')}, ${long('nt')}); ${ending}`);
  paused.mockRestore();
  expect(db.rows(ROWS)).toEqual(ending === 'COMMIT' ? [['1', md5('nb'), md5('nt')]] : []);
  expect(pagesInUse(db)).toBe(ending === 'COMMIT' ? full : 2);
});
