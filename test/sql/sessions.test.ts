// What the real server cannot confirm. The rest of a session's behaviour is in test/scenarios/sessions.
import { describe, expect, it, vi } from 'vitest';
import { CollectingSink } from '../../engine/sql/result';
import { openSql } from '../support/sql';

function withTable(settings = {}) {
  const db = openSql(settings);
  db.run('CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 0), (2, 0)');
  return db;
}

describe('a kept plan', () => {
  it('is reused for the same text', () => {
    const db = withTable();
    const headerOf = () => {
      const sink = new CollectingSink();
      db.env.clock.run(db.session.execute('SELECT * FROM t', sink));
      return sink.header;
    };
    expect(headerOf()).toBe(headerOf());
  });

  it.each([
    [
      'another connection alters the table',
      'SELECT * FROM t LIMIT 1',
      (db) => db.connect().run('ALTER TABLE t DROP v'),
      [['1']],
    ],
    ['a temporary table hides it', 'SELECT * FROM t', (db) => db.run('CREATE TEMPORARY TABLE t (a INT)'), []],
    ['the database changes', 'SELECT * FROM t', (db) => db.run('CREATE DATABASE d; USE d'), 'error 1146'],
    ['sql_mode changes', "SELECT 'a' || 'b'", (db) => db.run('SET sql_mode = PIPES_AS_CONCAT'), [['ab']]],
    ['a user variable changes its type', 'SELECT @x', (db) => db.run('SET @x = 1.50'), [['1.50']]],
    ['the transaction is read-only', 'UPDATE t SET v = 0', (db) => db.run('START TRANSACTION READ ONLY'), 'error 1792'],
  ])('gives way when %s', (_, sql, change, expected) => {
    const db = withTable();
    db.run(`${sql}; ${sql}`);
    change(db);
    expect(db.outcome(sql)).toEqual(expected);
  });

  it('still takes its metadata locks', () => {
    const db = withTable();
    db.run('SELECT * FROM t; BEGIN; SELECT * FROM t');
    expect(db.connect().start('DROP TABLE t').waiting).toBe(true);
  });
});

describe('a statement', () => {
  it('can be cancelled or timed out in its sleep', () => {
    const db = withTable();
    db.env.clock.after(500, () => db.session.cancel());
    expect(db.outcome('UPDATE t SET v = 1 + SLEEP(10)')).toBe('error 1317');
    expect(db.column('SELECT v FROM t')).toEqual(['0', '0']);
    expect(db.outcome('SET max_execution_time = 100; SELECT SLEEP(1) FROM t')).toBe('error 3024');
    expect(db.value('SELECT SLEEP(0.05)')).toBe('0');
  });

  it('takes its transaction with it on a timeout, if innodb_rollback_on_timeout says so', () => {
    const db = withTable({ rollbackOnTimeout: true });
    db.connect().run('BEGIN; DELETE FROM t WHERE id = 2');
    expect(db.outcome('BEGIN; UPDATE t SET v = 1 WHERE id = 1; DELETE FROM t WHERE id = 2')).toBe('error 1205');
    expect(db.column('SELECT v FROM t')).toEqual(['0', '0']);
  });

  it('that meets a bug in the SQL layer is undone, and the engine goes on', () => {
    const db = withTable();
    const random = vi
      .spyOn(db.session.context, 'random')
      .mockReturnValueOnce(0.9)
      .mockImplementation(() => null.boom);
    expect(() => db.run('BEGIN; UPDATE t SET v = RAND() * 100')).toThrow(expect.objectContaining({ errno: 1815 }));
    expect(random).toHaveBeenCalledTimes(2);
    expect(db.column('COMMIT; SELECT v FROM t')).toEqual(['0', '0']);
  });

  it('that meets a bug inside a mini-transaction stops the engine', () => {
    const db = withTable();
    const other = db.connect();
    vi.spyOn(db.server.storage.pages.log, 'append').mockImplementation(() => null.boom);
    expect(() => db.run('DELETE FROM t')).toThrow(/boom/);
    expect(() => other.run('SELECT 1')).toThrow(/has stopped/);
    db.restart('kill');
    expect(db.value('SELECT COUNT(*) FROM t')).toBe('2');
  });
});

