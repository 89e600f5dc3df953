// A hash table of any size. New entries gather in memory and leave as a run, and runs of like size are merged. So all
// writes are sequential, an entry is copied log n times, and a search reads a block of each run that its filter admits.
import type { SpillFile } from '../../space/spill-file';
import type { Key } from '../../values/compare';
import type { Value } from '../../values/value';
import { copyEntry, Entry, valuesOf, WORD } from './hash-entry';
import { filterBits, HashRun, type RunCursor, RunMerge } from './hash-run';
import type { RowReader } from './spilled-rows';

/** Few enough to be sorted and written within about a time slice. */
const MOST_RECENT_WORDS = 1 << 19;
const WORDS_PER_RECENT_ENTRY = 4;
const MOST_FILTER_WORDS = 1 << 20;
const RUNS_PER_MERGE = 4;
/**
 * Those who add entries cannot all pause, so each pays for a share of the merging: twice what a level needs to finish
 * before its next run arrives.
 */
const MERGE_PACE = 2 * RUNS_PER_MERGE;
const WORDS_BETWEEN_MERGE_STEPS = 1024;
const DIGIT_BITS = 10;
const DIGITS = 3;

/** The entries that are still in memory, chained by bucket. Entries are numbered from 1, so that 0 is none. */
class RecentEntries {
  count = 0;
  length = 0;
  private readonly words: Int32Array;
  private readonly positions: Int32Array;
  private readonly earlier: Int32Array;
  private readonly buckets: Int32Array;

  /** The capacity is a power of two. */
  constructor(readonly capacity: number) {
    const entries = capacity / WORDS_PER_RECENT_ENTRY;
    this.words = new Int32Array(capacity);
    this.positions = new Int32Array(entries + 1);
    this.earlier = new Int32Array(entries + 1);
    this.buckets = new Int32Array(2 * entries);
  }

  hasRoomFor(entry: Entry): boolean {
    return this.length + entry.length <= this.capacity && this.count + 1 < this.positions.length;
  }

  add(entry: Entry): void {
    const bucket = entry.hash & (this.buckets.length - 1);
    const number = ++this.count;
    this.positions[number] = this.length;
    this.earlier[number] = this.buckets[bucket];
    this.buckets[bucket] = number;
    this.length = copyEntry(entry.words, 0, this.words, this.length);
  }

  has(entry: Entry): boolean {
    const { buckets, earlier, words, positions } = this;
    for (let number = buckets[entry.hash & (buckets.length - 1)]; number !== 0; number = earlier[number])
      if (entry.hasKeyOf(words, positions[number])) return true;
    return false;
  }

