import { expect, test, vi } from 'vitest';
import { drive, runNow } from '../../engine/common/steps';
import { TextSink } from '../../engine/scenario/run-statement';
import { DDL_CASES, DDL_SETUP } from '../support/ddl-cases';
import { openSql } from '../support/sql';

/** An engine, and the paths that it has synced on its own thread. At this flush mode a commit syncs nothing. */
function watched() {
  const db = openSql({ flushLogAtTrxCommit: 0, bufferPoolSize: 5 << 20 });
  const { disk } = db.env;
  const synced: string[] = [];
  const open = disk.open.bind(disk);
  const syncDirectory = disk.syncDirectory.bind(disk);
  vi.spyOn(disk, 'syncDirectory').mockImplementation((path) => (synced.push(path), syncDirectory(path)));
  vi.spyOn(disk, 'open').mockImplementation((path, mode) => {
    const file = open(path, mode);
    return { ...file, sync: () => (synced.push(path), file.sync()) };
  });
  db.restart();
  expect(synced.splice(0)).toContain('ib_logfile0');
  return { db, synced };
}

test('DDL syncs nothing on the thread, and others see all of it or none at every moment', () => {
  const { db, synced } = watched();
  db.run(DDL_SETUP);
  const other = db.connect();
  const look = () =>
    JSON.stringify(
      [
        "SELECT table_schema, table_name, table_type, row_format, table_comment FROM information_schema.tables WHERE table_schema LIKE 'test%'",
        "SELECT table_name, column_name, column_type FROM information_schema.columns WHERE table_schema LIKE 'test%'",
        "SELECT table_name, index_name FROM information_schema.statistics WHERE table_schema LIKE 'test%'",
        'SELECT * FROM information_schema.schemata',
      ].map((sql) => {
        const sink = new TextSink();
        runNow(other.session.execute(sql, sink));
        return sink.rows;
      }),
    );
  const onDisk = (db.env.disk.fault = vi.fn());
  for (const sql of DDL_CASES.flat().flatMap((script) => script.split(';'))) {
    const seen = [look()];
    let ended = false;
    const failed = vi.fn(() => (ended = true));
    drive(db.session.execute(sql, new TextSink()), db.env.clock.soon, () => (ended = true), failed);
    while (!ended) {
      const operations = onDisk.mock.calls.length;
      db.env.clock.step();
      if (onDisk.mock.calls.length > operations && look() !== seen.at(-1)) seen.push(look());
    }
    expect(failed, sql).not.toHaveBeenCalled();
    expect(seen.length, sql).toBeLessThanOrEqual(2);
  }
  expect(synced).toEqual([]);
});

test('a change that dirties pages faster than they are written waits for the disk by itself', () => {
  const { db, synced } = watched();
  db.run(`CREATE TABLE d (n INT); INSERT INTO d VALUES ${Array.from({ length: 50 }, (_, n) => `(${n})`)};
    CREATE TABLE t (id INT PRIMARY KEY, k INT, pad VARCHAR(4000)) CHARSET latin1;
    INSERT INTO t SELECT 50 * a.n + b.n, 0, REPEAT('x', 4000) FROM d a, d b ORDER BY 1`);
  const { counters } = db.server.storage.pages.pool.writer;
  const { pagesWritten } = counters;
  synced.length = 0;
  db.run('UPDATE t SET k = 1 ORDER BY id * 7919 % 2500');
  expect([counters.pagesWritten - pagesWritten > 1000, synced]).toEqual([true, []]);
});

test('the log waits until the growth of a file is durable', () => {
  const { db, synced } = watched();
  db.run('CREATE TABLE t (id INT PRIMARY KEY, pad TEXT)');
  const { log } = db.server.storage.pages;
  const grow = (id) => runNow(db.session.execute(`INSERT INTO t VALUES (${id}, REPEAT('x', 60000))`, new TextSink()));

  grow(1);
  const { writtenLsn, lsn } = log;
  log.flushInBackground();
  expect(log.writtenLsn).toBe(writtenLsn);
  db.env.clock.advance(20);
  expect([log.flushedLsn >= lsn, synced]).toEqual([true, []]);

  grow(2);
  log.flushUpTo(log.lsn);
  expect([...new Set(synced)]).toEqual(['test/t.ibd', 'ib_logfile0']);
});
