import type { Index } from '../../dictionary/table';
import type { RecordImage } from '../../format/record';
import type { SpillFile } from '../../space/spill-file';
import { KeyPrefix } from './key-prefix';
import { BLOCK_BYTES, endAt, FRAME_SIZE, originAt } from './run-format';

class RunReader implements RecordImage {
  readonly page = Buffer.allocUnsafe(BLOCK_BYTES);
  first = 0;
  origin = 0;
  last = 0;
  private filled = 0;
  private position = 0;

  constructor(private readonly file: SpillFile) {}

  next(): boolean {
    const { page } = this;
    if ((this.last + FRAME_SIZE > this.filled || endAt(page, this.last) > this.filled) && !this.refill()) return false;
    this.first = this.last + FRAME_SIZE;
    this.origin = originAt(page, this.last);
    this.last = endAt(page, this.last);
    return true;
  }

  private refill(): boolean {
    const { page, file } = this;
    const kept = page.copy(page, 0, this.last, this.filled);
    const length = Math.min(BLOCK_BYTES - kept, file.size - this.position);
    file.read(this.position, length, page, kept);
    this.position += length;
    this.filled = kept + length;
    this.last = 0;
    return length > 0;
  }
}

const NOBODY = -1;

/** The records of several sorted runs, in order, by a tournament among the first records of all. */
export class RunMerger {
  /** Valid until `advance`. */
  current: RecordImage | undefined;
  private readonly readers: RunReader[];
  /** For each run, as much of its record's prefix as a number holds; Infinity once it has ended. */
  private readonly ranks: Float64Array;
  /** The run that lost each match. The final is match 1, and match n is between the winners of 2n and 2n + 1. */
  private readonly losers: Int32Array;
  private winner = 0;
  private readonly prefix: KeyPrefix;
  private readonly halves = new Uint32Array(2);

  constructor(
    private readonly index: Index,
    runs: readonly SpillFile[],
  ) {
    this.prefix = new KeyPrefix(index.layout);
    this.readers = runs.map((run) => new RunReader(run));
    this.ranks = new Float64Array(runs.length);
    this.losers = new Int32Array(runs.length).fill(NOBODY);
    for (let run = 0; run < runs.length; run++) this.enter(run);
  }

  advance(): void {
    this.enter(this.winner);
  }

  /** Plays a run's next record up to the final. While the tournament is being set up, it may have to wait for a rival. */
  private enter(run: number): void {
    const { readers, ranks, losers, halves } = this;
    const reader = readers[run];
    if (reader.next()) {
      this.prefix.read(reader.page, reader.origin, halves, 0);
      ranks[run] = halves[0] * 2 ** 21 + (halves[1] >>> 11);
    } else ranks[run] = Infinity;
    for (let match = (run + readers.length) >> 1; match > 0; match >>= 1) {
      const rival = losers[match];
      if (rival === NOBODY) return void (losers[match] = run);
      if (ranks[rival] < ranks[run] || (ranks[rival] === ranks[run] && this.winsTie(rival, run))) {
        losers[match] = run;
        run = rival;
      }
    }
    this.winner = run;
    this.current = ranks[run] === Infinity ? undefined : readers[run];
  }

  private winsTie(run: number, other: number): boolean {
    if (this.ranks[run] === Infinity) return false;
    const { order, layout } = this.index;
    const a = this.readers[run];
    const b = this.readers[other];
    return order.compareRecords(a.page, a.origin, b.page, b.origin, layout.keyFieldCount) < 0;
  }
}
