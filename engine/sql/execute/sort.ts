import type { Value } from '../../values/value';
import { capture, type Execution, restore, type RowSource } from './execution';
import type { RowOrder } from './row-order';
import { SpillingStore } from './row-stores';
import { ArrayReader, heapBytes, type RowReader, SpilledRun } from './spilled-rows';

/** Rows sorted in one go, few enough to stay well within a time slice. Longer inputs are merged from such chunks. */
const CHUNK_ROWS = 4096;
const SMALLEST_TOP_CHUNK = 128;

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
  private runs: SpilledRun[] = [];
  private spilling: { from: RowReader; to: SpilledRun } | undefined;
  private output: RowReader | undefined;
  private wanted = Infinity;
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
    this.execution.tick();
    const values = output.read();
    if (values) restore(this.execution.row, this.slots, values);
    return values !== undefined;
  }

  override reset(): void {
    super.reset();
    this.chunk = [];
    this.chunks = [];
    this.runs = [];
    this.spilling = this.output = this.cutoff = undefined;
  }

  private consume(): RowReader {
    const { execution, order } = this;
    const keepsTop = this.wanted <= CHUNK_ROWS / 2;
    const chunkRows = keepsTop ? Math.max(2 * this.wanted, SMALLEST_TOP_CHUNK) : CHUNK_ROWS;
    if (this.spilling) this.spill();
    while (this.input.next()) {
      const values = capture(execution.row, this.slots);
      if (this.cutoff && order.compare(values, this.cutoff) >= 0) continue;
      this.account(heapBytes(values));
      this.chunk.push(values);
      if (this.full) this.spill();
      else if (this.chunk.length >= chunkRows) {
        if (keepsTop) this.keepTop();
        else this.closeChunk();
        execution.tick(chunkRows);
      }
    }
    this.closeChunk();
    return (this.output = this.merge([...this.runs.map((run) => run.reader()), ...this.chunks]));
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
      else this.bytes -= heapBytes(values);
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
  }

  private spill(): void {
    if (!this.spilling) {
      this.closeChunk();
      this.spilling = { from: this.merge(this.chunks), to: new SpilledRun(this.file) };
      this.chunks = [];
    }
    const { from, to } = this.spilling;
    for (let values = from.read(); values; values = from.read()) {
      to.add(values);
      this.execution.tick();
    }
    to.flush();
    this.runs.push(to);
    this.spilling = undefined;
    this.bytes = 0;
  }
}
