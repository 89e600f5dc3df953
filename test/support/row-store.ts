// Storage without SQL: tables of stored bytes on the simulated disk.
import { makeSettings } from '../../engine/common/settings';
import { runNow } from '../../engine/common/steps';
import { Table } from '../../engine/dictionary/table';
import { TableFlag } from '../../engine/dictionary/table-definition';
import { simulatedEnvironment } from '../../engine/io/environment';
import { DataDirectory } from '../../engine/recovery/data-directory';
import { formatTablespace } from '../../engine/table/bootstrap';
import { checkTable, checkTablespace } from '../../engine/table/check-table';
import { equalTo, WHOLE_INDEX } from '../../engine/table/key-range';
import { Fetch } from '../../engine/table/row-cursor';
import { RowStore } from '../../engine/table/row-store';
import { MType, PrType } from '../../engine/values/stored-type';

const BINARY = PrType.Binary | (63 << 16);
const DYNAMIC = TableFlag.COMPACT | TableFlag.ATOMIC_BLOBS;
const ROW_FORMATS = {
  redundant: 0,
  compact: TableFlag.COMPACT,
  dynamic: DYNAMIC,
  'compressed 4K': DYNAMIC | (3 << TableFlag.ZIP_SHIFT),
  'compressed 16K': DYNAMIC | (5 << TableFlag.ZIP_SHIFT),
};

export const intColumn = (name) => ({ name, mtype: MType.Int, prtype: PrType.NotNull | PrType.Unsigned, length: 4 });
export const bytesColumn = (name, length, flags = 0) => ({ name, mtype: MType.Binary, prtype: BINARY | flags, length });
export const blobColumn = (name) => ({ name, mtype: MType.Blob, prtype: BINARY, length: 12 });

export function int(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

export class TestStore extends RowStore {
  tables = new Map();

  constructor(env, settings, directory = DataDirectory.open(env, settings)) {
    const isNew = directory.report.outcome === 'created';
    super(directory.pages, isNew);
    if (isNew) directory.finishCreation();
    this.directory = directory;
  }

  static create(settings = {}, seed = 1) {
    return new TestStore(simulatedEnvironment(seed), makeSettings({ logFileSize: 2 * 2 ** 20, ...settings }));
  }

  tableById(id) {
    return this.tables.get(id);
  }

  /** The first index is the clustered one. A key part is a column, or a column and a prefix length. */
  createTable(columns, indexes, format = 'dynamic') {
    const id = this.dictionary.newTableId();
    // The tablespace of a DYNAMIC or COMPRESSED table has the table's own flags.
    const flags = ROW_FORMATS[format] & TableFlag.ATOMIC_BLOBS ? ROW_FORMATS[format] : 0;
    const space = runNow(this.pages.createSpace(this.dictionary.newSpaceId(), `t${id}.ibd`, flags));
    formatTablespace(this.pages, space);
    const definitions = indexes.map(({ parts, unique = false }, at) => ({
      id: this.dictionary.newIndexId(),
      name: `index${at}`,
      clustered: at === 0,
      unique,
      fields: parts.map((part) => ({ column: part[0] ?? part, prefixLength: part[1] ?? 0 })),
      rootPage: 0,
    }));
    const table = new Table(
      { id, name: `t${id}`, flags: ROW_FORMATS[format], flags2: 0, columns, indexes: definitions },
      space,
    );
    for (const index of table.indexes) this.trees.create(index);
    this.pages.log.flushUpTo(this.pages.log.lsn);
    this.tables.set(id, table);
    return table;
  }

  /** Cuts the power, and returns the store that recovers from it. */
  crash() {
    const { env, settings } = this.pages;
    env.disk.cutPower();
    this.directory.abandon();
    env.clock.dropTasks();
    const store = new TestStore(env, settings);
    for (const { definition, indexes, space } of this.tables.values()) {
      const trees = indexes.map((index) => ({ ...index.definition, rootPage: index.rootPage }));
      store.tables.set(definition.id, new Table({ ...definition, indexes: trees }, store.pages.spaces.get(space.id)));
    }
    for (const trx of [...store.transactions.open]) runNow(store.rollback(trx));
    return store;
  }

  /** Visits each row of a range; `visit` may return steps. */
  *scan(trx, index, { range = WHOLE_INDEX, lock = 'none', descending = false }, visit) {
    const columns = [...index.table.columns.keys()];
    const cursor = this.rows.cursor(index, { columns, lock, descending });
    cursor.open(trx, range);
    try {
      for (let fetch; (fetch = cursor.next()) !== Fetch.End;) {
        if (fetch === Fetch.Suspended) yield* cursor.resume();
        else {
          const row = columns.map((column) =>
            cursor.row.read(column, (bytes, start, end) => Buffer.from(bytes.subarray(start, end))),
          );
          yield* visit(row, cursor) ?? [];
        }
      }
    } finally {
      cursor.close();
    }
  }

  select(trx, index, options = {}) {
    const rows = [];
    runNow(this.scan(trx, index, options, (row) => void rows.push(row)));
    return rows;
  }

  update(trx, table, key, changes) {
    return this.scan(trx, table.clustered, { range: equalTo(key), lock: 'exclusive' }, (_, cursor) =>
      this.rows.update(cursor, changes),
    );
  }

  delete(trx, table, range) {
    return this.scan(trx, table.clustered, { range, lock: 'exclusive' }, (_, cursor) => this.rows.delete(cursor));
  }

  /** Runs work in a transaction of its own. */
  transact(work) {
    const trx = this.transactions.begin();
    const result = work(trx);
    runNow(this.commit(trx));
    return result;
  }

  purgeAll() {
    while (this.purge.run(1000) > 0);
  }

  problems() {
    const pinned = [...this.pages.pool.lru]
      .filter((frame) => frame.pins > 0)
      .map((frame) => `page ${frame.pageNo} is pinned`);
    const tables = [...this.tables.values()].flatMap((table) => runNow(checkTable(this, table)));
    return [...pinned, ...tables, ...runNow(checkTablespace(this, this.pages.spaces.system))];
  }
}
