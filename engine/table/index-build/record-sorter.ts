import { PAUSE, type Steps } from '../../common/steps';
import type { Index } from '../../dictionary/table';
import { ByteWriter } from '../../format/byte-stream';
import { copyBytes } from '../../format/bytes';
import type { RecordImage } from '../../format/record';
import { SpillFile } from '../../space/spill-file';
import type { RowServices } from '../row-services';
import { KeyPrefix } from './key-prefix';
import { appendRecord, BLOCK_BYTES, endAt, originAt } from './run-format';
import { RunMerger } from './run-merger';
import { RunOrder } from './run-order';

/** A run is sorted without a pause, so it is kept short. */
const RUN_RECORDS = 16_384;
const RUN_BYTES = 1024 * 1024;
const MERGE_WIDTH = 256;

/** Sorts any number of an index's records, by merging runs that it keeps in the temporary tablespace. */
export class RecordSorter {
  private readonly pending = new ByteWriter();
  private readonly frames = new Int32Array(RUN_RECORDS);
  private count = 0;
  private readonly order = new RunOrder(RUN_RECORDS);
  private readonly prefix: KeyPrefix;
  private readonly output = new ByteWriter();
  private readonly runs: SpillFile[] = [];

  constructor(
    private readonly services: RowServices,
    private readonly index: Index,
  ) {
    this.prefix = new KeyPrefix(index.layout);
  }

  add(record: RecordImage): void {
    this.prefix.read(record.page, record.origin, this.order.prefixes, 2 * this.count);
    this.frames[this.count++] = this.pending.length;
    appendRecord(this.pending, record);
    if (this.count === RUN_RECORDS || this.pending.length >= RUN_BYTES) this.writeRun();
  }

  *sorted(): Steps<RunMerger> {
    const { runs, output } = this;
    this.writeRun();
    while (runs.length > MERGE_WIDTH) {
      const width = Math.min(MERGE_WIDTH, runs.length - MERGE_WIDTH + 1);
      const merger = new RunMerger(this.index, runs.slice(0, width));
      const run = this.newRun();
      for (; merger.current; merger.advance()) {
        appendRecord(output, merger.current);
        if (output.length >= BLOCK_BYTES) this.drainInto(run);
        if (this.services.slice.isOver()) yield PAUSE;
      }
      this.drainInto(run);
      for (const merged of runs.splice(0, width)) merged.free();
    }
    return new RunMerger(this.index, runs);
  }

  free(): void {
    if (!this.services.pages.fuse.error) for (const run of this.runs.splice(0)) run.free();
  }

  private newRun(): SpillFile {
    const run = new SpillFile(this.services.pages);
    this.runs.push(run);
    return run;
  }

  private drainInto(run: SpillFile): void {
    run.append(this.output.buffer, 0, this.output.length);
    this.output.length = 0;
  }

  private writeRun(): void {
    const { frames, pending, output } = this;
    const { buffer } = pending;
    const { order, layout } = this.index;
    const sorted = this.order.sort(this.count, (a, b) =>
      order.compareRecords(
        buffer,
        originAt(buffer, frames[a]),
        buffer,
        originAt(buffer, frames[b]),
        layout.keyFieldCount,
      ),
    );
    output.reserve(pending.length);
    for (let next = 0, at = 0; next < sorted.length; next++) {
      const frame = frames[sorted[next]];
      const end = endAt(buffer, frame);
      copyBytes(buffer, frame, end, output.buffer, at);
      at += end - frame;
    }
    this.drainInto(this.newRun());
    this.count = pending.length = 0;
  }
}
