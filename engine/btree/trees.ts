import type { BufferPool } from '../buffer/buffer-pool';
import type { Frame } from '../buffer/frame';
import type { Index } from '../dictionary/table';
import { NO_PAGE, nextPageOf } from '../format/fil-page';
import { isUserRecord, levelOf } from '../format/index-page';
import type { Field } from '../format/record';
import { nextRecord } from '../format/record-header';
import type { LockSystem } from '../lock/lock-system';
import type { PageStore } from '../mtr/page-store';
import { lastRecord } from '../page/index-page-changes';
import type { Growth } from '../space/segment';
import { AdaptiveHash } from './adaptive-hash';
import { changePageBits, roomOf } from './change-buffer/bitmap';
import { ChangeBuffer, changeBufferIndex } from './change-buffer/change-buffer';
import { SparePages } from './change-buffer/spare-pages';
import { collapseRoot } from './remove';
import { isAtKey, type Position, seek, Stop } from './search';
import { createTreeSegments, freeTreeSegments, segmentFor } from './segment-source';
import { TreeCursor } from './tree-cursor';
import { type PageSource, TreeEdit, type TreeEvent, type TreeServices } from './tree-edit';

/** What must follow an edit in the same mini-transaction. */
function settle(edit: TreeEdit): void {
  const { mtr, index, resized } = edit;
  if (edit.reshaped) collapseRoot(edit);
  if (index.space.temporary) return;
  for (const frame of resized)
    if (levelOf(frame.bytes) === 0) changePageBits(mtr, index.space, frame.pageNo, { room: roomOf(frame) });
}

/** The B+trees of all tables: their creation, their changes and the two short cuts into them. */
export class Trees implements TreeServices, PageSource {
  readonly pool: BufferPool;
  readonly hash: AdaptiveHash;
  readonly changeBuffer: ChangeBuffer;
  readonly counters: Record<TreeEvent, number> = {
    split: 0,
    'root-raise': 0,
    merge: 0,
    discard: 0,
    'root-collapse': 0,
    reorganize: 0,
  };
  /** Told of each change of shape, from inside its mini-transaction. For the trace. */
  observer: ((event: TreeEvent, index: Index, pageNo: number) => void) | null = null;

  /** On each tree's last leaf, for as long as that stays as it is. */
  private readonly ends = new WeakMap<Index, TreeCursor>();

  /** With `isNew`, the system tablespace has nothing but its header yet, and the change buffer takes its next pages. */
  constructor(
    readonly pages: PageStore,
    readonly locks: LockSystem,
    isNew: boolean,
  ) {
    const { system } = pages.spaces;
    this.pool = pages.pool;
    this.hash = new AdaptiveHash(pages);
    if (isNew)
      pages.run((mtr) =>
        new TreeEdit(this, this, mtr, changeBufferIndex(system)).format(SparePages.createRoot(mtr, system), 0),
      );
    this.changeBuffer = new ChangeBuffer(pages, this);
  }

  /** Gives an index an empty tree, and sets its `rootPage`. */
  create(index: Index): void {
    this.pages.run((mtr) => {
      const root = createTreeSegments(mtr, index.space);
      this.changeBuffer.forgetPage(mtr, index.space, root.pageNo);
      new TreeEdit(this, this, mtr, index).format(root, 0);
      index.rootPage = root.pageNo;
    });
  }

  /** Frees an index's pages, yielding after each extent. It can be repeated. Where the whole file goes, `forget` is enough. */
  dropInSteps(index: Pick<Index, 'space' | 'rootPage' | 'id'>): Generator<void> {
    return freeTreeSegments(this.pages, index.space, index.rootPage, index.id);
  }

  /** To be called for every index that is dropped. */
  forget(index: Index): void {
    this.hash.forget(index);
    this.ends.get(index)?.close();
  }

  /** The first record at or above a unique key, which may be a supremum; by the hash, where that knows it. */
  seekUnique(index: Index, key: readonly Field[]): Position {
    const hashed = this.hash.find(index, key);
    if (hashed) return hashed;
    const position = seek(this.pool, index, key, Stop.Below);
    position.record = nextRecord(position.frame.bytes, position.record, index.layout.compact);
    this.hash.noteSearch(index, position.frame);
    return position;
  }

  /** The clustered record with a whole key, delete-marked or not. Only a query's search counts towards hashing. */
  findRow(index: Index, key: readonly Field[], forQuery = false): Position | null {
    const hashed = this.hash.find(index, key);
    if (hashed) return hashed;
    const position = seek(this.pool, index, key, Stop.AtOrBelow);
    if (forQuery) this.hash.noteSearch(index, position.frame);
    return isAtKey(index, position, key) ? position : null;
  }

  /** The last record at or below a key. Keys mostly arrive in order, so the tree's last leaf is tried first. */
  seekToInsert(index: Index, key: readonly Field[]): Position {
    let end = this.ends.get(index);
    if (end?.attached && nextPageOf(end.frame.bytes) === NO_PAGE) {
      const frame = this.pool.get(index.space, end.frame.pageNo);
      const record = lastRecord(frame.bytes, index.layout.compact);
      if (isUserRecord(record) && index.order.compare(key, key.length, frame.bytes, record) > 0)
        return { frame, record };
    }
    const position = this.hash.find(index, key) ?? seek(this.pool, index, key, Stop.AtOrBelow);
    if (nextPageOf(position.frame.bytes) !== NO_PAGE) return position;
    if (!end) this.ends.set(index, (end = new TreeCursor(this.pool, index)));
    end.moveTo(position);
    return position;
  }

  /** Runs one mini-transaction on a tree, starting from a page that is pinned first. */
  edit<T>(index: Index, start: Frame, work: (edit: TreeEdit) => T): T {
    const splits = this.counters.split;
    // As `pages.run`, without a second closure for every row.
    const mtr = this.pages.begin();
    let result: T;
    try {
      mtr.hold(start);
      const edit = new TreeEdit(this, this, mtr, index);
      result = work(edit);
      settle(edit);
    } catch (error) {
      throw this.pages.abandon(mtr, error);
    }
    mtr.commit();
    if (this.counters.split !== splits) this.pages.env.reach?.('page-split-logged');
    return result;
  }

  allocate({ mtr, root }: TreeEdit, level: number, hint: number, growth: Growth): Frame {
    const frame = segmentFor(mtr, root, level).allocatePage(hint, growth);
    this.changeBuffer.forgetPage(mtr, frame.space, frame.pageNo);
    return frame;
  }

  free({ mtr, root }: TreeEdit, frame: Frame): void {
    segmentFor(mtr, root, levelOf(frame.bytes)).freePage(frame.pageNo);
  }

  noteEvent(event: TreeEvent, index: Index, pageNo: number): void {
    this.counters[event]++;
    this.observer?.(event, index, pageNo);
  }
}
