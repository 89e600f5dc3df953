// What the inspectors read from: a running engine, the files that a dead one left, or somebody else's files.
// Nothing reached from here moves the LRU list, takes a lock or writes.
import type { SpaceGeometry } from '../format/space-pages';
import type { TablespaceRole, TablespaceTraits } from '../reader/tablespace-traits';
import type { ReadView } from '../trx/read-view';
import type { IndexInfo, IndexLabel } from './index-info';
import type { LogSource } from './redo/log-source';

export interface SpaceInfo {
  id: number;
  /** The file's path inside its directory. */
  name: string;
  role: TablespaceRole;
  pageSize: number;
  /** Less than `pageSize` for ROW_FORMAT=COMPRESSED. */
  physicalPageSize: number;
  pageCount: number;
  compressedRows: boolean;
  /** What the file says of its writer and encoding; null while our own engine has it open. */
  traits: Pick<TablespaceTraits, 'version' | 'checksum' | 'compression' | 'encrypted' | 'declaredPageCount'> | null;
}

export interface PageCopy {
  /** Decompressed where that is possible. May be the buffer pool's own, so it is never changed or kept. */
  bytes: Buffer;
  problem: string | null;
}

export interface Residence {
  dirty: boolean;
  /** 0 for a clean page, and for one whose changes are not logged. */
  oldestModification: number;
  newestModification: number;
}

export interface Space {
  readonly info: SpaceInfo;
  readonly geometry: SpaceGeometry;
  /** The copy in memory if there is one, else the copy on disk. */
  newest(pageNo: number): PageCopy;
  onDisk(pageNo: number): PageCopy;
  /** The bytes of the file, compressed or not. */
  stored(pageNo: number): Buffer;
  /** At least the first `HEAD_SIZE` bytes of the newest copy, unverified, and valid until the next call. */
  head(pageNo: number): Buffer;
  residence(pageNo: number): Residence | null;
}

/** The file header and the index page header. */
export const HEAD_SIZE = 94;

export interface UnreadableFile {
  name: string;
  problem: string;
}

export interface RollbackSegmentPlace {
  id: number;
  space: number;
  page: number;
}

export interface Definitions {
  /** The indexes whose definitions are known, of one tablespace or of all. */
  indexes(spaceId?: number): IndexLabel[];
  index(spaceId: number, indexId: number): IndexInfo | null;
  /** The clustered index of the table that an undo record names. */
  tableById(tableId: number): IndexInfo | null;
  /** Why a tablespace's records cannot be decoded, and what would help. */
  definitionProblem(spaceId: number): string | null;
}

export interface LiveTransactions {
  open: { id: number; connection: number; isolation: string; view: ReadView | null }[];
  /** The undo of what this sees may be gone. */
  purgeView: ReadView;
}

export interface Source extends Definitions {
  spaces(): Space[];
  space(id: number): Space | null;
  unreadable(): UnreadableFile[];
  rollbackSegments(): RollbackSegmentPlace[];
  /** Null in dead files. */
  transactions(): LiveTransactions | null;
  /** Null where there are no log files. */
  log(): LogSource | null;
}

export function requireSpace(source: Source, id: number): Space {
  const space = source.space(id);
  if (!space) throw new Error(`There is no tablespace with the id ${id}`);
  return space;
}

export const hasPage = (space: Space, pageNo: number): boolean => pageNo >= 0 && pageNo < space.info.pageCount;

export function requirePage(space: Space, pageNo: number): void {
  if (hasPage(space, pageNo)) return;
  throw new Error(`${space.info.name} has ${space.info.pageCount} pages, so there is no page ${pageNo}`);
}

/** The index of that name, or the clustered one. The table's name may leave out its database. */
export function requireIndex(source: Source, table: string, name?: string): IndexInfo {
  const labels = source.indexes().filter((label) => label.table === table || label.table.endsWith(`.${table}`));
  const tables = [...new Set(labels.map((label) => label.table))];
  if (tables.length !== 1)
    throw new Error(tables.length > 1 ? `Name one of: ${tables.join(', ')}` : `There is no table named ${table}`);
  const label = labels.find((each) => (name === undefined ? each.clustered : each.name === name));
  if (!label) throw new Error(`${tables[0]} has these indexes: ${labels.map((each) => each.name).join(', ')}`);
  const index = source.index(label.space, label.id);
  if (!index) throw new Error(source.definitionProblem(label.space) ?? `The definition of ${tables[0]} is unknown`);
  return index;
}
