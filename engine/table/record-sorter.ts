import { PAUSE, type Steps } from '../common/steps';
import type { KeyOrder } from '../dictionary/key-order';
import type { Index } from '../dictionary/table';
import { ByteWriter } from '../format/byte-stream';
import { read16 } from '../format/bytes';
import type { RecordImage } from '../format/record';
import { SpillFile } from '../space/spill-file';
import type { RowServices } from './row-services';

/** A run is sorted without a pause, so it is kept short. */
const RUN_RECORDS = 16_384;
const RUN_BYTES = 4 * 1024 * 1024;
const MERGE_WIDTH = 128;
/** Holds at least two records of any size. */
const BLOCK_BYTES = 32 * 1024;
/** In a run, a record follows its size (2) and the offset of its origin (2). */
const FRAME_SIZE = 4;

function appendRecord(writer: ByteWriter, { page, first, origin, last }: RecordImage): void {
  writer
    .u16(last - first)
    .u16(origin - first)
    .bytes(page, first, last);
}

class RunReader implements RecordImage {
  readonly page = Buffer.allocUnsafe(BLOCK_BYTES);
  first = 0;
  origin = 0;
  last = 0;
  rank = 0;
  private filled = 0;
  private position = 0;

  constructor(
    private readonly file: SpillFile,
    private readonly order: KeyOrder,
  ) {}

  next(): boolean {
    const { page, file } = this;
    let at = this.last;
    if (at + FRAME_SIZE > this.filled || at + FRAME_SIZE + read16(page, at) > this.filled) {
      const kept = page.copy(page, 0, at, this.filled);
      const length = Math.min(BLOCK_BYTES - kept, file.size - this.position);
      if (length === 0) return false;
      file.read(this.position, length, page, kept);
      this.position += length;
      this.filled = kept + length;
      at = 0;
    }
    this.first = at + FRAME_SIZE;
    this.origin = this.first + read16(page, at + 2);
    this.last = this.first + read16(page, at);
    this.rank = this.order.rank(page, this.origin);
    return true;
  }
}

/** The records of several sorted runs, in order. */
export class RunMerger {
  /** A binary heap. */
  private readonly readers: RunReader[];

  constructor(
    private readonly index: Index,
    runs: readonly SpillFile[],
  ) {
    this.readers = runs.map((run) => new RunReader(run, index.order)).filter((reader) => reader.next());
    this.readers.sort((a, b) => this.compare(a, b));
  }

  /** Valid until `advance`. */
  get current(): RecordImage | undefined {
    return this.readers[0];
  }

  advance(): void {
    const { readers } = this;
    const moved = readers[0].next() ? readers[0] : (readers.pop() as RunReader);
    if (readers.length === 0) return;
    let at = 0;
    for (let child = 1; child < readers.length; at = child, child = 2 * child + 1) {
      if (child + 1 < readers.length && this.compare(readers[child + 1], readers[child]) < 0) child++;
      if (this.compare(moved, readers[child]) <= 0) break;
      readers[at] = readers[child];
    }
    readers[at] = moved;
  }

  private compare(a: RunReader, b: RunReader): number {
    if (a.rank !== b.rank) return a.rank - b.rank;
    return this.index.order.compareRecords(a.page, a.origin, b.page, b.origin, this.index.layout.keyFieldCount);
  }
}

/** Sorts any number of an index's records, by merging runs that it keeps in the temporary tablespace. */
export class RecordSorter {
  private readonly pending = new ByteWriter();
  private readonly output = new ByteWriter();
  private starts: number[] = [];
  private readonly runs: SpillFile[] = [];

  constructor(
    private readonly services: RowServices,
    private readonly index: Index,
  ) {}

  add(record: RecordImage): void {
    this.starts.push(this.pending.length);
    appendRecord(this.pending, record);
    if (this.starts.length >= RUN_RECORDS || this.pending.length >= RUN_BYTES) this.writeRun();
  }

  *sorted(): Steps<RunMerger> {
    this.writeRun();
    while (this.runs.length > MERGE_WIDTH) {
      const merger = new RunMerger(this.index, this.runs.slice(0, MERGE_WIDTH));
      const run = this.newRun();
      for (let record; (record = merger.current); merger.advance()) {
        appendRecord(this.output, record);
        if (this.output.length >= BLOCK_BYTES) this.drain(this.output, run);
        if (this.services.slice.isOver()) yield PAUSE;
      }
      this.drain(this.output, run);
      for (const merged of this.runs.splice(0, MERGE_WIDTH)) merged.free();
    }
    return new RunMerger(this.index, this.runs);
  }

  free(): void {
    for (const run of this.runs.splice(0)) run.free();
  }

  private newRun(): SpillFile {
    const run = new SpillFile(this.services.pages);
    this.runs.push(run);
    return run;
  }

  private drain(writer: ByteWriter, run: SpillFile): void {
    run.append(writer.buffer, 0, writer.length);
    writer.length = 0;
  }

  /** Sorts natively by rank, with each record's number in the low digits, and compares records only on a tie. */
  private sortedStarts(): number[] {
    const { starts } = this;
    const { buffer } = this.pending;
    const { order, layout } = this.index;
    const originOf = (start: number): number => start + FRAME_SIZE + read16(buffer, start + 2);
    const compare = (a: number, b: number): number =>
      order.compareRecords(buffer, originOf(a), buffer, originOf(b), layout.keyFieldCount);
    const ranked = new Float64Array(starts.length);
    for (let at = 0; at < starts.length; at++) ranked[at] = order.rank(buffer, originOf(starts[at])) * RUN_RECORDS + at;
    ranked.sort();
    const sorted: number[] = [];
    for (let first = 0, end = 0; first < ranked.length; first = end) {
      const base = Math.floor(ranked[first] / RUN_RECORDS) * RUN_RECORDS;
      while (end < ranked.length && ranked[end] - base < RUN_RECORDS) sorted.push(starts[ranked[end++] - base]);
      if (end - first > 1) for (const start of sorted.splice(first).sort(compare)) sorted.push(start);
    }
    return sorted;
  }

  private writeRun(): void {
    const { buffer } = this.pending;
    for (const start of this.sortedStarts())
      this.output.bytes(buffer, start, start + FRAME_SIZE + read16(buffer, start));
    this.drain(this.output, this.newRun());
    this.starts = [];
    this.pending.length = 0;
  }
}
