import { describe, expect, test, vi } from 'vitest';
import { drive, Signal } from '../../engine/common/steps';
import { Random } from '../../engine/io/random';
import type { SpillFile } from '../../engine/space/spill-file';
import { RandomQueries, sortedRows } from '../support/random-queries';
import { openSql } from '../support/sql';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

function withNumbers(count) {
  const db = openSql();
  db.run('CREATE TABLE n (id INT PRIMARY KEY, k INT, j INT, s VARCHAR(40), KEY (k), KEY (j))');
  db.run(
    `INSERT INTO n VALUES ${times(count, (id) => `(${id}, ${(id * 7919) % count}, ${id % 500}, 'text ${(id * 31) % 997}')`)}`,
  );
  return db;
}

/** The rows that storage handed out for a statement. */
function rowsRead(db, sql) {
  const { counters } = db.server.storage;
  const before = counters.read;
  db.run(sql);
  return counters.read - before;
}

describe('one answer under every plan', () => {
  const large = withNumbers(5000);

  test.each([11, 12])('indexes, spills and suspensions at any point change nothing (seed %i)', (seed) => {
    const [plain, harried] = [openSql(), openSql()];
    const random = new RandomQueries(seed);
    for (const sql of new RandomQueries(seed).schema(false)) plain.run(sql);
    for (const sql of random.schema()) harried.run(sql);
    const pauses = new Random(seed);
    harried.server.storage.slice.isOver = () => pauses.chance(0.1);
    harried.run('SET tmp_table_size = 1024');
    const spills = vi.spyOn(harried.server.storage, 'createSpillFile');

    for (let round = 0; round < 12; round++) {
      for (const { sql, ordered } of times(5, () => random.query())) {
        const [expected, actual] = [plain, harried].map((db) =>
          ordered ? db.outcome(sql) : sortedRows(db.outcome(sql)),
        );
        expect(actual, sql).toEqual(expected);
      }
      const { sql, check } = random.change();
      expect([harried.outcome(sql), harried.rows(check)], sql).toEqual([plain.outcome(sql), plain.rows(check)]);
    }
    expect(spills).toHaveBeenCalled();
  });

  test.each([
    'SELECT id FROM n ORDER BY s DESC, id',
    'SELECT id FROM n ORDER BY s, id LIMIT 4000, 5',
    'SELECT k DIV 2 AS g, COUNT(*), MAX(s) FROM n GROUP BY g',
    'SELECT * FROM (SELECT DISTINCT s, j FROM n) d ORDER BY s, j',
    'SELECT COUNT(*), SUM(k) FROM (SELECT k * 99 AS k FROM n UNION SELECT a.id * 990 + b.id * 33 FROM n a, n b WHERE b.id < 10 UNION SELECT NULL) u',
    'SELECT DISTINCT j, s FROM n ORDER BY s DESC, j',
    'SELECT COUNT(DISTINCT k * 99) FROM n',
    'SELECT id % 2 AS g, COUNT(DISTINCT s), COUNT(DISTINCT s, NULLIF(j, 3)), SUM(DISTINCT k * 99) FROM n GROUP BY g WITH ROLLUP',
    "SELECT COUNT(DISTINCT CONCAT(REPEAT('x', id % 400), k % 3)) FROM n",
    // Among so many keys, some have the same hash.
    'SELECT COUNT(DISTINCT (a.k * 8191 + b.id * 33) % 40000000, b.id) FROM n a, n b WHERE b.id < 20',
    'SELECT COUNT(*) FROM n WHERE k * 99 IN (SELECT id * 198 FROM n)',
    'SELECT SUM(n.id * d.id) FROM n STRAIGHT_JOIN (SELECT id, k FROM n LIMIT 9999) d ON d.k = n.id + 0',
  ])('spilled pages give the same rows and are handed back: %s', (sql) => {
    const db = large;
    db.run('SET tmp_table_size = DEFAULT');
    const expected = db.rows(sql);
    const spills = vi.spyOn(db.server.storage, 'createSpillFile');
    db.run('SET tmp_table_size = 32768');
    expect(db.rows(sql)).toEqual(expected);
    const files: SpillFile[] = spills.mock.results.map(({ value }) => value);
    spills.mockRestore();
    expect(files.length).toBeGreaterThan(0);
    expect(files.filter(({ size }) => size > 0)).toEqual([]);
  });

  test('a join in several blocks keeps every match and pads every other row', () => {
    const db = withNumbers(600);
    db.run('SET tmp_table_size = 4096');
    expect(
      db.rows('SELECT COUNT(*), COUNT(b.id) FROM n a JOIN n c ON c.id = a.k LEFT JOIN n b ON b.id * 2 = c.id + 0'),
    ).toEqual([['600', '300']]);
  });
});

