import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame, PageWatcher } from '../buffer/frame';
import { removeFrom } from '../common/arrays';
import { invariant } from '../common/errors';
import type { Index } from '../dictionary/table';
import { NO_PAGE, nextPageOf, previousPageOf } from '../format/fil-page';
import { infimumOf, isInfimum, isSupremum, isUserRecord, supremumOf } from '../format/index-page';
import type { Field } from '../format/record';
import { nextRecord } from '../format/record-header';
import { previousRecord } from '../page/directory';
import { isAtKey, keyOf, type Position, seek, Stop, treePage } from './search';

/**
 * A place among a tree's leaves that outlasts other work. It costs nothing while its page stays as it is; just before
 * the page's records move or it leaves the pool, the cursor copies its key, and finds its place again by that.
 */
export class TreeCursor implements Position, PageWatcher {
  /** With `record`, meaningful only while the cursor is attached. */
  frame!: Frame;
  record = 0;
  attached = false;
  private savedKey: Field[] | null = null;
  private readonly compact: boolean;

  constructor(
    private readonly pool: BufferPool,
    readonly index: Index,
  ) {
    this.compact = index.layout.compact;
  }

  moveTo({ frame, record }: Position): void {
    this.enter(frame, record);
  }

  /** Steps onto the next record, infimum and supremum included. False at the end of the tree. */
  next(): boolean {
    if (!isSupremum(this.record)) {
      this.record = nextRecord(this.frame.bytes, this.record, this.compact);
      return true;
    }
    return this.cross(nextPageOf(this.frame.bytes), infimumOf(this.compact));
  }

  previous(): boolean {
    if (!isInfimum(this.record)) {
      this.record = previousRecord(this.frame.bytes, this.record, this.compact);
      return true;
    }
    return this.cross(previousPageOf(this.frame.bytes), supremumOf(this.compact));
  }

  /** Steps onto the next user record. */
  nextUserRecord(): boolean {
    while (this.next()) if (isUserRecord(this.record)) return true;
    return false;
  }

  /** Returns to the user record that it rested on. False if that is gone: the cursor is then on the one before. */
  restore(): boolean {
    if (this.attached) return true;
    const key = this.savedKey;
    invariant(key, 'a cursor rests only on user records');
    this.moveTo(seek(this.pool, this.index, key, Stop.AtOrBelow));
    return isAtKey(this.index, this, key);
  }

  /** The key of the record that it rests on. */
  key(): Field[] {
    return this.attached ? keyOf(this.index, this.frame.bytes, this.record) : (this.savedKey ?? []);
  }

  leavePage(): void {
    this.savedKey = isUserRecord(this.record) ? this.key() : null;
    this.attached = false;
  }

  close(): void {
    if (!this.attached) return;
    removeFrom(this.frame.watchers, this);
    this.attached = false;
  }

  private cross(pageNo: number, record: number): boolean {
    if (pageNo === NO_PAGE) return false;
    this.enter(treePage(this.pool, this.index, pageNo, 0), record);
    return true;
  }

  private enter(frame: Frame, record: number): void {
    this.record = record;
    if (this.attached && frame === this.frame) return;
    this.close();
    this.frame = frame;
    this.attached = true;
    frame.watchers.push(this);
  }
}
