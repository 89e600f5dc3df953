import { invariant } from '../../common/errors';
import { PAGE_DATA } from '../index-page';
import type { RecordShape } from '../record';
import { trailerSizeOf, writeLogEntry, writeTrailer, zlibStreamOf } from './compress-page';
import { decompressPage } from './decompress-page';
import type { ZipIndex, ZipSections } from './zip-layout';

/** The longest record that is sure to fit in an empty compressed page, even uncompressed, by InnoDB's reckoning. */
export const longestPackedRecord = (pageSize: number, fieldCount: number): number => pageSize - 120 - 2 * fieldCount;

/**
 * The compressed form of an index page in memory. It keeps the stream and the modification log; the header and the
 * trailer are taken from the page when wanted. So only new record content needs room, or a word to this object:
 * deleting, marking and linking always succeed, and never wait for zlib.
 */
export class PackedPage {
  /** 0 while a new page, whose level is not set yet, has no stream. */
  private logEnd = 0;

  private constructor(
    private readonly page: Buffer,
    private readonly index: ZipIndex,
    private readonly zip: Buffer,
  ) {}

  /** For a page that was just made empty. Only a clustered index has fields after its key, DB_TRX_ID first. */
  static empty(page: Buffer, shape: RecordShape, size: number): PackedPage {
    const trxIdField = shape.keyFieldCount < shape.fields.length ? shape.keyFieldCount : 0;
    return new PackedPage(page, { shape, trxIdField }, Buffer.alloc(size));
  }

  /** Fills `page`. Throws `CorruptionError`. */
  static unpack(stored: Buffer, page: Buffer): PackedPage {
    const { shape, trxIdField, logEnd } = decompressPage(stored, page);
    const packed = new PackedPage(page, { shape, trxIdField }, Buffer.from(stored));
    packed.logEnd = logEnd;
    return packed;
  }

  /** How many bytes of records the modification log is sure to take. */
  room(): number {
    return this.zip.length - trailerSizeOf(this.page, this.index) - this.streamAndLogEnd();
  }

  /** For a record that was just written, in a place that has always had its origin there. There must be room. */
  logRecord(origin: number): void {
    this.logEnd = writeLogEntry(this.page, this.index, origin, this.zip, this.logEnd);
  }

  /** Compresses the page anew, which empties the log. False, with nothing changed, if it does not fit. */
  repack(): boolean {
    const stream = zlibStreamOf(this.page, this.index);
    if (PAGE_DATA + stream.length + trailerSizeOf(this.page, this.index) >= this.zip.length) return false;
    this.logEnd = PAGE_DATA + stream.copy(this.zip, PAGE_DATA);
    return true;
  }

  /** For when the page's heap was copied from the other's. */
  copyFrom(other: PackedPage): void {
    this.logEnd = other.streamAndLogEnd();
    other.zip.copy(this.zip);
  }

  /** The page as its file holds it, but for the checksum. Valid until the page changes. */
  image(): { bytes: Buffer } & Omit<ZipSections, 'streamEnd'> {
    const { page, zip } = this;
    const logEnd = this.streamAndLogEnd();
    const trailerStart = writeTrailer(page, this.index, zip);
    invariant(logEnd < trailerStart, 'a compressed page holds its records');
    page.copy(zip, 0, 0, PAGE_DATA);
    return { bytes: zip.fill(0, logEnd, trailerStart), logEnd, trailerStart };
  }

  private streamAndLogEnd(): number {
    if (this.logEnd === 0) invariant(this.repack(), 'an empty page can be compressed');
    return this.logEnd;
  }
}
