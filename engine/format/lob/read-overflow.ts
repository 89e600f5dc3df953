// Reads the part of a value that lies outside its record, in each of the four ways that InnoDB has stored it.
import { CorruptionError } from '../../common/errors';
import { read16, read32 } from '../bytes';
import { FIL_HEADER_SIZE, FIL_TRAILER_SIZE, nextPageOf, NO_PAGE, PageType, pageTypeOf } from '../fil-page';
import { type FileAddress, LIST_BASE, LIST_NODE, readAddress } from '../file-list';
import { NewerPageType } from '../newer-pages';
import { BLOB_DATA, BLOB_PAGE, type OverflowPointer } from '../overflow';
import { inflate } from '../zip/inflate';
import { LOB_ENTRY, LOB_FIRST, pieceOn, ZLOB_ENTRY, ZLOB_FIRST } from './lob-pages';

/** A page at its size on disk, which stays as it is while the value is read. */
export type PageReader = (pageNo: number) => Buffer;

const ZBLOB_TYPES: number[] = [PageType.ZBLOB, PageType.ZBLOB2, NewerPageType.SDI_ZBLOB];

/**
 * Hands `take` the value's pieces in order, and throws `CorruptionError` at the first that cannot be had.
 * Unless `pagesAreTyped`, a BLOB page may have any type: before MySQL 5.1.7 it kept that of its frame's last page.
 */
export function readOverflow(
  pointer: OverflowPointer,
  readPage: PageReader,
  take: (piece: Buffer) => void,
  pagesAreTyped = true,
): void {
  const seen = new Set<number>();
  let missing = pointer.length;
  const walk: Walk = {
    pointer,
    readPage,
    visit({ pageNo, offset }) {
      if (seen.size === seen.add(pageNo * 0x10000 + offset).size) throw new CorruptionError(`page ${pageNo} loops`);
      return readPage(pageNo);
    },
    take(piece) {
      if (piece.length > missing) throw new CorruptionError('its pages hold more than its pointer says');
      missing -= piece.length;
      take(piece);
    },
  };
  if (pointer.pageNo === 0 || pointer.pageNo === NO_PAGE) throw new CorruptionError('its pointer names no page');
  const first = readPage(pointer.pageNo);
  const type = pageTypeOf(first);
  if (type === NewerPageType.LOB_FIRST) readPieces(walk, first);
  else if (type === NewerPageType.ZLOB_FIRST) readPackedPieces(walk, first);
  else if (ZBLOB_TYPES.includes(type)) readPackedChain(walk);
  else readChain(walk, pagesAreTyped);
  if (missing > 0) throw new CorruptionError('its pages hold less than its pointer says');
}

interface Walk {
  pointer: OverflowPointer;
  readPage: PageReader;
  /** As `readPage`, for a link that must not be followed twice. */
  visit(address: FileAddress): Buffer;
  take(piece: Buffer): void;
}

const notOverflow = (pageNo: number): Error => new CorruptionError(`page ${pageNo} is not an overflow page`);

function readChain(walk: Walk, pagesAreTyped: boolean): void {
  for (let { pageNo } = walk.pointer; pageNo !== NO_PAGE;) {
    const page = walk.visit({ pageNo, offset: 0 });
    const type = pageTypeOf(page);
    const end = BLOB_DATA + read32(page, BLOB_PAGE.partLength);
    const isBlob = !pagesAreTyped || type === PageType.BLOB || type === NewerPageType.SDI_BLOB;
    if (!isBlob || end > page.length - FIL_TRAILER_SIZE) throw notOverflow(pageNo);
    walk.take(page.subarray(BLOB_DATA, end));
    pageNo = read32(page, BLOB_PAGE.nextPage);
  }
}

/** One stream runs through the pages, filling each after its header. */
function readPackedChain(walk: Walk): void {
  const stream: Buffer[] = [];
  for (let { pageNo } = walk.pointer; pageNo !== NO_PAGE;) {
    const page = walk.visit({ pageNo, offset: 0 });
    if (!ZBLOB_TYPES.includes(pageTypeOf(page))) throw notOverflow(pageNo);
    stream.push(page.subarray(FIL_HEADER_SIZE));
    pageNo = nextPageOf(page);
  }
  walk.take(inflate(Buffer.concat(stream), walk.pointer.length).bytes);
}

function* listEntries(walk: Walk, page: Buffer, base: number): Generator<Buffer> {
  for (let address = readAddress(page, base + LIST_BASE.first); address;) {
    const entry = walk.visit(address).subarray(address.offset);
    yield entry;
    address = readAddress(entry, LIST_NODE.next);
  }
}

/** A pointer to such a value has the value's version in place of an offset; later pieces give way to older ones. */
function* visibleEntries(walk: Walk, first: Buffer, base: number, versionAt: number): Generator<Buffer> {
  const visible = (entry: Buffer): boolean => read32(entry, versionAt) <= walk.pointer.offset;
  for (const entry of listEntries(walk, first, base)) {
    yield visible(entry) ? entry : ([...listEntries(walk, entry, LOB_ENTRY.olderVersions)].find(visible) ?? entry);
  }
}

function pieceAt(page: Buffer, pageNo: number, fragmentId = 0): Buffer {
  const piece = pieceOn(page, fragmentId);
  if (!piece) throw notOverflow(pageNo);
  return piece;
}

function readPieces(walk: Walk, first: Buffer): void {
  for (const entry of visibleEntries(walk, first, LOB_FIRST.entries, LOB_ENTRY.version)) {
    const pageNo = read32(entry, LOB_ENTRY.pageNo);
    if (pageNo !== NO_PAGE) walk.take(pieceAt(walk.readPage(pageNo), pageNo));
  }
}

function readPackedPieces(walk: Walk, first: Buffer): void {
  for (const entry of visibleEntries(walk, first, ZLOB_FIRST.entries, ZLOB_ENTRY.version)) {
    const fragmentId = read16(entry, ZLOB_ENTRY.fragmentId);
    const stream: Buffer[] = [];
    let pageNo = read32(entry, ZLOB_ENTRY.pageNo);
    for (let missing = read32(entry, ZLOB_ENTRY.packedLength); missing > 0 && pageNo !== NO_PAGE;) {
      const page = walk.readPage(pageNo);
      const piece = pieceAt(page, pageNo, fragmentId);
      // Only a fragment page, which ends its stream, may serve again.
      if (piece.length < missing) walk.visit({ pageNo, offset: 0 });
      stream.push(piece);
      missing -= piece.length;
      pageNo = nextPageOf(page);
    }
    if (stream.length > 0) walk.take(inflate(Buffer.concat(stream), walk.pointer.length).bytes);
  }
}
