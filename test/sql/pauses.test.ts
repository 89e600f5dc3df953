// Long work pauses, and gives the same answer whatever others do meanwhile.
import { describe, expect, test, vi } from 'vitest';
import { checkChangingTree, checkTree } from '../../engine/btree/check-tree';
import { segmentFor } from '../../engine/btree/segment-source';
import { runNow } from '../../engine/common/steps';
import { PAGE_SIZE } from '../../engine/format/fil-page';
import { levelOf } from '../../engine/format/index-page';
import { spaceGeometry } from '../../engine/format/space-pages';
import { Random } from '../../engine/io/random';
import { TextSink } from '../../engine/scenario/run-statement';
import { checkChangingSpace } from '../../engine/space/check-space';
import { STRETCH_WORK, TimeSlice, WRITE_WORK } from '../../engine/table/time-slice';
import { openSql } from '../support/sql';

const NEXT_PAGE_AT = 12;

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const pauseWhen = (db, isOver) => vi.spyOn(db.server.storage.slice, 'isOver').mockImplementation(isOver);

describe('the time slice', () => {
  function pace(rowMilliseconds, rows) {
    let now = 0;
    const clock = { now: vi.fn(() => now), soon: (task) => task() };
    const slice = new TimeSlice(clock as never);
    let [pausedAt, longest] = [0, 0];
    for (let row = 0; row < rows; row++) {
      now += rowMilliseconds;
      longest = Math.max(longest, now - pausedAt);
      if (slice.isOver()) pausedAt = now;
    }
    return { longest, looks: clock.now.mock.calls.length };
  }

  test.each([0.0001, 0.01, 0.3, 2])('rows of %f ms pause in time', (milliseconds) => {
    expect(pace(milliseconds, 20_000).longest).toBeLessThanOrEqual(16);
  });

  test('cheap rows seldom read the clock', () => {
    expect(pace(0.0001, 100_000).looks).toBeLessThan(410);
  });

  test('many long statements share a turn, and one that is left has a whole slice again', () => {
    let now = 0;
    const tasks = [];
    const slice = new TimeSlice({ now: () => now, soon: (task) => tasks.push(task) } as never);
    const turn = (statements) => {
      const start = now;
      for (const task of tasks.splice(0)) task();
      for (let statement = 0; statement < statements; statement++) while (!slice.isOver()) now += 0.001;
      return now - start;
    };
    expect(times(3, () => turn(16)).at(-1)).toBeLessThan(25);
    expect(times(3, () => turn(1)).at(-1)).toBeGreaterThanOrEqual(5);
  });
});

