import { expect, test } from 'vitest';
import { runNow } from '../../../engine/common/steps';
import { Random } from '../../../engine/io/random';
import { DuplicateKeyError } from '../../../engine/table/errors';
import { equalTo, WHOLE_INDEX } from '../../../engine/table/key-range';
import { bytesColumn, int, intColumn, TestStore } from '../../support/row-store';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SPACING = 100;
const ROWS = 120;

const between = (low, high) => ({ ...WHOLE_INDEX, low: [int(low)], high: [int(high)] });

/** Runs work in a new transaction and commits it; if it has to wait, it is rolled back and this gives true. */
function blocks(store, work) {
  const trx = store.transactions.begin();
  const steps = work(trx);
  let waited = false;
  try {
    for (let step = steps.next(); !step.done; step = steps.next()) {
      if (step.value.fired) continue;
      waited = true;
      trx.interrupt(new DuplicateKeyError({ name: 'probe' }, []));
    }
  } catch (error) {
    if (!(error instanceof DuplicateKeyError)) throw error;
  }
  runNow(waited ? store.rollback(trx) : store.commit(trx));
  return waited;
}

test.each([0, 1, 2, 3].map((at) => FIRST_SEED + at))(
  'locks survive splits, merges and purge (replay with SEED=%i)',
  (seed) => {
    const random = new Random(seed);
    const store = TestStore.create({}, seed);
    const table = store.createTable([intColumn('id'), bytesColumn('pad', 4000)], [{ parts: [0], unique: true }]);
    const row = (id) => [int(id), Buffer.alloc(random.int(100, 1500))];
    const lock = (trx, range, mode) => store.scan(trx, table.clustered, { range, lock: mode }, () => {});
    store.transact((trx) => {
      for (let at = 0; at <= ROWS; at++) runNow(store.rows.insert(trx, table, row(at * SPACING)));
    });

    // One transaction holds single records, whole ranges, and gaps around keys that do not exist.
    const holder = store.transactions.begin();
    const pick = () => SPACING * random.int(1, ROWS - 4);
    const records = Array.from({ length: 12 }, pick);
    const ranges = Array.from({ length: 4 }, pick).map((low) => [low, low + 2 * SPACING]);
    const missing = Array.from({ length: 6 }, () => pick() + 50);
    for (const id of records) runNow(lock(holder, equalTo([int(id)]), 'exclusive'));
    for (const [low, high] of ranges) runNow(lock(holder, between(low, high), 'shared'));
    for (const id of missing) runNow(lock(holder, equalTo([int(id)]), 'exclusive'));

    const waiter = store.transactions.begin();
    const waiting = lock(waiter, equalTo([int(records[0])]), 'exclusive');
    const granted = waiting.next().value;

    function expectProtection() {
      for (const id of records)
        expect(
          blocks(store, (trx) => lock(trx, equalTo([int(id)]), 'shared')),
          `record ${id}`,
        ).toBe(true);
      const inGaps = [
        ...missing,
        ...ranges.flatMap(([low, high]) => [low + 1, random.int(low + 1, low + 99), high - 1]),
      ];
      for (const id of inGaps)
        expect(
          blocks(store, (trx) => store.rows.insert(trx, table, row(id))),
          `gap at ${id}`,
        ).toBe(true);
      expect(granted.fired).toBe(false);
      expect(store.problems()).toEqual([]);
    }

    let inserted = 0;
    for (let phase = 0; phase < 2; phase++) {
      const ids = Array.from({ length: 700 }, () => random.int(0, ROWS * SPACING));
      for (const id of ids) if (!blocks(store, (trx) => store.rows.insert(trx, table, row(id)))) inserted++;
      // The holder's own records change size, and so move, with their locks on them.
      for (const id of records)
        runNow(store.update(holder, table, [int(id)], [{ column: 1, value: Buffer.alloc(random.int(0, 4000)) }]));
      expectProtection();
      for (const id of [...ids, ...Array.from({ length: 40 }, pick)])
        blocks(store, (trx) => store.delete(trx, table, equalTo([int(id)])));
      store.purgeAll();
      expectProtection();
    }
    expect(inserted).toBeGreaterThan(700);
    for (const event of ['split', 'merge', 'reorganize']) expect(store.trees.counters[event], event).toBeGreaterThan(0);

    runNow(store.commit(holder));
    expect(granted.fired).toBe(true);
    runNow(waiting);
    runNow(store.commit(waiter));
    expect(blocks(store, (trx) => lock(trx, WHOLE_INDEX, 'exclusive'))).toBe(false);
  },
);

test('a scan takes one lock structure for each page', () => {
  const store = TestStore.create();
  const table = store.createTable([intColumn('id')], [{ parts: [0], unique: true }]);
  store.transact((trx) => {
    for (let id = 0; id < 5000; id++) runNow(store.rows.insert(trx, table, [int(id)]));
    expect(trx.locks).toHaveLength(1);
  });
  store.transact((trx) => {
    expect(store.select(trx, table.clustered, { lock: 'exclusive' })).toHaveLength(5000);
    const leaves = store.trees.counters.split + 1;
    expect(trx.locks).toHaveLength(1 + leaves);
    expect(trx.locks.slice(1).flatMap((lock) => lock.heapNos())).toHaveLength(5000 + leaves);
  });
});
