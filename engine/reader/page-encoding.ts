// From a page as it lies in a file to the page that the server had in memory.
import { CorruptionError } from '../common/errors';
import { read32 } from '../format/bytes';
import { type ChecksumAlgorithm, checksumAlgorithmOf, crc32c, isBlankPage } from '../format/checksum';
import { FIL, PageType, pageNoOf, pageTypeOf } from '../format/fil-page';
import { isTreePage, NewerPageType } from '../format/newer-pages';
import { decompressPage } from '../format/zip/decompress-page';
import { fullCrc32Length, packingOf, unpackPage } from '../format/zip/page-compression';

export type FileChecksum = ChecksumAlgorithm | 'full_crc32';

/** How all pages of a tablespace are laid down. */
export interface PageEncoding {
  pageSize: number;
  /** Smaller than `pageSize`, or at most equal to it, in a COMPRESSED table. */
  physicalPageSize: number;
  /** ROW_FORMAT=COMPRESSED */
  compressedRows: boolean;
  /** In MariaDB's full_crc32 format, the number of the page compression algorithm (0 for none); otherwise null. */
  fullCrc32Algorithm: number | null;
  hasSdi: boolean;
  /** MariaDB marks each encrypted page with a key version, in bytes that have other uses in other files. */
  hasKeyVersions: boolean;
}

export interface ExaminedPage {
  /** As far decoded as could be. Pages of a COMPRESSED table keep their size on disk, unless they are index pages. */
  bytes: Buffer;
  /** Completes "Page 7: …". */
  problem: string | null;
  /** Null for a page that was never written, or is damaged. */
  checksum: FileChecksum | null;
  /** The algorithm of page compression, if this page used it. */
  packing: string | null;
  encrypted: boolean;
}

const ENCRYPTED_TYPES: number[] = [
  PageType.ENCRYPTED,
  PageType.COMPRESSED_AND_ENCRYPTED,
  PageType.ENCRYPTED_RTREE,
  NewerPageType.MARIADB_COMPRESSED_AND_ENCRYPTED,
];

function isEncrypted(stored: Buffer, encoding: PageEncoding): boolean {
  if (ENCRYPTED_TYPES.includes(pageTypeOf(stored))) return true;
  const keyVersion = read32(stored, encoding.fullCrc32Algorithm === null ? FIL.flushLsn : FIL.checksum);
  return encoding.hasKeyVersions && pageNoOf(stored) !== 0 && keyVersion !== 0;
}

function checksumOf(stored: Buffer, unpacked: Buffer, encoding: PageEncoding): FileChecksum | null {
  if (encoding.fullCrc32Algorithm === null) return checksumAlgorithmOf(unpacked, encoding.compressedRows) ?? null;
  const end = fullCrc32Length(stored) - 4;
  return end > 0 && crc32c(stored.subarray(0, end)) === read32(stored, end) ? 'full_crc32' : null;
}

/** Never throws, whatever the bytes. */
export function examinePage(stored: Buffer, encoding: PageEncoding): ExaminedPage {
  const page: ExaminedPage = { bytes: stored, problem: null, checksum: null, packing: null, encrypted: false };
  if (stored.length < encoding.physicalPageSize) {
    page.bytes = Buffer.concat([stored], encoding.physicalPageSize);
    return { ...page, problem: 'it lies past the end of the file' };
  }
  if (isBlankPage(stored)) return page;
  if (isEncrypted(stored, encoding)) return { ...page, encrypted: true, problem: 'it is encrypted' };
  page.packing = packingOf(stored, encoding.fullCrc32Algorithm);
  try {
    if (page.packing) page.bytes = unpackPage(stored, page.packing, encoding.fullCrc32Algorithm !== null);
    page.checksum = checksumOf(stored, page.bytes, encoding);
    if (page.checksum === null) page.problem = 'its checksum is wrong';
    if (encoding.compressedRows && isTreePage(stored, encoding.hasSdi)) {
      const expanded = Buffer.allocUnsafe(encoding.pageSize);
      decompressPage(stored, expanded);
      page.bytes = expanded;
    }
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    page.problem ??= error.message;
  }
  return page;
}