describe('dear rows that follow cheap ones', () => {
  const db = openSql();
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, b MEDIUMBLOB, j JSON);
    INSERT INTO t VALUES ${times(1100, (id) => (id < 1000 ? `(${id}, '', NULL)` : `(${id}, SPACE(20000), '[1]')`))}`);
  const looksAt = (sql) => {
    const now = vi.spyOn(db.env.clock, 'now');
    db.run(sql);
    const looks = now.mock.calls.length;
    now.mockRestore();
    return looks;
  };
  const terms = (operator) => times(300, (at) => `id + ${at} > 0`).join(operator);

  test.each([
    ['make long values', "SELECT MAX(MD5(REPEAT('x', IF(id < 1000, 1, 5000)))) FROM t", 100],
    ['read long values', 'SELECT b FROM t', 100],
    ['search a long constant', `SELECT SUM(id >= 1000 AND LOCATE(id, '${'x'.repeat(5000)}')) FROM t`, 100],
    ['meet many terms', `SELECT SUM(id >= 1000 AND (${terms(' XOR ')})) FROM t`, 100],
    ['meet many conditions', `SELECT id FROM t WHERE id + 0 >= 1000 AND ${terms(' AND ')}`, 100],
    ['read documents', 'SELECT SUM(JSON_DEPTH(j)) FROM t', 25],
  ])('look at the clock when they %s', (_, sql, least) => {
    expect(looksAt(sql)).toBeGreaterThanOrEqual(least);
  });

  test('a subquery behind a value that takes a whole slice still ends', () => {
    let time = db.env.clock.now();
    const now = vi.spyOn(db.env.clock, 'now').mockImplementation(() => (time += 6));
    const sql = `SELECT COUNT(*) FROM t o WHERE id IN (1000, 1001)
      AND (MD5(b) = '' OR (SELECT COUNT(b) FROM t WHERE id > o.id) = 99)`;
    expect(db.value(sql)).toBe('1');
    now.mockRestore();
  });

  test('short values and hashed lists do not', () => {
    expect(looksAt(`SELECT MAX(MD5(b)) FROM t WHERE id < 1000 AND id + 0 IN (${times(500, String)})`)).toBeLessThan(40);
  });
});

test('a cascade pauses between its rows', () => {
  const db = openSql();
  db.run(`CREATE TABLE p (id INT PRIMARY KEY); INSERT INTO p VALUES (1);
    CREATE TABLE c (id INT PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE);
    INSERT INTO c VALUES ${times(200, (id) => `(${id}, 1)`)}; BEGIN`);
  const pauses = pauseWhen(db, (work) => work === WRITE_WORK);
  db.run('DELETE FROM p');
  expect(pauses.mock.calls.length).toBeGreaterThan(200);
  expect(db.value('SELECT COUNT(*) FROM c')).toBe('0');
});

test.each([
  "SELECT table_name FROM information_schema.tables WHERE table_schema = 'test'",
  "SELECT table_name FROM information_schema.columns WHERE table_schema = 'test'",
  'SHOW TABLE STATUS',
])('a listing pauses between tables, and leaves out one that is dropped meanwhile: %s', (sql) => {
  const db = openSql();
  db.run('CREATE TABLE a (n INT); CREATE TABLE b (n INT); CREATE TABLE c (n INT)');
  const pausing = pauseWhen(db, (work) => work === STRETCH_WORK);
  const sink = new TextSink();
  const steps = db.session.execute(sql, sink);
  expect(steps.next().done).toBe(false);
  pausing.mockRestore();
  db.connect().run('DROP TABLE b');
  runNow(steps);
  expect(sink.rows.map(([name]) => name)).toEqual(['a', 'c']);
});

test('the list of locks pauses, and ends where they are released', () => {
  const db = openSql();
  const holder = db.connect();
  holder.run('CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1); BEGIN; SELECT * FROM t FOR UPDATE');
  const pausing = pauseWhen(db, (work) => work === STRETCH_WORK);
  const sink = new TextSink();
  const steps = db.session.execute('SELECT lock_mode FROM performance_schema.data_locks', sink);
  steps.next();
  pausing.mockRestore();
  holder.run('COMMIT');
  runNow(steps);
  expect(sink.rows).toEqual([['IX']]);
});

test('a row with a NULL is compared with a subquery across pauses', () => {
  const db = openSql();
  db.run(
    `CREATE TABLE t (a INT, b INT); INSERT INTO t VALUES ${times(60, (at) => `(${at}, ${2 * at})`)}, (NULL, 1000)`,
  );
  const sql = `SELECT (NULL, a) IN (SELECT a, b FROM t), (a, 1000) IN (SELECT a, b FROM t),
    (a, NULL) IN (SELECT b, a FROM t i WHERE i.a < o.a) FROM t o WHERE a IN (57, 58)`;
  const expected = [
    ['0', null, '0'],
    [null, null, null],
  ];
  expect(db.rows(sql)).toEqual(expected);
  let calls = 0;
  pauseWhen(db, () => ++calls % 7 === 0);
  expect(db.rows(sql)).toEqual(expected);
});

test('a long OR of equalities answers as its terms do', () => {
  const db = openSql();
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, k INT, s VARCHAR(9), d DECIMAL(9, 1));
    INSERT INTO t VALUES ${times(90, (id) => `(${id}, NULLIF(${id}, 5), 'S${id}', ${id / 2})`)}`);
  for (const [column, valueOf] of Object.entries({ id: String, k: String, d: String, s: (n) => `'s${n} '` })) {
    const chain = (term) => `${times(1200, (at) => term(valueOf(3 * at))).join(' OR ')} OR id = 1`;
    const [gathered, plain] = [chain((value) => `${column} = ${value}`), chain((value) => `${value} = ${column}`)];
    for (const sql of ['SELECT (#) AS x FROM t', 'SELECT id FROM t WHERE #', 'SELECT id FROM t WHERE NOT (#)'])
      expect(db.rows(sql.replace('#', gathered))).toEqual(db.rows(sql.replace('#', plain)));
  }
});

