import { removeFrom } from '../common/arrays';

interface SegmentHistory {
  /** Infinity while it has none. */
  readonly oldestCommitNo: number;
}

/** The history lists of all rollback segments as one, in commit order. */
export class History<Segment extends SegmentHistory> {
  /** In logs. */
  length = 0;
  /** The segments that have any, with the oldest log last. */
  private readonly queue: Segment[] = [];

  get oldest(): Segment | undefined {
    return this.queue.at(-1);
  }

  /** To be called when a segment's oldest log has changed. */
  reorder(segment: Segment): void {
    const { queue } = this;
    removeFrom(queue, segment);
    if (segment.oldestCommitNo === Infinity) return;
    // Segments are used in turn, so the place is nearly always at the start.
    let at = 0;
    while (at < queue.length && queue[at].oldestCommitNo > segment.oldestCommitNo) at++;
    queue.push(segment);
    for (let free = queue.length - 1; free > at; free--) queue[free] = queue[free - 1];
    queue[at] = segment;
  }
}
