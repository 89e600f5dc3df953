import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitScript } from '../../../engine/sql/syntax/session-script';
import { RowStore } from '../../../main/host/api/console/row-store';
import { statementAt } from '../../../main/host/api/console/run-script';

test.each([
  ['SEL|ECT 1; SELECT 2;', 'SELECT 1'],
  ['SELECT 1;| SELECT 2;', 'SELECT 1'],
  ['SELECT 1; |SELECT 2;', 'SELECT 2'],
  ["SELECT\n';|';\nSELECT 2", "SELECT\n';'"],
  ['SELECT 1;\n-- about| the next\nSELECT 2;', 'SELECT 2'],
  ['|-- a title\nSELECT 1;', 'SELECT 1'],
  ['SELECT 1;\nSELECT 2;\n\n|', 'SELECT 2'],
  ['-- nothing|', undefined],
])('the statement at the cursor of %j', (marked, expected) => {
  const script = marked.replace('|', '');
  expect(statementAt(script, splitScript(script), marked.indexOf('|'))?.sql).toBe(expected);
});

test('any range of a result reads back, from memory and from its scratch file', () => {
  const rows = Array.from({ length: 5000 }, (_, n) => [n, n % 7 ? 'é'.repeat(n === 2000 ? 400_000 : n % 300) : null]);
  const store = new RowStore();
  for (const row of rows) store.add(row);
  const readsBack = fc.property(fc.nat(5100), fc.nat(1500), (first, count) => {
    expect([...store.read(first, count)]).toEqual(rows.slice(first, first + count));
  });
  fc.assert(readsBack, { seed: 1, numRuns: 30, examples: [[0, 5000]] });
  store.close();
  expect(() => [...store.read(0, 1)]).toThrow('replaced');
});
