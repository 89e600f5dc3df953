// Page checksums. They leave out their own fields, and the flush LSN and space id (bytes 26–37).
//
//   crc32    CRC-32C of bytes 4–25, XOR that of byte 38 up to the trailer; stored at both ends of the page
//   innodb   the sum of two folds over the same ranges; the trailer holds a fold of bytes 0–25
//   none     0xDEADBEEF at both ends
//
// A compressed page has one checksum, over bytes 4–15, 24–25 and 34 to the end.
import { crc32c } from '@node-rs/crc32';
import { adler32 } from './adler32';
import { read32, write32 } from './bytes';
import { FIL, FIL_HEADER_SIZE, FIL_TRAILER, FIL_TRAILER_SIZE } from './fil-page';

export { crc32c };

export type ChecksumAlgorithm = 'crc32' | 'innodb' | 'none';

export const NO_CHECKSUM = 0xdead_beef;

type Crc = (bytes: Buffer) => number;

/** What MySQL 5.6 computed on big-endian machines, which took each aligned 8 bytes in the wrong order. */
const bigEndianCrc32c =
  (page: Buffer): Crc =>
  (bytes) => {
    const swapped = Buffer.from(bytes);
    const first = (page.byteOffset - bytes.byteOffset) & 7;
    if (bytes.length > first) swapped.subarray(first, first + ((bytes.length - first) & ~7)).swap64();
    return crc32c(swapped);
  };

function pageCrc(page: Buffer, crc: Crc): number {
  const body = page.subarray(FIL_HEADER_SIZE, page.length - FIL_TRAILER_SIZE);
  return (crc(page.subarray(FIL.pageNo, FIL.flushLsn)) ^ crc(body)) >>> 0;
}

const compressedParts = (page: Buffer): Buffer[] => [
  page.subarray(FIL.pageNo, FIL.lsn),
  page.subarray(FIL.type, FIL.flushLsn),
  page.subarray(FIL.spaceId),
];

const compressedPageCrc = (page: Buffer, crc: Crc): number =>
  compressedParts(page).reduce((sum, part) => sum ^ crc(part), 0) >>> 0;

function fold(page: Buffer, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at++)
    sum = (((((sum ^ page[at] ^ 1653893711) << 8) + sum) ^ 1463735687) + page[at]) | 0;
  return sum >>> 0;
}

const compressedPageAdler = (page: Buffer): number =>
  compressedParts(page).reduce((sum, part) => adler32(part, sum), 0);

const ZEROS = Buffer.alloc(65536);

/** A page that was never written, which has no checksum. */
export const isBlankPage = (page: Buffer): boolean =>
  read32(page, FIL.lsn + 4) === 0 && ZEROS.compare(page, 0, page.length, 0, page.length) === 0;

/** The algorithm by which the page is sound; undefined if it is damaged, or blank. */
export function checksumAlgorithmOf(page: Buffer, compressed = false): ChecksumAlgorithm | undefined {
  const head = read32(page, FIL.checksum);
  if (isBlankPage(page)) return undefined;
  if (compressed) {
    if (head === compressedPageCrc(page, crc32c)) return 'crc32';
    if (head === NO_CHECKSUM) return 'none';
    if (head === compressedPageAdler(page)) return 'innodb';
    return head === compressedPageCrc(page, bigEndianCrc32c(page)) ? 'crc32' : undefined;
  }
  const trailer = page.length - FIL_TRAILER_SIZE;
  const tail = read32(page, trailer + FIL_TRAILER.checksum);
  if (read32(page, trailer + FIL_TRAILER.lsnLow) !== read32(page, FIL.lsn + 4)) return undefined;
  if (head === tail) {
    if (head === pageCrc(page, crc32c)) return 'crc32';
    if (head === NO_CHECKSUM) return 'none';
    if (head === pageCrc(page, bigEndianCrc32c(page))) return 'crc32';
  }
  if (tail !== fold(page, 0, FIL.flushLsn)) return undefined;
  return head === (fold(page, FIL.pageNo, FIL.flushLsn) + fold(page, FIL_HEADER_SIZE, trailer)) >>> 0
    ? 'innodb'
    : undefined;
}

export const isSoundPage = (page: Buffer, compressed = false): boolean =>
  checksumAlgorithmOf(page, compressed) !== undefined || isBlankPage(page);

/** Completes a page for writing: the checksum, and in the trailer the low half of its LSN. */
export function stampPage(page: Buffer, compressed = false): void {
  if (compressed) return write32(page, FIL.checksum, compressedPageCrc(page, crc32c));
  const trailer = page.length - FIL_TRAILER_SIZE;
  const checksum = pageCrc(page, crc32c);
  write32(page, FIL.checksum, checksum);
  write32(page, trailer + FIL_TRAILER.checksum, checksum);
  write32(page, trailer + FIL_TRAILER.lsnLow, read32(page, FIL.lsn + 4));
}
