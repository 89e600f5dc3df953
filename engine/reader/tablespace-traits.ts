// What a tablespace file says of itself. FSP_SPACE_FLAGS has two forms, told apart by bit 4:
//
//   MySQL, and MariaDB before full_crc32   see SpaceFlag; 14: has SDI; 16: MariaDB's page compression
//   full_crc32                             0–3: page size; 4: set; 5–7: the page compression algorithm
//
// A page size is written as n, for 512 << n; 0 means 16 KiB.
import { read32 } from '../format/bytes';
import { isBlankPage } from '../format/checksum';
import {
  FIL,
  FIL_HEADER_SIZE,
  NO_PAGE,
  PAGE_SIZE,
  PageType,
  pageNoOf,
  pageTypeOf,
  spaceIdOf,
} from '../format/fil-page';
import { NewerPageType } from '../format/newer-pages';
import { BLOCK_SIZE, isSoundBlock } from '../format/redo-blocks';
import { descriptorAddress, SPACE_HEADER, SpaceFlag, spaceGeometry } from '../format/space-pages';
import { UnreadableFileError } from './errors';
import { type FileSource, readRange } from './file-source';
import { type ExaminedPage, examinePage, type FileChecksum, type PageEncoding } from './page-encoding';

const FULL_CRC32 = 1 << 4;
const HAS_SDI = 1 << 14;
const MARIADB_PAGE_COMPRESSION = 1 << 16;
/** Opens MariaDB's encryption settings on page 0; the byte after it is 0 for a table that is kept plain. */
const MARIADB_CRYPT_MAGIC = Buffer.from('s\x0e\x0cREt', 'latin1');
const SAMPLED_PAGES = 12;

export type TablespaceRole = 'system' | 'undo' | 'table' | 'general' | 'temporary';

export interface TablespaceTraits extends PageEncoding {
  spaceId: number;
  flags: number;
  role: TablespaceRole;
  /** Null where the file does not tell the two apart. */
  vendor: 'MySQL' | 'MariaDB' | null;
  /** As exactly as the file tells: "MySQL 8.0.18", "MariaDB 10.4 or later". */
  version: string;
  checksum: FileChecksum;
  /** The algorithm of page compression. */
  compression: string | null;
  encrypted: boolean;
  /** The size that the header gives, in pages; a file with fewer is truncated. */
  declaredPageCount: number;
  /** Before MySQL 5.1.7, only index pages could be trusted to say what they are. */
  pagesAreTyped: boolean;
  /** Page 0 is unusable, so all this was inferred from the pages after it. */
  headerDamaged: boolean;
}

/** "8.0.18" from 80018. */
export function versionText(id: number): string {
  return [Math.floor(id / 10000), Math.floor(id / 100) % 100, id % 100].join('.');
}

/** Where the extent descriptors of page 0 end, and later servers put their additions. */
export function headerPageExtrasOffset({ pageSize, physicalPageSize }: PageEncoding): number {
  const geometry = spaceGeometry(pageSize, physicalPageSize);
  return descriptorAddress(geometry, physicalPageSize - 1).offset + geometry.descriptorSize;
}

function encodingOf(pageSize: number, zipSize: number, fullCrc32Algorithm: number | null): PageEncoding {
  const sizes = { pageSize, physicalPageSize: zipSize || pageSize, compressedRows: zipSize > 0 };
  return { ...sizes, fullCrc32Algorithm, hasSdi: false, hasKeyVersions: false };
}

function encodingInFlags(flags: number): PageEncoding | null {
  const sizeAt = (shift: number): number => ((flags >> shift) & 15 ? 512 << ((flags >> shift) & 15) : 0);
  const encoding =
    flags & FULL_CRC32
      ? encodingOf(sizeAt(0), 0, (flags >> 5) & 7)
      : encodingOf(sizeAt(SpaceFlag.PAGE_SIZE_SHIFT) || PAGE_SIZE, sizeAt(SpaceFlag.ZIP_SHIFT), null);
  const { pageSize, physicalPageSize } = encoding;
  return pageSize >= 4096 && pageSize <= 65536 && physicalPageSize <= pageSize ? encoding : null;
}

