import { expect, test } from 'vitest';
import { runNow } from '../../../engine/common/steps';
import { Index } from '../../../engine/dictionary/table';
import { DuplicateKeyError } from '../../../engine/table/errors';
import { WHOLE_INDEX } from '../../../engine/table/key-range';
import { int, intColumn, TestStore } from '../../support/row-store';

const ROWS = 40_000;

const store = TestStore.create({ bufferPoolSize: 2 ** 20 });
const table = store.createTable([intColumn('id'), intColumn('n')], [{ parts: [0], unique: true }]);
store.transact((trx) => {
  for (let id = 0; id < ROWS; id++) runNow(store.rows.insert(trx, table, [int(id), int((id * 7919) % 10_000)]));
});

function build(unique) {
  const fields = [{ column: 1, prefixLength: 0 }];
  const index = new Index(table, {
    id: store.dictionary.newIndexId(),
    name: 'n',
    clustered: false,
    unique,
    fields,
    rootPage: 0,
  });
  store.trees.create(index);
  try {
    store.transact((trx) => runNow(store.rows.buildIndex(trx, index)));
  } catch (error) {
    Array.from(store.trees.dropInSteps(index));
    throw error;
  }
  return index;
}

test('a duplicate stops a unique index, whose pages can be freed again', () => {
  expect(() => build(true)).toThrow(DuplicateKeyError);
  expect(store.problems()).toEqual([]);
});

test('an index is built from several sorted runs, and refuses older snapshots', () => {
  const early = store.transactions.begin();
  store.transactions.viewOf(early);
  const index = build(false);
  table.setSecondaryIndexes([index]);
  expect(store.problems()).toEqual([]);
  expect(() => store.select(early, index)).toThrow(expect.objectContaining({ errno: 1412 }));

  expect(store.rows.estimateRange(index, { ...WHOLE_INDEX, low: [int(100)], high: [int(1099)] })).toBe(4000);
  const { rows, indexes } = store.rows.analyze(table);
  expect(Math.abs(rows / ROWS - 1)).toBeLessThan(0.1);
  expect(indexes[1].rowsPerKey.map(Math.round)).toEqual([4, 1]);
});
