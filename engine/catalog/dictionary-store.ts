import { invariant, SqlError } from '../common/errors';
import type { Steps } from '../common/steps';
import type { SystemTableName } from '../dictionary/system-tables';
import type { Index, Table } from '../dictionary/table';
import { copyOf } from '../format/bytes';
import type { Field } from '../format/record';
import { equalTo } from '../table/key-range';

import { type CursorOptions, Fetch, type RowCursor } from '../table/row-cursor';
import type { RowStore } from '../table/row-store';
import {
  type DictionaryRow,
  type DictionaryTable,
  KEY_LENGTHS,
  readForeignKeys,
  readSpaces,
  readTables,
} from './dictionary-rows';
import { LoadedTables } from './loaded-tables';
import type { Dictionary } from './stored-objects';

/** Rows of SYS_INDEXES from before MySQL 5.7 end after so many columns. */
const OLD_INDEX_COLUMNS = 7;

const textOf = (fields: readonly Field[]): string => fields.map((field) => field?.toString('hex')).join();
/** A name that passes to another table is a new row, so that two tables can swap names past the unique index on ids. */
const keyOf = ({ table, fields }: DictionaryRow): string =>
  `${table} ${textOf(fields.slice(0, table === 'SYS_TABLES' ? 2 : KEY_LENGTHS[table]))}`;

/** Tells a row from every other row and version of it. */
export const signatureOf = ({ table, fields }: DictionaryRow): string =>
  textOf(table === 'SYS_INDEXES' ? fields.slice(0, OLD_INDEX_COLUMNS) : fields);

export interface RowChanges {
  deleted: DictionaryRow[];
  updated: { old: DictionaryRow; row: DictionaryRow }[];
  inserted: DictionaryRow[];
}

export function compareRows(before: DictionaryRow[], after: DictionaryRow[]): RowChanges {
  const unmatched = new Map(before.map((row) => [keyOf(row), row]));
  const changes: RowChanges = { deleted: [], updated: [], inserted: [] };
  for (const row of after) {
    const old = unmatched.get(keyOf(row));
    unmatched.delete(keyOf(row));
    if (!old) changes.inserted.push(row);
    else if (signatureOf(old) !== signatureOf(row)) changes.updated.push({ old, row });
  }
  return { ...changes, deleted: [...unmatched.values()] };
}

/** The SYS_* tables, and the copy of their content that answers every question without a page being read. */
export class DictionaryStore {
  dictionary: Dictionary = { tables: new Map(), foreignKeys: new Map(), spaces: new Map() };
  readonly loaded: LoadedTables;

  constructor(private readonly services: RowStore) {
    this.loaded = new LoadedTables(services, this.dictionary);
    this.reload();
  }

  /** Reads the newest rows, committed or not. */
  reload(): void {
    const rowsOf = (table: DictionaryTable): Field[][] => this.scan(table);
    this.dictionary = { ...this.dictionary, tables: readTables(rowsOf) };
    this.loaded.refresh(this.dictionary);
    this.dictionary = { ...this.dictionary, foreignKeys: readForeignKeys(rowsOf), spaces: readSpaces(rowsOf) };
    this.loaded.refresh(this.dictionary);
  }

  holds(table: DictionaryTable, signature: string): boolean {
    return this.scan(table).some((fields) => signatureOf({ table, fields }) === signature);
  }

  /** Visits the newest version of an index's rows, without locks, until `visit` returns false. */
  readNewest(index: Index, options: Omit<CursorOptions, 'lock'>, visit: (cursor: RowCursor) => boolean): void {
    const { transactions } = this.services;
    const trx = transactions.begin({ isolation: 'READ-UNCOMMITTED', readOnly: true, autocommit: true });
    const cursor = this.services.rows.cursor(index, { ...options, lock: 'none' });
    try {
      cursor.open(trx);
      // Such a read is only ever suspended to let others run, which it need not do.
      for (let fetch; (fetch = cursor.next()) !== Fetch.End;) if (fetch === Fetch.Row && !visit(cursor)) break;
    } finally {
      cursor.close();
      transactions.finish(trx);
    }
  }

  /** Makes the changes in one transaction, which is durable on return whatever the flush mode. */
  *write({ deleted, updated, inserted }: RowChanges): Steps {
    const { transactions, pages, rows } = this.services;
    const trx = transactions.begin({ isolation: 'READ-COMMITTED', dictionary: true });

    const atRow = function* (
      table: Table,
      { table: name, fields }: DictionaryRow,
      change: (cursor: RowCursor) => Steps<unknown>,
    ): Steps {
      const cursor = rows.cursor(table.clustered, { columns: [], lock: 'exclusive' });
      try {
        cursor.open(trx, equalTo(fields.slice(0, KEY_LENGTHS[name])));
        if (yield* nextRow(cursor)) yield* change(cursor);
      } finally {
        cursor.close();
      }
    };
    try {
      for (const row of deleted) yield* atRow(this.required(row.table), row, (cursor) => rows.delete(cursor));
      for (const { old, row } of updated) {
        const changes = row.fields
          .map((value, column) => ({ column, value }))
          .filter(({ column, value }) => textOf([value]) !== textOf([old.fields[column]]));
        yield* atRow(this.required(row.table), row, (cursor) => rows.update(cursor, changes));
      }
      for (const row of inserted) yield* rows.insert(trx, this.required(row.table), row.fields);
    } catch (error) {
      if (error instanceof SqlError) yield* this.services.rollback(trx);
      throw error;
    }
    transactions.finish(trx);
    yield* pages.complete(pages.log.flushing(trx.commitLsn));
  }

  private table(name: DictionaryTable): Table | undefined {
    return (
      this.services.dictionary.tables[name as SystemTableName] ??
      this.loaded.get(this.dictionary.tables.get(name)?.id ?? 0)
    );
  }

  private required(name: DictionaryTable): Table {
    const table = this.table(name);
    invariant(table, `${name} exists`);
    return table;
  }

  private scan(name: DictionaryTable): Field[][] {
    const table = this.table(name);
    if (!table) return [];
    const columns = [...table.columns.keys()].slice(0, name === 'SYS_INDEXES' ? OLD_INDEX_COLUMNS : undefined);
    const found: Field[][] = [];
    this.readNewest(
      table.clustered,
      { columns },
      (cursor) => found.push(columns.map((column) => cursor.row.read(column, copyOf))) > 0,
    );
    return found;
  }
}

/** Moves a cursor to its next row, waiting as needed. False at the end. */
export function* nextRow(cursor: RowCursor): Steps<boolean> {
  let fetch;
  while ((fetch = cursor.next()) === Fetch.Suspended) yield* cursor.resume();
  return fetch === Fetch.Row;
}
