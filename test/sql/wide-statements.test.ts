// Statements of very long text take other ways through the parser and the planner, which must give the same.
import { expect, test } from 'vitest';
import { openSql } from '../support/sql';

const listOf = (count, item, separator = ',') => Array.from({ length: count }, (_, at) => item(at)).join(separator);

/** The statement pauses at every fifth chance. */
function pausingOften(db, work) {
  const { slice } = db.server.storage;
  let asked = 0;
  slice.isOver = () => ++asked % 5 === 0;
  try {
    return work();
  } finally {
    delete slice.isOver;
  }
}

const db = openSql();
db.run(`CREATE TABLE t (id INT PRIMARY KEY, tiny TINYINT, name VARCHAR(20), latin CHAR(9) CHARSET latin1,
  price DECIMAL(7, 1), day DATE, KEY (tiny, id), KEY (name), KEY (latin), KEY (price), KEY (day))`);
db.run(
  `INSERT INTO t VALUES (-1, NULL, NULL, NULL, NULL, NULL), ${listOf(3000, (id) => `(${id}, ${(id % 256) - 128}, 'É${id}', 'e${id}', ${id / 2}, '2020-01-01' + INTERVAL ${id} DAY)`)}`,
);

const NUMBERS = listOf(2500, (at) => ((at * 7919) % 2100) - 300);
const TEXTS = listOf(2500, (at) => `'e${(at * 7919) % 4000}${at % 3 ? '' : ' '}'`);

test.each([
  ['id IN', NUMBERS],
  ['id NOT IN', NUMBERS],
  ['tiny IN', NUMBERS],
  ['tiny = 5 AND id IN', NUMBERS],
  ['id > 2990 OR id IN', NUMBERS],
  ['id BETWEEN 100 AND 900 AND id IN', NUMBERS],
  ['price IN', NUMBERS],
  ['name IN', TEXTS],
  ['name COLLATE utf8mb4_bin NOT IN', TEXTS],
  ['latin IN', TEXTS],
  ['day IN', listOf(1200, (at) => `'202${at % 9}-1-${(at % 28) + 1}'`)],
])('%s a long list gives what its tree does', (condition, list) => {
  for (const order of ['id', 'id DESC']) {
    // Parentheses around one value keep the list a tree.
    const expected = db.rows(
      `SELECT id FROM t WHERE ${condition} (${list.replace(/^[^,]+/, '($&)')}) ORDER BY ${order}`,
    );
    expect(expected.length).toBeGreaterThan(1);
    const sql = `SELECT id FROM t WHERE ${condition} (${list}) ORDER BY ${order}`;
    expect(pausingOften(db, () => db.rows(sql))).toEqual(expected);
  }
});

test('a long list is still searched by index, and refused where a column cannot hold a value', () => {
  const [[, , , , type, , key, , , rows]] = db.rows(
    `EXPLAIN SELECT * FROM t WHERE id IN (${listOf(1501, (at) => at)})`,
  );
  expect([type, key, rows]).toEqual(['range', 'PRIMARY', '1501']);
  expect(db.outcome(`SELECT id FROM t WHERE latin IN (${TEXTS}, '表')`)).toBe('error 1267');
  expect(db.outcome(`SELECT id FROM t WHERE (id, id) IN (${NUMBERS})`)).toBe('error 1241');
});

test('a join of many tables gets the same plan however often its planning pauses', () => {
  const join = `SELECT COUNT(*) FROM ${listOf(12, (at) => `t AS t${at}`)}
    WHERE t7.id < 9 AND ${listOf(11, (at) => `t${at + 1}.id = t${at}.id`, ' AND ')}`;
  const sql = `${join} UNION ALL ${join} ORDER BY 1`;
  const expected = [db.rows(`EXPLAIN ${sql}`), [['10'], ['10']]];
  expect(pausingOften(db, () => [db.rows(`EXPLAIN ${sql}`), db.rows(sql)])).toEqual(expected);
});

test('a bulk INSERT of expressions stores what its tree does, and none of it if a late row is wrong', () => {
  const rows = listOf(600, (at) => `(${at} + 1, CONCAT("a)", '(\\'', id), DEFAULT, -(${at}) / 2, TRUE)`);
  const stored = (sql) => {
    db.run(`DROP TABLE IF EXISTS u;
      CREATE TABLE u (id INT PRIMARY KEY, a TEXT, b INT DEFAULT 7, c DOUBLE, d INT, n SERIAL)`);
    try {
      const { info } = db.start(`INSERT INTO u (id, a, b, c, d) VALUES ${sql}`).finish();
      return [info, db.rows('SELECT * FROM u')];
    } catch (error) {
      return [error.message, db.rows('SELECT * FROM u'), db.rows('SHOW CREATE TABLE u')];
    }
  };
  expect(stored(rows)[1][599]).toEqual(['600', "a)('600", '7', '-299.5', '1', '600']);
  const endings = [
    '',
    ',(1,2,3,4,5) ON DUPLICATE KEY UPDATE b = VALUES(c)',
    ',(1,2)',
    ',(1,2,3,4,5 5)',
    ',(1,2,3,4,z)',
  ];
  // A comment keeps the rows a tree.
  for (const ending of endings) expect(stored(rows + ending), ending).toEqual(stored(`(/**/${rows.slice(1)}${ending}`));
});

test('a string of very many escapes is read whole', () => {
  expect(db.value(`SELECT '${"a\\n''\\0".repeat(3000)}z' AS s`)).toBe(`${"a\n'\0".repeat(3000)}z`);
});

test('the rows of an INSERT of megabytes are checked with pauses, before any is stored', () => {
  const rows = listOf(3000, (at) => `(${at},'${'x'.repeat(1000)}')`);
  db.run('CREATE TABLE huge (id INT PRIMARY KEY, s TEXT)');
  const pausesBeforeError = (sql) => {
    const steps = db.session.execute(sql, { columns() {}, row() {} });
    let pauses = 0;
    expect(() => {
      while (!steps.next().done) pauses++;
    }).toThrow(/syntax/);
    return pauses;
  };
  const { counters } = db.server.storage;
  const { inserted } = counters;
  expect(pausesBeforeError(`INSERT INTO huge VALUES ${rows} ON oops`)).toBe(12);
  // These rows do not end as they should, so the parser reads them, and pauses by itself.
  expect(pausesBeforeError(`INSERT INTO huge VALUES ${rows} oops`)).toBeGreaterThan(100);
  expect(counters.inserted).toBe(inserted);
  expect(db.run(`INSERT INTO huge VALUES ${rows}`).affectedRows).toBe(3000);
});
