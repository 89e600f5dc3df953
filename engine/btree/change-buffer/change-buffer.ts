import type { Frame } from '../../buffer/frame';
import { type Index, Table } from '../../dictionary/table';
import type { Tablespace } from '../../files/tablespace';
import { bytesPromisedBy } from '../../format/change-buffer-bitmap';
import {
  type BufferedChange,
  bufferedPageKey,
  CHANGE_BUFFER_INDEX_ID,
  decodeBufferedChange,
  encodeBufferedChange,
} from '../../format/change-buffer-record';
import { PAGE_SIZE, PageType, pageTypeOf } from '../../format/fil-page';
import { directoryRoomFor, INDEX_PAGE, isCompact, levelOf, maxTrxIdOf, recordCountOf } from '../../format/index-page';
import { encodeRecord, type Field, recordSize, tupleOf } from '../../format/record';
import { isDeleteMarked } from '../../format/record-header';
import { SystemPage } from '../../format/system-pages';
import type { MiniTransaction } from '../../mtr/mini-transaction';
import type { PageStore } from '../../mtr/page-store';
import { MType } from '../../values/stored-type';
import { insertAfter } from '../insert';
import { collapseRoot, removeRecord } from '../remove';
import { childPageNo, isAtKey, type Position, searchPage, seek, Stop, treePage } from '../search';
import { TreeCursor } from '../tree-cursor';
import { TreeEdit, type TreeServices } from '../tree-edit';
import { applyBufferedChange, indexOfChange } from './apply';
import { changePageBits, readPageBits, roomOf } from './bitmap';
import { SparePages } from './spare-pages';

/** Four fields of its own, and the longest entry: 16 key parts and 16 of the primary key. */
const MAX_FIELDS = 36;
/** Keeps one page's merge a small mini-transaction. */
const MAX_CHANGES_PER_PAGE = 256;
const BUFFERED_BY_SETTING = {
  insert: ['inserts', 'changes', 'all'],
  'delete-mark': ['deletes', 'changes', 'purges', 'all'],
};

interface StoredChange extends BufferedChange {
  key: Field[];
  maxTrxId: number;
  /** MySQL marks a record that it has merged and not yet removed. */
  merged: boolean;
}

export function changeBufferIndex(system: Tablespace): Index {
  const columns = Array.from({ length: MAX_FIELDS }, () => ({ name: '', mtype: MType.Binary, prtype: 0, length: 0 }));
  const fields = columns.map((_, column) => ({ column, prefixLength: 0 }));
  const tree = {
    id: CHANGE_BUFFER_INDEX_ID,
    name: 'CLUST_IND',
    clustered: true,
    unique: true,
    fields,
    rootPage: SystemPage.CHANGE_BUFFER_ROOT,
  };
  return new Table({ id: 0, name: 'innodb_change_buffer', flags: 0, flags2: 0, columns, indexes: [tree] }, system)
    .clustered;
}

/** Keeps changes to non-unique secondary leaves that are not in memory, until their page is read. */
export class ChangeBuffer {
  readonly index: Index;
  readonly spare: SparePages;
  readonly counters = {
    merges: 0,
    buffered: { insert: 0, 'delete-mark': 0, purge: 0 },
    merged: { insert: 0, 'delete-mark': 0, purge: 0 },
    discarded: { insert: 0, 'delete-mark': 0, purge: 0 },
  };
  isEmpty = true;

  constructor(
    private readonly pages: PageStore,
    private readonly services: TreeServices,
  ) {
    this.index = changeBufferIndex(pages.spaces.system);
    this.spare = new SparePages(pages);
    this.refresh();
    // Recovery has read pages without merging into them.
    for (let next = this.firstFrom(0, 0); next; next = this.firstFrom(next.spaceId, next.pageNo + 1)) {
      const space = pages.spaces.get(next.spaceId);
      const frame = space && pages.pool.resident(space, next.pageNo);
      if (frame) this.mergeInto(frame);
    }
    pages.pool.onRead = (frame) => this.mergeInto(frame);
  }

  get maxPages(): number {
    return Math.floor((this.pages.pool.capacity * this.pages.settings.changeBufferMaxSize) / 100);
  }

  /** The last record at or below an entry; null if its leaf was not in memory, and the change has been buffered. */
  seekOrBuffer(index: Index, operation: 'insert' | 'delete-mark', entry: Field[], trxId: number): Position | null {
    const { pool } = this.pages;
    const position = seek(pool, index, entry, Stop.AtOrBelow, 1);
    if (levelOf(position.frame.bytes) === 0) return position;
    const pageNo = childPageNo(index, position);
    if (!pool.resident(index.space, pageNo) && this.buffer(index, pageNo, operation, entry, trxId)) return null;
    position.frame = treePage(pool, index, pageNo, 0);
    position.record = searchPage(index, position.frame.bytes, entry, Stop.AtOrBelow);
    return position;
  }

  /** Merges into some pages by reading them. Returns how many. */
  mergeSome(limit: number): number {
    let done = 0;
    for (let next; done < limit && (next = this.firstFrom(0, 0)); done++) {
      const space = this.pages.spaces.get(next.spaceId);
      if (space && next.pageNo < space.size) this.pages.pool.get(space, next.pageNo);
      // Whatever is left was meant for a table or a page that is gone.
      this.discard(next.spaceId, next.pageNo);
    }
    return done;
  }

