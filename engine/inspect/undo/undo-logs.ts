// From a rollback segment to its slots and history, and from an undo log to its pages and records.
import { read16, read32, read64 } from '../../format/bytes';
import { PageType, pageTypeOf } from '../../format/fil-page';
import { type FileAddress, LIST_NODE, listLength, readAddress } from '../../format/file-list';
import {
  ROLLBACK_SEGMENT,
  UNDO_LOG,
  UNDO_LOG_HEADER_SIZE,
  UNDO_PAGE,
  UNDO_SEGMENT,
  UndoKind,
  undoRecordRange,
  UndoState,
} from '../../format/undo-pages';
import { walkList } from '../file-lists';
import { startsUndoSegment, undoLogOffsets, undoSlotCount, usedUndoSlots } from '../parts/undo-parts';
import { hasPage, requirePage, requireSpace, type RollbackSegmentPlace, type Source, type Space } from '../source';
import { undoRecordOffsets, type UndoRecordView, viewUndoRecord } from '../undo-records';

const MAX_HISTORY_SHOWN = 200;
/** How far the pages of one log are followed: 64 MiB of undo. */
const MAX_LOG_PAGES = 4096;
const PAGES_AROUND = 12;

export type UndoLogState = keyof typeof UndoState | 'UNKNOWN';

export interface UndoLogView {
  space: number;
  /** Where its header is. */
  page: number;
  offset: number;
  kind: 'insert' | 'update';
  /** Of its undo segment, which a later log on the same page may have taken over. */
  state: UndoLogState;
  trxId: number;
  /** 0 until it commits, and for an insert log. */
  commitNo: number;
  pageCount: number;
  hasDeleteMarks: boolean;
}

export interface RollbackSegmentView extends RollbackSegmentPlace {
  slotCount: number;
  slots: { slot: number; log: UndoLogView }[];
  historyLength: number;
  /** Newest first; at most a few hundred. */
  history: UndoLogView[];
  problems: string[];
}

export interface UndoLogDetail {
  log: UndoLogView;
  rollbackSegment: RollbackSegmentPlace | null;
  /** Those around `page`, with their places in the list. */
  pages: { page: number; position: number }[];
  page: number;
  /** Of this log on that page. */
  records: UndoRecordView[];
  problem: string | null;
}

export interface UndoAddress {
  /** One of the two says which tablespace is meant. */
  space?: number;
  rseg?: number;
  page: number;
  /** Of a log header or a record. */
  offset?: number;
}

function undoPage(space: Space, pageNo: number): Buffer | null {
  const page = hasPage(space, pageNo) ? space.newest(pageNo).bytes : null;
  return page && pageTypeOf(page) === PageType.UNDO_LOG ? page : null;
}

/** Without an offset, the segment's latest log. */
function readUndoLog(space: Space, pageNo: number, header?: number): UndoLogView | null {
  const page = undoPage(space, pageNo);
  if (!page) return null;
  const offset = header ?? read16(page, UNDO_SEGMENT.lastLog);
  if (offset < 0 || offset + UNDO_LOG_HEADER_SIZE > page.length) return null;
  const names = Object.keys(UndoState) as (keyof typeof UndoState)[];
  const state = names.find((name) => UndoState[name] === read16(page, UNDO_SEGMENT.state)) ?? 'UNKNOWN';
  const kind = read16(page, UNDO_PAGE.kind) === UndoKind.INSERT ? 'insert' : 'update';
  const isLatest = offset === read16(page, UNDO_SEGMENT.lastLog);
  const committed = kind === 'update' && !(isLatest && (state === 'ACTIVE' || state === 'PREPARED'));
  return {
    space: space.info.id,
    page: pageNo,
    offset,
    kind,
    state: isLatest ? state : 'CACHED',
    trxId: read64(page, offset + UNDO_LOG.trxId),
    commitNo: committed ? read64(page, offset + UNDO_LOG.commitNo) : 0,
    pageCount: isLatest ? listLength(page, UNDO_SEGMENT.pages) : 1,
    hasDeleteMarks: kind === 'update' && read16(page, offset + UNDO_LOG.needsPurge) !== 0,
  };
}

