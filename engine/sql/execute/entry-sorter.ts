// Puts entries in the order of their first word, which is a hash or a question's number.
import type { Execution } from './execution';
import { copyEntry, type Entry, WORD_BYTES } from './hash-entry';
import { HashRun, MergedRuns } from './hash-run';

/** Few enough to be sorted and written within about a time slice. */
const MOST_BUFFER_WORDS = 1 << 19;
const WORDS_PER_ENTRY = 4;
const DIGIT_BITS = 10;
const DIGITS = 3;
/** All runs are read at once, so many words of each at a time. */
const MOST_RUNS = 128;
const READ_WORDS = 8 * 1024;
/** Freeing a run takes as long as reading about so many rows. */
const ROWS_PER_FREED_RUN = 256;

/** A quarter of so many bytes of memory or somewhat less, as a number of words that is a power of two. */
export const quarterInWords = (memory: number): number => 2 ** Math.floor(Math.log2(memory / WORD_BYTES)) / 4;

/** Entries that gather in memory, and leave as a run. */
export class EntryBuffer {
  readonly capacity: number;
  count = 0;
  length = 0;
  protected readonly words: Int32Array;
  protected readonly positions: Int32Array;
  /** A word for each entry, which only the sort needs. */
  protected readonly spare: Int32Array;

  constructor(memory: number) {
    this.capacity = Math.min(quarterInWords(memory), MOST_BUFFER_WORDS);
    this.words = new Int32Array(this.capacity);
    this.positions = new Int32Array(this.capacity / WORDS_PER_ENTRY);
    this.spare = new Int32Array(this.positions.length);
  }

  /** `startRun` gives an empty run for so many entries and words, should the buffer overflow. */
  add(entry: Entry, startRun: (count: number, length: number) => HashRun): void {
    if (this.length + entry.length > this.capacity || this.count === this.positions.length) this.spill(startRun);
    if (entry.length > this.capacity) startRun(1, entry.length).append(entry.words, 0);
    else this.put(entry);
  }

  spill(startRun: (count: number, length: number) => HashRun): void {
    if (this.count > 0) this.moveTo(startRun(this.count, this.length));
  }

  protected put(entry: Entry): void {
    this.positions[this.count++] = this.length;
    this.length = copyEntry(entry.words, 0, this.words, this.length);
  }

  protected moveTo(run: HashRun): void {
    let sorted = this.positions.subarray(0, this.count);
    let spare = this.spare.subarray(0, this.count);
    for (let digit = 0; digit < DIGITS; digit++) {
      this.sortByDigit(sorted, spare, digit * DIGIT_BITS);
      [sorted, spare] = [spare, sorted];
    }
    for (let at = 0; at < sorted.length; at++) run.append(this.words, sorted[at]);
    this.count = this.length = 0;
  }

  /** One pass of a radix sort, which keeps the entries of a key in the order of their arrival. */
  private sortByDigit(from: Int32Array, to: Int32Array, shift: number): void {
    const { words } = this;
    const mask = (1 << DIGIT_BITS) - 1;
    const starts = new Int32Array(mask + 2);
    for (let at = 0; at < from.length; at++) starts[((words[from[at]] >>> shift) & mask) + 1]++;
    for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
    for (let at = 0; at < from.length; at++) to[starts[(words[from[at]] >>> shift) & mask]++] = from[at];
  }
}

/** Sorts as many entries as one merge can take. */
export class EntrySorter {
  private readonly buffer: EntryBuffer;
  private readonly runs: HashRun[] = [];

  constructor(
    private readonly execution: Execution,
    memory: number,
  ) {
    this.buffer = new EntryBuffer(memory);
  }

  get full(): boolean {
    return this.runs.length >= MOST_RUNS;
  }

  add(entry: Entry): void {
    this.buffer.add(entry, this.startRun);
  }

  /** Undefined if there are no entries. */
  sorted(): MergedRuns | undefined {
    this.buffer.spill(this.startRun);
    return this.runs.length > 0 ? new MergedRuns(this.runs, READ_WORDS) : undefined;
  }

  /** Once it was sorted, this makes it empty again. May suspend. */
  freeInSteps(): void {
    for (let run = this.runs.pop(); run; run = this.runs.pop()) {
      run.file.free();
      this.execution.tick(ROWS_PER_FREED_RUN);
    }
  }

  free(): void {
    for (const run of this.runs.splice(0)) run.file.free();
  }

  private readonly startRun = (count: number, length: number): HashRun => {
    const run = new HashRun(this.execution.context.storage.createSpillFile(), count, length, 0);
    this.runs.push(run);
    return run;
  };
}
