// Checking a table's existing rows against new constraints.
import { nextRow } from '../../catalog/dictionary-store';
import { describeForeignKey, indexFor } from '../../catalog/loaded-tables';
import type { OpenTable } from '../../catalog/open-table';
import type { Steps } from '../../common/steps';
import type { Index } from '../../dictionary/table';
import { copyOf } from '../../format/bytes';
import { storedNameOf } from '../../schema/file-names';
import { type ForeignKeySchema, positionOf } from '../../schema/table-schema';
import { noReferencedRow } from '../../table/errors';
import { equalTo } from '../../table/key-range';
import { Fetch, type RowCursor } from '../../table/row-cursor';
import { codecFor } from '../../values/codec';
import { compileChecks } from '../execute/evaluate';
import type { SessionContext } from '../session/session-context';
import { parentOf } from './foreign-keys';
import { isSameTable, lockStored } from './targets';

/** Visits the rows of an index that nobody else is changing. `visit` returns the steps it needs, if any. */
export function* eachRow(
  context: SessionContext,
  index: Index,
  columns: readonly number[],
  visit: (cursor: RowCursor) => Steps | void,
): Steps {
  const { transactions, rows } = context.storage;
  const trx = transactions.begin({ isolation: 'READ-UNCOMMITTED', readOnly: true, autocommit: true });
  const cursor = rows.cursor(index, { columns, lock: 'none' });
  try {
    cursor.open(trx);
    for (let fetch; (fetch = cursor.next()) !== Fetch.End;) {
      if (fetch === Fetch.Row && cursor.row.hasOverflow) yield* cursor.row.load(columns);
      const steps = fetch === Fetch.Suspended ? cursor.resume() : visit(cursor);
      if (steps) yield* steps;
      context.checkInterrupted();
    }
  } finally {
    cursor.close();
    transactions.finish(trx);
  }
}

function* checkForeignKey(context: SessionContext, open: OpenTable, key: ForeignKeySchema): Steps {
  const { catalog, storage } = context;
  const ownParent = isSameTable(parentOf(key), open);
  if (!ownParent) yield* context.openRelation(parentOf(key), 'read');
  const parentTable = ownParent
    ? open.table
    : catalog.tableById(catalog.dictionary.tables.get(storedNameOf(parentOf(key)))?.id ?? -1);
  const parentIndex = indexFor(parentTable, key.parentColumns);
  const parent = parentIndex && storage.rows.cursor(parentIndex, { columns: [], lock: 'none' });
  const columns = key.columns.map((name) => positionOf(open.schema.columns, name));
  const trx = storage.transactions.begin({ isolation: 'READ-UNCOMMITTED', readOnly: true, autocommit: true });
  try {
    // With the parent's writers kept out, its newest rows are its committed ones.
    if (parentTable && !ownParent) yield* lockStored(context, parentTable, 'S');
    yield* eachRow(context, open.table.clustered, columns, function* (cursor) {
      const fields = columns.map((column) => cursor.row.read(column, copyOf));
      if (fields.includes(null)) return;
      parent?.open(trx, equalTo(fields));
      if (!parent || !(yield* nextRow(parent))) throw noReferencedRow({ description: describeForeignKey(open, key) });
    });
  } finally {
    parent?.close();
    storage.transactions.finish(trx);
  }
}

export function* checkForeignKeys(context: SessionContext, open: OpenTable, keys: readonly ForeignKeySchema[]): Steps {
  if (context.variables.foreignKeyChecks) for (const key of keys) yield* checkForeignKey(context, open, key);
}

export function* checkChecks(context: SessionContext, { schema, table, name, redundant }: OpenTable): Steps {
  if (!schema.checks.some(({ enforced }) => enforced)) return;
  const check = compileChecks(schema, name, context);
  const decoders = schema.columns.map(({ type }) => codecFor(type, { redundant, session: context }).decode);
  yield* eachRow(context, table.clustered, [...decoders.keys()], (cursor) =>
    check(decoders.map((decode, column) => cursor.row.read(column, decode))),
  );
}
