// The SYS_* tables that are described in the first four like any other table, in the order MySQL creates them.
import type { ColumnDefinition } from '../dictionary/table-definition';
import { SYSTEM_SPACE_ID } from '../format/system-pages';
import type { StoredDefinition } from '../schema/stored-definition';
import { DEFAULT_COLLATION } from '../values/column-type';
import { MType } from '../values/stored-type';
import type { Placement } from './placement';
import { TableFlag2 } from './stored-objects';

/** DATA_ENGLISH, with the server's collation. Such text compares as latin1_swedish_ci all the same. */
const TEXT_PRTYPE = 4 | (DEFAULT_COLLATION << 16);

const text = (name: string): ColumnDefinition => ({ name, mtype: MType.Varchar, prtype: TEXT_PRTYPE, length: 0 });
const integer = (name: string, length = 4): ColumnDefinition => ({ name, mtype: MType.Int, prtype: 0, length });

/** The first index is the clustered one. */
function define(columns: ColumnDefinition[], indexes: Record<string, number[]>): StoredDefinition {
  return {
    columns,
    indexes: Object.entries(indexes).map(([name, parts], at) => ({
      name,
      clustered: at === 0,
      unique: at === 0,
      fields: parts.map((column) => ({ column, prefixLength: 0 })),
    })),
  };
}

export const FURTHER_SYSTEM_TABLES: Record<string, StoredDefinition> = {
  SYS_FOREIGN: define([text('ID'), text('FOR_NAME'), text('REF_NAME'), integer('N_COLS')], {
    ID_IND: [0],
    FOR_IND: [1],
    REF_IND: [2],
  }),
  SYS_FOREIGN_COLS: define([text('ID'), integer('POS'), text('FOR_COL_NAME'), text('REF_COL_NAME')], {
    ID_IND: [0, 1],
  }),
  SYS_TABLESPACES: define([integer('SPACE'), text('NAME'), integer('FLAGS')], { SYS_TABLESPACES_SPACE: [0] }),
  SYS_DATAFILES: define([integer('SPACE'), text('PATH')], { SYS_DATAFILES_SPACE: [0] }),
  SYS_VIRTUAL: define([integer('TABLE_ID', 8), integer('POS'), integer('BASE_POS')], { BASE_IDX: [0, 1, 2] }),
};

export const SYSTEM_PLACEMENT: Placement = {
  flags: 0,
  flags2: TableFlag2.HEX_AUXILIARY_NAMES,
  spaceId: SYSTEM_SPACE_ID,
};