/** The default page size comes first, and so wins a tie. */
const POSSIBLE_ENCODINGS = [
  ...[16, 4, 8, 32, 64].flatMap((kib) => [encodingOf(kib * 1024, 0, null), encodingOf(kib * 1024, 0, 1)]),
  ...[1, 2, 4, 8, 16].map((kib) => encodingOf(PAGE_SIZE, kib * 1024, null)),
];

/** The first pages, and some from all through the file, in case its start is gone. */
function samplePages(source: FileSource, encoding: PageEncoding): ExaminedPage[] {
  const size = encoding.physicalPageSize;
  const count = Math.floor(source.size() / size);
  const first = Array.from({ length: Math.min(count, SAMPLED_PAGES) }, (_, at) => at);
  const spread = first.map((at) => Math.floor((count * at) / first.length));
  return [...new Set([...first, ...spread])].flatMap((pageNo) => {
    const stored = readRange(source, pageNo * size, size);
    return pageNoOf(stored) === pageNo && !isBlankPage(stored) ? [examinePage(stored, encoding)] : [];
  });
}

const isSound = (page: ExaminedPage): boolean => page.checksum !== null;

function inferEncoding(source: FileSource): PageEncoding | null {
  const scores = POSSIBLE_ENCODINGS.map((encoding) => samplePages(source, encoding).filter(isSound).length);
  const best = Math.max(...scores);
  return best > 0 ? POSSIBLE_ENCODINGS[scores.indexOf(best)] : null;
}

