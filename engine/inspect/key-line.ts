// An index's locked pages laid end to end in key order, with long stretches of alike records folded.
import type { BufferPool } from '../buffer/buffer-pool';
import type { Index } from '../dictionary/table';
import { infimumOf, isUserRecord, SUPREMUM_HEAP_NO } from '../format/index-page';
import { type Field, RecordFields } from '../format/record';
import { heapNoOf, isDeleteMarked, nextRecord } from '../format/record-header';
import type { RecordLock } from '../lock/lock';
import type { LockFact, LockLabels } from './lock-facts';

const PAGES_DRAWN = 12;
const STOPS_DRAWN = 400;
const LOCKS_PER_STOP = 12;
/** A longer stretch shows only its two ends. */
const LONGEST_UNFOLDED = 5;

/** A record, a folded stretch of `count` records with the same locks (told by its first), or a page's supremum. */
export interface Stop {
  page: number;
  heapNo: number;
  key: string | null;
  count: number;
  deleteMarked: boolean;
  locks: LockFact[];
}

export interface KeyLine {
  id: string;
  table: string;
  index: string;
  space: number;
  keyColumns: string[];
  stops: Stop[];
  omittedPages: number;
}

interface Stretch {
  records: number[];
  signature: string;
}

/** `locks` has the queue of each page on which some record is locked. */
export function keyLineOf(
  pool: BufferPool,
  labels: LockLabels,
  index: Index,
  locks: Map<number, RecordLock[]>,
): KeyLine {
  const urgency = (queue: RecordLock[]): number => Number(queue.some(({ waiting }) => waiting));
  const drawn: Stop[][] = [];
  const pages = [...locks]
    .sort(([, a], [, b]) => urgency(b) - urgency(a))
    .slice(0, PAGES_DRAWN)
    .map(([pageNo, queue]) => new LockedPage(labels, index, pageNo, pool.peek(index.space, pageNo), queue));
  for (const page of pages.sort((a, b) => a.compare(b))) {
    if (page.hasWaiter || drawn.flat().length < STOPS_DRAWN) drawn.push(page.stops());
  }
  const fields = labels.source.index(index.space.id, index.id)?.fields ?? [];
  return {
    id: `${index.space.id}:${index.id}`,
    table: labels.table(index.table),
    index: index.name,
    space: index.space.id,
    keyColumns: fields.slice(0, index.layout.keyFieldCount).map(({ name }) => name),
    stops: drawn.flat(),
    omittedPages: locks.size - drawn.length,
  };
}

class LockedPage {
  readonly hasWaiter: boolean;
  private readonly records: number[] = [];

  constructor(
    private readonly labels: LockLabels,
    private readonly index: Index,
    private readonly pageNo: number,
    private readonly page: Buffer,
    private readonly queue: RecordLock[],
  ) {
    const { compact } = index.layout;
    this.hasWaiter = queue.some(({ waiting }) => waiting);
    for (let at = infimumOf(compact); isUserRecord((at = nextRecord(page, at, compact)));) this.records.push(at);
  }

  /** Only a root can be an empty leaf, and it has no other to be compared with. */
  compare(other: LockedPage): number {
    const key = this.keyOf(this.records[0]);
    return this.index.order.compare(key, key.length, other.page, other.records[0]);
  }

  stops(): Stop[] {
    const stops = this.stretches().flatMap(({ records }) => {
      if (records.length <= LONGEST_UNFOLDED) return records.map((record) => this.stopAt(record, 1));
      return [this.stopAt(records[0], 1), this.stopAt(records[1], records.length - 2), this.stopAt(records.at(-1)!, 1)];
    });
    return [...stops, this.stop(SUPREMUM_HEAP_NO, null, 1, false)];
  }

  private stretches(): Stretch[] {
    const stretches: Stretch[] = [];
    for (const record of this.records) {
      const heapNo = heapNoOf(this.page, record, this.index.layout.compact);
      const signature = this.queue.map((lock) => (lock.has(heapNo) ? lock.reasonFor(heapNo) : '')).join();
      if (stretches.at(-1)?.signature === signature) stretches.at(-1)!.records.push(record);
      else stretches.push({ records: [record], signature });
    }
    return stretches;
  }

  private keyOf(record: number): Field[] {
    const { layout } = this.index;
    return new RecordFields().parse(this.page, record, layout, layout.keyFieldCount).copyFields();
  }

  private stopAt(record: number, count: number): Stop {
    const { compact } = this.index.layout;
    const key = this.labels.key(this.index, this.keyOf(record));
    const deleteMarked = count === 1 && isDeleteMarked(this.page, record, compact);
    return this.stop(heapNoOf(this.page, record, compact), key, count, deleteMarked);
  }

  private stop(heapNo: number, key: string | null, count: number, deleteMarked: boolean): Stop {
    const { labels, index } = this;
    const covering = this.queue.filter((lock) => lock.has(heapNo)).slice(0, LOCKS_PER_STOP);
    const locks = covering.map((lock) => ({
      holder: labels.holder(lock.owner.client, lock.owner.id),
      table: labels.table(index.table),
      mode: lock.mode,
      waiting: lock.waiting,
      reason: lock.reasonFor(heapNo),
      record: { index: index.name, span: lock.span, key: key === null ? null : `(${key})` },
    }));
    return { page: this.pageNo, heapNo, key, count, deleteMarked, locks };
  }
}
