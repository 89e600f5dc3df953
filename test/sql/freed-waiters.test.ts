import { expect, test } from 'vitest';
import { openSql } from '../support/sql';

test('after a commit that changed no row, an insert gets to its gap before the scan that waited longer', () => {
  const holder = openSql();
  const [scanner, inserter] = [holder.connect(), holder.connect()];
  holder.run(`CREATE TABLE t (id INT PRIMARY KEY, u INT, v INT, UNIQUE KEY (u));
    INSERT INTO t VALUES (10, 10, 0), (20, 20, 0), (30, 30, 0), (40, 40, 0), (50, 50, 0);
    BEGIN; UPDATE t SET v = 2 WHERE v = 1`);
  scanner.run('BEGIN');
  const scan = scanner.start('UPDATE t SET v = 2 WHERE v = 1');
  const insert = inserter.start('INSERT INTO t VALUES (35, 40, 0)');
  expect([scan.waiting, insert.waiting]).toEqual([true, true]);
  holder.run('COMMIT');
  expect(() => insert.finish()).toThrow(/Duplicate entry '40'/);
  expect(scan.finish().affectedRows).toBe(0);
});

/** Two inserts of one key wait for the same gap. The one that goes on first keeps the other waiting. */
function winnerAfter(work: string, ending: string) {
  const holder = openSql();
  holder.run('CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (10, 0), (20, 0)');
  holder.run(`BEGIN; SELECT * FROM t WHERE id = 15 FOR UPDATE; ${work}`);
  const inserts = [holder.connect(), holder.connect()].map((link) => {
    link.run('BEGIN');
    return link.start('INSERT INTO t VALUES (15, 0)');
  });
  expect(inserts.map(({ waiting }) => waiting)).toEqual([true, true]);
  holder.run(ending);
  return inserts.map(({ waiting }) => (waiting ? 'waits' : 'inserted'));
}

test.each(['COMMIT', 'ROLLBACK'])('after the %s of a writer, the first waiter goes on first', (ending) => {
  expect(winnerAfter('UPDATE t SET v = 1 WHERE id = 10', ending)).toEqual(['inserted', 'waits']);
});

test.each(['COMMIT', 'ROLLBACK'])('after the %s of a reader, the last waiter goes on first', (ending) => {
  expect(winnerAfter('DO 0', ending)).toEqual(['waits', 'inserted']);
});

test('a freed scan runs to its end before the next waiter goes on', () => {
  const holder = openSql();
  holder.run(
    'CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1,0), (2,0), (3,0), (4,0), (5,0), (6,0)',
  );
  holder.run('BEGIN; SELECT * FROM t WHERE id = 9 FOR UPDATE; UPDATE t SET v = 1 WHERE id = 1');
  const [scanner, inserter] = [holder.connect(), holder.connect()];
  scanner.run('BEGIN');
  const scan = scanner.start('SELECT * FROM t FOR UPDATE');
  const insert = inserter.start('INSERT INTO t VALUES (7, 0)');
  holder.run('COMMIT');
  expect(scan.finish().rows).toHaveLength(6);
  expect(insert.waiting).toBe(true);
});
