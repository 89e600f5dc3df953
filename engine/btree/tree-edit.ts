import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame } from '../buffer/frame';
import { invariant } from '../common/errors';
import type { Index } from '../dictionary/table';
import { FIL, NO_PAGE, nextPageOf, previousPageOf } from '../format/fil-page';
import { heapCountOf, INDEX_PAGE, infimumOf, isUserRecord, levelOf, maxTrxIdOf } from '../format/index-page';
import { type Field, RecordFields } from '../format/record';
import { heapNoOf, nextRecord } from '../format/record-header';
import { LockMoves } from '../lock/lock-moves';
import type { LockSystem } from '../lock/lock-system';
import { IndexChanges } from '../mtr/index-changes';
import type { MiniTransaction } from '../mtr/mini-transaction';
import type { Growth } from '../space/segment';
import { childPageNo, keyOf, misplacedPage, type Position, seek, seekEdge, Stop, treePage } from './search';

/** Where a tree gets its pages. */
export interface PageSource {
  allocate(edit: TreeEdit, level: number, hint: number, growth: Growth): Frame;
  free(edit: TreeEdit, frame: Frame): void;
}

export type TreeEvent = 'split' | 'root-raise' | 'merge' | 'discard' | 'root-collapse' | 'reorganize';

export interface TreeServices {
  pool: BufferPool;
  locks: LockSystem;
  noteEvent(event: TreeEvent, index: Index, pageNo: number): void;
}

const moved = new RecordFields();

/** One tree within one mini-transaction: the steps that inserts, splits and merges are made of. */
export class TreeEdit {
  readonly changes: IndexChanges;
  readonly locks: LockMoves;
  readonly compact: boolean;
  /** The pages of a secondary index whose free room may have changed, which the change buffer must know. */
  readonly resized: Frame[] = [];
  /** Whether records have moved between pages. */
  reshaped = false;

  constructor(
    private readonly services: TreeServices,
    private readonly source: PageSource,
    readonly mtr: MiniTransaction,
    readonly index: Index,
  ) {
    this.changes = new IndexChanges(mtr, index.layout);
    this.locks = new LockMoves(services.locks, index);
    this.compact = index.layout.compact;
  }

  get root(): Frame {
    return this.mtr.page(this.index.space, this.index.rootPage);
  }

  isRoot(frame: Frame): boolean {
    return frame.pageNo === this.index.rootPage;
  }

  note(event: TreeEvent, frame: Frame): void {
    if (event !== 'reorganize') this.reshaped = true;
    this.services.noteEvent(event, this.index, frame.pageNo);
  }

  noteResized(frame: Frame): void {
    if (!this.index.clustered && !this.resized.includes(frame)) this.resized.push(frame);
  }

  next(frame: Frame, record: number): number {
    return nextRecord(frame.bytes, record, this.compact);
  }

  first(frame: Frame): number {
    return this.next(frame, infimumOf(this.compact));
  }

  heapNo(frame: Frame, record: number): number {
    return heapNoOf(frame.bytes, record, this.compact);
  }

  /** The user records from one up to, but without, another. */
  records(frame: Frame, from = this.first(frame), until = 0): number[] {
    const records: number[] = [];
    for (let record = from; record !== until && isUserRecord(record); record = this.next(frame, record))
      records.push(record);
    return records;
  }

  keyOf(frame: Frame, record: number): Field[] {
    return keyOf(this.index, frame.bytes, record, levelOf(frame.bytes));
  }

  page(pageNo: number, level: number): Frame {
    const frame = treePage(this.services.pool, this.index, pageNo, level);
    this.mtr.hold(frame);
    return frame;
  }

  sibling(frame: Frame, side: 'left' | 'right'): Frame | null {
    const pageNo = side === 'left' ? previousPageOf(frame.bytes) : nextPageOf(frame.bytes);
    return pageNo === NO_PAGE ? null : this.page(pageNo, levelOf(frame.bytes));
  }