test('many rows of parameters keep their places, however often they run', () => {
  const db = openSql();
  const rows = times(1500, (id) => `(${id} + ?, CONCAT("?", ?))`);
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(20));
    PREPARE p FROM 'INSERT INTO t VALUES ${rows} ON DUPLICATE KEY UPDATE s = ?'`);
  const execute = `EXECUTE p USING ${times(1500, (id) => (id % 2 ? '@base, @odd' : '@base, @even'))}, @again`;
  for (const base of [0, 1498])
    db.run(`SET @base = ${base}, @odd = 'o${base}', @even = 'e${base}', @again = 'again'; ${execute}`);
  expect(db.column('SELECT s FROM t WHERE id IN (0, 1497, 1498, 1500, 2997)')).toEqual([
    '?e0',
    '?o0',
    'again',
    '?e1498',
    '?o1498',
  ]);
  expect(db.outcome(`INSERT INTO t VALUES ${rows}`)).toBe('error 1064');
});

test('a long GROUP_CONCAT is in order, with the later of two equals first', () => {
  const db = openSql();
  const ids = times(3000, (id) => id);
  db.run(`CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES ${ids.map((id) => `(${id})`)}`);
  const expected = ids.toSorted((a, b) => ((a * 7) % 101) - ((b * 7) % 101) || b - a).join();
  for (const limit of [4, 5000, 100_000]) {
    db.run(`SET group_concat_max_len = ${limit}`);
    expect(db.rows('SELECT GROUP_CONCAT(id ORDER BY id * 7 % 101), GROUP_CONCAT(id) FROM t')).toEqual([
      [expected.slice(0, limit), ids.join().slice(0, limit)],
    ]);
  }
});

test('a long GROUP_CONCAT is joined across pauses, and cut at a whole character', () => {
  const db = openSql();
  const ids = times(3000, (id) => id);
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(20) CHARSET utf8mb4);
    INSERT INTO t VALUES ${ids.map((id) => `(${id}, 'ééééééé€€€${id}')`)}`);
  const cut = (list, limit) =>
    Buffer.from(list.map((id) => `ééééééé€€€${id}`).join())
      .toString('utf8', 0, limit)
      .replace(/\ufffd$/, '');
  const pauses = pauseWhen(db, (work) => work === 256);
  for (const limit of [50_000, 50_001, 50_002, 1e6]) {
    db.run(`SET group_concat_max_len = ${limit}`);
    const both = 'GROUP_CONCAT(s), GROUP_CONCAT(s ORDER BY id DESC)';
    const whole = [cut(ids, limit), cut(ids.toReversed(), limit)];
    pauses.mockClear();
    expect(db.rows(`SELECT ${both} FROM t`)).toEqual([whole]);
    expect(db.warnings()).toEqual(limit < 1e6 ? [1260, 1260] : []);
    expect(pauses.mock.results.filter(({ value }) => value).length).toBeGreaterThan(3);
    expect(db.rows(`SELECT ${both} FROM t GROUP BY id < 0 WITH ROLLUP`)).toEqual([whole, whole]);
  }
});

