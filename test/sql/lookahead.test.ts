import { afterEach, describe, expect, test, vi } from 'vitest';
import { Random } from '../../engine/io/random';
import { InnerCopy } from '../../engine/sql/execute/inner-copy';
import { SearchBatch } from '../../engine/sql/execute/search-batch';
import { SpilledHash } from '../../engine/sql/execute/spilled-hash';
import { openSql } from '../support/sql';

const ROWS = 3000;

function withRows(db) {
  const random = new Random(5);
  const rowOf = (id) => {
    const k = random.chance(0.05) ? 7 : random.int(0, ROWS);
    return `(${id}, ${random.chance(0.02) ? 'NULL' : k}, '${random.chance(0.5) ? 'text' : 'TEXT'} ${random.int(0, ROWS)}')`;
  };
  db.run('CREATE TABLE n (id INT PRIMARY KEY, k INT, s VARCHAR(40) NOT NULL)');
  db.run(`INSERT INTO n VALUES ${Array.from({ length: ROWS }, (_, id) => rowOf(id))}`);
  return db;
}

afterEach(() => void vi.restoreAllMocks());

describe('where every search seems to read the disk', () => {
  const db = withRows(openSql());
  const derived = '(SELECT id, k, s FROM n LIMIT 9999)';

  /** Checks that spills and pauses change nothing, and counts the answers that were found ahead. */
  function answersAhead(sql, memory = 1024) {
    const outcome = () => [db.outcome(sql), db.session.conditions.map(({ message }) => message)];
    db.run('SET tmp_table_size = DEFAULT');
    const expected = outcome();
    const { storage } = db.server;
    const pauses = new Random(memory);
    const { isOver } = storage.slice;
    const { answerTo } = SearchBatch.prototype;
    let [reads, answers] = [0, 0];
    vi.spyOn(SpilledHash.prototype, 'diskReads', 'get').mockImplementation(() => (reads += 1000));
    const spills = vi.spyOn(storage, 'createSpillFile');
    db.run(`SET tmp_table_size = ${memory}`);
    storage.slice.isOver = () => pauses.chance(0.02);
    SearchBatch.prototype.answerTo = function (number) {
      const answer = answerTo.call(this, number);
      if (answer) answers++;
      return answer;
    };
    try {
      expect(outcome()).toEqual(expected);
    } finally {
      storage.slice.isOver = isOver;
      SearchBatch.prototype.answerTo = answerTo;
    }
    expect(spills.mock.results.filter(({ value }) => value.size > 0)).toEqual([]);
    expect(spills).toHaveBeenCalled();
    vi.restoreAllMocks();
    return answers;
  }

  test.each([
    'SELECT id FROM n WHERE s IN (SELECT s FROM n WHERE id % 2)',
    'SELECT id FROM n WHERE k * 99 NOT IN (SELECT id * 198 FROM n)',
    'SELECT id FROM n WHERE s IN (SELECT CONCAT(a.s, b.id % 5) FROM n a, n b WHERE b.id < 8)',
    'SELECT id, k * 99 IN (SELECT k * 198 FROM n) FROM n',
    'SELECT SUM(s IN (SELECT s FROM n WHERE id % 2)) FROM n',
    'SELECT id, (id, s) IN (SELECT IF(id = 5, NULL, id + id % 2), s FROM n) FROM n',
    'SELECT id FROM n WHERE s IN (SELECT s FROM n WHERE id % 3 = 0) OR k * 99 IN (SELECT id * 198 FROM n)',
    'SELECT a.id FROM n a STRAIGHT_JOIN n b ON b.id = a.k WHERE b.s IN (SELECT s FROM n WHERE id % 2)',
    'SELECT id FROM n WHERE s IN (SELECT s FROM n WHERE id % 2) LIMIT 1500',
    `SELECT n.id, d.id, d.s FROM n STRAIGHT_JOIN ${derived} d ON d.k = n.id + 0`,
    `SELECT n.id, d.id FROM n LEFT JOIN ${derived} d ON d.s = n.s AND d.id > n.id`,
    `SELECT SUM(n.id * d.id), COUNT(*) FROM n STRAIGHT_JOIN ${derived} d ON d.k = n.k`,
    `SELECT n.id, e.id FROM n STRAIGHT_JOIN ${derived} d ON d.id = n.k LEFT JOIN ${derived} e ON e.s = d.s`,
    'SELECT (SELECT COUNT(*) FROM n WHERE id > o.id AND s IN (SELECT s FROM n WHERE id % 2)) FROM n o WHERE id < 2',
    // The keys of some rows warn or fail, and those of others would, if they were ever made.
    "SELECT id FROM n WHERE id % 3 = 0 OR IF(id % 200 > 197, s, '1') + id * 99 IN (SELECT id * 198 + 1 FROM n)",
    'SELECT id FROM n WHERE id > 2900 OR IF(id > 2900, ~0, 0) + id * 99 IN (SELECT id * 198 FROM n)',
    'SELECT id FROM n WHERE IF(id > 2900, ~0, 0) + id >= 0 AND s IN (SELECT s FROM n) LIMIT 2800',
    'SELECT id FROM n WHERE IF(id > 2900, ~0, 0) + id >= 0 AND s IN (SELECT s FROM n)',
    // A constant warns once in a statement, here in a key that is made ahead.
    'SELECT id FROM n WHERE IF(id > 2500, 1 DIV 0, id * 99) IN (SELECT id * 198 FROM n)',
    "SELECT id FROM n WHERE IF(id > 2500, id + '1x', id * 99) IN (SELECT id * 198 FROM n)",
    "SELECT id FROM n WHERE id > 2500 OR IF(id > 2500, id + '1x', id * 99) IN (SELECT id * 198 FROM n)",
    // A row that is read ahead warns in its turn, and not at all if it is never wanted.
    "SELECT id FROM n WHERE IF(id > 2600, s, '1') + id >= 0 AND s IN (SELECT s FROM n) LIMIT 2500",
    "SELECT id / (id % 300) FROM n WHERE IF(id % 1250 = 0, s, '1') + id >= 0 AND s IN (SELECT s FROM n)",
    "SELECT id FROM n WHERE IF(id > 2990, s, '1') + 0 AND s IN (SELECT s FROM n)",
  ])('batches give the same rows, in the same order: %s', (sql) => {
    // The smaller memory divides the rows among several batches.
    expect(answersAhead(sql, sql.includes('JOIN') ? 4096 : 1024)).toBeGreaterThan(100);
  });

  test('answers that take too much room are left to their rows', () => {
    const sql = `SELECT n.id, MD5(d.s) FROM n STRAIGHT_JOIN (SELECT id, REPEAT(s, 30) AS s FROM n LIMIT 9999) d ON d.id = n.k`;
    expect(answersAhead(sql)).toSatisfy((answers) => answers > 100 && answers < 600);
  });

  test.each([
    'SELECT id FROM n WHERE s IN (SELECT s FROM n) FOR UPDATE',
    'SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; BEGIN; SELECT id FROM n WHERE s IN (SELECT s FROM n); COMMIT',
    'SELECT @last := id FROM n WHERE s IN (SELECT s FROM n)',
    'SELECT id FROM n WHERE s IN (SELECT s FROM n) AND RAND(1) < 0.5',
    `UPDATE n JOIN ${derived} d ON d.id = n.k SET n.k = n.k`,
  ])('nothing is read ahead under locks or beside effects: %s', (sql) => {
    expect(answersAhead(sql)).toBe(0);
  });
});

