// The one integrity check of a live table: its trees, its tablespace, and whether its indexes agree.
import { checkChangingTree } from '../btree/check-tree';
import { CorruptionError } from '../common/errors';
import type { Steps } from '../common/steps';
import type { Index, Table } from '../dictionary/table';
import type { Tablespace } from '../files/tablespace';
import { PAGE_SIZE } from '../format/fil-page';
import { spaceGeometry } from '../format/space-pages';
import { checkChangingSpace } from '../space/check-space';
import type { Transaction } from '../trx/transaction';
import { Fetch, RowCursor } from './row-cursor';
import type { RowServices } from './row-services';
import { MAX_INDEXED_BYTES } from './row-version';

/** The work of checking a page, in rows read. */
const PAGE_WORK = 256;

function* checkStructure(services: RowServices, index: Index): Steps<string[]> {
  const read = (pageNo: number): Buffer => services.pages.pool.get(index.space, pageNo).bytes;
  const problems = yield* checkChangingTree(read, index, () => services.slice.isOver(PAGE_WORK));
  return problems.map(({ pageNo, message }) => `Index ${index.name}, page ${pageNo}: ${message}`);
}

function hashBytes(bytes: Buffer, start: number, end: number): number {
  let hash = end - start;
  // No index holds more, so no more is ever compared.
  for (let at = start; at < Math.min(end, start + MAX_INDEXED_BYTES); at++)
    hash = Math.imul(hash ^ bytes[at], 0x0100_0193);
  return hash;
}

/** The number of rows that a snapshot sees through an index, and a sum over some columns that ignores their order. */
function* digest(
  services: RowServices,
  trx: Transaction,
  index: Index,
  columns: number[],
): Steps<{ rows: number; sum: number }> {
  const cursor = new RowCursor(services, index, { columns, lock: 'none' });
  let rows = 0;
  let sum = 0;
  cursor.open(trx);
  try {
    for (let fetch; (fetch = cursor.next()) !== Fetch.End;) {
      if (fetch === Fetch.Suspended) yield* cursor.resume();
      else {
        rows++;
        if (cursor.row.hasOverflow) yield* cursor.row.load(columns);
        sum =
          (sum +
            columns.reduce((hash, column) => Math.imul(hash, 31) ^ (cursor.row.read(column, hashBytes) ?? -1), 0)) |
          0;
      }
    }
  } finally {
    cursor.close();
  }
  return { rows, sum };
}

function* compareIndexes(services: RowServices, table: Table): Steps<string[]> {
  const problems: string[] = [];
  const trx = services.transactions.begin({ readOnly: true });
  try {
    // Reading the long columns once follows every overflow chain.
    const long = table.clustered.layout.fields.filter((field) => field.long && field.prefixLength === 0);
    if (long.length > 0)
      yield* digest(
        services,
        trx,
        table.clustered,
        long.map(({ column }) => column),
      );
    for (const index of table.secondaryIndexes) {
      const columns = index.layout.fields.map(({ column }) => column);
      const expected = yield* digest(services, trx, table.clustered, columns);
      const { rows, sum } = yield* digest(services, trx, index, columns);
      if (rows !== expected.rows)
        problems.push(`Index ${index.name} contains ${rows} entries, should be ${expected.rows}.`);
      else if (sum !== expected.sum) problems.push(`Index ${index.name} has entries that do not match their rows.`);
    }
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    problems.push(error.message);
  } finally {
    services.transactions.finish(trx);
  }
  return problems;
}

export function* checkTablespace({ pages }: RowServices, space: Tablespace): Steps<string[]> {
  const { problems } = yield* checkChangingSpace(
    (pageNo) => pages.pool.get(space, pageNo).bytes,
    spaceGeometry(PAGE_SIZE, space.physicalPageSize),
  );
  return problems.map(({ pageNo, message }) => `Tablespace ${space.name}, page ${pageNo}: ${message}`);
}

/** Returns a sentence for each problem. Others may go on changing the table meanwhile. */
export function* checkTable(services: RowServices, table: Table): Steps<string[]> {
  const problems = yield* checkTablespace(services, table.space);
  for (const index of table.indexes) problems.push(...(yield* checkStructure(services, index)));
  return problems.length > 0 ? problems : yield* compareIndexes(services, table);
}
