import { describe, expect, test, vi } from 'vitest';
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
});
