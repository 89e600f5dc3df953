import { describe, expect, test, vi } from 'vitest';
import { Sort } from '../../engine/sql/execute/sort';
import { MemoryBlocks } from '../../engine/sql/execute/spilled-rows';
import { openSql } from '../support/sql';

const ROWS = 40_000;
const ids = Array.from({ length: ROWS }, (_, id) => id);
const keyOf = (id: number) => (id * 7919) % 9973;
const textOf = (id: number) => `${id % 3 ? 'e' : 'é'}${id}`;

describe('a sort of many chunks', () => {
  const db = openSql();
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, k INT, c VARCHAR(9)) CHARSET utf8mb4;
    INSERT INTO t VALUES ${ids.map((id) => `(${id},${keyOf(id)},'${textOf(id)}')`)}`);
  let asked = 0;
  vi.spyOn(db.server.storage.slice, 'isOver').mockImplementation((work = 1) => work > 1 || ++asked % 1000 === 0);
  const packs = vi.spyOn(MemoryBlocks.prototype, 'append');
  const spills = vi.spyOn(db.server.storage, 'createSpillFile');

  test.each([
    [16_000_000, false],
    [2_000_000, true],
  ])('is stable across pauses, in %i bytes of memory', (memory, spilled) => {
    vi.clearAllMocks();
    db.run(`SET tmp_table_size = ${memory}`);
    const expected = ids.toSorted((a, b) => keyOf(a) - keyOf(b));
    expect(db.column('SELECT c FROM t ORDER BY k').join()).toBe(expected.map(textOf).join());
    expect([packs.mock.calls.length > 0, spills.mock.calls.length > 0]).toEqual([true, spilled]);
    expect(db.column('SELECT DISTINCT k FROM t ORDER BY k').join()).toBe([...new Set(expected.map(keyOf))].join());
  });

  test('is stable when its runs are merged on several levels, and never reads very many at once', () => {
    const readers = vi.spyOn(Sort.prototype as never, 'merge');
    db.run('SET tmp_table_size = 1024');
    const sorted = db.column('SELECT c FROM t ORDER BY k, CONCAT(k, SPACE(300))');
    expect(sorted.join()).toBe(
      ids
        .toSorted((a, b) => keyOf(a) - keyOf(b))
        .map(textOf)
        .join(),
    );
    const widths = readers.mock.calls.map(([{ length }]) => length);
    readers.mockRestore();
    expect(widths.filter((width) => width === 128).length).toBeGreaterThan(128);
    expect(widths.filter((width) => width > 3 * 128)).toEqual([]);
  });

  test('shares memory with the other stores of all statements, and gives it back', () => {
    const MIB = 1024 * 1024;
    const { workMemory } = db.server;
    const texts = Array.from({ length: 6 }, (_, at) => `CONCAT(c, ${at}, SPACE(30), '.')`);
    let most = 0;
    const { isSpent } = workMemory;
    workMemory.isSpent = (...given) => ((most = Math.max(most, workMemory.used)), isSpent.apply(workMemory, given));
    db.run(`SET tmp_table_size = ${4 * MIB}`);
    expect(db.rows(`SELECT ${texts.map((text) => `COUNT(DISTINCT ${text})`)} FROM t`)).toEqual([
      texts.map(() => `${ROWS}`),
    ]);
    expect(most).toBeGreaterThanOrEqual(8 * MIB);
    expect(most).toBeLessThan(9 * MIB);
    expect(() => db.run('SELECT c FROM t ORDER BY k, POW(10, id DIV 39999 * 400)')).toThrow(/range/);
    expect(workMemory.used).toBe(0);
  });

  test.each([
    [
      'JSON documents',
      "SELECT j FROM (SELECT k, JSON_ARRAY(JSON_OBJECT('a', REPEAT(c, 9000))) j FROM t LIMIT 90) d ORDER BY k",
    ],
    ['the values of a MAX', 'SELECT MAX(REPEAT(c, 9000)) FROM t WHERE id < 90 GROUP BY k ORDER BY NULL'],
  ])('%s count towards memory by their length', (_, sql) => {
    db.run('SET tmp_table_size = DEFAULT');
    const inMemory = db.rows(sql).toSorted();
    vi.clearAllMocks();
    db.run('SET tmp_table_size = 1000000');
    expect(db.rows(sql).toSorted()).toEqual(inMemory);
    expect(spills).toHaveBeenCalled();
  });
});