describe('a connection', () => {
  it('describes its transaction and whom it waits for', () => {
    const db = withTable();
    const other = db.connect();
    db.run('BEGIN; SELECT * FROM t');
    expect(db.session.describe().transaction).toMatchObject({ state: 'active', id: 0, readView: { activeIds: [] } });
    db.run('DELETE FROM t');
    const update = other.start('UPDATE t SET v = 1');
    expect(other.session.describe()).toMatchObject({
      sql: 'UPDATE t SET v = 1',
      wait: { kind: 'row', blockers: [db.session.id] },
    });
    db.run('ROLLBACK');
    update.finish();
    expect([db, other].map(({ session }) => session.describe().transaction.state)).toEqual(['aborted', 'committed']);
  });

  it('ends with COMMIT RELEASE, and leaves no temporary table or lock', () => {
    const db = withTable();
    const other = db.connect();
    const tablesBefore = db.server.storage.catalog.storedTables().length;
    other.run("CREATE TEMPORARY TABLE scratch (id INT); DO GET_LOCK('x', 0); LOCK TABLES t WRITE; COMMIT RELEASE");
    expect(other.outcome('SELECT 1')).toBe('error 2006');
    expect(db.rows("SELECT COUNT(*), IS_FREE_LOCK('x') FROM t")).toEqual([['2', '1']]);
    expect(db.server.storage.catalog.storedTables()).toHaveLength(tablesBefore);
  });

  it('is interrupted and rolled back by a shutdown', () => {
    const db = withTable();
    db.run('BEGIN; DELETE FROM t');
    const waiting = db.connect().start('ALTER TABLE t ADD w INT');
    db.restart();
    expect(() => waiting.finish()).toThrow(/shutdown in progress/);
    expect(db.rows('SELECT * FROM t')).toEqual([
      ['1', '0'],
      ['2', '0'],
    ]);
    expect(db.server.storage.recoveryReport.outcome).toBe('clean');
  });
});

describe('SET GLOBAL', () => {
  it('reaches the engine at once, and sessions when they start', () => {
    const db = openSql();
    db.run("SET GLOBAL innodb_old_blocks_pct = 50, innodb_change_buffering = 'none', innodb_lock_wait_timeout = 7");
    expect(db.server.settings).toMatchObject({ oldBlocksPct: 50, changeBuffering: 'none' });
    expect([db, db.connect()].map((each) => each.value('SELECT @@innodb_lock_wait_timeout'))).toEqual(['50', '7']);
    expect(db.value('SET GLOBAL innodb_old_blocks_pct = DEFAULT; SELECT @@innodb_old_blocks_pct')).toBe('37');
    expect(db.outcome('SET GLOBAL innodb_log_file_size = 8388608')).toBe('error 1238');
  });

  it('refuses by name what would change results and is not supported', () => {
    const db = openSql();
    expect(db.error("SET lc_time_names = 'de_DE'").message).toMatch(/doesn't yet support 'lc_time_names = de_DE'/);
    expect(db.error("XA START 'a'").message).toMatch(/doesn't yet support 'XA'/);
    expect(db.value('SET net_write_timeout = 600, default_storage_engine = innodb; SELECT @@net_write_timeout')).toBe(
      '600',
    );
  });
});

it('a prepared statement starts afresh each time, though SET timestamp stops the clock', () => {
  const db = openSql();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, k INT)');
  db.run('INSERT INTO t VALUES (1, 10), (2, 20)');
  db.run('SET timestamp = 1700000000');
  db.run(`PREPARE listed FROM 'SELECT id FROM t WHERE k IN (${Array(70).fill('?')})'`);
  db.run("PREPARE seeded FROM 'SELECT RAND(3), 1 / 0'");
  const idFor = (k) => (db.run(`SET @k = ${k}`), db.value(`EXECUTE listed USING ${Array(70).fill('@k')}`));
  expect([10, 20, 10].map(idFor)).toEqual(['1', '2', '1']);
  for (let run = 0; run < 3; run++) {
    expect(db.value('EXECUTE seeded')).toBe('0.9057697559760601');
    expect(db.value('SELECT @@warning_count')).toBe('1');
  }
});