describe('short cuts give what the long way gives', () => {
  const db = withNumbers(9000);

  test.each(['', 'LIMIT 0', 'LIMIT 7', 'LIMIT 990, 20', 'LIMIT 3000'])('DISTINCT within its sort %s', (limit) => {
    const spelled = 'IF(id % 2, s, UPPER(s))';
    const sorted = db.rows(`SELECT DISTINCT ${spelled} AS t FROM n ORDER BY t ${limit}`);
    expect(sorted).toEqual(db.rows(`SELECT t FROM (SELECT DISTINCT ${spelled} AS t FROM n) d ORDER BY t ${limit}`));
    if (limit === '') expect(sorted).toHaveLength(997);
  });

  test.each([
    'c BETWEEN 17 AND 400',
    'c BETWEEN 400 AND 17',
    'c BETWEEN 17 AND NULL',
    'c BETWEEN 17 AND j',
    'c NOT BETWEEN 3 AND 8990',
    'c > 17 AND c <= 99999999999 AND c < 25 AND c <> 20',
    'c >= -99999999999 AND c < 3',
    'c = 99999999999',
    'c = 5 AND c = 6',
    'c > 5 AND c < 7.5',
  ])('a range of integers stands for its condition: %s', (condition) => {
    for (const column of ['id', 'k']) {
      const rowsBy = (operand) =>
        db.rows(`SELECT id FROM n WHERE ${condition.replace(/\bc\b/g, operand)} ORDER BY id + 0`);
      expect(rowsBy(column)).toEqual(rowsBy(`${column} + 0`));
    }
  });
});

describe('the planner reads only what it needs', () => {
  const db = withNumbers(2000);

  test.each([
    ['SELECT * FROM n WHERE k IN (1, 2, 3)', 3],
    ['SELECT * FROM n WHERE k IN (9, 8, 7, 6, 5, 4, 3, 3, 4294967296)', 7],
    ['SELECT * FROM n WHERE k = 5 OR id = 7', 2],
    ['SELECT * FROM n ORDER BY k DESC LIMIT 3', 3],
    ['SELECT MIN(k), MAX(id) FROM n', 2],
    ['SELECT * FROM n WHERE id = 1 AND 1 = 0', 0],
    ['SELECT * FROM n WHERE id IN (SELECT k FROM n WHERE id < 4)', 12],
    ['SELECT * FROM n a JOIN n b ON b.k = a.id JOIN n c ON c.id = b.j WHERE c.id = 3', 9],
    ['SELECT * FROM n a LEFT JOIN n b ON b.id = a.k WHERE b.k = 9', 2],
    ['SELECT * FROM (SELECT id, s FROM n) d WHERE id = 3', 1],
    ['SELECT COUNT(*) FROM n a JOIN n b ON a.s = b.s', 4000],
    ['UPDATE n SET s = s WHERE k = 5 OR j = 7', 10],
  ])('%s', (sql, most) => {
    expect(rowsRead(db, sql)).toBeLessThanOrEqual(most);
  });

  test('a kept plan follows its parameters', () => {
    db.run("PREPARE p FROM 'SELECT COUNT(s) FROM n WHERE k < ? AND j < ?'; SET @few = 2, @all = 5000");
    expect(rowsRead(db, 'EXECUTE p USING @few, @all')).toBe(2);
    expect(rowsRead(db, 'EXECUTE p USING @all, @few')).toBe(8);
  });

  test('64 tables, listed in no useful order, are joined along their keys', () => {
    const wide = openSql();
    wide.run(
      `CREATE TABLE t (id INT PRIMARY KEY, next INT); INSERT INTO t VALUES ${times(10, (id) => `(${id}, ${(id + 1) % 10})`)}`,
    );
    const tables = times(64, (at) => `t t${(at * 27) % 64}`);
    const sql = `SELECT t63.id FROM ${tables} WHERE t0.id = 0 AND ${times(63, (at) => `t${at}.next = t${at + 1}.id`).join(' AND ')}`;
    expect(wide.rows(sql)).toEqual([['3']]);
    expect(rowsRead(wide, sql)).toBe(64);
    expect(wide.outcome(`SELECT 1 FROM ${tables}, t`)).toBe('error 1116');
  });
});

