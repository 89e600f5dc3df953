// The redo log's files. Each starts with four header blocks; the rest of all files form one ring of 512-byte blocks.
// An LSN counts every byte of the ring, block headers and checksums included.
import { read16, read32, read64, write16, write32, write64 } from './bytes';
import { crc32c, NO_CHECKSUM } from './checksum';
import { defineLayout } from './layout';

export const LOG_BLOCK = defineLayout({
  /** The top bit marks the first block of a write. */
  number: [0, 4, 'LOG_BLOCK_HDR_NO'],
  /** Counts the header; 512 for a full block. */
  dataLength: [4, 2, 'LOG_BLOCK_HDR_DATA_LEN'],
  /** Where the first mini-transaction that starts in this block starts; 0 if none does. */
  firstGroup: [6, 2, 'LOG_BLOCK_FIRST_REC_GROUP', 'offset'],
  checkpointNo: [8, 4, 'LOG_BLOCK_CHECKPOINT_NO'],
  checksum: [508, 4, 'LOG_BLOCK_CHECKSUM', 'flags'],
});
export const BLOCK_SIZE = 512;
export const BLOCK_HEADER_SIZE = 12;
export const BLOCK_BODY_END = LOG_BLOCK.checksum;
export const BLOCK_BODY_SIZE = BLOCK_BODY_END - BLOCK_HEADER_SIZE;

export const LOG_HEADER = defineLayout({
  format: [0, 4, 'LOG_HEADER_FORMAT'],
  padding: [4, 4, 'LOG_HEADER_PAD1'],
  startLsn: [8, 8, 'LOG_HEADER_START_LSN', 'lsn'],
  creator: [16, 32, 'LOG_HEADER_CREATOR', 'bytes'],
  checksum: [508, 4, 'LOG_BLOCK_CHECKSUM', 'flags'],
});
export const LOG_FILE_HEADER_SIZE = 4 * BLOCK_SIZE;
/** That of MySQL 5.7.9 and later 5.7 releases. */
export const LOG_FORMAT = 1;

export const CHECKPOINT = defineLayout({
  number: [0, 8, 'LOG_CHECKPOINT_NO'],
  lsn: [8, 8, 'LOG_CHECKPOINT_LSN', 'lsn'],
  /** Into all the files laid end to end, headers included. */
  offset: [16, 8, 'LOG_CHECKPOINT_OFFSET'],
  bufferSize: [24, 8, 'LOG_CHECKPOINT_LOG_BUF_SIZE'],
  checksum: [508, 4, 'LOG_BLOCK_CHECKSUM', 'flags'],
});
/** In the first file: for even numbers, and for odd ones. */
export const CHECKPOINT_POSITIONS = [BLOCK_SIZE, 3 * BLOCK_SIZE] as const;

/** Where the first block of a new log starts. */
export const FIRST_LSN = 17 * BLOCK_SIZE;

export const logFileName = (index: number): string => `ib_logfile${index}`;
export const blockStartOf = (lsn: number): number => lsn - (lsn % BLOCK_SIZE);
export const blockNumberOf = (lsn: number): number => (Math.floor(lsn / BLOCK_SIZE) % 0x4000_0000) + 1;

/** The LSN that follows so many bytes of records. */
export function advanceLsn(lsn: number, length: number): number {
  const blocksFilled = Math.floor(((lsn % BLOCK_SIZE) - BLOCK_HEADER_SIZE + length) / BLOCK_BODY_SIZE);
  return lsn + length + blocksFilled * (BLOCK_SIZE - BLOCK_BODY_SIZE);
}

const blockChecksum = (bytes: Uint8Array, at: number): number =>
  crc32c(new Uint8Array(bytes.buffer, bytes.byteOffset + at, BLOCK_BODY_END));

function stampBlock(bytes: Buffer, at = 0): Buffer {
  write32(bytes, at + LOG_BLOCK.checksum, blockChecksum(bytes, at));
  return bytes;
}

/** With innodb_log_checksums=OFF, MySQL stores a constant. */
export function isSoundBlock(bytes: Uint8Array, at = 0): boolean {
  const stored = read32(bytes, at + LOG_BLOCK.checksum);
  return stored === blockChecksum(bytes, at) || stored === NO_CHECKSUM;
}

export const storedBlockNumber = (bytes: Uint8Array, at: number): number => read32(bytes, at) & 0x7fff_ffff;

