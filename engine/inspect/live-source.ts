// The running engine. Pages come from the buffer pool if they are there, and are otherwise read past it.
import type { Catalog } from '../catalog/catalog';
import { SqlError } from '../common/errors';
import type { Index, Table } from '../dictionary/table';
import type { Tablespace } from '../files/tablespace';
import { PAGE_SIZE } from '../format/fil-page';
import { logFileName } from '../format/redo-blocks';
import { SpaceFlag, spaceGeometry } from '../format/space-pages';
import type { PageStore } from '../mtr/page-store';
import { readRange } from '../reader/file-source';
import { examinePage, type PageEncoding } from '../reader/page-encoding';
import { qualifiedNameOf } from '../schema/file-names';
import { isStored } from '../schema/stored-definition';
import type { Storage } from '../storage/storage';
import type { ColumnType } from '../values/column-type';
import type { IndexInfo, IndexLabel } from './index-info';
import { holdsRecords } from './page-kind';
import { LOG_HEADER_READ, type LogSource, oldestLsn } from './redo/log-source';
import { HEAD_SIZE, type PageCopy, type Source, type Space, type SpaceInfo } from './source';
import { dictionaryIndex, tableLabel } from './sources/index-adapters';

function liveSpace({ pool }: PageStore, space: Tablespace): Space {
  const { id, path, physicalPageSize, compressed } = space;
  const userRole = space.flags & SpaceFlag.SHARED ? 'general' : 'table';
  const sizes = { pageSize: PAGE_SIZE, physicalPageSize, compressedRows: compressed };
  const info: SpaceInfo = {
    id,
    name: path,
    role: space.role === 'user' ? userRole : space.role,
    ...sizes,
    pageCount: space.size,
    traits: null,
  };
  const encoding: PageEncoding = { ...sizes, fullCrc32Algorithm: null, hasSdi: false, hasKeyVersions: false };
  const onDisk = (pageNo: number): PageCopy => examinePage(space.readPage(pageNo), encoding);
  const head = Buffer.alloc(HEAD_SIZE);
  return {
    info,
    geometry: spaceGeometry(PAGE_SIZE, physicalPageSize),
    onDisk,
    newest(pageNo) {
      const bytes = pool.resident(space, pageNo)?.bytes;
      if (!bytes) return onDisk(pageNo);
      return { bytes: compressed && !holdsRecords(bytes) ? bytes.subarray(0, physicalPageSize) : bytes, problem: null };
    },
    stored: (pageNo) => space.readPage(pageNo),
    head: (pageNo) => pool.resident(space, pageNo)?.bytes.subarray(0, HEAD_SIZE) ?? space.readPage(pageNo, head),
    residence(pageNo) {
      const frame = pool.resident(space, pageNo);
      if (!frame) return null;
      return {
        dirty: frame.dirty,
        oldestModification: frame.oldestModification,
        newestModification: frame.newestModification,
      };
    },
  };
}

function liveLog(pages: PageStore): LogSource {
  const { log } = pages;
  const { ring } = log;
  const { file, position } = ring.locate(log.checkpointLsn);
  return {
    files: () =>
      ring.files.map((each, at) => ({
        name: logFileName(at),
        size: ring.fileSize,
        header: readRange(each, 0, LOG_HEADER_READ),
      })),
    readable: {
      ring,
      anchor: { lsn: log.checkpointLsn, offset: file * ring.fileSize + position },
      blocks: (startLsn, endLsn) => log.peek(startLsn, endLsn),
      positions: () => ({
        oldest: oldestLsn(log.lsn, ring.capacity),
        checkpoint: log.checkpointLsn,
        pagesFlushed: pages.pagesFlushedLsn,
        flushed: log.flushedLsn,
        written: log.writtenLsn,
        current: log.lsn,
      }),
    },
  };
}

function indexLabel({ id, name, table, space, rootPage, clustered }: Index): IndexLabel {
  return { id, name, table: tableLabel(table.name), space: space.id, rootPage, clustered };
}

/** Opening the table would read its index, for the auto-increment counter. */
function columnTypes(catalog: Catalog, table: Table): ColumnType[] {
  if (!table.space.temporary && !table.name.includes('/')) return [];
  try {
    const schema = table.space.temporary
      ? catalog.definitionOf(table)?.schema
      : catalog.schemaOf(qualifiedNameOf(table.name));
    return schema?.columns.filter(isStored).map(({ type }) => type) ?? [];
  } catch (error) {
    if (error instanceof SqlError) return [];
    throw error;
  }
}

/** Holds on to what it has seen of tables, so make one for each request. */
export function liveSource({ pages, catalog, transactions }: Storage): Source {
  const infos = new Map<Index, IndexInfo>();
  let tables: Table[] | undefined;
  const indexesOf = (spaceId?: number): Index[] =>
    (tables ??= catalog.storedTables())
      .filter((table) => spaceId === undefined || table.space.id === spaceId)
      .flatMap((table) => table.indexes);

  function infoOf(index: Index | undefined): IndexInfo | null {
    if (!index) return null;

    const info =
      infos.get(index) ?? dictionaryIndex(indexLabel(index), index.layout, columnTypes(catalog, index.table));
    infos.set(index, info);
    return info;
  }

  return {
    spaces: () => pages.spaces.all().map((space) => liveSpace(pages, space)),
    space(id) {
      const space = pages.spaces.get(id);
      return space ? liveSpace(pages, space) : null;
    },
    unreadable: () => [],
    indexes: (spaceId) => indexesOf(spaceId).map(indexLabel),
    index: (spaceId, indexId) => infoOf(indexesOf(spaceId).find(({ id }) => id === indexId)),
    tableById: (tableId) => infoOf(catalog.tableById(tableId)?.clustered),
    definitionProblem: () => null,
    rollbackSegments: () =>
      transactions.segments.all.map(({ id, space, pageNo }) => ({ id, space: space.id, page: pageNo })),
    transactions: () => ({
      open: [...transactions.open].map(({ id, client, isolation, readView }) => ({
        id,
        connection: client,
        isolation,
        view: readView,
      })),
      purgeView: transactions.purgeView,
    }),
    log: () => liveLog(pages),
  };
}
