import { ByteReader } from '../format/byte-stream';
import { advanceLsn } from '../format/redo-blocks';
import { endsGroup, readRedoRecord, type RedoRecord } from '../format/redo-record';

/** One page's records, as a chain through the batch's table. */
export interface PageRecords {
  spaceId: number;
  pageNo: number;
  first: number;
  last: number;
}

export const NO_RECORD = -1;
/** A row of the table: where the record starts, where its group does, and the page's next row. */
const ROW = 3;

/**
 * A stretch of the log without its block headers, and a hash table of its records by page. A record costs twelve bytes
 * here; it is decoded again when it is applied.
 */
export class RedoBatch {
  bytes: Buffer = Buffer.alloc(0);
  /** The bytes that are complete groups. */
  length = 0;
  recordCount = 0;
  pageCount = 0;
  private rows = new Int32Array(1024 * ROW);
  private readonly spaces = new Map<number, Map<number, PageRecords>>();

  constructor(public startLsn: number) {}

  get endLsn(): number {
    return this.lsnAt(this.length);
  }

  lsnAt(offset: number): number {
    return advanceLsn(this.startLsn, offset);
  }

  add(spaceId: number, pageNo: number, offset: number, groupOffset: number): void {
    const row = this.recordCount++ * ROW;
    if (row === this.rows.length) {
      const rows = new Int32Array(2 * row);
      rows.set(this.rows);
      this.rows = rows;
    }
    this.rows[row] = offset;
    this.rows[row + 1] = groupOffset;
    this.rows[row + 2] = NO_RECORD;
    let pages = this.spaces.get(spaceId);
    if (!pages) this.spaces.set(spaceId, (pages = new Map()));
    const page = pages.get(pageNo);
    if (page) page.last = this.rows[page.last + 2] = row;
    else {
      pages.set(pageNo, { spaceId, pageNo, first: row, last: row });
      this.pageCount++;
    }
  }

  /** In file order. */
  pages(): PageRecords[] {
    const pages = [...this.spaces.values()].flatMap((space) => [...space.values()]);
    return pages.sort((a, b) => a.spaceId - b.spaceId || a.pageNo - b.pageNo);
  }

  next(row: number): number {
    return this.rows[row + 2];
  }

  typeByte(row: number): number {
    return this.bytes[this.rows[row]];
  }

  record(row: number): RedoRecord {
    return readRedoRecord(new ByteReader(this.bytes, this.rows[row], this.length));
  }

  recordLsn(row: number): number {
    return this.lsnAt(this.rows[row]);
  }

  groupLsn(row: number): number {
    return this.lsnAt(this.rows[row + 1]);
  }

  /** Reads on to the end of the record's group. */
  groupEndLsn(row: number): number {
    const reader = new ByteReader(this.bytes, this.rows[row], this.length);
    while (!endsGroup(readRedoRecord(reader)));
    return this.lsnAt(reader.at);
  }

  /** Goes on from its end. `filled` bytes are in use, and those past the last complete group are kept. */
  restart(filled: number): void {
    this.startLsn = this.endLsn;
    this.bytes.copyWithin(0, this.length, filled);
    this.length = this.recordCount = this.pageCount = 0;
    this.spaces.clear();
  }
}
