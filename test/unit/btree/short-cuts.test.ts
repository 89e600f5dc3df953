import { describe, expect, test } from 'vitest';
import { runNow } from '../../../engine/common/steps';
import { equalTo, WHOLE_INDEX } from '../../../engine/table/key-range';
import { bytesColumn, int, intColumn, TestStore } from '../../support/row-store';

const scattered = (id) => Buffer.concat([int((id * 7919) % 10_007), Buffer.alloc(200)]);

function filled(settings, rows) {
  const store = TestStore.create(settings);
  const table = store.createTable(
    [intColumn('id'), bytesColumn('tag', 300)],
    [{ parts: [0], unique: true }, { parts: [1] }],
  );
  store.transact((trx) => {
    for (let id = 0; id < rows; id++) runNow(store.rows.insert(trx, table, [int(id), scattered(id)]));
  });
  return { store, table };
}

describe('the change buffer', () => {
  const TINY_POOL = { bufferPoolSize: 2 ** 20 };

  test('saves reads, and keeps its changes through a power cut', () => {
    const { store, table } = filled(TINY_POOL, 6000);
    const unbuffered = filled({ ...TINY_POOL, changeBuffering: 'none' }, 6000).store;
    expect(unbuffered.trees.changeBuffer.counters.buffered.insert).toBe(0);
    expect(store.pages.pool.counters.reads).toBeLessThan(unbuffered.pages.pool.counters.reads / 2);
    store.transact((trx) => runNow(store.delete(trx, table, { ...WHOLE_INDEX, high: [int(499)] })));
    expect(store.trees.changeBuffer.counters.buffered['delete-mark']).toBeGreaterThan(0);
    expect(store.trees.changeBuffer.isEmpty).toBe(false);

    const recovered = store.crash();
    const [, secondary] = recovered.tableById(table.id).indexes;
    expect(recovered.transact((trx) => recovered.select(trx, secondary))).toHaveLength(5500);
    expect(recovered.trees.changeBuffer.counters.merges).toBeGreaterThan(0);
    expect(recovered.problems()).toEqual([]);
  });

  test('is emptied by merging in the background', () => {
    const { store } = filled(TINY_POOL, 6000);
    const { changeBuffer } = store.trees;
    while (changeBuffer.mergeSome(10) > 0);
    expect(changeBuffer.isEmpty).toBe(true);
    expect(changeBuffer.counters.merged).toEqual(changeBuffer.counters.buffered);
    expect(changeBuffer.spare.inUse).toBe(1);
    expect(store.problems()).toEqual([]);
  });

  test('discards what was meant for a dropped table', () => {
    const { store, table } = filled(TINY_POOL, 6000);
    store.tables.delete(table.id);
    runNow(store.pages.removeSpace(table.space));
    while (store.trees.changeBuffer.mergeSome(10) > 0);
    expect(store.trees.changeBuffer.counters.discarded.insert).toBeGreaterThan(0);
    expect(store.problems()).toEqual([]);
  });
});

describe('the adaptive hash index', () => {
  function lookUp(store, table, ids) {
    return store.transact((trx) =>
      ids.flatMap((id) => store.select(trx, table.clustered, { range: equalTo([int(id)]) })),
    );
  }
  const hot = Array.from({ length: 400 }, (_, at) => at % 20);

  test('takes over hot searches, and is dropped when the page changes', () => {
    const { store, table } = filled({}, 500);
    const { hash } = store.trees;
    expect(lookUp(store, table, hot)).toEqual(hot.map((id) => [int(id), scattered(id)]));
    expect(hash.counters.hashSearches).toBeGreaterThan(200);

    store.transact((trx) => runNow(store.delete(trx, table, equalTo([int(7)]))));
    store.purgeAll();
    expect([hash.entryCount, hash.counters.pagesDropped]).toEqual([0, 1]);
    expect(lookUp(store, table, [6, 7, 8]).map(([id]) => id[3])).toEqual([6, 8]);
  });

  test('can be switched off', () => {
    const { store, table } = filled({}, 500);
    lookUp(store, table, hot);
    const { hashSearches } = store.trees.hash.counters;
    store.pages.settings.adaptiveHashIndex = false;
    expect(lookUp(store, table, hot)).toHaveLength(hot.length);
    expect([store.trees.hash.counters.hashSearches, store.trees.hash.entryCount]).toEqual([hashSearches, 0]);
  });
});