/** How far the block that should start at an LSN is filled; 0 if it is damaged, or from an earlier lap of the ring. */
export function blockLengthAt(bytes: Uint8Array, at: number, lsn: number): number {
  if (storedBlockNumber(bytes, at) !== blockNumberOf(lsn) || !isSoundBlock(bytes, at)) return 0;
  const length = read16(bytes, at + LOG_BLOCK.dataLength);
  return length === BLOCK_SIZE || (length >= BLOCK_HEADER_SIZE && length < BLOCK_BODY_END) ? length : 0;
}

/** Completes blocks whose bodies and first-group offsets are in place. `bytes` starts with the block at `startLsn`. */
export function sealBlocks(bytes: Buffer, startLsn: number, endLsn: number, checkpointNo: number): void {
  const length = endLsn - startLsn;
  bytes.fill(0, length, Math.min(bytes.length, blockStartOf(length) + BLOCK_BODY_END));
  for (let at = 0; at < length; at += BLOCK_SIZE) {
    write32(bytes, at + LOG_BLOCK.number, blockNumberOf(startLsn + at) | (at === 0 ? 0x8000_0000 : 0));
    write16(bytes, at + LOG_BLOCK.dataLength, Math.min(BLOCK_SIZE, length - at));
    write32(bytes, at + LOG_BLOCK.checkpointNo, checkpointNo);
    stampBlock(bytes, at);
  }
}

export interface LogHeader {
  format: number;
  startLsn: number;
  creator: string;
}

export function encodeLogHeader(startLsn: number): Buffer {
  const block = Buffer.alloc(BLOCK_SIZE);
  write32(block, LOG_HEADER.format, LOG_FORMAT);
  write64(block, LOG_HEADER.startLsn, startLsn);
  block.write('Innoscope', LOG_HEADER.creator, 'latin1');
  return stampBlock(block);
}

export function decodeLogHeader(block: Buffer): LogHeader {
  return {
    format: read32(block, LOG_HEADER.format),
    startLsn: read64(block, LOG_HEADER.startLsn),
    creator: block.toString('latin1', LOG_HEADER.creator, LOG_HEADER.creator + 32).split('\0')[0],
  };
}

export interface Checkpoint {
  number: number;
  lsn: number;
  offset: number;
  bufferSize: number;
}

export function encodeCheckpoint(checkpoint: Checkpoint): Buffer {
  const block = Buffer.alloc(BLOCK_SIZE);
  for (const key of ['number', 'lsn', 'offset', 'bufferSize'] as const)
    write64(block, CHECKPOINT[key], checkpoint[key]);
  return stampBlock(block);
}

/** Both checkpoints of the first file's header; null for one that is damaged or was never written. */
export function decodeCheckpoints(header: Buffer): (Checkpoint | null)[] {
  return CHECKPOINT_POSITIONS.map((at) => {
    const field = (key: keyof Checkpoint): number => read64(header, at + CHECKPOINT[key]);
    if (!isSoundBlock(header, at)) return null;
    return { number: field('number'), lsn: field('lsn'), offset: field('offset'), bufferSize: field('bufferSize') };
  });
}

export function newestCheckpoint([even, odd]: (Checkpoint | null)[]): Checkpoint | null {
  return even && odd ? (odd.number > even.number ? odd : even) : (even ?? odd);
}

export interface RingSize {
  fileSize: number;
  fileCount: number;
}

export const ringCapacity = ({ fileSize, fileCount }: RingSize): number =>
  (fileSize - LOG_FILE_HEADER_SIZE) * fileCount;

/** Where an LSN lies, or last lay, given any LSN whose offset is known. */
export function locateLsn(
  ring: RingSize,
  anchor: Pick<Checkpoint, 'lsn' | 'offset'>,
  lsn: number,
): { file: number; position: number } {
  const capacity = ringCapacity(ring);
  const fileCapacity = ring.fileSize - LOG_FILE_HEADER_SIZE;
  const anchorInRing = anchor.offset - LOG_FILE_HEADER_SIZE * (1 + Math.floor(anchor.offset / ring.fileSize));
  const inRing = (((anchorInRing + lsn - anchor.lsn) % capacity) + capacity) % capacity;
  return { file: Math.floor(inRing / fileCapacity), position: LOG_FILE_HEADER_SIZE + (inRing % fileCapacity) };
}
