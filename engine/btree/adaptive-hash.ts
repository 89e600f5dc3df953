import type { Frame, PageWatcher } from '../buffer/frame';
import type { Index } from '../dictionary/table';
import { infimumOf, isUserRecord, recordCountOf } from '../format/index-page';
import { type Field, RecordFields } from '../format/record';
import { nextRecord } from '../format/record-header';
import type { PageStore } from '../mtr/page-store';
import { previousRecord } from '../page/directory';
import { PlaceTable } from './place-table';
import { isAtKey, type Position } from './search';

/** An index gets no hash before this many exact searches. */
const SEARCHES_BEFORE_HASHING = 100;
/** A page gets none before a search for each so many records; or for each record, where hashes seldom last. */
const RECORDS_PER_SEARCH = 16;
const MIN_PAGE_SEARCHES = 4;
/** Hashes last if an index has had this many hits for each page whose hash was dropped. */
const HITS_PER_DROP = 1000;
/** Entries are limited to one for so many bytes of buffer pool, and to a table that can grow without a long stall. */
const POOL_BYTES_PER_ENTRY = 512;
const MAX_ENTRIES = 1_000_000;

const located = new RecordFields();

/** The last byte is merely added, which `PlaceTable` makes use of. The result is a small integer to V8. */
function fold(hash: number, bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) hash = Math.imul(hash, 0x0100_0193) + bytes[at];
  return hash & 0x3fff_ffff;
}

/** A unique secondary index can hold delete-marked entries with the same key, and a search must start at the first. */
function startsRun(index: Index, { frame, record }: Position, key: readonly Field[]): boolean {
  if (index.clustered) return true;
  const before = previousRecord(frame.bytes, record, index.layout.compact);
  return isUserRecord(before) && !isAtKey(index, { frame, record: before }, key);
}

/** A leaf that exact searches have reached. It forgets itself when its records move or it leaves the pool. */
class WatchedLeaf implements PageWatcher {
  searches = 0;
  hashes: number[] = [];

  constructor(
    private readonly owner: AdaptiveHash,
    private readonly hashed: HashedIndex,
    readonly pageNo: number,
  ) {}

  leavePage(): void {
    const { entries, leaves } = this.hashed;
    for (const hash of this.hashes) {
      const entry = entries.find(hash);
      if (entry >= 0 && entries.pageNoOf(entry) === this.pageNo) entries.delete(entry);
    }
    leaves.delete(this.pageNo);
    this.owner.entryCount -= this.hashes.length;
    if (this.hashes.length === 0) return;
    this.owner.counters.pagesDropped++;
    this.hashed.pagesDropped++;
  }
}

export interface HashedIndex {
  searches: number;
  hits: number;
  pagesDropped: number;
  entries: PlaceTable;
  leaves: Map<number, WatchedLeaf>;
}

/** A short cut from the unique key of a record on a hot page straight to that record. */
export class AdaptiveHash {
  readonly indexes = new Map<Index, HashedIndex>();
  readonly counters = { hashSearches: 0, treeSearches: 0, pagesAdded: 0, pagesDropped: 0 };
  entryCount = 0;

  constructor(private readonly pages: PageStore) {}

  /** `key` has the index's unique fields. Null says nothing: the tree must be searched. */
  find(index: Index, key: readonly Field[]): Position | null {
    const hashed = this.indexes.get(index);
    if (!hashed || hashed.entries.size === 0) return null;
    if (!this.pages.settings.adaptiveHashIndex) {
      this.forget(index);
      return null;
    }
    let hash = 0;
    for (const value of key) if (value) hash = fold(hash, value, 0, value.length);
    const { entries } = hashed;
    const entry = entries.find(hash);
    if (entry < 0) return null;
    const record = entries.recordOf(entry);
    const position = { frame: this.pages.pool.get(index.space, entries.pageNoOf(entry)), record };
    if (!isAtKey(index, position, key) || !startsRun(index, position, key)) return null;
    this.counters.hashSearches++;
    hashed.hits++;
    return position;
  }

  /** Notes that an exact search went down the tree to this leaf. */
  noteSearch(index: Index, frame: Frame): void {
    this.counters.treeSearches++;
    if (!this.pages.settings.adaptiveHashIndex) return;
    let hashed = this.indexes.get(index);
    if (!hashed)
      this.indexes.set(
        index,
        (hashed = { searches: 0, hits: 0, pagesDropped: 0, entries: new PlaceTable(), leaves: new Map() }),
      );
    if (++hashed.searches < SEARCHES_BEFORE_HASHING) return;
    // Where the table outgrows the pool, most pages leave it before their second search.
    if (!frame.searched) return void (frame.searched = true);
    let leaf = hashed.leaves.get(frame.pageNo);
    if (!leaf) {
      hashed.leaves.set(frame.pageNo, (leaf = new WatchedLeaf(this, hashed, frame.pageNo)));
      frame.watchers.push(leaf);
    }
    const hashesLast = hashed.pagesDropped * HITS_PER_DROP <= hashed.hits;
    const needed = recordCountOf(frame.bytes) / (hashesLast ? RECORDS_PER_SEARCH : 1);
    const hot = ++leaf.searches >= Math.max(MIN_PAGE_SEARCHES, needed);
    const limit = Math.min(MAX_ENTRIES, this.pages.settings.bufferPoolSize / POOL_BYTES_PER_ENTRY);
    if (hot && leaf.hashes.length === 0 && this.entryCount < limit) this.hashLeaf(index, hashed, leaf, frame.bytes);
  }

  forget(index: Index): void {
    for (const pageNo of [...(this.indexes.get(index)?.leaves.keys() ?? [])]) {
      this.pages.pool.resident(index.space, pageNo)?.releaseWatchers();
    }
    this.indexes.delete(index);
  }

  private hashLeaf(index: Index, hashed: HashedIndex, leaf: WatchedLeaf, page: Buffer): void {
    const { layout } = index;
    for (let record = infimumOf(layout.compact); isUserRecord((record = nextRecord(page, record, layout.compact)));) {
      located.parse(page, record, layout, layout.uniqueFieldCount);
      let hash = 0;
      for (let field = 0; field < located.count; field++)
        hash = fold(hash, page, located.start(field), located.end(field));
      hashed.entries.set(hash, leaf.pageNo, record);
      leaf.hashes.push(hash);
    }
    this.entryCount += leaf.hashes.length;
    this.counters.pagesAdded++;
  }
}
