import { afterEach, describe, expect, test, vi } from 'vitest';
import { Random } from '../../engine/io/random';
import { Execution } from '../../engine/sql/execute/execution';
import { IntegerSet } from '../../engine/sql/execute/integer-set';
import { KeyedRows, KeySet } from '../../engine/sql/execute/row-stores';
import { openSql } from '../support/sql';

const KEYS = {
  'close integers': (n) => n - 2000,
  'scattered integers': (n) => Math.imul(n, 0x9e37_79b1),
  'every kind': (n) =>
    n === 0
      ? null
      : [
          n,
          String(n - 1),
          n + 0.5,
          2 ** 40 + n,
          2n ** 60n + BigInt(n),
          `\ud800${n}`,
          'x'.repeat(n % 2001),
          '\0'.repeat(n % 5),
        ][n % 8],
};

describe.each([1024, 32_768])('with %i bytes of memory', (memory) => {
  const db = openSql();
  db.run(`SET tmp_table_size = ${memory}`);
  const execution = new Execution(db.session.context, 0);
  const spills = vi.spyOn(db.server.storage, 'createSpillFile');

  afterEach(() => {
    execution.end();
    expect(spills.mock.results.filter(({ value }) => value.size > 0)).toEqual([]);
    expect(db.server.workMemory.used).toBe(0);
    spills.mockClear();
  });

  test.each(Object.entries(KEYS))('a set of %s answers as a Set does', (name, keyOf) => {
    const random = new Random(memory);
    const [set, model] = [new KeySet(execution), new Set()];
    const wrong: unknown[] = [];
    for (let step = 0; step < 12_000; step++) {
      const [added, sought] = [keyOf(random.int(0, 15_000)), keyOf(random.int(0, 15_000))];
      if (set.add(added) === model.has(added)) wrong.push(added);
      model.add(added);
      if (set.has(sought) !== model.has(sought)) wrong.push(sought);
    }
    expect(wrong).toEqual([]);
    expect(spills.mock.calls.length > 5).toBe(name !== 'close integers' || memory === 1024);
  });

  test.each(Object.entries(KEYS))('the rows of %s come back in the order of their arrival', (_, keyOf) => {
    const random = new Random(memory);
    const [rows, model] = [new KeyedRows(execution), new Map()];
    for (let step = 0; step < 6000; step++) {
      const key = keyOf(random.chance(0.1) ? 7 : random.int(0, 3000));
      const values = step % 7 === 0 ? [] : [step, 'v'.repeat(step % 500 === 1 ? 70_000 : step % 9)];
      rows.add(key, values);
      if (!model.get(key)?.push(values)) model.set(key, [values]);
    }
    for (let n = 0; n < 3100; n++) {
      const reader = rows.reader(keyOf(n));
      const found: unknown[] = [];
      for (let values = reader.read(); values; values = reader.read()) found.push(values);
      expect(found).toEqual(model.get(keyOf(n)) ?? []);
    }
    expect(spills.mock.calls.length).toBeGreaterThan(5);
  });
});

test('a set of integers answers as a Set does while it grows', () => {
  const random = new Random(3);
  const [set, model] = [new IntegerSet(), new Set()];
  const wrong: number[] = [];
  for (let step = 0; step < 60_000; step++) {
    const [added, sought] = [random.int(-8 * step, 8 * step), random.int(-8 * step, 8 * step)];
    if (set.add(added) === model.has(added)) wrong.push(added);
    model.add(added);
    if (set.has(sought) !== model.has(sought)) wrong.push(sought);
  }
  expect(wrong).toEqual([]);
  expect([...model].filter((member) => !set.has(member as number))).toEqual([]);
});
