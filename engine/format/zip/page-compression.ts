// Page compression packs a whole page as it is written, and leaves a hole in the file after it.
//
//   MySQL             type 14; the header as it was, the fields below, then the rest of the page as one stream
//   MariaDB           type 34354; the algorithm at 33, the stream's length at 38, the whole page as a stream at 40
//   with full_crc32   the type field is 0x8000 | stored length / 256; the whole page as a stream at 26
import { CorruptionError } from '../../common/errors';
import { read16, write16 } from '../bytes';
import { FIL, FIL_HEADER_SIZE, PageType, pageTypeOf } from '../fil-page';
import { NewerPageType } from '../newer-pages';
import { defineLayout } from '../layout';
import { inflate } from './inflate';
import { unpackLz4 } from './lz4';

const MYSQL_PACKED = defineLayout({
  version: [26, 1, 'FIL_PAGE_VERSION'],
  algorithm: [27, 1, 'FIL_PAGE_ALGORITHM_V1'],
  originalType: [28, 2, 'FIL_PAGE_ORIGINAL_TYPE_V1'],
  originalSize: [30, 2, 'FIL_PAGE_ORIGINAL_SIZE_V1'],
  packedSize: [32, 2, 'FIL_PAGE_COMPRESS_SIZE_V1'],
});
const MARIADB_ALGORITHM = 33;
const MARIADB_STREAM = 40;
const FULL_CRC32_MARK = 0x8000;

/** By the number that both servers give them. */
const ALGORITHMS = ['none', 'zlib', 'lz4', 'lzo', 'lzma', 'bzip2', 'snappy'];

/** The bytes that a page of a full_crc32 tablespace takes, its checksum included. */
export function fullCrc32Length(stored: Uint8Array): number {
  const type = pageTypeOf(stored);
  return type & FULL_CRC32_MARK ? Math.min((type - FULL_CRC32_MARK) << 8, stored.length) : stored.length;
}

/** `fullCrc32Algorithm` comes from the flags of such a tablespace, and is null for any other. */
export function packingOf(stored: Uint8Array, fullCrc32Algorithm: number | null): string | null {
  const type = pageTypeOf(stored);
  let algorithm: number;
  if (fullCrc32Algorithm !== null && type & FULL_CRC32_MARK) algorithm = fullCrc32Algorithm;
  else if (type === PageType.COMPRESSED) algorithm = stored[MYSQL_PACKED.algorithm];
  else if (type === NewerPageType.MARIADB_COMPRESSED) algorithm = stored[MARIADB_ALGORITHM];
  else return null;
  return ALGORITHMS[algorithm] ?? `algorithm ${algorithm}`;
}

function unpackStream(stream: Buffer, packing: string, size: number): Buffer {
  if (packing === 'lz4') return unpackLz4(stream, size);
  if (packing !== 'zlib') throw new CorruptionError(`it is compressed with ${packing}; only zlib and lz4 can be read`);
  const { bytes } = inflate(stream, size);
  if (bytes.length !== size) throw new CorruptionError('it unpacks to less than a page');
  return bytes;
}

export function unpackPage(stored: Buffer, packing: string, fullCrc32: boolean): Buffer {
  if (pageTypeOf(stored) !== PageType.COMPRESSED) {
    return unpackStream(stored.subarray(fullCrc32 ? FIL.flushLsn : MARIADB_STREAM), packing, stored.length);
  }
  const body = unpackStream(stored.subarray(FIL_HEADER_SIZE), packing, stored.length - FIL_HEADER_SIZE);
  const page = Buffer.concat([stored.subarray(0, FIL_HEADER_SIZE), body]);
  write16(page, FIL.type, read16(stored, MYSQL_PACKED.originalType));
  return page;
}
