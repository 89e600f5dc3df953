// information_schema's tables with a row for each database, table or view.
import { rowFormatOf } from '../../catalog/placement';
import type { Tablespace } from '../../files/tablespace';
import { read32 } from '../../format/bytes';
import { SPACE_HEADER } from '../../format/space-pages';
import { EXTENT_PAGES } from '../../space/extent';
import { collationOf } from '../../values/collation';
import { SYSTEM_COLLATION, UNSIGNED_BIGINT } from '../../values/column-type';
import type { StatementContext } from '../context';
import { TABLE_NAME_FIELDS } from './column-tables';
import { tuningOptions } from './create-table-text';
import { allDatabases, type Listed, relationTable, systemDatabases } from './relations';
import { type Fields, longText, MOMENT, nulls, number, schemaTable, text } from './schema-table';

interface TableItem {
  table: Listed;
}

export const capitalized = (word: string): string => word[0].toUpperCase() + word.slice(1);

export function databaseCollation(context: StatementContext, database: string): number {
  return (
    (!systemDatabases(context).includes(database) && context.catalog.database(database)?.collationId) ||
    SYSTEM_COLLATION
  );
}

const tableTypeOf = ({ view, systemColumns }: Listed): string =>
  view ? 'VIEW' : systemColumns ? 'SYSTEM VIEW' : 'BASE TABLE';

/** Reads one figure off a table's estimated sizes. */
function size(pick: (sizes: { rows: number; data: number; indexes: number }) => number): Fields<TableItem>[string] {
  return number(({ table: { open } }, { storage }) => {
    if (!open) return null;
    const { rows, indexes } = storage.rows.statistics(open.table);
    const [data, ...others] = indexes.map(({ pages }) => pages * open.table.space.physicalPageSize);
    return pick({ rows: Math.round(rows), data, indexes: others.reduce((sum, bytes) => sum + bytes, 0) });
  });
}

/** Whole extents that no segment has: those on the FREE list, and those that the file has beyond the free limit. */
function freeBytesIn({ pages }: StatementContext['storage'], space: Tablespace): number {
  const header = pages.pool.peek(space, 0);
  const unlisted = Math.max(0, read32(header, SPACE_HEADER.size) - read32(header, SPACE_HEADER.freeLimit));
  const extents = read32(header, SPACE_HEADER.free) + Math.floor(unlisted / EXTENT_PAGES);
  return extents * EXTENT_PAGES * space.physicalPageSize;
}

const SIZE_FIELDS: Fields<TableItem> = {
  TABLE_ROWS: size(({ rows }) => rows),
  AVG_ROW_LENGTH: size(({ rows, data }) => (rows > 0 ? Math.floor(data / rows) : 0)),
  DATA_LENGTH: size(({ data }) => data),
  MAX_DATA_LENGTH: size(() => 0),
  INDEX_LENGTH: size(({ indexes }) => indexes),
  DATA_FREE: number(({ table: { open } }, { storage }) => open && freeBytesIn(storage, open.table.space)),
};

const TIME_FIELDS = nulls('CREATE_TIME UPDATE_TIME CHECK_TIME', MOMENT);

function createOptionsOf({ table: { schema } }: TableItem): string | undefined {
  const spelled = (option: string): string =>
    option.startsWith('KEY_BLOCK_SIZE') ? option : option.replace(/^\w+/, (name) => name.toLowerCase());
  return (
    schema &&
    [...tuningOptions(schema.options).map(spelled), ...(schema.options.partitionClause ? ['partitioned'] : [])].join(
      ' ',
    )
  );
}

export const TABLE_FIELDS: Fields<TableItem> = {
  ...TABLE_NAME_FIELDS,
  TABLE_TYPE: text(({ table }) => tableTypeOf(table)),
  ENGINE: text(({ table }) => (table.systemColumns ? 'MEMORY' : table.schema?.options.engine)),
  VERSION: number(({ table }) => (table.view ? null : 10)),
  ROW_FORMAT: text(({ table: { open } }) => open && capitalized(rowFormatOf(open.table.definition.flags))),
  ...SIZE_FIELDS,
  AUTO_INCREMENT: number(({ table }) => table.open?.autoIncrement?.next),
  ...TIME_FIELDS,
  TABLE_COLLATION: text(({ table }) =>
    table.view ? null : collationOf({ collation: table.schema?.options.collationId ?? SYSTEM_COLLATION }).name,
  ),
  ...nulls('CHECKSUM', UNSIGNED_BIGINT),
  CREATE_OPTIONS: text(createOptionsOf),
  TABLE_COMMENT: text(({ table }) => table.problem ?? (table.view ? 'VIEW' : (table.schema?.options.comment ?? ''))),
};

export const RELATION_TABLES = {
  SCHEMATA: schemaTable<string>(allDatabases, {
    CATALOG_NAME: text('def'),
    SCHEMA_NAME: text((database) => database),
    DEFAULT_CHARACTER_SET_NAME: text(
      (database, context) => collationOf({ collation: databaseCollation(context, database) }).charset.name,
    ),
    DEFAULT_COLLATION_NAME: text(
      (database, context) => collationOf({ collation: databaseCollation(context, database) }).name,
    ),
    ...nulls('SQL_PATH'),
  }),
  TABLES: relationTable((table) => [{ table }], TABLE_FIELDS),
  VIEWS: relationTable(({ view, ...table }: Listed) => (view ? [{ table, view }] : []), {
    ...TABLE_NAME_FIELDS,
    VIEW_DEFINITION: longText(({ view }) => view.query),
    CHECK_OPTION: text(({ view }) => view.checkOption),
    IS_UPDATABLE: text(({ view }) => (view.updatable ? 'YES' : 'NO')),
    DEFINER: text(({ view }) => `${view.definer.user}@${view.definer.host}`),
    SECURITY_TYPE: text(({ view }) => view.security),
    CHARACTER_SET_CLIENT: text(({ view }) => view.clientCharset),
    COLLATION_CONNECTION: text(({ view }) => view.connectionCollation),
  }),
  // A table that is not partitioned is listed as one nameless partition.
  PARTITIONS: relationTable((table) => (table.open ? [{ table }] : []), {
    ...TABLE_NAME_FIELDS,
    ...nulls(`PARTITION_NAME SUBPARTITION_NAME PARTITION_ORDINAL_POSITION SUBPARTITION_ORDINAL_POSITION PARTITION_METHOD
      SUBPARTITION_METHOD PARTITION_EXPRESSION SUBPARTITION_EXPRESSION PARTITION_DESCRIPTION`),
    ...SIZE_FIELDS,
    ...TIME_FIELDS,
    ...nulls('CHECKSUM', UNSIGNED_BIGINT),
    PARTITION_COMMENT: text(''),
    NODEGROUP: text(''),
    ...nulls('TABLESPACE_NAME'),
  }),
};
