// A GET_LOCK that waits suspends its statement in the middle of an expression, which must then go on as if it had not.
import { describe, expect, test } from 'vitest';
import { openSql } from '../support/sql';

const db = openSql();
const holder = db.connect();
db.run(`CREATE TABLE t (id INT PRIMARY KEY, k INT, s VARCHAR(20));
  INSERT INTO t VALUES (1, 10, 'one'), (2, 20, 'two'), (3, 30, 'three')`);

/** All that a statement does. With `meanwhile`, the lock `x` is taken until the statement waits and that has run. */
function effectsOf(sql, meanwhile?) {
  db.run('DO RELEASE_ALL_LOCKS(), LAST_INSERT_ID(0); SET @v = 0, @w = 0; BEGIN');
  if (meanwhile) holder.run("DO GET_LOCK('x', 0)");
  const statement = db.start(sql);
  if (meanwhile) {
    expect(statement.waiting).toBe(true);
    holder.run(`${meanwhile}; DO RELEASE_LOCK('x')`);
  }
  const { rows } = statement.finish();
  const effects = [rows, db.warnings(), db.rows('SELECT @v, @w, RELEASE_ALL_LOCKS()'), db.rows('SELECT * FROM t')];
  db.run('ROLLBACK');
  return effects;
}

describe.each(['REPEATABLE READ', 'READ COMMITTED'])('under %s', (isolation) => {
  test.each([
    "SELECT (@v := @v + 1) + GET_LOCK('x', 9) + (@v := @v + 10)",
    "SET @w = (@v := @v + 1) + GET_LOCK('x', 9)",
    "SELECT RAND(7) + GET_LOCK('x', 9) FROM t",
    "SELECT LAST_INSERT_ID(LAST_INSERT_ID() + 1) + GET_LOCK('x', 9)",
    "SELECT s + GET_LOCK('x', 9) + s FROM t",
    "SELECT GET_LOCK('y', 0) + GET_LOCK('x', 9)",
    "SELECT GET_LOCK(IF(@v := @v + 1, 'x', 'y'), s + 9) FROM t",
    "SELECT (@v := @v + 1) + (SELECT (@w := @w + 1) + GET_LOCK('x', 9) FROM t WHERE id = o.id) FROM t o",
    "SELECT (SELECT @v := @v + k FROM t WHERE id = o.id) + GET_LOCK('x', 9) FROM t o",
    "SELECT id FROM t WHERE (@v := @v + 1) AND GET_LOCK(IF(id = 2, 'x', 'y'), 9)",
    "SELECT COUNT(*), SUM((@v := @v + 1) * GET_LOCK(IF(id = 2, 'x', 'y'), 9)) FROM t",
    "SELECT id % 2, SUM(k * GET_LOCK(IF(id = 2, 'x', 'y'), 9)) FROM t GROUP BY 1",
    "SELECT a.id, b.id FROM t a, t b WHERE a.k = b.k AND (@v := @v + 1) AND GET_LOCK(IF(a.id + b.id = 4, 'x', 'y'), 9)",
    "SELECT s FROM t WHERE id = 1 AND (@v := @v + 1) AND GET_LOCK('x', 9)",
    "SELECT id FROM t ORDER BY (@v := @v - 1) * GET_LOCK(IF(id = 2, 'x', 'y'), 9)",
    "UPDATE t SET k = (@v := @v + 1) + GET_LOCK('x', 9)",
    "UPDATE t SET k = 0 WHERE (@v := @v + 1) AND GET_LOCK('x', 9)",
    "INSERT INTO t VALUES (4, (@v := @v + 1) + GET_LOCK('x', 9), '')",
    `INSERT INTO t VALUES ${Array.from({ length: 1500 }, (_, at) => `(${at + 4}, GET_LOCK('x', 9), '')`)}`,
    "INSERT INTO t VALUES (1, 0, '') ON DUPLICATE KEY UPDATE k = (@v := @v + 1) + GET_LOCK('x', 9)",
  ])('a wait changes nothing: %#', (sql) => {
    db.run(`SET SESSION TRANSACTION ISOLATION LEVEL ${isolation}`);
    expect(effectsOf(sql, 'DO 0')).toEqual(effectsOf(sql));
  });
});

test('nor does a wait that times out, or a SLEEP', () => {
  db.run('DO RELEASE_ALL_LOCKS(); SET @v = 0');
  holder.run("DO GET_LOCK('x', 0)");
  expect(db.column("SELECT (@v := @v + 1) + s + GET_LOCK('x', 1) + SLEEP(1) FROM t")).toEqual(['1', '2', '3']);
  expect(db.warnings()).toHaveLength(3);
  holder.run("DO RELEASE_LOCK('x')");
});

test.each(["SELECT id, s FROM t WHERE GET_LOCK('x', 9)", "SELECT s, GET_LOCK('x', 9) FROM t"])(
  'a row keeps its values though its page is rewritten during the wait: %s',
  (sql) => {
    db.run('SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    const rewrite = "BEGIN; UPDATE t SET s = 'new' WHERE id = 1; UPDATE t SET s = REPEAT('z', 20) WHERE id > 1";
    const effects = effectsOf(sql, rewrite);
    holder.run('ROLLBACK');
    expect(effects).toEqual(effectsOf(sql));
  },
);
