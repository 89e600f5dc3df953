import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { checkTree } from '../../../engine/btree/check-tree';
import { runNow } from '../../../engine/common/steps';
import { spaceGeometry } from '../../../engine/format/space-pages';
import { Random } from '../../../engine/io/random';
import { checkSpace } from '../../../engine/space/check-space';
import { DuplicateKeyError } from '../../../engine/table/errors';
import { WHOLE_INDEX } from '../../../engine/table/key-range';
import { PrType } from '../../../engine/values/stored-type';
import { blobColumn, bytesColumn, int, intColumn, TestStore } from '../../support/row-store';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Number(process.env.SEEDS ?? 1);
const KEYS = 2500;
const ROUNDS = 60;

// Long keys make trees of three and four levels out of few rows.
const COLUMNS = [
  bytesColumn('id', 700, PrType.NotNull),
  intColumn('n'),
  bytesColumn('tag', 700),
  blobColumn('body'),
  bytesColumn('u', 8),
];
const INDEXES = [
  { parts: [0], unique: true },
  { parts: [1] },
  { parts: [2] },
  { parts: [[3, 20]] },
  { parts: [4], unique: true },
];

const NOISE = createHash('shake128', { outputLength: 50_000 }).digest();

const keyFor = (n) => Buffer.concat([int(n), Buffer.alloc(200 + ((n * 7919) % 490), n)]);
const text = (rows) =>
  rows.map((row) =>
    row.map((value) => value && `${value.length}:${value.toString('hex', 0, 6)}:${value.at(-1)}`).join(),
  );

class Model {
  constructor(seed, format) {
    this.random = new Random(seed);
    this.store = TestStore.create({ bufferPoolSize: 2 ** 20 }, seed);
    this.tableId = this.store.createTable(COLUMNS, INDEXES, format).id;
    this.committed = new Map();
    this.snapshots = [];
    this.reached = {};
  }

  get table() {
    return this.store.tableById(this.tableId);
  }

  value(column) {
    const { random } = this;
    if (column === 1) return int(random.int(0, 50));
    if (random.chance(0.15)) return null;
    if (column === 4) return int(random.int(0, 20 * KEYS));
    const longest = column === 2 ? 600 : random.pick([30, 30, 30, 3000, 9000, 40_000]);
    // From a run of one byte to noise that cannot be compressed.
    const start = random.int(0, 10_000);
    return Buffer.alloc(random.int(0, longest), NOISE.subarray(start, start + random.pick([1, 50, longest])));
  }

  /** Applies a change to both sides; it must be refused exactly if it makes a duplicate. */
  attempt(rows, oldId, id, row, steps) {
    const clashes =
      (id !== oldId && rows.has(id)) ||
      (row[4] && [...rows].some(([other, values]) => other !== oldId && values[4]?.equals(row[4])));
    if (clashes) return expect(() => runNow(steps)).toThrow(DuplicateKeyError);
    runNow(steps);
    rows.delete(oldId);
    rows.set(id, row);
  }

  change(trx, rows, growing) {
    const { random, store, table } = this;
    const id = random.int(0, KEYS);
    const kind = random.pick(
      growing ? ['insert', 'insert', 'insert', 'update', 'update', 'delete'] : ['insert', 'update', 'delete'],
    );
    if (kind === 'insert') {
      const step = random.pick([1, -1, 37]);
      for (let at = 0, count = random.int(1, growing ? 30 : 2); at < count; at++) {
        const next = (id + KEYS + at * step) % KEYS;
        const row = [keyFor(next), ...[1, 2, 3, 4].map((column) => this.value(column))];
        this.attempt(rows, null, next, row, store.rows.insert(trx, table, row));
      }
    } else if (kind === 'delete') {
      const last = id + random.int(0, growing ? 5 : 200);
      runNow(store.delete(trx, table, { ...WHOLE_INDEX, low: [keyFor(id)], high: [keyFor(last)] }));
      for (let at = id; at <= last; at++) rows.delete(at);
    } else {
      for (const old of [...rows.keys()].filter((key) => Math.abs(key - id) < 8)) {
        const next = random.chance(0.2) ? random.int(0, KEYS) : old;
        const changes = [1, 2, 3, 4]
          .filter(() => random.chance(0.4))
          .map((column) => ({ column, value: this.value(column) }));
        changes.push({ column: 0, value: keyFor(next) });
        const row = rows
          .get(old)
          .map((value, column) => (changes.find((change) => change.column === column) ?? { value }).value);
        this.attempt(rows, old, next, row, store.update(trx, table, [keyFor(old)], changes));
      }
    }
  }

