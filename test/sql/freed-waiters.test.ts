import { expect, test } from 'vitest';
import { openSql } from '../support/sql';

test('of two waiters that one commit frees, an insert gets to its gap before a scan from afar', () => {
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