describe('checking a tree that changes', () => {
  const row = (key) => `(RPAD(${key}, 900, 'k'), REPEAT('p', 900))`;

  function threeLevels() {
    const db = openSql();
    db.run('CREATE TABLE t (k VARBINARY(900) PRIMARY KEY, pad VARBINARY(900)) ROW_FORMAT=DYNAMIC');
    db.run(`INSERT INTO t VALUES ${times(600, (at) => row(10_000 + 10 * at))}`);
    const { storage } = db.server;
    const index = storage.catalog.openTable('test', 't')!.table.clustered;
    return { db, index, read: (pageNo) => storage.pages.pool.get(index.space, pageNo).bytes };
  }

  test('splits and merges during its pauses are no problem', () => {
    const { db, index, read } = threeLevels();
    const random = new Random(3);
    const steps = checkChangingTree(read, index, () => true);
    let pauses = 0;
    let step = steps.next();
    for (; !step.done; step = steps.next(), pauses++) {
      const at = random.int(10_000, 16_000);
      if (pauses % 2) db.run(`INSERT IGNORE INTO t VALUES ${times(20, (more) => row(at + more))}`);
      else db.run(`DELETE FROM t WHERE k BETWEEN '${at}' AND '${at + 150}'`);
      db.server.storage.purge.run(1000);
    }
    expect(pauses).toBeGreaterThan(30);
    expect(step.value).toEqual([]);
  });

  test('a broken link is found wherever it lies', () => {
    const { index, read } = threeLevels();
    const problemsWith = (reader) => runNow(checkChangingTree(reader, index, () => true));
    const pages = new Set<number>();
    expect(problemsWith((pageNo) => (pages.add(pageNo), read(pageNo)))).toEqual([]);
    expect(pages.size).toBe(runNow(checkTree(read, index)).pages);
    expect(levelOf(read(index.rootPage))).toBe(2);
    for (const damaged of pages) {
      const copy = Buffer.from(read(damaged));
      copy.writeUInt32BE(9999, NEXT_PAGE_AT);
      expect(
        problemsWith((pageNo) => (pageNo === damaged ? copy : read(pageNo))),
        `page ${damaged}`,
      ).not.toEqual([]);
    }
  });
});

describe('checking a tablespace that changes', () => {
  const EXTENTS = 1100;

  /** Pages are taken and never written, so a tablespace of many extents is quick to make. */
  function manyExtents() {
    const db = openSql();
    db.run('CREATE TABLE t (id INT PRIMARY KEY) ROW_FORMAT=COMPRESSED KEY_BLOCK_SIZE=1');
    const { catalog, pages } = db.server.storage;
    const { space, clustered } = catalog.openTable('test', 't')!.table;
    const take = (count) =>
      pages.run((mtr) => {
        const leaves = segmentFor(mtr, mtr.page(space, clustered.rootPage), 0);
        for (let at = 0; at < count; at++) leaves.takePage(space.size, 'up');
      });
    while (space.size < 64 * EXTENTS) take(64);
    const read = (pageNo) => pages.pool.get(space, pageNo).bytes;
    return { take, read, geometry: spaceGeometry(PAGE_SIZE, space.physicalPageSize) };
  }
  const { take, read, geometry } = manyExtents();

  test('extents that are taken during its pauses are no problem', () => {
    const steps = checkChangingSpace(read, geometry);
    let step = steps.next();
    expect(step.done).toBe(false);
    for (; !step.done; step = steps.next()) take(500);
    expect(step.value.problems).toEqual([]);
  });

  test('a damaged descriptor is found', () => {
    const damaged = 20 * geometry.pagesPerDescriptorPage;
    const reader = (pageNo) => (pageNo === damaged ? Buffer.alloc(PAGE_SIZE, 0xff) : read(pageNo));
    expect(runNow(checkChangingSpace(reader, geometry)).problems).not.toEqual([]);
  });
});