  /** A page that is being put to a new use must not receive what was buffered for its old one. */
  forgetPage(mtr: MiniTransaction, space: Tablespace, pageNo: number): void {
    if (this.isEmpty || space.temporary || !readPageBits(this.pages.pool, space, pageNo).buffered) return;
    this.discard(space.id, pageNo);
    changePageBits(mtr, space, pageNo, { buffered: false });
  }

  private buffer(
    index: Index,
    pageNo: number,
    operation: 'insert' | 'delete-mark',
    entry: Field[],
    trxId: number,
  ): boolean {
    const { pool, settings } = this.pages;
    const { space, layout } = index;
    if (index.unique || space.temporary || space.compressed) return false;
    if (!BUFFERED_BY_SETTING[operation].includes(settings.changeBuffering)) return false;
    if (this.spare.inUse >= this.maxPages) return false;
    // A lock on the page could conflict with the change, and only the page tells which record it is on.
    if (this.services.locks.queues.onPage(index, pageNo).length > 0) return false;

    const bits = readPageBits(pool, space, pageNo);
    const earlier = bits.buffered ? this.changesTo(space.id, pageNo) : [];
    const inserts = earlier.filter((change) => change.operation === 'insert').map((change) => change.entry);
    if (operation === 'insert') inserts.push(entry);
    const volume = inserts.reduce((sum, fields) => sum + recordSize(layout, tupleOf(fields)) + directoryRoomFor(1), 0);
    const counter = (earlier.at(-1)?.counter ?? -1) + 1;
    if (counter >= MAX_CHANGES_PER_PAGE || volume > bytesPromisedBy(bits.room, PAGE_SIZE)) return false;

    const types = layout.fields.map(({ definition, fixedLength }) => ({
      mtype: definition.mtype,
      prtype: definition.prtype,
      length: fixedLength || definition.length,
    }));
    const fields = encodeBufferedChange({
      spaceId: space.id,
      pageNo,
      counter,
      operation,
      compact: layout.compact,
      types,
      entry,
    });
    const image = encodeRecord(this.index.layout, tupleOf(fields));
    if (image.last > PAGE_SIZE / 4) return false;
    this.spare.restock();
    this.pages.run((mtr) => {
      const edit = new TreeEdit(this.services, this.spare, mtr, this.index);
      edit.raiseMaxTrxId(insertAfter(edit, edit.seek(fields, 0), image).frame, trxId);
      changePageBits(mtr, space, pageNo, { buffered: true });
    });
    this.isEmpty = false;
    this.counters.buffered[operation]++;
    return true;
  }

  /** The page's changes and their removal from the buffer are one mini-transaction, so none is applied twice. */
  private mergeInto(frame: Frame): void {
    const { space, pageNo, bytes } = frame;
    if (this.isEmpty || space.temporary || pageTypeOf(bytes) !== PageType.INDEX || levelOf(bytes) !== 0) return;
    this.pages.run((mtr) => {
      mtr.hold(frame);
      if (!readPageBits(this.pages.pool, space, pageNo).buffered) return;
      const changes = this.changesTo(space.id, pageNo);
      const pending = changes.filter((change) => !change.merged && change.compact === isCompact(bytes));
      const index = pending.length > 0 ? indexOfChange(pending[0]) : null;
      for (const change of pending) {
        if (index) applyBufferedChange(mtr, frame, index, change);
        if (change.maxTrxId > maxTrxIdOf(bytes)) mtr.write64(frame, INDEX_PAGE.maxTrxId, change.maxTrxId);
        this.counters.merged[change.operation]++;
      }
      this.remove(mtr, changes);
      changePageBits(mtr, space, pageNo, { buffered: false, room: roomOf(frame) });
      this.counters.merges++;
    });
  }

  private discard(spaceId: number, pageNo: number): void {
    const changes = this.changesTo(spaceId, pageNo);
    for (const { operation } of changes) this.counters.discarded[operation]++;
    this.pages.run((mtr) => this.remove(mtr, changes));
  }

  private remove(mtr: MiniTransaction, changes: readonly StoredChange[]): void {
    const edit = new TreeEdit(this.services, this.spare, mtr, this.index);
    for (const { key } of changes) {
      removeRecord(edit, edit.seek(key, 0));
      collapseRoot(edit);
    }
    this.refresh();
  }

  private refresh(): void {
    this.isEmpty = recordCountOf(this.pages.pool.get(this.index.space, this.index.rootPage).bytes) === 0;
  }

  private firstFrom(spaceId: number, pageNo: number): StoredChange | undefined {
    return this.scan(bufferedPageKey(spaceId, pageNo), (_, found) => found === 0)[0];
  }

  private changesTo(spaceId: number, pageNo: number): StoredChange[] {
    const key = bufferedPageKey(spaceId, pageNo);
    return this.scan(key, (cursor) => isAtKey(this.index, cursor, key));
  }

  private scan(from: Field[], wanted: (cursor: TreeCursor, found: number) => boolean): StoredChange[] {
    const changes: StoredChange[] = [];
    const cursor = new TreeCursor(this.pages.pool, this.index);
    cursor.moveTo(seek(this.pages.pool, this.index, from, Stop.Below));
    while (cursor.nextUserRecord() && wanted(cursor, changes.length)) {
      const key = cursor.key();
      const page = cursor.frame.bytes;
      changes.push(
        Object.assign(decodeBufferedChange(key), {
          key,
          maxTrxId: maxTrxIdOf(page),
          merged: isDeleteMarked(page, cursor.record, false),
        }),
      );
    }
    cursor.close();
    return changes;
  }
}
