// information_schema's views of InnoDB's own dictionary and files.
import { actionBitsOf, dataFilePathOf, indexTypeOf, MERGE_THRESHOLD } from '../../catalog/dictionary-rows';
import { hasOwnFile, rowFormatOf, zipSizeOf } from '../../catalog/placement';
import type { StoredForeignKey, StoredSpace, StoredTable } from '../../catalog/stored-objects';
import { HIDDEN_COLUMNS } from '../../dictionary/index-layout';
import { TableFlag } from '../../dictionary/table-definition';
import type { Tablespace } from '../../files/tablespace';
import { PAGE_SIZE } from '../../format/fil-page';
import { SpaceFlag } from '../../format/space-pages';
import { EXTENT_PAGES } from '../../space/extent';
import type { StatementContext } from '../context';
import { capitalized } from './relation-tables';
import { type Listed, relationTable } from './relations';
import { emptyTable, MOMENT, nulls, number, schemaTable, text } from './schema-table';

const EXTENT_BYTES = EXTENT_PAGES * PAGE_SIZE;
const FILE_TYPES = { system: 'TABLESPACE', user: 'TABLESPACE', undo: 'UNDO LOG', temporary: 'TEMPORARY' };

const tables = ({ catalog }: StatementContext): StoredTable[] =>
  [...catalog.dictionary.tables.values()].sort((a, b) => a.id - b.id);
const spaces = ({ catalog }: StatementContext): StoredSpace[] =>
  [...catalog.dictionary.spaces.values()].sort((a, b) => a.id - b.id);
const foreignKeys = ({ catalog }: StatementContext): StoredForeignKey[] =>
  [...catalog.dictionary.foreignKeys.values()].sort((a, b) => (a.id < b.id ? -1 : 1));

const fileFormatOf = (flags: number): string => (flags & TableFlag.ATOMIC_BLOBS ? 'Barracuda' : 'Antelope');
const holdsAnyFormat = ({ flags }: StoredSpace): boolean => flags === SpaceFlag.SHARED;
const bytesOf = (space: Tablespace | undefined): number => (space ? space.size * space.physicalPageSize : 0);

function spaceRowFormat(space: StoredSpace): string {
  if (holdsAnyFormat(space)) return 'Any';
  return space.flags & SpaceFlag.ATOMIC_BLOBS ? capitalized(rowFormatOf(space.flags)) : 'Compact or Redundant';
}

function tablespaceName(space: Tablespace, { catalog }: StatementContext): string {
  if (space.role !== 'user') return space.name;
  return (
    (space.flags & SpaceFlag.SHARED && catalog.dictionary.spaces.get(space.id)?.name) ||
    `innodb_file_per_table_${space.id}`
  );
}

