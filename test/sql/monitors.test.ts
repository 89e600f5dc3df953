import { describe, expect, it } from 'vitest';
import { openSql } from '../support/sql';

function contended() {
  const monitor = openSql();
  const [a, b] = [monitor.connect(), monitor.connect()];
  monitor.run("CREATE TABLE t (id INT PRIMARY KEY, k CHAR(2), KEY (k)); INSERT INTO t VALUES (1, 'a'), (5, 'c')");
  a.run("BEGIN; SELECT * FROM t WHERE k = 'c' FOR UPDATE");
  b.run('BEGIN; SELECT * FROM t WHERE id = 1 FOR UPDATE');
  b.start("INSERT INTO t VALUES (9, 'z')");
  return { monitor, a, b };
}

describe('performance_schema', () => {
  it('lists every lock with its key and reason', () => {
    const { monitor, a, b } = contended();
    const locksOf = ({ session }) =>
      monitor.rows(`SELECT index_name, lock_mode, lock_status, lock_data, lock_reason FROM performance_schema.data_locks
        WHERE thread_id = ${session.id} AND object_schema = 'test' AND object_name = 't'`);
    expect(locksOf(a)).toEqual([
      [null, 'IX', 'GRANTED', null, 'intention'],
      ['k', 'X', 'GRANTED', "'c', 5", 'scan'],
      ['k', 'X', 'GRANTED', 'supremum pseudo-record', expect.any(String)],
      ['PRIMARY', 'X,REC_NOT_GAP', 'GRANTED', '5', 'row-of-entry'],
    ]);
    expect(locksOf(b).at(-1)).toEqual(['k', 'X,INSERT_INTENTION', 'WAITING', 'supremum pseudo-record', 'insert']);
  });

  it('joins a wait to the locks on both its sides', () => {
    const { monitor, a, b } = contended();
    const waits =
      monitor.rows(`SELECT wanted.thread_id, held.thread_id, held.lock_mode FROM performance_schema.data_lock_waits
      JOIN performance_schema.data_locks wanted ON wanted.engine_lock_id = requesting_engine_lock_id
      JOIN performance_schema.data_locks held ON held.engine_lock_id = blocking_engine_lock_id`);
    expect(waits).toEqual([[`${b.session.id}`, `${a.session.id}`, 'X']]);
  });

  it('shows who holds up DDL', () => {
    const { monitor } = contended();
    monitor.connect().start('DROP TABLE t');
    expect(
      monitor.rows("SELECT lock_type, lock_status FROM performance_schema.metadata_locks WHERE object_name = 't'"),
    ).toEqual([
      ['SHARED_WRITE', 'GRANTED'],
      ['SHARED_WRITE', 'GRANTED'],
      ['EXCLUSIVE', 'PENDING'],
    ]);
  });
});

describe('SHOW', () => {
  it('PROCESSLIST says what each connection does', () => {
    const { monitor } = contended();
    expect(monitor.rows('SHOW PROCESSLIST').map((row) => [row[4], row[6], row[7]])).toEqual([
      ['Query', 'executing', 'SHOW PROCESSLIST'],
      ['Sleep', '', null],
      ['Query', 'Waiting for row lock', "INSERT INTO t VALUES (9, 'z')"],
    ]);
  });

  it('ENGINE INNODB STATUS gives the four LSNs, the waits and the latest deadlock', () => {
    const { monitor, a } = contended();
    const status = () => monitor.rows('SHOW ENGINE INNODB STATUS')[0][2];
    const { log, pagesFlushedLsn } = monitor.server.storage.pages;
    expect(
      /Log sequence number (\d+)\nLog flushed up to +(\d+)\nPages flushed up to (\d+)\nLast checkpoint at +(\d+)/
        .exec(status())
        .slice(1)
        .map(Number),
    ).toEqual([log.lsn, log.flushedLsn, pagesFlushedLsn, log.checkpointLsn]);
    expect(status()).toMatch(/index k of table `test`.`t` trx id \d+ lock_mode X insert intention waiting/);
    expect(status()).not.toContain('DEADLOCK');

    expect(a.outcome('DELETE FROM t WHERE id = 1')).toBe('error 1213');
    expect(status()).toMatch(
      /\(1\) TRANSACTION:.*INSERT INTO t.*\(2\) TRANSACTION:.*DELETE FROM t.*WE ROLL BACK TRANSACTION \(2\)/s,
    );
  });

  it('STATUS counts rows and waits', () => {
    const { monitor } = contended();
    const counter = (name) => Number(monitor.rows(`SHOW STATUS LIKE '${name}'`)[0][1]);
    const updated = counter('innodb_rows_updated');
    monitor.run('CREATE TABLE u (v INT); INSERT INTO u VALUES (1), (2); UPDATE u SET v = v + 1');
    expect(counter('Innodb_rows_updated') - updated).toBeGreaterThanOrEqual(2);
    expect(['Innodb_row_lock_current_waits', 'Threads_connected', 'Com_update'].map(counter)).toEqual([1, 3, 1]);
  });
});