  expectRows(trx, rows) {
    const index = this.random.pick(this.table.indexes);
    const descending = this.random.chance(0.5);
    const found = this.store.select(trx, index, { descending });
    if (descending) found.reverse();
    if (!index.clustered) found.sort((a, b) => a[0].compare(b[0]));
    expect(text(found)).toEqual(text([...rows].sort(([a], [b]) => a - b).map(([, row]) => row)));
  }

  round(growing) {
    const { random, store } = this;
    const trx = store.transactions.begin();
    let rows = new Map(this.committed);
    for (let statement = random.int(1, 12); statement > 0; statement--) {
      const [savepoint, before] = [trx.savepoint(), new Map(rows)];
      this.change(trx, rows, growing);
      if (random.chance(0.3)) store.purge.run(random.int(1, 300));
      if (!random.chance(0.1)) continue;
      runNow(store.rollback(trx, savepoint));
      rows = before;
    }
    if (random.chance(0.1)) this.expectRows(trx, rows);
    if (random.chance(0.1)) {
      const reader = store.transactions.begin();
      store.transactions.viewOf(reader);
      this.snapshots.push({ reader, rows: this.committed });
    }
    if (random.chance(0.08)) return this.crash();
    if (random.chance(0.2)) runNow(store.rollback(trx));
    else {
      runNow(store.commit(trx));
      this.committed = rows;
    }
    if (random.chance(0.2)) this.endSnapshot();
  }

  endSnapshot() {
    const { reader, rows } = this.snapshots.shift() ?? {};
    if (!reader) return;
    this.expectRows(reader, rows);
    runNow(this.store.commit(reader));
  }

  tally() {
    const { trees, pages } = this.store;
    const counts = {
      ...trees.counters,
      evictions: pages.pool.counters.evictions,
      ...(!this.table.space.compressed && { buffered: trees.changeBuffer.counters.merges }),
    };
    for (const [name, count] of Object.entries(counts)) this.reached[name] = (this.reached[name] ?? 0) + count;
  }

  crash() {
    this.tally();
    this.store = this.store.crash();
    this.snapshots = [];
    this.verify();
  }

  verify() {
    expect(this.store.problems()).toEqual([]);
    this.store.transact((trx) => this.expectRows(trx, this.committed));
  }
}

describe.each(['dynamic', 'compact', 'redundant', 'compressed 4K', 'compressed 16K'])(
  '%s rows in a 64-page pool',
  (format) => {
    test.each(Array.from({ length: SEEDS }, (_, at) => FIRST_SEED + at))(
      'agree with a model (replay with SEED=%i)',
      (seed) => {
        const model = new Model(seed * 31 + format.length, format);
        for (let round = 0; round < ROUNDS; round++) model.round(round < 0.6 * ROUNDS);
        while (model.snapshots.length > 0) model.endSnapshot();
        model.verify();

        // With every row deleted and purged, no entry and no overflow page is left behind.
        const { store, table } = model;
        store.transact((trx) => runNow(store.delete(trx, table, WHOLE_INDEX)));
        store.purgeAll();
        expect(store.problems()).toEqual([]);
        const read = (pageNo) => store.pages.pool.get(table.space, pageNo).bytes;
        for (const index of table.indexes)
          expect(runNow(checkTree(read, index))).toMatchObject({ pages: 1, records: 0 });
        expect([...checkSpace(read, spaceGeometry(16384, table.space.physicalPageSize)).segmentPages.values()]).toEqual(
          INDEXES.flatMap(() => [1, 0]),
        );
        expect(store.transactions.segments.historyLength).toBe(0);

        model.tally();
        for (const [event, count] of Object.entries(model.reached)) expect(count, event).toBeGreaterThan(0);
      },
    );
  },
);
