// The four tables that describe all others. Nothing describes them: their roots are in the dictionary header.
import { DICTIONARY_HEADER } from '../format/system-pages';
import { MType, PrType } from '../values/stored-type';
import type { ColumnDefinition, IndexDefinition, TableDefinition } from './table-definition';

/** Table and index ids up to this one belong to these tables. */
export const LAST_RESERVED_ID = 10;

export type SystemTableName = 'SYS_TABLES' | 'SYS_COLUMNS' | 'SYS_INDEXES' | 'SYS_FIELDS';

const bytes = (name: string): ColumnDefinition => ({ name, mtype: MType.Binary, prtype: 0, length: 0 });
const integer = (name: string): ColumnDefinition => ({ name, mtype: MType.Int, prtype: PrType.Unsigned, length: 4 });

/** `rootAt` gives the root page that a field of the dictionary header names. */
export function systemTableDefinitions(
  rootAt: (headerField: number) => number,
): Record<SystemTableName, TableDefinition> {
  const index = (id: number, name: string, headerField: number, columns: number[]): IndexDefinition => ({
    id,
    name,
    clustered: name === 'CLUST_IND',
    unique: true,
    fields: columns.map((column) => ({ column, prefixLength: 0 })),
    rootPage: rootAt(headerField),
  });
  const table = (
    id: number,
    name: string,
    columns: ColumnDefinition[],
    ...indexes: IndexDefinition[]
  ): TableDefinition => ({
    id,
    name,
    flags: 0,
    flags2: 0,
    columns,
    indexes,
  });
  return {
    SYS_TABLES: table(
      1,
      'SYS_TABLES',
      [
        bytes('NAME'),
        bytes('ID'),
        integer('N_COLS'),
        integer('TYPE'),
        bytes('MIX_ID'),
        integer('MIX_LEN'),
        bytes('CLUSTER_NAME'),
        integer('SPACE'),
      ],
      index(1, 'CLUST_IND', DICTIONARY_HEADER.tablesRoot, [0]),
      index(5, 'ID_IND', DICTIONARY_HEADER.tableIdsRoot, [1]),
    ),
    SYS_COLUMNS: table(
      2,
      'SYS_COLUMNS',
      [bytes('TABLE_ID'), integer('POS'), bytes('NAME'), ...['MTYPE', 'PRTYPE', 'LEN', 'PREC'].map(integer)],
      index(2, 'CLUST_IND', DICTIONARY_HEADER.columnsRoot, [0, 1]),
    ),
    SYS_INDEXES: table(
      3,
      'SYS_INDEXES',
      [
        ...['TABLE_ID', 'ID', 'NAME'].map(bytes),
        ...['N_FIELDS', 'TYPE', 'SPACE', 'PAGE_NO', 'MERGE_THRESHOLD'].map(integer),
      ],
      index(3, 'CLUST_IND', DICTIONARY_HEADER.indexesRoot, [0, 1]),
    ),
    SYS_FIELDS: table(
      4,
      'SYS_FIELDS',
      [bytes('INDEX_ID'), integer('POS'), bytes('COL_NAME')],
      index(4, 'CLUST_IND', DICTIONARY_HEADER.fieldsRoot, [0, 1]),
    ),
  };
}
