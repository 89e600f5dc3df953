// Lists of redo records, and one record with its mini-transaction and its blocks.
import { read16 } from '../../format/bytes';
import {
  BLOCK_BODY_END,
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  blockLengthAt,
  blockStartOf,
  locateLsn,
  LOG_BLOCK,
  logFileName,
  storedBlockNumber,
} from '../../format/redo-blocks';
import type { RedoRecord } from '../../format/redo-record';
import { Mlog, redoTypeName } from '../../format/redo-types';
import { group as partGroup, layoutParts, type Part, withGaps } from '../parts/part';
import type { Source } from '../source';
import type { Work } from '../work';
import { groupAt, groupsBetween, type LogGroup, type PlacedRecord } from './log-groups';
import type { ReadableLog } from './log-source';
import { type RecordDescription, RecordDescriber } from './record-description';

const FIRST_SLICE = 2 * 1024;
/** A few milliseconds of decoding. */
const LARGEST_SLICE = 256 * 1024;
const NEAR = 2 * 1024 * 1024;
const BLOCKS_SHOWN = 4;

export const REDO_TYPE_NAMES = Object.values(Mlog).map(redoTypeName).sort();

export interface RedoFilter {
  space?: number;
  page?: number;
  /** `database.table` */
  table?: string;
  /** MLOG_… */
  type?: string;
}

export interface RedoRow extends RecordDescription {
  lsn: number;
  endLsn: number;
  group: Omit<LogGroup, 'records'> & { recordCount: number };
  type: string;
  /** Null for a record that changes no page. */
  address: { space: number; page: number } | null;
}

export interface RedoList {
  /** Oldest first. */
  rows: RedoRow[];
  /** The stretch of the log that was searched. */
  fromLsn: number;
  toLsn: number;
}

export interface RedoQuery {
  /** Where the search starts, and the LSN that it must not pass; it runs backwards if that is the smaller. */
  from: number;
  until: number;
  filter: RedoFilter;
  /** It ends with the mini-transaction in which so many records have been found. */
  limit: number;
  /** Whether it may end sooner: after a few megabytes (`near`), or after those and a first find (`some`). */
  effort: 'near' | 'some' | 'all';
}

export interface BlockView {
  lsn: number;
  number: number;
  file: string;
  position: number;
  sound: boolean;
  bytes: Uint8Array;
  parts: Part[];
}

export interface RedoNeighbourhood {
  blocks: BlockView[];
  /** Every record that has a byte in the blocks. */
  rows: RedoRow[];
}

function rowOf(describer: RecordDescriber, { records, ...group }: LogGroup, placed: PlacedRecord): RedoRow {
  const { record, lsn, endLsn } = placed;
  return {
    lsn,
    endLsn,
    group: { ...group, recordCount: records.length },
    type: redoTypeName(record.type),
    address: record.changesPage ? { space: record.spaceId, page: record.pageNo } : null,
    ...describer.describe(record),
  };
}

function matches(describer: RecordDescriber, record: RedoRecord, { space, page, table, type }: RedoFilter): boolean {
  if (space !== undefined && !(record.changesPage && record.spaceId === space)) return false;
  if (page !== undefined && !(record.changesPage && record.pageNo === page)) return false;
  if (type !== undefined && redoTypeName(record.type) !== type) return false;
  return table === undefined || describer.tableOf(record) === table;
}

export function* searchRedo(source: Source, log: ReadableLog, query: RedoQuery): Work<RedoList> {
  const { oldest, current } = log.positions();
  const [from, until] = [query.from, query.until].map((lsn) => Math.max(oldest, Math.min(lsn, current)));
  const backwards = until < from;
  const describer = new RecordDescriber(source);
  const found: RedoRow[][] = [];
  let count = 0;
  let reached = from;
  for (let slice = FIRST_SLICE; reached !== until && count < query.limit; slice = Math.min(2 * slice, LARGEST_SLICE)) {
    const next = backwards ? Math.max(until, reached - slice) : Math.min(until, reached + slice);
    const groups = backwards ? groupsBetween(log, next, reached).reverse() : groupsBetween(log, reached, next);
    reached = next;
    for (const group of groups) {
      const hits = group.records.filter(({ record }) => matches(describer, record, query.filter));
      if (hits.length > 0) found.push(hits.map((placed) => rowOf(describer, group, placed)));
      if ((count += hits.length) < query.limit) continue;
      reached = backwards ? group.lsn : group.endLsn;
      break;
    }
    if (Math.abs(reached - from) >= NEAR && (query.effort === 'near' || (query.effort === 'some' && count > 0))) break;
    yield (reached - from) / (until - from);
  }
  const rows = (backwards ? found.reverse() : found).flat();
  return { rows, fromLsn: Math.min(from, reached), toLsn: Math.max(from, reached) };
}

function viewBlock(log: ReadableLog, bytes: Buffer, lsn: number, rows: RedoRow[]): BlockView {
  const fields = layoutParts({ bytes, space: 0, page: 0 }, LOG_BLOCK, 0, {
    number: () => ({ value: `${storedBlockNumber(bytes, 0)}${bytes[0] & 0x80 ? ' FLUSH' : ''}` }),
    firstGroup: () => ({ link: undefined }),
  });
  const records = rows.flatMap((row): Part[] => {
    const [start, end] = [Math.max(row.lsn - lsn, BLOCK_HEADER_SIZE), Math.min(row.endLsn - lsn, BLOCK_BODY_END)];
    return start < end
      ? [{ name: row.type, start, end, tone: row.address ? 'data' : 'fixed', value: row.summary }]
      : [];
  });
  const header = partGroup('logBlockHeader', 'frame', fields.slice(0, -1));
  const { file, position } = locateLsn(log.ring, log.anchor, lsn);
  return {
    lsn,
    number: storedBlockNumber(bytes, 0),
    file: logFileName(file),
    position,
    sound: blockLengthAt(bytes, 0, lsn) > 0 || read16(bytes, LOG_BLOCK.dataLength) === 0,
    bytes,
    parts: withGaps([header, ...records, { ...fields[fields.length - 1], tone: 'frame' }], 0, BLOCK_SIZE),
  };
}

/** A few blocks around an LSN, and what they hold. */
export function redoAround(source: Source, log: ReadableLog, lsn: number): RedoNeighbourhood {
  const { oldest, current } = log.positions();
  if (lsn < oldest || lsn > current) return { blocks: [], rows: [] };
  const end = Math.min(blockStartOf(lsn) + (BLOCKS_SHOWN - 1) * BLOCK_SIZE, blockStartOf(current) + BLOCK_SIZE);
  const start = Math.max(end - BLOCKS_SHOWN * BLOCK_SIZE, blockStartOf(oldest));
  const firstByte = start + BLOCK_HEADER_SIZE;
  const running = groupAt(log, firstByte);
  const describer = new RecordDescriber(source);
  const rows = [...(running ? [running] : []), ...groupsBetween(log, firstByte, end)].flatMap((group) =>
    group.records
      .filter((placed) => placed.endLsn > firstByte && placed.lsn < end)
      .map((placed) => rowOf(describer, group, placed)),
  );
  const bytes = log.blocks(start, end);
  const blocks = Array.from({ length: (end - start) / BLOCK_SIZE }, (_, at) =>
    viewBlock(log, bytes.subarray(at * BLOCK_SIZE, (at + 1) * BLOCK_SIZE), start + at * BLOCK_SIZE, rows),
  );
  return { blocks, rows };
}
