import { invariant } from '../../common/errors';
import { isSoundPage } from '../../format/checksum';
import { Tablespaces } from '../../files/tablespaces';
import type { Disk } from '../../io/disk';
import type { Environment } from '../../io/environment';
import { Fuse } from '../../io/fuse';
import { type PowerCutReport, SimulatedDisk } from '../../io/simulated-disk';
import { NAMED_FATES, type WriteFate } from '../../io/unsynced-writes';
import { findSpaces } from '../../recovery/find-spaces';
import type { PageId } from '../../recovery/report';
import { findDoublewriteArea } from '../../recovery/torn-pages';
import { DOUBLEWRITE_BLOCK_PAGES } from '../../buffer/page-writer';
import type { CrashAction } from '../../scenario/scenario';
import type { Storage } from '../../storage/storage';
import type { TransactionJournal } from './journal';
import type { Wreck } from './reports';

const PAGES_LISTED = 100;
const WRITES_LISTED = 200;

export interface Running {
  storage: Storage;
  journal: TransactionJournal;
}

function surveyMemory({ storage, journal }: Running): Wreck['memory'] {
  const { log, pool, settings } = storage.pages;
  const dirtyPages = [...pool.flushList]
    .slice(0, PAGES_LISTED)
    .map(({ space, pageNo, oldestModification, newestModification }) => ({
      spaceId: space.id,
      pageNo,
      path: space.path,
      oldestModification,
      newestModification,
    }));
  const { checkpointLsn, flushedLsn, writtenLsn, lsn } = log;
  return {
    flushMode: settings.flushLogAtTrxCommit,
    checkpointLsn,
    flushedLsn,
    writtenLsn,
    lsn,
    dirtyPageCount: pool.flushList.length,
    dirtyPages,
    transactions: journal.entries(),
    earlierCommits: journal.earlierCommits,
  };
}

/** Reads back the pages under the torn writes. The copies in the doublewrite area are no pages of their own. */
function findTornPages(disk: Disk, { writes }: PowerCutReport): PageId[] {
  const torn = writes.filter(({ fate }) => fate === 'torn');
  const spaces = new Tablespaces(disk, 1, new Fuse());
  const pages = new Map<string, PageId>();
  try {
    for (const found of findSpaces(disk).spaces) {
      const space = spaces.attach(found, found.fileSize);
      const { id: spaceId, path, physicalPageSize } = space;
      const copies = (space.role === 'system' && findDoublewriteArea(space)?.firstPages) || [];
      for (const { position, length } of torn.filter((write) => write.path === path)) {
        for (
          let pageNo = Math.floor(position / physicalPageSize);
          pageNo * physicalPageSize < position + length;
          pageNo++
        ) {
          if (copies.some((first) => pageNo >= first && pageNo < first + DOUBLEWRITE_BLOCK_PAGES)) continue;
          if (!isSoundPage(space.readPage(pageNo), space.compressed))
            pages.set(`${spaceId}:${pageNo}`, { spaceId, pageNo, path });
        }
      }
    }
  } finally {
    spaces.close();
  }
  // A table's pages say more to a reader than those of the system tablespace.
  return [...pages.values()].sort((a, b) => b.spaceId - a.spaceId);
}

const ALL_BUT_THE_LAST_BLOCK: WriteFate = (sector, sectors) => sector < sectors - 1;

/** Notes what the engine had in memory and, for a power cut, cuts it. The caller ends the engine. */
export function crash({ disk }: Environment, action: CrashAction, running: Running | null): Wreck {
  if (action.kind === 'kill')
    return { action, memory: running && surveyMemory(running), powerCut: null, tornPages: [] };
  invariant(disk instanceof SimulatedDisk, 'the power is cut only on a disk that tracks its unsynced writes');
  // To fall inside a split's log group, the cut must come while that group is being written.
  const insideSplit = action.at === 'page-split-logged';
  if (insideSplit) running?.storage.pages.log.write();
  const memory = running && surveyMemory(running);
  const lastLogWrite = disk.unsyncedWrites().findLast(({ path }) => path.startsWith('ib_logfile'));
  const report = disk.cutPower(({ path, position, length }) => {
    if (!insideSplit || action.fate !== 'tear' || !path.startsWith('ib_logfile')) return NAMED_FATES[action.fate];
    return position === lastLogWrite?.position && length === lastLogWrite.length ? ALL_BUT_THE_LAST_BLOCK : 'kept';
  });
  const powerCut = { ...report, writes: report.writes.slice(0, WRITES_LISTED) };
  return { action, memory, powerCut, tornPages: findTornPages(disk.medium, report) };
}
