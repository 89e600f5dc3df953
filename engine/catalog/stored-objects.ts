// What InnoDB's dictionary holds, as plain data. An object is never changed in place.
import type { IndexDefinition, TableDefinition } from '../dictionary/table-definition';
import { qualifiedNameOf } from '../schema/file-names';
import type { ForeignKeySchema, ReferentialAction } from '../schema/table-schema';

/** The root page of an index that has no tree. */
export const NO_TREE = 0xffffffff;

export const TableFlag2 = {
  TEMPORARY: 1,
  FULLTEXT_ID: 2,
  FULLTEXT: 4,
  FILE_PER_TABLE: 16,
  DISCARDED: 32,
  HEX_AUXILIARY_NAMES: 64,
} as const;
export const IndexType = { CLUSTERED: 1, UNIQUE: 2, CORRUPT: 16, FULLTEXT: 32, SPATIAL: 64, VIRTUAL: 128 } as const;

export interface StoredIndex extends IndexDefinition {
  /** Still being built. Whoever starts on the directory next, MySQL too, drops it. */
  pending: boolean;
  /** Its `IndexType` bits other than CLUSTERED and UNIQUE. Only MySQL sets any. */
  oddities: number;
}

export interface StoredTable extends TableDefinition {
  spaceId: number;
  indexes: readonly StoredIndex[];
  /** Only in tables that MySQL wrote. They are not among `columns`. */
  virtualColumnCount: number;
}

export interface StoredForeignKey {
  /** `database/name`. Only the database is encoded as a file name. */
  id: string;
  child: string;
  columns: string[];
  parent: string;
  parentColumns: string[];
  onDelete: ReferentialAction;
  onUpdate: ReferentialAction;
}

export interface StoredSpace {
  id: number;
  /** Its table's name, or a general tablespace's own. */
  name: string;
  flags: number;
  /** Relative to the data directory, unless MySQL put the file outside it. */
  path: string;
}

export interface Dictionary {
  tables: Map<string, StoredTable>;
  foreignKeys: Map<string, StoredForeignKey>;
  spaces: Map<number, StoredSpace>;
}

/** The indexes that we read and maintain. */
export function usableIndexes(table: StoredTable): StoredIndex[] {
  return table.indexes.filter(({ pending, oddities }) => !pending && oddities === 0);
}

export function foreignKeySchemaOf({
  id,
  columns,
  parent,
  parentColumns,
  onDelete,
  onUpdate,
}: StoredForeignKey): ForeignKeySchema {
  const { database, name } = qualifiedNameOf(parent);
  return {
    name: id.slice(id.indexOf('/') + 1),
    columns,
    parentDatabase: database,
    parentTable: name,
    parentColumns,
    onDelete,
    onUpdate,
  };
}

/** In the order in which InnoDB checks and lists them. */
export function foreignKeysWhere(
  keys: Iterable<StoredForeignKey>,
  end: 'child' | 'parent',
  table: string,
): StoredForeignKey[] {
  return [...keys].filter((key) => key[end] === table).sort((a, b) => (a.id < b.id ? -1 : 1));
}