test('batches begin once the table has left the pool, and not before', () => {
  const db = withRows(openSql({ bufferPoolSize: 2 * 2 ** 20 }));
  const sweeps = vi.spyOn(SpilledHash.prototype, 'sweeper');
  const count = (length) =>
    db.value(`SELECT COUNT(*) FROM n WHERE LPAD(id, ${length}, 'x') IN (SELECT LPAD(2 * id, ${length}, 'x') FROM n)`);
  db.run('SET tmp_table_size = 262144');
  expect([count(100), sweeps.mock.calls.length]).toEqual([String(ROWS / 2), 0]);
  expect([count(3000), sweeps.mock.calls.length]).toEqual([String(ROWS / 2), 1]);
});

describe('a join without an index, in many blocks', () => {
  const db = withRows(openSql());
  const pauses = new Random(1);
  const { slice, catalog } = db.server.storage;
  // A table that seems to be changing is never copied under READ COMMITTED.
  slice.isOver = () => (catalog.openTable('test', 'n').table.changeCount++, pauses.chance(0.02));

  test.each([
    [16_384, 'SELECT a.id, b.id, b.s FROM n a STRAIGHT_JOIN n b ON b.k = a.id + 0 WHERE b.id < 1500'],
    [16_384, 'SELECT a.id, b.id FROM n a LEFT JOIN n b ON b.s = a.s AND b.k > a.k AND b.id < 1500'],
    [16_384, 'SELECT a.id, b.id FROM n a STRAIGHT_JOIN n b ON b.k = IF(a.id < 400, a.k, NULL) WHERE a.id < 700'],
    [16_384, 'SELECT a.id, b.id FROM n a LEFT JOIN n b ON b.k = a.k AND b.id % 2 = 2 WHERE a.id < 700'],
    // The partners of some blocks are too many to sort.
    [1024, 'SELECT a.id, b.id, b.s FROM n a STRAIGHT_JOIN n b ON b.id DIV 2000 = a.id % 20 WHERE a.id < 50'],
  ])('gives from a copy of the inner table what its locking scans give: %i, %s', (memory, sql) => {
    const opened = vi.spyOn(InnerCopy.prototype, 'open');
    const spills = vi.spyOn(db.server.storage, 'createSpillFile');
    db.run(`SET tmp_table_size = ${memory}`);
    const scanned = db.rows(`SET TRANSACTION ISOLATION LEVEL READ COMMITTED; ${sql} LOCK IN SHARE MODE`);
    expect(opened).not.toHaveBeenCalled();
    expect(db.rows(sql)).toEqual(scanned);
    expect(opened).toHaveBeenCalled();
    expect(spills.mock.results.filter(({ value }) => value.size > 0)).toEqual([]);
  });
});

