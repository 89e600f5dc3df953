// The redo log of a directory in which no engine of ours runs.
import { basename } from 'node:path';
import {
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  blockLengthAt,
  blockStartOf,
  type Checkpoint,
  decodeCheckpoints,
  LOG_FILE_HEADER_SIZE,
  locateLsn,
  newestCheckpoint,
  ringCapacity,
  type RingSize,
} from '../../format/redo-blocks';
import { type FileSource, readRange } from '../../reader/file-source';
import { isOurLogFormat } from '../redo/log-headers';
import { LOG_HEADER_READ, type LogFile, type LogSource, oldestLsn, type ReadableLog } from '../redo/log-source';

const SCAN_SIZE = 1024 * 1024;

type Blocks = ReadableLog['blocks'];

function ringReader(sources: FileSource[], ring: RingSize, checkpoint: Checkpoint): Blocks {
  return (startLsn, endLsn) => {
    const first = blockStartOf(startLsn);
    const blocks = Buffer.alloc(blockStartOf(endLsn + BLOCK_SIZE - 1) - first);
    for (let done = 0; done < blocks.length;) {
      const { file, position } = locateLsn(ring, checkpoint, first + done);
      const part = blocks.subarray(done, done + ring.fileSize - position);
      sources[file].read(part, position);
      done += part.length;
    }
    return blocks;
  };
}

/** Where recovery's scan would stop: at the first block after the checkpoint that is short, damaged or from an earlier lap. */
function endOfLog(blocks: Blocks, checkpointLsn: number): number {
  for (let first = blockStartOf(checkpointLsn); ; first += SCAN_SIZE) {
    const bytes = blocks(first, first + SCAN_SIZE);
    for (let at = 0; at < bytes.length; at += BLOCK_SIZE) {
      const length = blockLengthAt(bytes, at, first + at);
      if (length < BLOCK_SIZE) return Math.max(checkpointLsn, first + at + Math.max(length, BLOCK_HEADER_SIZE));
    }
  }
}

function readableLog(sources: FileSource[], files: LogFile[]): ReadableLog | null {
  const [{ header, size: fileSize }] = files;
  const whole =
    fileSize > LOG_FILE_HEADER_SIZE && fileSize % BLOCK_SIZE === 0 && files.every(({ size }) => size === fileSize);
  const checkpoint = whole && isOurLogFormat(header) ? newestCheckpoint(decodeCheckpoints(header)) : null;
  const ring = { fileSize, fileCount: files.length };
  const placed = checkpoint && Number.isSafeInteger(2 * checkpoint.lsn) && checkpoint.offset < fileSize * files.length;
  if (!placed || (checkpoint.offset - checkpoint.lsn) % BLOCK_SIZE !== 0) return null;
  const blocks = ringReader(sources, ring, checkpoint);
  const end = endOfLog(blocks, checkpoint.lsn);
  const oldest = oldestLsn(end, ringCapacity(ring));
  const positions = {
    oldest,
    checkpoint: checkpoint.lsn,
    pagesFlushed: null,
    flushed: end,
    written: end,
    current: end,
  };
  return { ring, anchor: checkpoint, blocks, positions: () => positions };
}

export function fileLog(paths: string[], open: (path: string) => FileSource): LogSource {
  const sources = paths.map(open);
  const files = sources.map((source, at) => ({
    name: basename(paths[at]),
    size: source.size(),
    header: Buffer.concat([readRange(source, 0, LOG_HEADER_READ)], LOG_HEADER_READ),
  }));
  return { files: () => files, readable: readableLog(sources, files) };
}
