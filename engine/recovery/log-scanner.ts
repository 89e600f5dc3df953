import { CorruptionError } from '../common/errors';
import { ByteReader, TruncatedError } from '../format/byte-stream';
import { NO_PAGE } from '../format/fil-page';
import {
  BLOCK_BODY_END,
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  blockLengthAt,
  blockNumberOf,
  blockStartOf,
  storedBlockNumber,
} from '../format/redo-blocks';
import { endsGroup, type LogNote, readRedoRecord, type RedoRecord } from '../format/redo-record';
import { Mlog, SINGLE_RECORD } from '../format/redo-types';
import type { LogRing } from '../redo/log-ring';
import { damaged } from './errors';
import { RedoBatch } from './redo-batch';
import type { DroppedGroup, LogEnding } from './report';

const READ_SIZE = 256 * 1024;

/** What one batch may hold, which bounds the memory of recovery. */
export interface BatchLimits {
  bytes: number;
  records: number;
  pages: number;
}

export const BATCH_LIMITS: BatchLimits = { bytes: 80 * 1024 * 1024, records: 3_000_000, pages: 200_000 };

const ENTRY = 3;
const NO_BYTES = Buffer.alloc(0);

/** The scan needs only to know where records end, and a view of each field would cost more than all the rest. */
class SkimmingReader extends ByteReader {
  override bytes(length: number): Buffer {
    this.skip(length);
    return NO_BYTES;
  }
}

/** Reads the log from a checkpoint to the first block that is short or not sound, a batch at a time. */
export class LogScanner {
  readonly batch: RedoBatch;
  /** Set once the end of the log has been met. */
  ending: LogEnding | undefined;
  scannedLsn: number;
  groups = 0;
  records = 0;
  private filled = 0;
  /** The records of the group being read: where each starts, its space, and its page or `NO_PAGE`. */
  private group = new Uint32Array(64 * ENTRY);
  private groupEnd = 0;

  constructor(
    private readonly ring: LogRing,
    private readonly checkpointLsn: number,
    private readonly limits: BatchLimits,
    private readonly onNote?: (spaceId: number, note: LogNote) => void,
  ) {
    this.batch = new RedoBatch(checkpointLsn);
    this.scannedLsn = checkpointLsn;
  }

  /** Reads the next batch in place of the last. */
  nextBatch(): RedoBatch {
    const { batch, limits } = this;
    const { length } = batch;
    batch.restart(this.filled);
    this.filled -= length;
    while (
      !this.ending &&
      batch.length < limits.bytes &&
      batch.recordCount < limits.records &&
      batch.pageCount < limits.pages
    ) {
      this.readBlocks();
      this.readGroups();
    }
    return batch;
  }

  /** The mini-transaction in which the log ends, if it does so before the group's last record. */
  droppedGroup(): DroppedGroup | null {
    const { batch } = this;
    const bytes = this.filled - batch.length;
    const types: number[] = [];
    for (let at = 0; at < this.groupEnd; at += ENTRY) types.push(batch.bytes[this.group[at]] & ~SINGLE_RECORD);
    return bytes === 0 ? null : { startLsn: batch.endLsn, bytes, types };
  }

  private readBlocks(): void {
    const { batch } = this;
    if (this.filled + READ_SIZE > batch.bytes.length) this.growBatch();
    const firstLsn = blockStartOf(this.scannedLsn);
    const blocks = this.ring.read(batch.bytes.subarray(this.filled, this.filled + READ_SIZE), firstLsn);
    let packed = 0;
    for (let at = 0; at < blocks.length && !this.ending; at += BLOCK_SIZE) {
      const lsn = firstLsn + at;
      const length = blockLengthAt(blocks, at, lsn);
      const start = Math.max(BLOCK_HEADER_SIZE, this.scannedLsn - lsn);
      if (length < start) {
        if (lsn === blockStartOf(this.checkpointLsn))
          throw damaged(`the log block of the checkpoint at LSN ${this.checkpointLsn} is not sound`);
        this.ending = storedBlockNumber(blocks, at) === blockNumberOf(lsn) ? 'damaged-block' : 'old-block';
        break;
      }
      const end = Math.min(length, BLOCK_BODY_END);
      blocks.copyWithin(packed, at + start, at + end);
      packed += end - start;
      this.scannedLsn = lsn + (length === BLOCK_SIZE ? BLOCK_SIZE + BLOCK_HEADER_SIZE : length);
      if (length < BLOCK_SIZE) this.ending = 'short-block';
    }
    this.filled += packed;
  }

  /** A start with nothing to recover needs one read. A longer log gets all its room at once, to be copied only once. */
  private growBatch(): void {
    const { batch, filled } = this;
    const room = filled === 0 ? 0 : Math.max(2 * filled, Math.min(this.limits.bytes, this.ring.capacity) + READ_SIZE);
    const grown = Buffer.allocUnsafeSlow(room + READ_SIZE);
    batch.bytes.copy(grown, 0, 0, filled);
    batch.bytes = grown;
  }

  private readGroups(): void {
    const { batch } = this;
    const reader = new SkimmingReader(batch.bytes, batch.length, this.filled);
    let start = reader.at;
    this.groupEnd = 0;
    try {
      for (; start < reader.end; start = reader.at) {
        const record = readRedoRecord(reader);
        if (record.type !== Mlog.MULTI_REC_END) this.addToGroup(start, record);
        if (endsGroup(record)) this.acceptGroup(reader.at);
      }
    } catch (error) {
      if (error instanceof TruncatedError) return;
      if (!(error instanceof CorruptionError)) throw error;
      throw damaged(`the redo log makes no sense at LSN ${batch.lsnAt(start)}. ${error.message}`);
    }
  }

  private addToGroup(start: number, { spaceId, pageNo, changesPage }: RedoRecord): void {
    if (this.groupEnd === this.group.length) this.group = Uint32Array.from([...this.group, ...this.group]);
    this.group[this.groupEnd++] = start;
    this.group[this.groupEnd++] = spaceId;
    this.group[this.groupEnd++] = changesPage ? pageNo : NO_PAGE;
  }

  private acceptGroup(end: number): void {
    const { batch, group } = this;
    for (let at = 0; at < this.groupEnd; at += ENTRY) {
      if (group[at + 2] === NO_PAGE) this.reportNote(group[at], end);
      else {
        batch.add(group[at + 1], group[at + 2], group[at], group[0]);
        this.records++;
      }
    }
    batch.length = end;
    this.groups++;
    this.groupEnd = 0;
  }

  private reportNote(start: number, end: number): void {
    const record = readRedoRecord(new ByteReader(this.batch.bytes, start, end));
    if (!record.changesPage) this.onNote?.(record.spaceId, record.body);
  }
}
