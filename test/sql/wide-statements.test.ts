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
  ['id IN', NUMBERS.replaceAll(/[^,]+/g, "'$&'")],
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

const idsWhere = (condition, table = 't') => db.column(`SELECT id FROM ${table} WHERE ${condition} ORDER BY id`);

test.each([
  `id IN (${listOf(700, (at) => 3 * at)}) OR id IN (${listOf(1200, (at) => `'${5 * at}'`)}) OR id < 0`,
  `tiny IN (${listOf(600, (at) => 2 * at - 128)}) AND id IN (${listOf(1100, (at) => 3 * at)})`,
  `tiny IN (1, 2, 3) AND id IN (${listOf(900, (at) => 3 * at)}, NULL, 2.5)`,
  `(tiny, id) IN (${listOf(600, (at) => `(${(at % 256) - 128}, ${at + (at % 2)})`)})`,
  `id < 300 AND (${listOf(520, (at) => (at % 2 ? `id = ${at}` : `id IN (${at}, -1) AND tiny > 0`), ' OR ')})`,
  `id < 200 AND NOT (${listOf(520, (at) => `id = ${3 * at} AND tiny < 0`, ' OR ')})`,
])('long condition %# finds by its ranges what a scan does', (condition) => {
  expect(db.rows(`EXPLAIN SELECT id FROM t WHERE ${condition}`)[0]).toContain('range');
  const expected = idsWhere(condition, 't USE INDEX ()');
  expect(expected.length).toBeGreaterThan(5);
  expect(pausingOften(db, () => idsWhere(condition))).toEqual(expected);
});

test('a list of too many values for a range each is searched in spans', () => {
  const condition = `id IN (${listOf(300_001, (at) => 7 * at + 2000)})`;
  expect(idsWhere(condition)).toEqual(idsWhere('id >= 2000 AND (id - 2000) % 7 = 0'));
});

test('of very many like conditions all are tested, and an unlike one after them still narrows the search', () => {
  const condition = `${listOf(400, (at) => `id <> ${2 * at} AND tiny > ${-200 + (at >> 2)}`, ' AND ')} AND id < 900`;
  expect(idsWhere(condition)).toEqual(idsWhere('(id % 2 OR id >= 800) AND tiny > -101 AND id < 900'));
  const [[, , , , type, , key, , , rows]] = db.rows(`EXPLAIN SELECT name FROM t WHERE ${condition}`);
  expect([type, key, Number(rows) < 1500]).toEqual(['range', 'PRIMARY', true]);
});

test.each(['', ', (NULL, 3)', ", (7, 'x'), (NULL, NULL)", ', (id, 9)'])(
  'hashed rows%s compare as each alone does',
  (more) => {
    const rows = `${listOf(70, (at) => `(${at % 2 ? at : `'${at}'`}, ${at % 5})`)}${more}`;
    const from = 'FROM (SELECT id, NULLIF(id % 90, 4) AS a, NULLIF(id % 7, 6) AS b FROM t WHERE id < 300 LIMIT 999) d';
    const expected = db.column(`SELECT (a, b) = ${rows.replaceAll(/\), ?/g, ') OR (a, b) = ')} ${from}`);
    expect(expected).toEqual(expect.arrayContaining(['1', null]));
    expect(db.column(`SELECT (a, b) IN (${rows}) ${from}`)).toEqual(expected);
  },
);

test('a long list of parameters is hashed anew for each execution', () => {
  const variables = listOf(1100, (at) => `@p${at % 3}`);
  db.run(
    `PREPARE listed FROM 'SELECT SUM(id IN (${listOf(1100, () => '?')})), COUNT(name IN (${listOf(1100, () => '?')})) FROM t'`,
  );
  const run = (values) =>
    db.rows(`SET ${values}; EXECUTE listed USING ${variables}, ${listOf(1100, (at) => `@s${at % 2}`)}`)[0];
  expect(run("@p0 = 1, @p1 = 2, @p2 = 3, @s0 = 'e1', @s1 = 'e2'")).toEqual(['3', '3000']);
  expect(pausingOften(db, () => run('@p0 = 5, @p1 = 5, @p2 = -7, @s1 = NULL'))).toEqual(['1', '1']);
});

test('a CASE of very many branches has the type that all its results need', () => {
  const branches = listOf(1100, (at) => `WHEN ${at} THEN ${at === 1050 ? 1.25 : at === 1051 ? 123456 : at}`, ' ');
  db.run(`CREATE TABLE chosen SELECT CASE id ${branches} END AS c FROM t WHERE id = 1050`);
  expect([db.rows('DESCRIBE chosen')[0][1], db.value('SELECT c FROM chosen')]).toEqual(['decimal(8,2)', '1.25']);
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
