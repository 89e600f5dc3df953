import { BLOCK_SIZE, blockStartOf, type Checkpoint, FIRST_LSN, type RingSize } from '../../format/redo-blocks';

export interface LogFile {
  name: string;
  size: number;
  /** The file's start: enough for the header and checkpoints of any version. */
  header: Buffer;
}

export const LOG_HEADER_READ = 12288;

/** checkpoint ≤ pagesFlushed, and flushed ≤ written ≤ current. In dead files the last three are the log's end. */
export interface LogPositions {
  /** The first LSN that the ring still holds. */
  oldest: number;
  checkpoint: number;
  /** Known only in a running engine. */
  pagesFlushed: number | null;
  flushed: number;
  written: number;
  current: number;
}

/** A log in MySQL 5.7's format. */
export interface ReadableLog {
  ring: RingSize;
  anchor: Pick<Checkpoint, 'lsn' | 'offset'>;
  positions(): LogPositions;
  /** The whole blocks around a stretch of the log. */
  blocks(startLsn: number, endLsn: number): Buffer;
}

export interface LogSource {
  files(): LogFile[];
  /** Null in any other format, or without a sound checkpoint. */
  readable: ReadableLog | null;
}

export const oldestLsn = (current: number, capacity: number): number =>
  Math.max(FIRST_LSN, blockStartOf(current) + BLOCK_SIZE - capacity);

export function requireReadableLog(log: LogSource | null): ReadableLog {
  if (log?.readable) return log.readable;
  throw new Error(
    log ? 'Redo records are decoded only in a sound log of MySQL 5.7’s format' : 'There is no redo log here',
  );
}
