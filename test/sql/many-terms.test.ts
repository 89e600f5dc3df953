// A statement of very many terms pauses while it is parsed, resolved, compiled and planned, and goes on where it was.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runNow } from '../../engine/common/steps';
import { TextSink } from '../../engine/scenario/run-statement';
import { Pace } from '../../engine/sql/pace';
import { parseLongStatement, parseStatement } from '../../engine/sql/syntax/parser';
import { openSql } from '../support/sql';

const listOf = (count, item, separator = ',') => Array.from({ length: count }, (_, at) => item(at)).join(separator);

function pausing<T>(isDue: boolean, work: () => T) {
  const spy = vi.spyOn(Pace.prototype, 'isDue').mockReturnValue(isDue);
  try {
    return work();
  } catch (error) {
    return String(error);
  } finally {
    spy.mockRestore();
  }
}

function pausesOf(steps) {
  let pauses = 0;
  while (!steps.next().done) pauses++;
  return pauses;
}

const db = openSql();
db.run(`CREATE TABLE t (id INT PRIMARY KEY, k INT, s VARCHAR(9), KEY (k));
  INSERT INTO t VALUES ${listOf(300, (id) => `(${id}, NULLIF(${id % 50}, 7), 's${id}')`)}`);

const pairs = (count) => listOf(count, (at) => `(id = ${3 * at} AND k > ${at % 40})`, ' OR ');
const STATEMENTS = {
  or: (n) => `SELECT id FROM t WHERE ${pairs(n)}`,
  not: (n) => `SELECT id FROM t WHERE NOT (${listOf(n, (at) => `id <> ${2 * at}`, ' AND ')})`,
  and: (n) => `SELECT id FROM t WHERE ${listOf(n, (at) => `id <> ${2 * at}`, ' AND ')} AND id < 200`,
  rows: (n) => `SELECT id FROM t WHERE (id, k) IN (${listOf(n, (at) => `(${at}, ${at % 25})`)})`,
  quoted: (n) => `SELECT id FROM t WHERE id IN (${listOf(n, (at) => `'${5 * at}'`)}, k + 100)`,
  case: (n) => `SELECT SUM(CASE id ${listOf(n, (at) => `WHEN ${at} THEN k * ${at}`, ' ')} ELSE 1 END) FROM t`,
  field: (n) => `SELECT id FROM t ORDER BY FIELD(id, ${listOf(3 * n, (at) => 300 - at)}), id`,
  extremes: (n) => `SELECT MIN(id), MAX(id) FROM t WHERE ${pairs(n)}`,
  subquery: (n) => `SELECT id FROM t o WHERE id < 9 AND EXISTS (SELECT 1 FROM t WHERE k = o.id AND (${pairs(n)}))`,
  items: (n) => `SELECT ${listOf(n, (at) => `SUM(k + ${at % 30})`)} FROM t WHERE id < 9`,
  union: (n) => `${listOf(n, (at) => `SELECT k FROM t WHERE id = ${at}`, ' UNION ')} ORDER BY 1 DESC LIMIT 5`,
  derived: (n) => `SELECT SUM(a) FROM (${listOf(n, (at) => `(SELECT ${at} AS a)`, ' UNION ALL ')}) d`,
  explain: (n) => `EXPLAIN SELECT s FROM t WHERE ${pairs(n)}`,
  update: (n) => `UPDATE t SET s = CASE ${listOf(n, (at) => `WHEN k = ${at} THEN 'u'`, ' ')} END WHERE ${pairs(n)}`,
  set: (n) => `SET @a = 1, @b = (SELECT SUM(id) FROM t WHERE ${pairs(n)})`,
  insert: (n) => `INSERT INTO t SELECT id + 1000, k, s FROM t WHERE ${pairs(n)} ON DUPLICATE KEY UPDATE k = 1`,
};

describe.each(Object.entries(STATEMENTS))('%s', (_, statementOf) => {
  test('gives the same with a pause at every chance', () => {
    const sql = statementOf(70);
    const outcome = () => {
      const { rows, affectedRows } = db.run(`BEGIN; ${sql}`);
      return [rows, affectedRows, db.rows('SELECT *, @b FROM t'), db.run('ROLLBACK')];
    };
    const expected = pausing(false, outcome);
    expect(expected).toBeInstanceOf(Array);
    expect(pausing(true, outcome)).toEqual(expected);
    expect(pausing(true, () => runNow(parseLongStatement(sql, {})))).toEqual(parseStatement(sql));
  });

  test('pauses while it is parsed and prepared, though the clock stands still', () => {
    const sql = statementOf(2000);
    const parsing = pausesOf(parseLongStatement(sql, {}));
    expect(parsing).toBeGreaterThan(1);
    const steps = sql.startsWith('SET') ? db.session.execute(sql, new TextSink()) : db.session.prepare(sql);
    expect(pausesOf(steps)).toBeGreaterThan(parsing + 10);
  });
});

