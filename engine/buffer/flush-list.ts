import type { Frame } from './frame';

/** The dirty pages that the log covers, by `oldestModification`. Further changes leave a page in its place. */
export class FlushList {
  /** A set keeps its order of insertion, and LSNs only grow. */
  private frames = new Set<Frame>();

  get length(): number {
    return this.frames.size;
  }

  get oldest(): Frame | undefined {
    return this.frames.values().next().value;
  }

  noteChange(frame: Frame, startLsn: number, endLsn: number): void {
    frame.newestModification = endLsn;
    if (frame.dirty) return;
    frame.dirty = true;
    if (frame.space.temporary) return;
    frame.oldestModification = startLsn;
    this.frames.add(frame);
  }

  markClean(frame: Frame): void {
    this.frames.delete(frame);
    frame.dirty = false;
    frame.oldestModification = 0;
  }

  /** Recovery goes page by page, and so dirties them out of order. */
  sort(): void {
    this.frames = new Set([...this.frames].sort((a, b) => a.oldestModification - b.oldestModification));
  }

  /** Oldest first. */
  [Symbol.iterator](): IterableIterator<Frame> {
    return this.frames.values();
  }
}
