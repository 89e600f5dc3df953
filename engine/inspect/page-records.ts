// The records of an index page, found without trusting any of its bytes.
import { read16, read32 } from '../format/bytes';
import { FIL_TRAILER_SIZE } from '../format/fil-page';
import {
  heapStartOf,
  INDEX_PAGE,
  infimumOf,
  isCompact,
  levelOf,
  SLOT_SIZE,
  slotCountOf,
  slotRecord,
  supremumOf,
} from '../format/index-page';
import { CHILD_POINTER_SIZE, type Field, RecordFields } from '../format/record';
import { headerSizeOf, InfoBit, infoBitsOf, nextRecord } from '../format/record-header';
import { REDUNDANT_SHAPE } from '../format/redo-shape';
import { rawField } from './field-info';
import { type IndexInfo, located, type LocatedRecord, storedValue, valueText } from './index-info';

/** So much of a record's start stands for its key where no definition says what the key is. */
const RAW_KEY_BYTES = 6;

export class PageRecords {
  readonly compact: boolean;
  readonly leaf: boolean;
  readonly infimum: number;
  readonly supremum: number;
  readonly heapStart: number;
  readonly heapTop: number;
  readonly directoryStart: number;
  /** The record that each directory slot points to. */
  readonly slots: number[];
  /** The origins of the user records, in key order. */
  readonly chain: number[];
  readonly garbage: number[];
  readonly problems: string[] = [];
  private byPosition: number[] | undefined;

  constructor(
    readonly page: Buffer,
    readonly index: IndexInfo | null,
  ) {
    const compact = (this.compact = isCompact(page));
    const directoryEnd = page.length - FIL_TRAILER_SIZE;
    this.leaf = levelOf(page) === 0;
    this.infimum = infimumOf(compact);
    this.supremum = supremumOf(compact);
    this.heapStart = heapStartOf(compact);
    this.heapTop = Math.max(this.heapStart, Math.min(read16(page, INDEX_PAGE.heapTop), directoryEnd));
    const slotCount = Math.min(slotCountOf(page), Math.floor((directoryEnd - this.heapTop) / SLOT_SIZE));
    if (slotCount < slotCountOf(page)) this.problems.push('The heap and the directory overlap');
    this.directoryStart = directoryEnd - SLOT_SIZE * slotCount;
    this.slots = Array.from({ length: slotCount }, (_, slot) => slotRecord(page, slot));
    const seen = new Set<number>();
    this.chain = this.follow('The record chain', nextRecord(page, this.infimum, compact), this.supremum, seen);
    this.garbage = this.follow('The garbage list', read16(page, INDEX_PAGE.firstGarbage), 0, seen);
  }

  /** Without a definition, nothing on a compact page says where one record ends and the next begins. */
  get exact(): boolean {
    return this.index !== null || !this.compact;
  }

  /** Null where the definition is missing, or does not fit these bytes. */
  locate(origin: number): LocatedRecord | null {
    if (!this.exact || this.isMetadata(origin)) return null;
    const record = this.index
      ? this.index.locate(this.page, origin)
      : located(new RecordFields().parse(this.page, origin, REDUNDANT_SHAPE), (at) => rawField(`#${at + 1}`));
    if (!record) return null;
    const inOrder = record.fields.every(({ start, end }) => start <= end && end <= record.end);
    return inOrder && record.start >= this.heapStart && record.end <= this.heapTop ? record : null;
  }

  /** Supposes that every record has as many bytes before its origin as the first in the heap. */
  estimate(origin: number): LocatedRecord {
    const origins = (this.byPosition ??= [...this.chain, ...this.garbage].sort((a, b) => a - b));
    const extra = Math.max(origins[0] - this.heapStart, headerSizeOf(this.compact));
    const at = origins.indexOf(origin);
    const end = at + 1 < origins.length ? origins[at + 1] - extra : this.heapTop;
    return {
      start: Math.max(origin - extra, origins[at - 1] ?? this.heapStart),
      end: Math.max(end, origin),
      fields: [],
    };
  }

  childOf(record: LocatedRecord): number {
    return read32(this.page, record.end - CHILD_POINTER_SIZE);
  }

  /** The first node pointer of a level stands for every key, whatever it holds. */
  isMinimum(origin: number): boolean {
    return (infoBitsOf(this.page, origin, this.compact) & InfoBit.MIN_RECORD) !== 0;
  }

  /** The hidden row in which MariaDB keeps what instant ALTER TABLE did. */
  isMetadata(origin: number): boolean {
    return this.leaf && this.isMinimum(origin);
  }

  key(record: LocatedRecord): Field[] {
    return record.fields.slice(0, this.index?.keyFieldCount ?? 1).map((field) => storedValue(this.page, field));
  }

  keyText(origin: number, record = this.locate(origin)): string {
    if (this.isMetadata(origin)) return 'metadata';
    if (!record?.fields.length) return `${this.page.toString('hex', origin, origin + RAW_KEY_BYTES)}…`;
    return this.key(record)
      .map((value, at) => valueText(record.fields[at].info, value))
      .join(', ');
  }

  private follow(name: string, first: number, last: number, seen: Set<number>): number[] {
    const origins: number[] = [];
    for (let origin = first; origin !== last; origin = nextRecord(this.page, origin, this.compact)) {
      const inHeap = origin >= this.heapStart + headerSizeOf(this.compact) && origin <= this.heapTop;
      if (!inHeap || seen.has(origin)) {
        const from = origins.length > 0 ? ` from the record at ${origins.at(-1)}` : '';
        this.problems.push(`${name} leads${from} ${inHeap ? `back to ${origin}` : `out of the heap, to ${origin}`}`);
        break;
      }
      seen.add(origin);
      origins.push(origin);
    }
    return origins;
  }
}