export const DICTIONARY_TABLES = {
  INNODB_SYS_TABLES: schemaTable(
    (context: StatementContext) => tables(context).sort((a, b) => (a.name < b.name ? -1 : 1)),
    {
      TABLE_ID: number(({ id }) => id),
      NAME: text(({ name }) => name),
      FLAG: number(({ flags }) => flags),
      N_COLS: number(({ columns }) => columns.length + HIDDEN_COLUMNS.length),
      SPACE: number(({ spaceId }) => spaceId),
      FILE_FORMAT: text(({ flags }) => fileFormatOf(flags)),
      ROW_FORMAT: text(({ flags }) => capitalized(rowFormatOf(flags))),
      ZIP_PAGE_SIZE: number(({ flags }) => zipSizeOf(flags)),
      SPACE_TYPE: text((table) => (table.spaceId === 0 ? 'System' : hasOwnFile(table) ? 'Single' : 'General')),
    },
  ),
  INNODB_SYS_COLUMNS: schemaTable(
    (context: StatementContext) =>
      tables(context).flatMap(({ id, columns }) => columns.map((column, at) => ({ ...column, id, at }))),
    {
      TABLE_ID: number(({ id }) => id),
      NAME: text(({ name }) => name),
      POS: number(({ at }) => at),
      MTYPE: number(({ mtype }) => mtype),
      PRTYPE: number(({ prtype }) => prtype),
      LEN: number(({ length }) => length),
    },
  ),
  INNODB_SYS_INDEXES: schemaTable(
    (context: StatementContext) => tables(context).flatMap((table) => table.indexes.map((index) => ({ table, index }))),
    {
      INDEX_ID: number(({ index }) => index.id),
      NAME: text(({ index }) => index.name),
      TABLE_ID: number(({ table }) => table.id),
      TYPE: number(({ index }) => indexTypeOf(index)),
      N_FIELDS: number(({ index }) => index.fields.length),
      PAGE_NO: number(({ index }) => index.rootPage),
      SPACE: number(({ table }) => table.spaceId),
      MERGE_THRESHOLD: number(() => MERGE_THRESHOLD),
    },
  ),
  INNODB_SYS_FIELDS: schemaTable(
    (context: StatementContext) =>
      tables(context).flatMap(({ indexes, columns }) =>
        indexes.flatMap(({ id, fields }) => fields.map(({ column }, at) => ({ id, at, name: columns[column]?.name }))),
      ),
    { INDEX_ID: number(({ id }) => id), NAME: text(({ name }) => name), POS: number(({ at }) => at) },
  ),
  INNODB_SYS_FOREIGN: schemaTable(foreignKeys, {
    ID: text(({ id }) => id),
    FOR_NAME: text(({ child }) => child),
    REF_NAME: text(({ parent }) => parent),
    N_COLS: number(({ columns }) => columns.length),
    TYPE: number(actionBitsOf),
  }),
  INNODB_SYS_FOREIGN_COLS: schemaTable(
    (context: StatementContext) => foreignKeys(context).flatMap((key) => key.columns.map((_, at) => ({ key, at }))),
    {
      ID: text(({ key }) => key.id),
      FOR_COL_NAME: text(({ key, at }) => key.columns[at]),
      REF_COL_NAME: text(({ key, at }) => key.parentColumns[at]),
      POS: number(({ at }) => at),
    },
  ),
  INNODB_SYS_TABLESPACES: schemaTable(spaces, {
    SPACE: number(({ id }) => id),
    NAME: text(({ name }) => name),
    FLAG: number(({ flags }) => flags),
    FILE_FORMAT: text((space) => (holdsAnyFormat(space) ? 'Any' : fileFormatOf(space.flags))),
    ROW_FORMAT: text(spaceRowFormat),
    PAGE_SIZE: number(() => PAGE_SIZE),
    ZIP_PAGE_SIZE: number(({ flags }) => zipSizeOf(flags)),
    SPACE_TYPE: text(({ flags }) => (flags & SpaceFlag.SHARED ? 'General' : 'Single')),
    ...nulls('FS_BLOCK_SIZE'),
    FILE_SIZE: number(({ id }, { storage }) => bytesOf(storage.pages.spaces.get(id))),
    ...nulls('ALLOCATED_SIZE'),
  }),
  INNODB_SYS_DATAFILES: schemaTable(spaces, { SPACE: number(({ id }) => id), PATH: text(dataFilePathOf) }),
  INNODB_SYS_VIRTUAL: emptyTable('TABLE_ID POS BASE_POS'),
  INNODB_SYS_TABLESTATS: relationTable(({ open }: Listed) => (open ? [open] : []), {
    TABLE_ID: number(({ table }) => table.id),
    NAME: text(({ table }) => table.name),
    STATS_INITIALIZED: text('Initialized'),
    NUM_ROWS: number(({ table }, { storage }) => Math.round(storage.rows.statistics(table).rows)),
    CLUST_INDEX_SIZE: number(({ table }, { storage }) => storage.rows.statistics(table).indexes[0].pages),
    OTHER_INDEX_SIZE: number(({ table }, { storage }) =>
      storage.rows
        .statistics(table)
        .indexes.slice(1)
        .reduce((sum, { pages }) => sum + pages, 0),
    ),
    MODIFIED_COUNTER: number(({ table }) => table.changeCount),
    AUTOINC: number(({ autoIncrement }) => autoIncrement?.next ?? 0),
    ...nulls('REF_COUNT'),
  }),
  INNODB_TEMP_TABLE_INFO: schemaTable(
    ({ catalog }: StatementContext) => catalog.storedTables().filter(({ space }) => space.temporary),
    {
      TABLE_ID: number(({ id }) => id),
      NAME: text(({ name }) => name.slice(name.indexOf('/') + 1)),
      N_COLS: number(({ columns }) => columns.length + HIDDEN_COLUMNS.length),
      SPACE: number(({ space }) => space.id),
      PER_TABLE_TABLESPACE: text('FALSE'),
      IS_COMPRESSED: text('FALSE'),
    },
  ),
  FILES: schemaTable(({ storage }: StatementContext) => storage.pages.spaces.all(), {
    FILE_ID: number(({ id }) => id),
    FILE_NAME: text(({ path }) => `./${path}`),
    FILE_TYPE: text(({ role }) => FILE_TYPES[role]),
    TABLESPACE_NAME: text(tablespaceName),
    TABLE_CATALOG: text(''),
    ...nulls('TABLE_SCHEMA TABLE_NAME LOGFILE_GROUP_NAME LOGFILE_GROUP_NUMBER'),
    ENGINE: text('InnoDB'),
    ...nulls('FULLTEXT_KEYS DELETED_ROWS UPDATE_COUNT FREE_EXTENTS'),
    TOTAL_EXTENTS: number((space) => Math.floor(bytesOf(space) / EXTENT_BYTES)),
    EXTENT_SIZE: number(() => EXTENT_BYTES),
    ...nulls('INITIAL_SIZE MAXIMUM_SIZE AUTOEXTEND_SIZE'),
    ...nulls('CREATION_TIME LAST_UPDATE_TIME LAST_ACCESS_TIME', MOMENT),
    ...nulls(
      'RECOVER_TIME TRANSACTION_COUNTER VERSION ROW_FORMAT TABLE_ROWS AVG_ROW_LENGTH DATA_LENGTH MAX_DATA_LENGTH INDEX_LENGTH DATA_FREE',
    ),
    ...nulls('CREATE_TIME UPDATE_TIME CHECK_TIME', MOMENT),
    ...nulls('CHECKSUM'),
    STATUS: text('NORMAL'),
    ...nulls('EXTRA'),
  }),
};
