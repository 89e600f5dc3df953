import type { Tablespace } from '../files/tablespace';
import { PAGE_SIZE } from '../format/fil-page';
import type { PackedPage } from '../format/zip/packed-page';

/** Something that remembers a place in a frame without pinning it. */
export interface PageWatcher {
  leavePage(): void;
}

/** One page in memory. When the page is evicted, the frame is reused for another. */
export class Frame {
  readonly bytes: Buffer = Buffer.allocUnsafeSlow(PAGE_SIZE);
  /** Of an index page of a COMPRESSED table. Its other pages are simply the first bytes of the frame. */
  packed: PackedPage | null = null;
  /** A pinned frame is not evicted. */
  pins = 0;
  /** The pins of open mini-transactions. It may have changes that the log lacks, so it is not written either. */
  holds = 0;
  dirty = false;
  /** The start LSN of the first change since it was last written; 0 if there is none, or it is not logged. */
  oldestModification = 0;
  /** The end LSN of its last change. */
  newestModification = 0;
  watchers: PageWatcher[] = [];
  /** An exact search has reached it since it came into the pool. */
  searched = false;

  /** A copy is on its way to the file, which cannot be read back yet. */
  writing = false;
  /** In the old sublist of the LRU list. */
  old = false;
  /** When it came into the pool, by the clock. */
  firstAccess = 0;
  /** The LRU list's count of promotions when it last went to the head. */
  promotedAt = 0;
  /** The mini-transactions that last held and changed it. */
  holder: object | null = null;
  changer: object | null = null;

  hashNext: Frame | null = null;
  lruNewer: Frame | null = null;
  lruOlder: Frame | null = null;

  constructor(
    public space: Tablespace,
    public pageNo: number,
  ) {}

  /** Tells the watchers while the page is still as they know it. */
  releaseWatchers(): void {
    if (this.watchers.length === 0) return;
    const { watchers } = this;
    this.watchers = [];
    for (const watcher of watchers) watcher.leavePage();
  }
}
