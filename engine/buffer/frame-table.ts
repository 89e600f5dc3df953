import type { Tablespace } from '../files/tablespace';
import type { Frame } from './frame';

/** Finds a page's frame. The chains run through the frames, so a lookup builds no key. */
export class FrameTable {
  private buckets = new Array<Frame | null>(256).fill(null);
  size = 0;

  find(space: Tablespace, pageNo: number): Frame | null {
    let frame = this.buckets[this.bucketOf(space, pageNo)];
    while (frame !== null && (frame.pageNo !== pageNo || frame.space !== space)) frame = frame.hashNext;
    return frame;
  }

  add(frame: Frame): void {
    if (2 * ++this.size > this.buckets.length) this.grow();
    this.link(frame);
  }

  remove(frame: Frame): void {
    const bucket = this.bucketOf(frame.space, frame.pageNo);
    let before = this.buckets[bucket];
    if (before === frame) this.buckets[bucket] = frame.hashNext;
    else {
      while (before !== null && before.hashNext !== frame) before = before.hashNext;
      if (before !== null) before.hashNext = frame.hashNext;
    }
    this.size--;
  }

  private bucketOf(space: Tablespace, pageNo: number): number {
    return (Math.imul(space.id, 0x9e3779b1) + pageNo) & (this.buckets.length - 1);
  }

  private link(frame: Frame): void {
    const bucket = this.bucketOf(frame.space, frame.pageNo);
    frame.hashNext = this.buckets[bucket];
    this.buckets[bucket] = frame;
  }

  private grow(): void {
    const chains = this.buckets;
    this.buckets = new Array<Frame | null>(2 * chains.length).fill(null);
    for (let frame of chains) {
      while (frame !== null) {
        const next: Frame | null = frame.hashNext;
        this.link(frame);
        frame = next;
      }
    }
  }
}