test.each([
  'SELECT ?, (?, ?) IN ((1, ?), (?, 2)), a.b, .5 FROM a JOIN b USING (x, y) GROUP BY 1, 2 LIMIT ?',
  '(SELECT 1 LIMIT 1) UNION ALL SELECT 2 UNION SELECT 3 UNION ALL SELECT 4 ORDER BY 1, 2 LIMIT 3 INTO @a, @b',
  'SELECT 1, /*! 2, 3, */ 4',
  'SELECT 1, 2, 3 FROM t WHERE a OR b OR',
  `SELECT (a OR ${'-'.repeat(590)}b OR c)${' + 1'.repeat(20)}`,
  'SELECT /*! 1, 2 */, 3 /*!50000 , 4, 5 */ /*!99999 , 6 */',
  `SELECT a IN (/*! ${listOf(1000, (at) => at)}), 1 */, b IN (${listOf(1000, (at) => at)} /*! ) */`,
  'SELECT /*! 1, 2',
  "CREATE TABLE u (a INT CHECK (a IN (1, 2)), b ENUM('x', 'y'), KEY (a, (a + b), b)) SELECT 1, 2",
  'ALTER TABLE u ADD (a INT, b INT, FOREIGN KEY (a, b) REFERENCES p (x, y)), DROP c, ORDER BY a, b',
  'SET a = 1, GLOBAL b = 2, @c = 3, @@d = 4, e = IF(1, 2, 3), SESSION f = 5, g = 6',
  'SET TRANSACTION READ ONLY, ISOLATION LEVEL SERIALIZABLE',
  'START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT',
])('pauses do not change how statement %# is read', (sql) => {
  const options = { allowParameters: true };
  expect(pausing(true, () => runNow(parseLongStatement(sql, options)))).toEqual(
    pausing(false, () => parseStatement(sql, options)),
  );
});

test('a long OR is searched by its ranges, which are found in pieces', () => {
  const condition = listOf(
    1200,
    (at) => `id BETWEEN ${(at * 7919) % 2400} AND ${((at * 7919) % 2400) + (at % 2)}`,
    ' OR ',
  );
  expect(db.rows(`EXPLAIN SELECT s FROM t WHERE ${condition}`)[0]).toContain('range');
  const expected = db.rows(`SELECT s FROM t IGNORE INDEX (PRIMARY) WHERE ${condition}`);
  expect(expected.length).toBeLessThan(300);
  let asked = 0;
  const isOver = vi.spyOn(db.server.storage.slice, 'isOver').mockImplementation(() => ++asked % 3 === 0);
  onTestFinished(() => isOver.mockRestore());
  expect(db.rows(`SELECT s FROM t WHERE ${condition}`)).toEqual(expected);
});

test('a view and DDL pause while their query is parsed', () => {
  const query = STATEMENTS.or(3000);
  const parsing = pausesOf(parseLongStatement(query, {}));
  expect(pausesOf(parseLongStatement(`/*!50001 CREATE VIEW v AS ${query} */`, {}))).toBeGreaterThanOrEqual(parsing);
  db.run(`CREATE VIEW v AS ${query}`);
  expect(pausesOf(db.session.prepare('SELECT * FROM v'))).toBeGreaterThan(
    pausesOf(db.session.prepare(query)) - parsing,
  );
  expect(db.rows('SELECT * FROM v')).toEqual(db.rows(query));
});

test('compiling warns once, however often it starts again', () => {
  const sql = `SELECT CONCAT(ROUND(k, '1x'), ${pairs(70)}) FROM t WHERE id = 1`;
  const warnings = () => [db.rows(sql), db.warnings()];
  const expected = pausing(false, warnings);
  expect(expected[1]).toContain(1292);
  expect(pausing(true, warnings)).toEqual(expected);
});

describe('what an expression does before its subquery pauses is done once', () => {
  const count = `(SELECT COUNT(*) FROM t WHERE id < 9 OR ${listOf(20, (at) => `k = ${at} - 99`, ' OR ')})`;

  test.each([
    [`SELECT @v + (@v := @v + 1) + ${count} FROM t WHERE id < 2`, ['10', '12'], []],
    [`SELECT (@v := @v + 1) + (SELECT (@v := @v + 10) + ${count})`, ['21'], []],
    [`SELECT (SELECT @v := @v + 1 FROM t WHERE id = 1) + ${count}`, ['10'], []],
    [`SELECT (@v := @v + ${count}) + ${count} FROM t WHERE id < 2`, ['18', '27'], []],
    [`SELECT FLOOR(RAND(1) * 100) + ${count} FROM t WHERE id < 2`, ['49', '96'], []],
    [`SELECT CAST(s AS SIGNED) + ${count} FROM t WHERE id < 2`, ['9', '9'], [1292, 1292]],
  ])('case %#', (sql, values, warnings) => {
    const isOver = vi.spyOn(db.server.storage.slice, 'isOver');
    onTestFinished(() => isOver.mockRestore());
    let asked = 0;
    isOver.mockImplementation(() => ++asked % 7 === 0);
    expect(pausing(true, () => [db.column(`SET @v = 0; ${sql}`), db.warnings()])).toEqual([values, warnings]);
  });
});

test('a long UNION without tables pauses while it runs, also with the plan of an earlier run', () => {
  db.run(`PREPARE parts FROM '${listOf(2000, (at) => `SELECT ${at}`, ' UNION ALL ')}'`);
  let time = db.env.clock.now();
  const now = vi.spyOn(db.env.clock, 'now').mockImplementation(() => (time += 6));
  onTestFinished(() => now.mockRestore());
  const pausesOfRun = () => pausesOf(db.session.execute('EXECUTE parts', new TextSink()));
  expect(Math.min(pausesOfRun(), pausesOfRun())).toBeGreaterThan(100);
});

test('a short statement is prepared without a pause', () => {
  expect(pausesOf(db.session.prepare(STATEMENTS.or(20)))).toBe(0);
});

test('a statement can be killed while it is compiled', () => {
  const steps = db.session.execute(STATEMENTS.or(2000), new TextSink());
  steps.next();
  db.session.cancel();
  expect(() => runNow(steps)).toThrow('interrupted');
  expect(db.value('SELECT COUNT(*) FROM t')).toBe('300');
});