  seek(key: Field[], level: number): Position {
    const position = seek(this.services.pool, this.index, key, Stop.AtOrBelow, level);
    this.mtr.hold(position.frame);
    return position;
  }

  /** The node pointer to a page. It is searched for each time, since any change above may move it. */
  pointerTo(frame: Frame): Position {
    const level = levelOf(frame.bytes) + 1;
    // The first record of a level need not hold its smallest key.
    const position =
      previousPageOf(frame.bytes) === NO_PAGE
        ? seekEdge(this.services.pool, this.index, 'first', level)
        : this.seek(this.keyOf(frame, this.first(frame)), level);
    this.mtr.hold(position.frame);
    if (childPageNo(this.index, position) !== frame.pageNo) throw misplacedPage(this.index, frame.pageNo);
    return position;
  }

  redirect({ frame, record }: Position, child: Frame): void {
    this.mtr.write32(frame, moved.parse(frame.bytes, record, this.index.layout).last - 4, child.pageNo);
  }

  /** An empty page without neighbours. */
  newPage(level: number, hint: number, growth: Growth): Frame {
    const frame = this.source.allocate(this, level, hint, growth);
    this.format(frame, level);
    return frame;
  }

  format(frame: Frame, level: number): void {
    this.empty(frame, level);
    this.mtr.write64(frame, INDEX_PAGE.indexId, this.index.id);
    this.link(null, frame);
    this.link(frame, null);
  }

  empty(frame: Frame, level: number): void {
    this.changes.create(frame);
    this.mtr.write16(frame, INDEX_PAGE.level, level);
    this.noteResized(frame);
  }

  /** Takes a page out of its level and frees it. */
  dropPage(frame: Frame): void {
    frame.releaseWatchers();
    this.link(this.sibling(frame, 'left'), this.sibling(frame, 'right'));
    this.locks.forgetPage(frame);
    this.source.free(this, frame);
    if (this.resized.includes(frame)) this.resized.splice(this.resized.indexOf(frame), 1);
  }

  link(left: Frame | null, right: Frame | null): void {
    if (left) this.mtr.write32(left, FIL.next, right?.pageNo ?? NO_PAGE);
    if (right) this.mtr.write32(right, FIL.previous, left?.pageNo ?? NO_PAGE);
  }

  /** A secondary leaf bounds the transactions that changed it, so that most reads can skip the clustered index. */
  raiseMaxTrxId(frame: Frame, trxId: number): void {
    if (trxId > maxTrxIdOf(frame.bytes)) this.mtr.write64(frame, INDEX_PAGE.maxTrxId, trxId);
  }

  /** Copies records, with their locks, to after a record of another page. */
  copy(from: Frame, records: readonly number[], to: Frame, after = infimumOf(this.compact)): void {
    this.raiseMaxTrxId(to, maxTrxIdOf(from.bytes));
    if (records.length === 0) return;
    const copies =
      heapCountOf(to.bytes) === 2
        ? this.changes.fill(to, from, records)
        : records.map((record) => {
            after = this.changes.insert(to, after, moved.parse(from.bytes, record, this.index.layout));
            invariant(after !== 0, 'records are moved only to where they fit');
            return after;
          });
    this.noteResized(from);
    this.noteResized(to);
    if (!this.locks.anyOn(from)) return;
    this.locks.follow(
      from,
      to,
      new Map(records.map((record, at) => [this.heapNo(from, record), this.heapNo(to, copies[at])])),
    );
  }

  /** Squeezes out a page's garbage. Returns where the given record then is. */
  reorganize(frame: Frame, record = infimumOf(this.compact)): number {
    const before = this.records(frame);
    const heapNos = new Map(this.locks.anyOn(frame) ? before.map((old, at) => [this.heapNo(frame, old), at + 2]) : []);
    this.noteResized(frame);
    if (!this.changes.reorganize(frame)) return record;
    this.locks.follow(frame, frame, heapNos);
    this.note('reorganize', frame);
    return isUserRecord(record) ? this.records(frame)[before.indexOf(record)] : record;
  }
}
