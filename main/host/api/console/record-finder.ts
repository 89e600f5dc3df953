// From a row of a result to its record in the clustered index.
import { setImmediate } from 'node:timers/promises';
import type { OpenTable } from '../../../../engine/catalog/open-table';
import { nextPageOf, NO_PAGE } from '../../../../engine/format/fil-page';
import type { Field } from '../../../../engine/format/record';
import { isDeleteMarked } from '../../../../engine/format/record-header';
import { type IndexInfo, storedValue } from '../../../../engine/inspect/index-info';
import { requireSpace, type Source } from '../../../../engine/inspect/source';
import { locateRecord, type RecordAddress, searchTree, treePage } from '../../../../engine/inspect/tree-search';
import { clusteringKey, positionOf } from '../../../../engine/schema/table-schema';
import type { ResultColumn } from '../../../../engine/sql/result';
import type { Session } from '../../../../engine/sql/session/session';
import { codecFor } from '../../../../engine/values/codec';
import { prefixByteLength } from '../../../../engine/values/stored-order';
import type { Value } from '../../../../engine/values/value';

export interface RecordFinder {
  table: string;
  /** Null if the row has been purged, or is the empty side of an outer join. */
  find(source: Source, row: Value[]): Promise<RecordAddress | null>;
}

/** One for each table of a result whose key is among the columns, or that has no key. */
export function recordFinders({ context }: Session, columns: readonly ResultColumn[]): RecordFinder[] {
  const finders: RecordFinder[] = [];
  const origins = new Map(columns.flatMap(({ origin }) => (origin ? [[origin.alias, origin] as const] : [])));
  const session = { timeZone: context.timeZone };
  for (const { database, table, alias } of origins.values()) {
    const open = context.temporaryTables.get(database, table) ?? context.catalog.openTable(database, table);
    if (!open) continue;
    const { schema } = open;
    /** From a column of the table to its place in the result. */
    const shown = new Map<number, number>();
    columns.forEach(
      ({ origin }, at) => origin?.alias === alias && shown.set(positionOf(schema.columns, origin.column), at),
    );
    const key = clusteringKey(schema)?.parts.map(({ column }) => column);
    if (key && !key.every((column) => shown.has(column))) continue;
    finders.push({
      table,
      async find(source, row) {
        const stored = (column: number): Field => {
          const value = row[shown.get(column)!];
          return value === null ? null : codecFor(schema.columns[column].type, { session }).encode(value);
        };
        const index = source.index(open.table.space.id, open.table.clustered.id);
        if (!index) return null;
        if (key) return locateRecord(source, index, keyPrefixes(open, key.map(stored)));
        const { positionOfColumn } = open.table.clustered;
        return firstWith(
          source,
          index,
          [...shown.keys()].map((column) => [positionOfColumn[column], stored(column)]),
        );
      },
    });
  }
  return finders;
}

function keyPrefixes({ table }: OpenTable, values: Field[]): Field[] {
  return values.map((value, at) => {
    const { prefixLength, definition } = table.clustered.layout.fields[at];
    if (!value || prefixLength === 0) return value;
    return value.subarray(0, prefixByteLength(definition.prtype, prefixLength, value, 0, value.length));
  });
}

/** The hidden row id is in no result, so the leaves are read until a record has the values shown. */
async function firstWith(
  source: Source,
  index: IndexInfo,
  wanted: [field: number, value: Field][],
): Promise<RecordAddress | null> {
  const space = requireSpace(source, index.space);
  for (let page = searchTree(source, index, [null]).steps.at(-1)!.page; page !== NO_PAGE; await setImmediate()) {
    const records = treePage(space, index, index.id, page, 0);
    const offset = records.chain.find((origin) => {
      const fields = records.locate(origin)?.fields;
      if (!fields || isDeleteMarked(records.page, origin, records.compact)) return false;
      return wanted.every(([at, value]) => {
        const held = storedValue(records.page, fields[at]);
        return held && value ? fields[at].isExternal || fields[at].info.compare(held, value) === 0 : held === value;
      });
    });
    if (offset !== undefined) return { space: index.space, page, offset };
    page = nextPageOf(records.page);
  }
  return null;
}