describe('a locking join without an index', () => {
  const db = withRows(openSql());
  db.run(`CREATE TABLE m (id INT PRIMARY KEY, k INT, x INT, KEY (x)); CREATE TABLE pairs (a INT, b INT);
    INSERT INTO m SELECT id, k, id % 100 FROM n WHERE id < 1000`);
  const join = 'n STRAIGHT_JOIN m ON m.k = n.id + 0';

  function effectsOf(sql, memory) {
    const outcome = db.outcome(`SET tmp_table_size = ${memory}; BEGIN; ${sql}`);
    const locks = db.rows('SELECT object_name, index_name, lock_mode, lock_data FROM performance_schema.data_locks');
    const tables = ['n', 'm', 'pairs'].map((table) => db.rows(`SELECT * FROM ${table}`));
    db.run('ROLLBACK');
    return [Array.isArray(outcome) ? outcome : [[outcome]], locks, ...tables].map((rows) => rows.map(String).sort());
  }

  test.each([
    `SELECT n.id, m.id FROM ${join} FOR UPDATE`,
    `SELECT n.id, m.id FROM ${join} WHERE m.id BETWEEN 100 AND 600 AND m.id % 3 LOCK IN SHARE MODE`,
    'SELECT n.id, m.id FROM n STRAIGHT_JOIN m FORCE INDEX (x) ON m.k = n.id + 0 WHERE m.x < 30 FOR UPDATE',
    `UPDATE ${join} SET m.k = -n.id, n.s = m.id`,
    `DELETE n, m FROM ${join}`,
    `INSERT INTO pairs SELECT n.id, m.id FROM ${join}`,
  ])('locks and does with a copy what it does in one scan: %s', (sql) => {
    const opened = vi.spyOn(InnerCopy.prototype, 'open');
    const scanned = effectsOf(sql, 'DEFAULT');
    expect(opened).not.toHaveBeenCalled();
    expect(scanned[1].length).toBeGreaterThan(ROWS);
    const copied = effectsOf(sql, 16_384);
    expect(opened).toHaveBeenCalled();
    expect(copied).toEqual(scanned);
  });

  test('finds under READ COMMITTED a row that is added while it runs', () => {
    const opened = vi.spyOn(InnerCopy.prototype, 'open');
    const other = db.connect();
    other.run('BEGIN; SELECT * FROM n WHERE id = 2900 FOR UPDATE');
    db.run('SET tmp_table_size = 16384; SET TRANSACTION ISOLATION LEVEL READ COMMITTED');
    const joining = db.start(`SELECT n.id, m.id FROM ${join} FOR UPDATE`);
    expect(joining.waiting).toBe(true);
    expect(opened).toHaveBeenCalled();
    other.run('INSERT INTO m VALUES (5000, 2950, 0); COMMIT');
    expect(joining.finish().rows).toContainEqual(['2950', '5000']);
  });
});
