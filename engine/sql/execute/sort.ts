import type { Value } from '../../values/value';
import { capture, type Execution, restore, type RowSource } from './execution';
import type { RowOrder } from './row-order';
import { SpillingStore } from './row-stores';
import { ArrayReader, heapBytes, MemoryBlocks, type RowReader, SpilledRun } from './spilled-rows';

/** Rows sorted in one go, few enough to stay well within a time slice. Longer inputs are merged from such chunks. */
const CHUNK_ROWS = 4096;
const SMALLEST_TOP_CHUNK = 128;
/** Further chunks are packed into bytes: moving a young heap full of live rows stalls the garbage collector too long. */
const MOST_UNPACKED_CHUNKS = 2;
/** Packed bytes count double, since those of the last sort may not have been collected yet. */
const PACKED_WEIGHT = 2;
/** Each run that is read takes a block and a row of memory, so runs of like size are merged: fewer, if rows are long. */
const MOST_RUNS_PER_MERGE = 128;
const ROW_BYTES_PER_MERGE = 8 * 1024 * 1024;
/** Moving so many bytes of a row takes as long as reading a short row. */
const BYTES_PER_TICK = 512;

/** Merges two sorted streams. Of equal rows, those of the first come first; if `unique`, they alone. */
class Merge implements RowReader {
  private left: Value[] | undefined;
  private right: Value[] | undefined;

  constructor(
    private readonly first: RowReader,
    private readonly second: RowReader,
    private readonly order: RowOrder,
    private readonly unique: boolean,
  ) {
    this.left = first.read();
    this.right = second.read();
  }

  read(): Value[] | undefined {
    const { left, right } = this;
    const order = left && right ? this.order.compare(left, right) : left ? -1 : 1;
    if (right && (order > 0 || (order === 0 && this.unique))) this.right = this.second.read();
    if (order > 0) return right;
    this.left = this.first.read();
    return left;
  }
}

export interface SortOptions {
  /** How many rows will be read at most. */
  limit?: () => number;
  /** Of rows with equal keys, only the first is given. */
  unique?: boolean;
}

/** A stable merge sort that spills sorted runs. The keys must be the first of the slots that it carries. */
export class Sort extends SpillingStore implements RowSource {
  private chunk: Value[][] = [];
  private chunks: RowReader[] = [];
  /** Oldest first. A run's `level` says how often its rows have been merged from other runs. */
  private runs: { run: SpilledRun; level: number }[] = [];
  private packed: MemoryBlocks | undefined;
  /** The part of `bytes` that the closed chunks take on the heap. */
  private unpackedBytes = 0;
  /** Rows on their way into a run: in the spill file, or without a level, packed in memory. */
  private moving: { from: RowReader; to: SpilledRun; level?: number } | undefined;
  private output: RowReader | undefined;
  private wanted = Infinity;
  private longestRow = 0;
  /** With a small limit, the last row that is still among the best. */
  private cutoff: Value[] | undefined;

  constructor(
    execution: Execution,
    private readonly input: RowSource,
    private readonly slots: readonly number[],
    private readonly order: RowOrder,
    private readonly options: SortOptions = {},
  ) {
    super(execution);
  }

  open(): void {
    this.reset();
    this.wanted = this.options.limit?.() ?? Infinity;
    this.input.open();
  }

  next(): boolean {
    const output = this.output ?? this.consume();
    this.tick();
    const values = output.read();
    if (values) restore(this.execution.row, this.slots, values);
    return values !== undefined;
  }

  override reset(): void {
    super.reset();
    this.chunk = [];
    this.chunks = [];
    this.runs = [];
    this.unpackedBytes = this.longestRow = 0;
    this.packed = this.moving = this.output = this.cutoff = undefined;
  }

  private consume(): RowReader {
    const { execution, order } = this;
    const keepsTop = this.wanted <= CHUNK_ROWS / 2;
    const chunkRows = keepsTop ? Math.max(2 * this.wanted, SMALLEST_TOP_CHUNK) : CHUNK_ROWS;
    this.move();
    while (this.input.next()) {
      const values = capture(execution.row, this.slots);
      if (this.cutoff && order.compare(values, this.cutoff) >= 0) continue;
      const bytes = heapBytes(values);
      this.account(bytes);
      if (bytes > this.longestRow) this.longestRow = bytes;
      this.chunk.push(values);
      if (this.full) this.spill();
      else if (this.chunk.length >= chunkRows) {
        if (keepsTop) this.keepTop();
        else if (this.packed || this.chunks.length >= MOST_UNPACKED_CHUNKS) this.startPacking();
        else this.closeChunk();
        execution.tick(chunkRows);
        this.move();
      }
    }
    this.closeChunk();
    return (this.output = this.merge([...this.runs.map(({ run }) => run.reader()), ...this.chunks]));
  }

  private tick(): void {
    this.execution.tick();
    if (this.longestRow > BYTES_PER_TICK) this.execution.context.charge(Math.floor(this.longestRow / BYTES_PER_TICK));
  }

  private merge(readers: RowReader[]): RowReader {
    if (readers.length === 1) return readers[0];
    const half = readers.length >> 1;
    const [first, second] = [this.merge(readers.slice(0, half)), this.merge(readers.slice(half))];
    return new Merge(first, second, this.order, this.options.unique ?? false);
  }

  /** Sorts the chunk and cuts it down to so many rows. */
  private sortChunk(most: number): void {
    const { order } = this;
    const { unique } = this.options;
    const chunk = (this.chunk = order.sorted(this.chunk));
    if (!unique && chunk.length <= most) return;
    let kept = 0;
    for (const values of chunk) {
      if (kept < most && !(unique && kept > 0 && order.compare(chunk[kept - 1], values) === 0)) chunk[kept++] = values;
      else this.account(-heapBytes(values));
    }
    chunk.length = kept;
  }

  private keepTop(): void {
    this.sortChunk(this.wanted);
    this.cutoff = this.chunk[this.wanted - 1];
  }

  private closeChunk(): void {
    this.sortChunk(Infinity);
    this.chunks.push(new ArrayReader(this.chunk));
    this.chunk = [];
    this.unpackedBytes = this.bytes;
  }

  private startPacking(): void {
    this.sortChunk(Infinity);
    const to = new SpilledRun((this.packed ??= new MemoryBlocks()));
    this.moving = { from: new ArrayReader(this.chunk), to };
    this.chunk = [];
  }

  private spill(): void {
    this.closeChunk();
    this.moving = { from: this.merge(this.chunks), to: new SpilledRun(this.file), level: 0 };
    this.chunks = [];
    this.move();
  }

  private move(): void {
    while (this.moving) {
      const { from, to, level } = this.moving;
      for (let values = from.read(); values; values = from.read()) {
        to.add(values);
        this.tick();
      }
      to.flush();
      this.moving = undefined;
      if (level === undefined) this.chunks.push(to.reader());
      else this.addRun(to, level);
      this.account(this.unpackedBytes + PACKED_WEIGHT * (this.packed?.size ?? 0) - this.bytes);
    }
  }

  private addRun(run: SpilledRun, level: number): void {
    const { runs } = this;
    runs.push({ run, level });
    this.packed?.clear();
    this.unpackedBytes = 0;
    const width = Math.max(2, Math.min(MOST_RUNS_PER_MERGE, Math.floor(ROW_BYTES_PER_MERGE / this.longestRow)));
    if (runs.at(-width)?.level !== level) return;
    const from = this.merge(runs.splice(-width).map(({ run }) => run.reader()));
    this.moving = { from, to: new SpilledRun(this.file), level: level + 1 };
  }
}