function whyUnreadable(name: string, source: FileSource, start: Buffer): UnreadableFileError {
  const size = source.size();
  if (size === 0) return new UnreadableFileError('empty', `${name} is empty`);
  if (isBlankPage(start)) return new UnreadableFileError('empty', `${name} is empty: its pages hold only zeros`);
  if (start[0] === 0xfe && start[1] === 1) {
    return new UnreadableFileError('not-innodb', `${name} is not an InnoDB tablespace but a table definition (.frm)`);
  }
  if (/^(ib_logfile\d+|#ib_redo\d+)$/.test(name) || (size >= BLOCK_SIZE && isSoundBlock(start))) {
    return new UnreadableFileError('redo-log', `${name} is not a tablespace but a redo log file`);
  }
  const claimed = encodingInFlags(read32(start, SPACE_HEADER.flags));
  const startsWell = size >= FIL_HEADER_SIZE && pageNoOf(start) === 0 && pageTypeOf(start) === PageType.FSP_HDR;
  if (startsWell && claimed && size < claimed.physicalPageSize) {
    return new UnreadableFileError('truncated', `${name} is truncated: its ${size} bytes are less than one page`);
  }
  return new UnreadableFileError(
    'not-innodb',
    `${name} is not an InnoDB tablespace: no page in it has a valid checksum`,
  );
}

function roleOf(spaceId: number, flags: number, pages: Buffer[]): TablespaceRole {
  if (spaceId === 0) return 'system';
  if (flags & SpaceFlag.TEMPORARY) return 'temporary';
  if (flags & SpaceFlag.SHARED) return 'general';
  const undoTypes: number[] = [PageType.SYS, PageType.UNDO_LOG, NewerPageType.RSEG_ARRAY];
  return pages.some((page) => pageNoOf(page) === 3 && undoTypes.includes(pageTypeOf(page))) ? 'undo' : 'table';
}

type Origin = Pick<TablespaceTraits, 'vendor' | 'version'>;

function originOf(header: Buffer | null, encoding: PageEncoding, checksum: FileChecksum): Origin {
  if (encoding.fullCrc32Algorithm !== null) return { vendor: 'MariaDB', version: 'MariaDB 10.4 or later' };
  // Page 0 has no neighbours. MySQL 8 keeps its version in the unused link, and MariaDB says "no page".
  const link = header ? read32(header, FIL.previous) : 0;
  if (link >= 80000 && link < 1000000) return { vendor: 'MySQL', version: `MySQL ${versionText(link)}` };
  if (encoding.hasSdi) return { vendor: 'MySQL', version: 'MySQL 8.0 or later' };
  if (!header) return { vendor: null, version: 'unknown' };
  const flags = read32(header, SPACE_HEADER.flags);
  // MySQL does not clear the pages of its temporary tablespace, so their links say nothing.
  if (flags & SpaceFlag.TEMPORARY) return { vendor: 'MySQL', version: 'MySQL 5.7' };
  if (link === NO_PAGE || encoding.hasKeyVersions || flags & MARIADB_PAGE_COMPRESSION) {
    return { vendor: 'MariaDB', version: 'MariaDB 10.1 or later' };
  }
  if (pageTypeOf(header) !== PageType.FSP_HDR) return { vendor: 'MySQL', version: 'MySQL 5.0 or earlier' };
  return { vendor: null, version: checksum === 'crc32' ? 'MySQL 5.6 or 5.7' : 'MySQL 5.1 to 5.7' };
}

/** Throws `UnreadableFileError` unless the file has at least one sound page. */
export function detectTraits(source: FileSource, name: string): TablespaceTraits {
  const start = readRange(source, 0, 65536);
  const claimed = encodingInFlags(read32(start, SPACE_HEADER.flags));
  const first = claimed && examinePage(start.subarray(0, claimed.physicalPageSize), claimed);
  const header = first && isSound(first) && pageNoOf(start) === 0 ? first.bytes : null;
  const found = header ? claimed : inferEncoding(source);
  if (!found) throw whyUnreadable(name, source, start);

  const flags = header ? read32(header, SPACE_HEADER.flags) : 0;
  const mysqlFlags = flags & FULL_CRC32 ? 0 : flags;
  const crypt = header?.indexOf(MARIADB_CRYPT_MAGIC, headerPageExtrasOffset(found)) ?? -1;
  const hasKeyVersions = crypt >= 0 && header?.[crypt + MARIADB_CRYPT_MAGIC.length] !== 0;
  const sample = samplePages(source, { ...found, hasKeyVersions });
  const sound = sample.filter(isSound);
  const pages = sound.map((page) => page.bytes);
  const hasSdi = (mysqlFlags & HAS_SDI) !== 0 || pages.some((page) => pageTypeOf(page) === NewerPageType.SDI);
  const encoding = { ...found, hasSdi, hasKeyVersions };
  const checksum = sound.at(-1)?.checksum ?? 'none';
  const spaceId = header ? read32(header, SPACE_HEADER.spaceId) : spaceIdOf(pages[0]);
  return {
    ...encoding,
    ...originOf(header, encoding, checksum),
    spaceId,
    flags,
    role: roleOf(spaceId, mysqlFlags, pages),
    checksum,
    compression: sample.find((page) => page.packing)?.packing ?? null,
    encrypted: claimsEncryption(start) || mostlyEncrypted(sample),
    declaredPageCount: header ? read32(header, SPACE_HEADER.size) : 0,
    pagesAreTyped: header !== null && pageTypeOf(header) === PageType.FSP_HDR,
    headerDamaged: !header,
  };
}

/** One damaged page may look encrypted by chance. */
const mostlyEncrypted = (sample: ExaminedPage[]): boolean =>
  2 * sample.filter((page) => page.encrypted).length > sample.length;

/** Worth saying even of a header whose checksum is wrong. */
function claimsEncryption(start: Buffer): boolean {
  const flags = read32(start, SPACE_HEADER.flags) & (SpaceFlag.ENCRYPTED | FULL_CRC32);
  return pageTypeOf(start) === PageType.FSP_HDR && flags === SpaceFlag.ENCRYPTED;
}