describe('running statements', () => {
  test('nested row subqueries are planned in linear time', () => {
    const sql = times(40, String).reduce((inner) => `SELECT 1, 1 FROM DUAL WHERE (1, 1) = (${inner})`, 'SELECT 1, 1');
    expect(openSql().rows(sql)).toEqual([['1', '1']]);
  });

  test('a query waits for a slow reader', () => {
    const db = withNumbers(50);
    const drained = new Signal();
    let rows = 0;
    const sink = { columns: () => {}, row: () => (++rows === 10 ? drained : undefined) };
    const done = vi.fn();
    drive(db.session.execute('SELECT * FROM n', sink), (task) => task(), done, done);
    expect([rows, done.mock.calls.length]).toEqual([10, 0]);
    drained.fire();
    expect([rows, done.mock.calls.length]).toEqual([50, 1]);
  });

  test('a subquery that waits for a lock carries on where it stopped', () => {
    const db = withNumbers(5);
    const other = db.connect();
    db.run('CREATE TABLE totals (id INT PRIMARY KEY, total INT); INSERT INTO totals VALUES (1, 0), (4, 0)');
    other.run('BEGIN; UPDATE n SET j = 100 WHERE id = 3');
    const update = db.start(
      'UPDATE totals SET total = total + 1, total = total + (SELECT SUM(j) FROM n WHERE n.id <= totals.id)',
    );
    expect(update.waiting).toBe(true);
    other.run('COMMIT');
    expect(update.finish().affectedRows).toBe(2);
    expect(db.column('SELECT total FROM totals')).toEqual(['2', '108']);
  });

  test('CHECK refuses a false row, lets NULL pass, and under IGNORE skips the row', () => {
    const db = openSql();
    db.run('CREATE TABLE t (id INT PRIMARY KEY, low INT, high INT, CONSTRAINT ordered CHECK (low <= high))');
    expect(db.error('INSERT INTO t VALUES (1, 1, 2), (2, 2, 1)').message).toBe(
      "Check constraint 'ordered' is violated.",
    );
    expect(db.outcome('INSERT IGNORE INTO t VALUES (1, 1, 2), (2, 2, 1), (3, NULL, 0)')).toBe(2);
    expect(db.warnings()).toEqual([3819]);
    expect(db.outcome('UPDATE t SET low = 5')).toBe('error 3819');
    expect(db.outcome('INSERT INTO t (id) VALUES (1) ON DUPLICATE KEY UPDATE high = 0')).toBe('error 3819');
    expect(db.outcome('UPDATE t, (SELECT 0 AS zero) d SET high = zero')).toBe('error 3819');
    expect(db.rows('SELECT * FROM t')).toEqual([
      ['1', '1', '2'],
      ['3', null, '0'],
    ]);
  });

  test.each(["SELECT 1 INTO OUTFILE 'x'", "SELECT 1 INTO DUMPFILE 'x'", "LOAD DATA INFILE 'x' INTO TABLE t"])(
    '%s is refused',
    (sql) => {
      expect(openSql().outcome(sql)).toBe('error 1290');
    },
  );

  test('mutated statements fail with an error of their own, and the engine lives', () => {
    const db = openSql();
    const random = new Random(5);
    const queries = new RandomQueries(5);
    for (const sql of queries.schema()) db.run(sql);
    db.run('DELETE FROM t1 WHERE id > 5');
    const outcomes = new Set();
    for (let round = 0; round < 800; round++) {
      const words = (random.chance(0.7) ? queries.query() : queries.change()).sql.match(/[\w.]+|'[^']*'|\S/g)!;
      const at = random.int(1, words.length - 1);
      words.splice(
        at,
        random.int(0, 1),
        ...random.pick([[], [random.pick(words)], ['COUNT(*)'], ['(SELECT 1, 2)'], ['DEFAULT']]),
      );
      const outcome = db.outcome(words.join(' ').replace(/([<>=]) (?=[>=])/g, '$1'));
      outcomes.add(typeof outcome === 'string' ? outcome : 'ran');
    }
    expect([...outcomes]).toEqual(
      expect.arrayContaining(['ran', 'error 1054', 'error 1064', 'error 1111', 'error 1241']),
    );
  });
});
