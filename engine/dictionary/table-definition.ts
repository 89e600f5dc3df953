// A table as InnoDB's dictionary describes it: stored types and trees, with nothing of SQL.

export interface ColumnDefinition {
  name: string;
  mtype: number;
  prtype: number;
  /** In bytes. */
  length: number;
}

export interface KeyPart {
  column: number;
  /** In bytes, at the character set's widest; 0 for the whole column. */
  prefixLength: number;
}

export interface IndexDefinition {
  id: number;
  name: string;
  clustered: boolean;
  unique: boolean;
  /** None for GEN_CLUST_INDEX, which is keyed by the hidden row id. */
  fields: readonly KeyPart[];
  rootPage: number;
}

export interface TableDefinition {
  id: number;
  /** `database/table`, each part as its file is named. */
  name: string;
  flags: number;
  flags2: number;
  columns: readonly ColumnDefinition[];
  /** The clustered index first. */
  indexes: readonly IndexDefinition[];
}

export const TableFlag = {
  COMPACT: 1,
  ZIP_SHIFT: 1,
  ZIP_MASK: 0x1e,
  ATOMIC_BLOBS: 0x20,
  DATA_DIRECTORY: 0x40,
  SHARED_SPACE: 0x80,
} as const;
