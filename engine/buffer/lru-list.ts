import type { Settings } from '../common/settings';
import type { Clock } from '../io/clock';
import type { Frame } from './frame';

/**
 * All pages in memory, the young sublist and then the old. A page that is read enters between the two, and turns
 * young only if it is still being used a while later. So a scan passes through without displacing the hot pages.
 */
export class LruList {
  length = 0;
  oldLength = 0;
  readonly counters = { madeYoung: 0, notMadeYoung: 0 };
  /** The next to be evicted. */
  oldest: Frame | null = null;
  private youngest: Frame | null = null;
  /** The first of the old sublist. */
  midpoint: Frame | null = null;
  private promotions = 0;

  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  add(frame: Frame, old: boolean): void {
    frame.firstAccess = this.clock.now();
    this.link(frame, old);
    this.balance();
  }

  touch(frame: Frame): void {
    if (frame.old) {
      if (this.clock.now() - frame.firstAccess < this.settings.oldBlocksTime) return void this.counters.notMadeYoung++;
      this.counters.madeYoung++;
    } else if (4 * (this.promotions - frame.promotedAt) <= this.length - this.oldLength) return;
    // A page in the first quarter of the young sublist is in no danger, and was not worth moving.
    this.remove(frame);
    this.link(frame, false);
    this.balance();
  }

  remove(frame: Frame): void {
    const { lruNewer: newer, lruOlder: older } = frame;
    if (frame === this.midpoint) this.midpoint = older;
    this.join(newer, older);
    this.length--;
    if (frame.old) this.oldLength--;
  }

  /** Youngest first. */
  *[Symbol.iterator](): Generator<Frame> {
    for (let frame = this.youngest; frame !== null; frame = frame.lruOlder) yield frame;
  }

  private lastYoung(): Frame | null {
    return this.midpoint ? this.midpoint.lruNewer : this.oldest;
  }

  private link(frame: Frame, old: boolean): void {
    const older = old ? this.midpoint : this.youngest;
    this.join(old ? this.lastYoung() : null, frame);
    this.join(frame, older);
    this.length++;
    frame.old = old;
    if (old) {
      this.midpoint = frame;
      this.oldLength++;
    } else frame.promotedAt = ++this.promotions;
  }

  private join(newer: Frame | null, older: Frame | null): void {
    if (newer) newer.lruOlder = older;
    else this.youngest = older;
    if (older) older.lruNewer = newer;
    else this.oldest = newer;
  }

  /** Moves the midpoint; no page changes its place. */
  private balance(): void {
    const wanted = Math.ceil((this.length * this.settings.oldBlocksPct) / 100);
    for (let frame; this.oldLength < wanted && (frame = this.lastYoung()); this.oldLength++) {
      frame.old = true;
      this.midpoint = frame;
    }
    for (let frame; this.oldLength > wanted && (frame = this.midpoint); this.oldLength--) {
      frame.old = false;
      frame.promotedAt = this.promotions - this.length;
      this.midpoint = frame.lruOlder;
    }
  }
}
