// The mini-transactions in any stretch of the log. Each block says where the first that starts in it starts.
import { CorruptionError } from '../../common/errors';
import { ByteReader, TruncatedError } from '../../format/byte-stream';
import { read16 } from '../../format/bytes';
import {
  advanceLsn,
  BLOCK_BODY_END,
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  blockLengthAt,
  blockStartOf,
  LOG_BLOCK,
} from '../../format/redo-blocks';
import { endsGroup, readRedoRecord, type RedoRecord } from '../../format/redo-record';
import type { ReadableLog } from './log-source';

const FIRST_LOOKAHEAD = 16 * 1024;
/** No mini-transaction is longer than a log buffer. */
const MAX_LOOKAHEAD = 16 * 1024 * 1024;

export interface PlacedRecord {
  record: RedoRecord;
  lsn: number;
  endLsn: number;
}

export interface LogGroup {
  lsn: number;
  endLsn: number;
  records: PlacedRecord[];
  /** False for the group that the log ends inside, which recovery drops. */
  complete: boolean;
  problem: string | null;
}

interface Bodies {
  bytes: Buffer;
  /** Of the first byte. */
  lsn: number;
  /** Where the blocks that were taken end. */
  nextBlock: number;
  /** The log, or its sound part, ends here. */
  ended: boolean;
}

/** The bodies of consecutive sound blocks, from the first group that starts in one of them before `toLsn`. */
function readBodies(log: ReadableLog, fromLsn: number, toLsn: number, limitLsn: number): Bodies | null {
  const first = blockStartOf(fromLsn);
  const blocks = log.blocks(first, limitLsn);
  const bytes = Buffer.allocUnsafe(blocks.length);
  let length = 0;
  let lsn = 0;
  let ended = false;
  let at = 0;
  for (; at < blocks.length && !ended; at += BLOCK_SIZE) {
    const filled = blockLengthAt(blocks, at, first + at);
    const end = Math.min(filled, BLOCK_BODY_END);
    let start = BLOCK_HEADER_SIZE;
    if (lsn === 0) {
      if (first + at >= toLsn) break;
      start = read16(blocks, at + LOG_BLOCK.firstGroup);
      if (start < BLOCK_HEADER_SIZE || start >= end) continue;
      lsn = first + at + start;
    }
    if (end > start) length += blocks.copy(bytes, length, at + start, at + end);
    ended = filled < BLOCK_SIZE;
  }
  return lsn === 0 ? null : { bytes: bytes.subarray(0, length), lsn, nextBlock: first + at, ended };
}

function parseGroups({ bytes, lsn: firstLsn }: Bodies, toLsn: number): LogGroup[] {
  const reader = new ByteReader(bytes);
  const groups: LogGroup[] = [];
  for (let lsn = firstLsn; lsn < toLsn && reader.at < reader.end;) {
    const group: LogGroup = { lsn, endLsn: lsn, records: [], complete: false, problem: null };
    groups.push(group);
    try {
      while (!group.complete) {
        const record = readRedoRecord(reader);
        group.endLsn = advanceLsn(firstLsn, reader.at);
        group.records.push({ record, lsn, endLsn: group.endLsn });
        group.complete = endsGroup(record);
        lsn = group.endLsn;
      }
    } catch (error) {
      if (!(error instanceof CorruptionError)) throw error;
      if (!(error instanceof TruncatedError)) group.problem = `At LSN ${lsn}: ${error.message}`;
      break;
    }
  }
  return groups;
}

/** The groups that start in `fromLsn…toLsn`, each read to its end. After damage it goes on with the next block. */
export function groupsBetween(log: ReadableLog, fromLsn: number, toLsn: number): LogGroup[] {
  const { oldest, current } = log.positions();
  const found: LogGroup[][] = [];
  let lookahead = FIRST_LOOKAHEAD;
  for (let from = Math.max(fromLsn, oldest); from < Math.min(toLsn, current);) {
    const limit = Math.min(toLsn + lookahead, current);
    const bodies = readBodies(log, from, toLsn, limit);
    if (!bodies) break;
    const groups = parseGroups(bodies, toLsn);
    const last = groups.at(-1);
    if (last && !last.complete && !last.problem && !bodies.ended && limit < current && lookahead < MAX_LOOKAHEAD) {
      lookahead *= 4;
      continue;
    }
    found.push(groups);
    from = last?.problem ? blockStartOf(last.endLsn) + BLOCK_SIZE : bodies.nextBlock;
  }
  return found.flat().filter((group) => group.lsn >= fromLsn);
}

/** The group that ends at an LSN or spans it, which is how a page's LSN names its last change. */
export function groupAt(log: ReadableLog, lsn: number): LogGroup | null {
  for (let reach = BLOCK_SIZE; reach <= MAX_LOOKAHEAD; reach *= 8) {
    const group = groupsBetween(log, lsn - reach, lsn).at(-1);
    if (group) return group.endLsn >= lsn ? group : null;
  }
  return null;
}
