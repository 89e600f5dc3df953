import { expect, test } from 'vitest';
import type { Stop } from '../../../engine/inspect/key-line';
import { liveSource } from '../../../engine/inspect/live-source';
import { LockLabels } from '../../../engine/inspect/lock-facts';
import { currentLocks, pastDeadlocks } from '../../../engine/inspect/locks';
import { openSql } from '../../support/sql';

function setUp(keys = [10, 20, 30]) {
  const a = openSql();
  const b = a.connect();
  a.run(`CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES ${keys.map((id) => `(${id}, 0)`).join()}`);
  const { storage } = a.server;
  const labels = () => new LockLabels(liveSource(storage), (client) => (client === a.session.id ? 'A' : 'B'));
  return { a, b, storage, now: () => currentLocks(storage, labels()), past: () => pastDeadlocks(storage, labels()) };
}

const drawn = ({ key, locks }: Stop) => [
  key,
  ...locks.map((lock) => `${lock.holder} ${lock.mode} ${lock.record!.span}`),
];

test('a gap lock and the insert that waits for it lie before the same record', () => {
  const { a, b, now } = setUp();
  a.run('BEGIN; SELECT * FROM t WHERE id = 15 FOR UPDATE; SELECT * FROM t WHERE id > 25 LOCK IN SHARE MODE');
  b.start('INSERT INTO t VALUES (12, 0)');
  const { lines, waits } = now();
  expect(lines[0]).toMatchObject({ table: 'test.t', index: 'PRIMARY', keyColumns: ['id'] });
  expect(lines[0].stops.map(drawn)).toEqual([
    ['10'],
    ['20', 'A X gap', 'B X insert-intention'],
    ['30', 'A S next-key'],
    [null, 'A S next-key'],
  ]);
  expect(waits).toMatchObject([
    {
      wanted: { holder: 'B', reason: 'insert', record: { key: '(20)' } },
      blockers: [{ holder: 'A', reason: 'range-end' }],
    },
  ]);
});

test('a locked table is folded and cut, keeps the record that is waited for, and is not touched by looking', () => {
  const { a, b, storage, now } = setUp(Array.from({ length: 20_000 }, (_, id) => id));
  a.run('BEGIN; SELECT COUNT(*) FROM t FOR UPDATE');
  b.start('DELETE FROM t WHERE id = 19000');
  const { pool } = storage.pages;
  const state = () => [pool.counters.gets, [...pool.lru].map(({ pageNo }) => pageNo)];
  const before = state();
  const { holders, lines } = now();
  expect(state()).toEqual(before);

  const { stops, omittedPages } = lines[0];
  const pages = new Set(stops.map(({ page }) => page)).size + omittedPages;
  expect([omittedPages > 0, stops.length < 100]).toEqual([true, true]);
  expect(holders[0].recordLocks).toBe(20_000 + pages);
  expect(stops.map(drawn)).toContainEqual(['19000', 'A X next-key', 'B X record']);
  const keys = stops.flatMap(({ key }) => (key === null ? [] : Number(key)));
  expect(keys).toEqual(keys.toSorted((x, y) => x - y));
});

test('a past deadlock names the contested records among all that each held, even once the table is gone', () => {
  const { a, b, past } = setUp([10, 20, 30, 40]);
  a.run('BEGIN; UPDATE t SET v = 1 WHERE id IN (10, 30, 40)');
  b.run('BEGIN; UPDATE t SET v = 1 WHERE id = 20');
  const victim = b.start('UPDATE t SET v = 1 WHERE id = 30');
  a.run('UPDATE t SET v = 1 WHERE id = 20');
  expect(() => victim.finish()).toThrow('Deadlock');
  const told = () =>
    past()[0].parties.map((party) => [party.name, party.holds.record!.key, party.waitsFor.record!.key, party.victim]);
  expect(told()).toEqual([
    ['A', '(30)', '(20)', false],
    ['B', '(20)', '(30)', true],
  ]);
  a.run('DROP TABLE t');
  expect(told()[0][1]).toBe('(0x8000001e)');
});
