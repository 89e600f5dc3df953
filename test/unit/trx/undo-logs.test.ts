import { expect, test } from 'vitest';
import { runNow } from '../../../engine/common/steps';
import { UndoKind } from '../../../engine/format/undo-pages';
import { WHOLE_INDEX } from '../../../engine/table/key-range';
import { bytesColumn, int, intColumn, TestStore } from '../../support/row-store';

function open(settings = {}) {
  const store = TestStore.create(settings);
  const table = store.createTable([intColumn('id'), bytesColumn('text', 2000)], [{ parts: [0], unique: true }]);
  const insert = (trx, id, text = 'a') => runNow(store.rows.insert(trx, table, [int(id), Buffer.from(text)]));
  const update = (trx, id, text) =>
    runNow(store.update(trx, table, [int(id)], [{ column: 1, value: Buffer.from(text) }]));
  const texts = (trx) => store.select(trx, table.clustered).map(([, text]) => text.toString());
  return { store, table, insert, update, texts };
}

test('a transaction gets its id at its first write', () => {
  const { store, insert, texts } = open();
  store.transact((trx) => {
    texts(trx);
    expect(trx.id).toBe(0);
    insert(trx, 1);
    expect(trx.id).toBeGreaterThan(0);
    expect(texts(trx)).toEqual(['a']);
  });
});

test('a short log is cached, and its page serves the next transaction', () => {
  const { store, insert } = open({ rollbackSegments: 1 });
  const pageOf = (id) => store.transact((trx) => (insert(trx, id), trx.undoLogs[0].header.pageNo));
  expect(pageOf(1)).toBe(pageOf(2));
  expect(store.transactions.segments.get(0, false).cached[UndoKind.INSERT]).toHaveLength(1);
});

test('with all 1,024 slots taken, a write fails with error 1637 and changes nothing', () => {
  const { store, insert, texts } = open({ rollbackSegments: 1 });
  const writers = Array.from({ length: 1024 }, () => store.transactions.begin());
  writers.forEach((trx, id) => insert(trx, id));
  const late = store.transactions.begin();
  expect(() => insert(late, 5000)).toThrow(expect.objectContaining({ errno: 1637 }));
  expect(texts(late)).toEqual([]);
  runNow(store.commit(writers[0]));
  insert(late, 5000);
  expect(store.problems()).toEqual([]);
});

test('purge stops at the oldest snapshot, and goes on when that ends', () => {
  const { store, table, insert, update, texts } = open();
  store.transact((trx) => insert(trx, 1, 'first'));
  store.transact((trx) => update(trx, 1, 'second'));
  const reader = store.transactions.begin();
  expect(texts(reader)).toEqual(['second']);
  store.transact((trx) => update(trx, 1, 'third'));
  store.transact((trx) => runNow(store.delete(trx, table, WHOLE_INDEX)));

  store.purgeAll();
  expect(store.transactions.segments.historyLength).toBe(2);
  expect(store.transactions.oldestReader()).toBe(reader);
  expect(texts(reader)).toEqual(['second']);

  runNow(store.commit(reader));
  store.purgeAll();
  expect(store.transactions.segments.historyLength).toBe(0);
  expect(store.purge.counters.rows).toBe(1);
});

test('the pages of long logs are freed and used again', () => {
  const { store, insert, update } = open({ rollbackSegments: 1 });
  store.transact((trx) => insert(trx, 1));
  const sizes = [0, 1, 2].map(() => {
    store.transact((trx) => {
      for (let round = 0; round < 4000; round++) update(trx, 1, String(round % 10).repeat(2000));
    });
    store.purgeAll();
    return store.pages.spaces.system.size;
  });
  expect(sizes[0]).toBeGreaterThan(768);
  expect(sizes[2]).toBe(sizes[0]);
  expect(store.problems()).toEqual([]);
});

test('transaction ids and row ids resume past all that were given before a crash', () => {
  const { store, insert } = open();
  let rowId = 0;
  for (let count = 0; count < 300; count++) rowId = store.dictionary.rowIds.take();
  let trxId = 0;
  for (let id = 0; id < 300; id++) trxId = store.transact((trx) => (insert(trx, id), trx.id));
  const { transactions, dictionary } = store.crash();
  expect(transactions.ids.next).toBeGreaterThan(trxId);
  expect(dictionary.rowIds.next).toBeGreaterThan(rowId);
  expect([transactions.ids.next % 256, dictionary.rowIds.next % 256]).toEqual([0, 0]);
});
