import {
  BLOCK_HEADER_SIZE,
  BLOCK_SIZE,
  blockLengthAt,
  blockStartOf,
  type Checkpoint,
  decodeCheckpoints,
  decodeLogHeader,
  isSoundBlock,
  LOG_FILE_HEADER_SIZE,
  LOG_FORMAT,
  logFileName,
  newestCheckpoint,
  type RingSize,
  sealBlocks,
} from '../format/redo-blocks';
import type { Disk } from '../io/disk';
import { LogBuffer } from '../redo/log-buffer';
import { LogRing } from '../redo/log-ring';
import { UNSYNCED_LIMIT } from '../redo/redo-log';
import { damaged, unsupported } from './errors';

/** As in MySQL, the first file has this name until all of a new log is durable. */
export const UNFINISHED_LOG = logFileName(101);

export interface OpenLog {
  ring: LogRing;
  checkpoints: (Checkpoint | null)[];
  checkpoint: Checkpoint;
}

function refuseFormat(header: Buffer): void {
  const { format, creator } = decodeLogHeader(header);
  if (format === LOG_FORMAT) {
    if (!isSoundBlock(header)) throw damaged(`the header of ${logFileName(0)} fails its checksum`);
  } else if (format === 0) throw unsupported('a redo log from before MySQL 5.7.9', 'Upgrade it with MySQL 5.7 first.');
  else if (isSoundBlock(header) || creator.startsWith('MariaDB'))
    throw unsupported(`a newer redo log format, written by ${creator}`);
  else throw damaged(`${logFileName(0)} is not a redo log`);
}

/** Reads only. */
export function openLogFiles(disk: Disk): OpenLog {
  const names: string[] = [];
  while (disk.exists(logFileName(names.length))) names.push(logFileName(names.length));
  if (names.length === 0) throw damaged(`${logFileName(0)} is missing`);
  const header = Buffer.alloc(LOG_FILE_HEADER_SIZE);
  disk.using(names[0], 'read', (file) => file.read(header, 0));
  refuseFormat(header);
  if (names.length === 1) throw damaged(`${logFileName(1)} is missing`);
  const sizes = names.map((name) => disk.using(name, 'read', (file) => file.size()));
  const [fileSize] = sizes;
  if (sizes.some((size) => size !== fileSize) || fileSize % BLOCK_SIZE !== 0 || fileSize <= LOG_FILE_HEADER_SIZE) {
    throw damaged(`the redo log files have the sizes ${sizes.join(', ')}, so one has been cut short`);
  }
  const checkpoints = decodeCheckpoints(header);
  const checkpoint = newestCheckpoint(checkpoints);
  if (!checkpoint) throw damaged(`both checkpoints in ${logFileName(0)} fail their checksums`);
  if (!Number.isSafeInteger(2 * checkpoint.lsn)) throw unsupported('a log sequence number past 2^52');
  const files = names.map((name) => disk.open(name, 'write'));
  return { ring: new LogRing(files, fileSize, checkpoint), checkpoints, checkpoint };
}

/** Makes the log end at an LSN within the given block. */
function writeLastBlock(ring: LogRing, block: Buffer, lsn: number, checkpointNo: number): void {
  const { bytes, startLsn } = new LogBuffer(lsn, block);
  sealBlocks(bytes, startLsn, lsn, checkpointNo);
  ring.write(bytes, 0, BLOCK_SIZE, startLsn);
}

/** Replaces any log with an empty one that starts at a block at or after `lsn`. All pages must be durable up to there. */
export function createLogFiles(disk: Disk, { fileSize, fileCount }: RingSize, lsn: number, bufferSize: number): void {
  const anchor = { lsn: blockStartOf(lsn + BLOCK_SIZE - 1), offset: LOG_FILE_HEADER_SIZE };
  const files = [disk.open(UNFINISHED_LOG, 'create')];
  try {
    // From here on a crash leaves a directory that shows why its log is missing.
    disk.syncDirectory('');
    for (const { name } of disk.list('')) {
      if (!/^ib_logfile\d+$/.test(name) || name === UNFINISHED_LOG) continue;
      disk.remove(name);
      disk.syncDirectory('');
    }
    while (files.length < fileCount) files.push(disk.open(logFileName(files.length), 'create'));
    // A commit's sync is far quicker in blocks that the file already has.
    for (const file of files) file.resize(fileSize, true);
    const ring = new LogRing(files, fileSize, anchor);
    writeLastBlock(ring, Buffer.alloc(BLOCK_SIZE), anchor.lsn + BLOCK_HEADER_SIZE, 0);
    ring.writeCheckpoint(0, anchor.lsn + BLOCK_HEADER_SIZE, bufferSize);
    for (const file of files) file.sync();
  } finally {
    for (const file of files) file.close();
  }
  disk.syncDirectory('');
  disk.rename(UNFINISHED_LOG, logFileName(0));
  disk.syncDirectory('');
}

/**
 * Makes the log durable up to `endLsn`, and erases what follows: an incomplete group, or blocks that reached the disk
 * ahead of one that did not. New log must not be able to run on into them.
 */
export function cutLog({ ring, checkpoint }: OpenLog, endLsn: number, scannedLsn: number): void {
  const lastBlock = blockStartOf(endLsn);
  const limit = Math.min(
    blockStartOf(scannedLsn) + UNSYNCED_LIMIT + BLOCK_SIZE,
    blockStartOf(checkpoint.lsn) + ring.capacity,
  );
  if (scannedLsn > endLsn)
    writeLastBlock(ring, ring.read(Buffer.alloc(BLOCK_SIZE), lastBlock), endLsn, checkpoint.number + 1);
  const chunk = Buffer.allocUnsafe(128 * BLOCK_SIZE);
  for (let lsn = lastBlock + BLOCK_SIZE; scannedLsn > checkpoint.lsn && lsn < limit; lsn += chunk.length) {
    const blocks = ring.read(chunk.subarray(0, limit - lsn), lsn);
    let stale = false;
    for (let at = 0; at < blocks.length && !stale; at += BLOCK_SIZE) stale = blockLengthAt(blocks, at, lsn + at) > 0;
    if (stale) ring.write(blocks.fill(0), 0, blocks.length, lsn);
  }
  for (const file of ring.files) file.sync();
}