  moveTo(run: HashRun): void {
    // The chains are no longer needed, so their memory serves the sort.
    let sorted = this.positions.subarray(1, this.count + 1);
    let spare = this.earlier.subarray(1, this.count + 1);
    for (let digit = 0; digit < DIGITS; digit++) {
      this.sortByDigit(sorted, spare, digit * DIGIT_BITS);
      [sorted, spare] = [spare, sorted];
    }
    for (let at = 0; at < sorted.length; at++) run.append(this.words, sorted[at]);
    this.buckets.fill(0);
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

class KeyReader implements RowReader {
  private nextRun = 0;
  private cursor: RunCursor | undefined;

  constructor(
    private readonly runs: readonly HashRun[],
    private readonly entry: Entry,
  ) {}

  read(): Value[] | undefined {
    const { runs, entry } = this;
    let { cursor } = this;
    cursor?.advance();
    if (!cursor?.findKeyOf(entry)) cursor = undefined;
    const { hash } = entry;
    const bits = filterBits(hash);
    for (; !cursor && this.nextRun < runs.length; this.nextRun++)
      if (runs[this.nextRun].mayHold(hash, bits)) cursor = runs[this.nextRun].search(entry);
    this.cursor = cursor;
    return cursor && valuesOf(cursor.memory, cursor.at);
  }
}

interface Level {
  runs: HashRun[];
  /** Of the first runs, which are searched until it ends. */
  merge: RunMerge | undefined;
}

export class SpilledHash {
  private readonly entry = new Entry();
  private readonly recent: RecentEntries;
  private readonly filterWords: number;
  private readonly levels: Level[] = [];
  /** The runs of all levels, oldest first. */
  private runs: HashRun[] = [];
  private wordsSinceMergeStep = 0;

  /** It takes about so many bytes of memory. */
  constructor(
    private readonly createFile: () => SpillFile,
    memory: number,
  ) {
    const words = 2 ** Math.floor(Math.log2(memory / WORD));
    this.recent = new RecentEntries(Math.min(words / 4, MOST_RECENT_WORDS));
    this.filterWords = Math.min(words / 4, MOST_FILTER_WORDS);
  }

  has(key: Key | null): boolean {
    const { entry, runs } = this;
    entry.setKey(key);
    if (this.recent.has(entry)) return true;
    const { hash } = entry;
    const bits = filterBits(hash);
    for (let at = 0; at < runs.length; at++) if (runs[at].mayHold(hash, bits) && runs[at].search(entry)) return true;
    return false;
  }

  /** False if the key was there already. */
  addKey(key: Key | null): boolean {
    if (this.has(key)) return false;
    this.store();
    return true;
  }

  addRow(key: Key | null, values: readonly Value[]): void {
    this.entry.setKey(key);
    this.entry.addValues(values);
    this.store();
  }

  /** The rows of a key in the order of their arrival. The reader is good until the table is next used. */
  reader(key: Key | null): RowReader {
    this.spillRecent();
    this.entry.setKey(key);
    return new KeyReader(this.runs, this.entry);
  }

  free(): void {
    for (const run of this.runs) run.file.free();
    for (const { merge } of this.levels) merge?.output.file.free();
  }

  private store(): void {
    const { entry, recent } = this;
    if (!recent.hasRoomFor(entry)) this.spillRecent();
    if (recent.hasRoomFor(entry)) recent.add(entry);
    else this.spill(1, entry.length).append(entry.words, 0);
    this.wordsSinceMergeStep += entry.length;
    if (this.wordsSinceMergeStep >= Math.min(WORDS_BETWEEN_MERGE_STEPS, recent.capacity / 4)) this.advanceMerges();
  }

  private spillRecent(): void {
    const { recent } = this;
    if (recent.count > 0) recent.moveTo(this.spill(recent.count, recent.length));
  }

  /** A new run at the lowest level, for the caller to fill. */
  private spill(count: number, length: number): HashRun {
    const run = new HashRun(this.createFile(), count, length, this.filterWords);
    this.place(run, 0);
    return run;
  }

  private place(run: HashRun, height: number): void {
    (this.levels[height] ??= { runs: [], merge: undefined }).runs.push(run);
    this.runs = this.levels.toReversed().flatMap(({ runs }) => runs);
  }

  private advanceMerges(): void {
    const words = MERGE_PACE * this.wordsSinceMergeStep;
    this.wordsSinceMergeStep = 0;
    for (const [height, level] of this.levels.entries()) {
      if (level.runs.length < RUNS_PER_MERGE) continue;
      const merge = (level.merge ??= this.startMerge(level.runs.slice(0, RUNS_PER_MERGE)));
      if (!merge.advance(words)) continue;
      for (const run of level.runs.splice(0, RUNS_PER_MERGE)) run.file.free();
      level.merge = undefined;
      this.place(merge.output, height + 1);
    }
  }

  private startMerge(runs: HashRun[]): RunMerge {
    const count = runs.reduce((sum, run) => sum + run.count, 0);
    const length = runs.reduce((sum, run) => sum + run.length, 0);
    return new RunMerge(runs, new HashRun(this.createFile(), count, length, this.filterWords));
  }
}
