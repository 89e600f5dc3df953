// All rollback segments at a glance, the transactions that are writing to them, and who holds purge back.
import { read64 } from '../../format/bytes';
import { DICTIONARY_HEADER, SYSTEM_SPACE_ID, SystemPage, TRX_SYS } from '../../format/system-pages';
import { hasPage, type LiveTransactions, type RollbackSegmentPlace, type Source } from '../source';
import { type UndoLogView, viewRollbackSegment } from './undo-logs';

export interface RollbackSegmentSummary extends RollbackSegmentPlace {
  spaceName: string;
  active: number;
  cached: number;
  history: number;
  damaged: boolean;
}

export interface ReadViewInfo {
  connection: number;
  isolation: string;
  creatorTrxId: number;
  activeIds: readonly number[];
  minTrxId: number;
  maxTrxId: number;
}

export interface UndoOverview {
  segments: RollbackSegmentSummary[];
  /** The logs of transactions that have not ended. In dead files: those that recovery will roll back. */
  active: (UndoLogView & { rseg: number; connection: number | null })[];
  historyLength: number;
  /** Oldest first, so the first holds purge back. Null in dead files, where no view survives. */
  views: ReadViewInfo[] | null;
  /** As stored on pages 5 and 7 of the system tablespace. */
  counters: { maxTrxId: number; maxRowId: number } | null;
}

export function openReadViews({ open }: LiveTransactions): ReadViewInfo[] {
  return open
    .flatMap(({ connection, isolation, view }) => (view ? [{ connection, isolation, ...view }] : []))
    .sort((a, b) => a.maxTrxId - b.maxTrxId);
}

function storedCounters(source: Source): UndoOverview['counters'] {
  const system = source.space(SYSTEM_SPACE_ID);
  if (!system || !hasPage(system, SystemPage.DICTIONARY_HEADER)) return null;
  return {
    maxTrxId: read64(system.head(SystemPage.TRX_SYS), TRX_SYS.maxTrxId),
    maxRowId: read64(system.head(SystemPage.DICTIONARY_HEADER), DICTIONARY_HEADER.maxRowId),
  };
}

export function viewUndo(source: Source): UndoOverview {
  const live = source.transactions();
  const active: UndoOverview['active'] = [];
  const segments = source.rollbackSegments().map((place): RollbackSegmentSummary => {
    const { slots, historyLength, problems } = viewRollbackSegment(source, place, 0);
    const running = slots.filter(({ log }) => log.state === 'ACTIVE' || log.state === 'PREPARED');
    for (const { log } of running) {
      const connection = live?.open.find(({ id }) => id === log.trxId)?.connection ?? null;
      active.push({ ...log, rseg: place.id, connection });
    }
    return {
      ...place,
      spaceName: source.space(place.space)?.info.name ?? `#${place.space}`,
      active: running.length,
      cached: slots.filter(({ log }) => log.state === 'CACHED').length,
      history: historyLength,
      damaged: problems.length > 0,
    };
  });
  return {
    segments,
    active: active.sort((a, b) => a.trxId - b.trxId),
    historyLength: segments.reduce((sum, segment) => sum + segment.history, 0),
    views: live && openReadViews(live),
    counters: storedCounters(source),
  };
}