export function viewRollbackSegment(
  source: Source,
  place: RollbackSegmentPlace,
  historyShown = MAX_HISTORY_SHOWN,
): RollbackSegmentView {
  const view: RollbackSegmentView = { ...place, slotCount: 0, slots: [], historyLength: 0, history: [], problems: [] };
  const space = source.space(place.space);
  if (!space || !hasPage(space, place.page))
    return { ...view, problems: [`Tablespace ${place.space} has no page ${place.page}`] };
  const { bytes, problem } = space.newest(place.page);
  if (problem) return { ...view, problems: [problem] };
  for (const { slot, page } of usedUndoSlots(bytes)) {
    const log = readUndoLog(space, page);
    if (log) view.slots.push({ slot, log });
    else view.problems.push(`Slot ${slot} names page ${page}, which holds no undo log`);
  }
  const walk = walkList(space, bytes, ROLLBACK_SEGMENT.history, historyShown);
  if (walk.problem) view.problems.push(`History: ${walk.problem}`);
  const history = walk.nodes.flatMap(
    ({ pageNo, offset }) => readUndoLog(space, pageNo, offset - UNDO_LOG.historyNode) ?? [],
  );
  return { ...view, slotCount: undoSlotCount(bytes), historyLength: walk.length, history };
}

/** Follows the page list one way, and gives the pages met. */
function neighbours(space: Space, pageNo: number, link: number, limit: number): number[] {
  const met = new Set([pageNo]);
  for (let at: FileAddress | null = { pageNo, offset: 0 }; met.size <= limit; met.add(at.pageNo)) {
    at = readAddress(space.head(at.pageNo), UNDO_PAGE.node + link);
    if (!at || met.has(at.pageNo) || !hasPage(space, at.pageNo)) break;
  }
  return [...met].slice(1);
}

/** MySQL 8 counts its undo tablespaces' ids down from here, and gives each a new one, 127 lower, when it is truncated. */
const FIRST_MYSQL_8_UNDO_SPACE = 0xffff_ffef;

/**
 * A roll pointer names a rollback segment, and a temporary table's rows mean the one in the temporary tablespace.
 * In MySQL 8 it names an undo tablespace instead.
 */
export function spaceOfRollbackSegment(source: Source, id: number, temporary = false): Space | null {
  const numbered = source.spaces().filter(({ info }) => info.role === 'undo' && info.id > 2 ** 31);
  if (numbered.length > 0)
    return numbered.find(({ info }) => ((FIRST_MYSQL_8_UNDO_SPACE - info.id) % 127) + 1 === id) ?? null;
  const spaces = source
    .rollbackSegments()
    .flatMap((place) => (place.id === id ? (source.space(place.space) ?? []) : []));
  return spaces.find((space) => (space.info.role === 'temporary') === temporary) ?? spaces.at(0) ?? null;
}

function ownerOf(source: Source, log: UndoLogView): RollbackSegmentPlace | null {
  const space = requireSpace(source, log.space);
  const holds = ({ page }: RollbackSegmentPlace): boolean => {
    const header = space.newest(page).bytes;
    return (
      usedUndoSlots(header).some((slot) => slot.page === log.page) ||
      read32(header, ROLLBACK_SEGMENT.history + 4) === log.page
    );
  };
  return (
    source
      .rollbackSegments()
      .find((place) => place.space === log.space && hasPage(space, place.page) && holds(place)) ?? null
  );
}

/** The log that holds a record or header, and its records on that page. */
export function viewUndoLog(source: Source, address: UndoAddress): UndoLogDetail {
  const space =
    address.space === undefined ? spaceOfRollbackSegment(source, address.rseg ?? 0) : source.space(address.space);
  if (!space) throw new Error('The tablespace of that rollback segment is not among the open files');
  requirePage(space, address.page);
  const before = neighbours(space, address.page, LIST_NODE.previous, MAX_LOG_PAGES).reverse();
  const firstPage = before.at(0) ?? address.page;
  const [page, first] = [undoPage(space, address.page), undoPage(space, firstPage)];
  if (!page)
    throw new Error(`Page ${address.page} of ${space.info.name} is no longer an undo page: purge has freed it`);
  const wanted = firstPage === address.page ? address.offset : undefined;
  const header = wanted === undefined ? undefined : undoLogOffsets(page).findLast((offset) => offset <= wanted);
  const log = first && startsUndoSegment(first) ? readUndoLog(space, firstPage, header) : null;
  if (!log) throw new Error(`The undo log that page ${address.page} belongs to has no first page within reach`);
  const after = log.pageCount > 1 ? neighbours(space, address.page, LIST_NODE.next, PAGES_AROUND) : [];
  const pages = [...before, address.page, ...after].map((pageNo, position) => ({ page: pageNo, position }));
  const { start, end } = undoRecordRange(page, { pageNo: log.page, offset: log.offset });
  const named = source
    .rollbackSegments()
    .find(({ id, space: spaceId }) => id === address.rseg && spaceId === log.space);
  return {
    log,
    rollbackSegment: named ?? ownerOf(source, log),
    pages: pages.filter(({ position }) => position === 0 || position >= before.length - PAGES_AROUND),
    page: address.page,
    records: undoRecordOffsets(page, start, end).map((offset) => viewUndoRecord(source, page, address.page, offset)),
    problem: space.newest(address.page).problem,
  };
}
