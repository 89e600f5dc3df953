import { ByteReader } from '../format/byte-stream';
import { advanceLsn } from '../format/redo-blocks';
import { endsGroup, readRedoRecord, type RedoRecord } from '../format/redo-record';

/** One page's records: the batch's rows from `first` to `last`. */
export interface PageRecords {
  spaceId: number;
  pageNo: number;
  first: number;
  last: number;
}

interface NamedPage extends PageRecords {
  /** Pages are numbered as the log names them. */
  number: number;
  count: number;
}

/** A record as it arrives: where it starts, where its group does, and the number of its page. */
const ARRIVAL = 3;
/** Room that is never written takes no memory, so a long log gets this much at once, and is spared the copying. */
const MANY_RECORDS = 2 ** 22;
const RECENT_PAGES = 4096;

/**
 * A stretch of the log without its block headers, and a table of its records by page. A record costs twenty bytes
 * here; it is decoded again when it is applied.
 */
export class RedoBatch {
  bytes: Buffer = Buffer.alloc(0);
  /** The bytes that are complete groups. */
  length = 0;
  recordCount = 0;
  private arrivals = new Int32Array(1024 * ARRIVAL);
  /** For each row, where its record starts and where its group does. */
  private rows = new Int32Array(0);
  private named: NamedPage[] = [];
  private sorted: NamedPage[] | undefined;
  private readonly spaces = new Map<number, Map<number, NamedPage>>();
  /** In front of `spaces`, whose two look-ups would cost more than reading the record. */
  private readonly recent = new Array<NamedPage | undefined>(RECENT_PAGES).fill(undefined);

  constructor(public startLsn: number) {}

  get pageCount(): number {
    return this.named.length;
  }

  get endLsn(): number {
    return this.lsnAt(this.length);
  }

  lsnAt(offset: number): number {
    return advanceLsn(this.startLsn, offset);
  }

  add(spaceId: number, pageNo: number, offset: number, groupOffset: number): void {
    const at = this.recordCount++ * ARRIVAL;
    if (at === this.arrivals.length) {
      const grown = new Int32Array(Math.max(2 * at, MANY_RECORDS * ARRIVAL));
      grown.set(this.arrivals);
      this.arrivals = grown;
    }
    const slot = (pageNo + 2531 * spaceId) & (RECENT_PAGES - 1);
    let page = this.recent[slot];
    if (page?.pageNo !== pageNo || page.spaceId !== spaceId) page = this.recent[slot] = this.pageFor(spaceId, pageNo);
    page.count++;
    this.arrivals[at] = offset;
    this.arrivals[at + 1] = groupOffset;
    this.arrivals[at + 2] = page.number;
  }

  /** In file order. No record can be added afterwards. */
  pages(): readonly PageRecords[] {
    return (this.sorted ??= this.sortByPage());
  }

  /**
   * The type bytes of a page's records. These lie all over the log, and a loop this tight lets the processor fetch
   * many at once, which makes decoding them afterwards far quicker.
   */
  typeBytes({ first, last }: PageRecords): Uint8Array {
    const { bytes, rows } = this;
    const types = new Uint8Array(last + 1 - first);
    for (let row = first; row <= last; row++) types[row - first] = bytes[rows[2 * row]];
    return types;
  }

  record(row: number): RedoRecord {
    return readRedoRecord(new ByteReader(this.bytes, this.rows[2 * row], this.length));
  }

  recordLsn(row: number): number {
    return this.lsnAt(this.rows[2 * row]);
  }

  groupLsn(row: number): number {
    return this.lsnAt(this.rows[2 * row + 1]);
  }

  /** Reads on to the end of the record's group. */
  groupEndLsn(row: number): number {
    const reader = new ByteReader(this.bytes, this.rows[2 * row], this.length);
    while (!endsGroup(readRedoRecord(reader)));
    return this.lsnAt(reader.at);
  }

  /** Goes on from its end. `filled` bytes are in use, and those past the last complete group are kept. */
  restart(filled: number): void {
    this.startLsn = this.endLsn;
    this.bytes.copyWithin(0, this.length, filled);
    this.length = this.recordCount = 0;
    this.named = [];
    this.sorted = undefined;
    this.spaces.clear();
    this.recent.fill(undefined);
  }

  private pageFor(spaceId: number, pageNo: number): NamedPage {
    let pages = this.spaces.get(spaceId);
    if (!pages) this.spaces.set(spaceId, (pages = new Map()));
    let page = pages.get(pageNo);
    if (!page) {
      page = { spaceId, pageNo, first: 0, last: 0, number: this.named.length, count: 0 };
      pages.set(pageNo, page);
      this.named.push(page);
    }
    return page;
  }

  /** A counting sort, which keeps each page's records in the order of the log. */
  private sortByPage(): NamedPage[] {
    const pages = this.named.toSorted((a, b) => a.spaceId - b.spaceId || a.pageNo - b.pageNo);
    const nextRows = new Int32Array(pages.length);
    let taken = 0;
    for (const page of pages) {
      nextRows[page.number] = page.first = taken;
      taken += page.count;
      page.last = taken - 1;
    }
    if (this.rows.length < 2 * taken) this.rows = new Int32Array(2 * taken);
    const { arrivals, rows } = this;
    for (let at = 0; at < taken * ARRIVAL; at += ARRIVAL) {
      const row = nextRows[arrivals[at + 2]]++;
      rows[2 * row] = arrivals[at];
      rows[2 * row + 1] = arrivals[at + 1];
    }
    return pages;
  }
}
