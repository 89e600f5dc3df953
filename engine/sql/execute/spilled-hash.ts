// A hash table of any size. New entries gather in memory and leave as a run, and runs of like size are merged. So all
// writes are sequential, an entry is copied log n times, and a search reads a block of each run that its filter admits.
import type { Key } from '../../values/compare';
import type { Value } from '../../values/value';
import { EntryBuffer, quarterInWords } from './entry-sorter';
import type { Execution } from './execution';
import { Entry, haveSameKey, LENGTH_AT, valuesOf } from './hash-entry';
import { ENDED, HashRun, KeyFinder, MergedRuns, RunCursor, TRANSFER_WORDS } from './hash-run';
import type { RowReader } from './spilled-rows';

const MOST_FILTER_WORDS = 1 << 20;
/** Few runs make searches cheap, and many make adding so. */
const RUNS_PER_MERGE = { searched: 4, unsearched: 32 };
/**
 * Those who add entries cannot all pause, so each pays for a share of the merging: twice what a searched level needs to
 * finish before its next run arrives.
 */
const MERGE_PACE = 2 * RUNS_PER_MERGE.searched;
const WORDS_BETWEEN_MERGE_STEPS = 1024;
/** A read of a page costs little more than one of a block. With fewer searches than pages, most would be wasted. */
const PAGE_WORDS = 4096;

/** The entries that are still in memory, chained by bucket. A link is an entry's number plus 1, so that 0 is none. */
class RecentEntries extends EntryBuffer {
  private readonly buckets = new Int32Array(2 * this.positions.length);

  has(entry: Entry): boolean {
    const { buckets, spare: earlier, words, positions } = this;
    for (let link = buckets[entry.hash & (buckets.length - 1)]; link !== 0; link = earlier[link - 1])
      if (haveSameKey(entry.words, 0, words, positions[link - 1])) return true;
    return false;
  }

  protected override put(entry: Entry): void {
    const bucket = entry.hash & (this.buckets.length - 1);
    this.spare[this.count] = this.buckets[bucket];
    super.put(entry);
    this.buckets[bucket] = this.count;
  }

  protected override moveTo(run: HashRun): void {
    super.moveTo(run);
    this.buckets.fill(0);
  }
}

interface Merge {
  input: MergedRuns;
  output: HashRun;
}

/** Moves about so many words. True once all are moved. */
function advanceMerge({ input, output }: Merge, words: number): boolean {
  for (; words > 0 && input.least.hash !== ENDED; input.advance()) {
    const { memory, at } = input.least;
    words -= memory.words[at + LENGTH_AT];
    output.append(memory.words, at);
  }
  return input.least.hash === ENDED;
}

interface Level {
  runs: HashRun[];
  /** Of the first runs, which are searched until it ends. */
  merge: Merge | undefined;
}

export class SpilledHash {
  private readonly entry = new Entry();
  private readonly recent: RecentEntries;
  private readonly filterWords: number;
  private readonly runsPerMerge: number;
  private readonly levels: Level[] = [];
  /** The runs of all levels, oldest first. */
  private runs: HashRun[] = [];
  private finder = new KeyFinder([]);
  private wordsSinceMergeStep = 0;

  constructor(
    private readonly execution: Execution,
    /** It takes about so many bytes. */
    readonly memory: number,
    use: keyof typeof RUNS_PER_MERGE = 'searched',
  ) {
    this.recent = new RecentEntries(memory);
    this.filterWords = use === 'searched' ? Math.min(quarterInWords(memory), MOST_FILTER_WORDS) : 0;
    this.runsPerMerge = RUNS_PER_MERGE[use];
  }

  /** Once the table is complete, this grows only with searches. */
  get diskReads(): number {
    return this.runs.reduce((sum, run) => sum + run.file.diskReads, 0);
  }

  has(key: Key | null): boolean {
    const { entry, finder } = this;
    entry.setKey(key);
    if (this.recent.has(entry)) return true;
    finder.start(entry.words, 0);
    return finder.next() !== undefined;
  }

  /** False if the key was there already. */
  addKey(key: Key | null): boolean {
    if (this.has(key)) return false;
    this.store();
    return true;
  }

  /** Reads nothing, so the key may come to be there more than once. False if it was added lately. */
  addKeyBlindly(key: Key | null): boolean {
    this.entry.setKey(key);
    if (this.recent.has(this.entry)) return false;
    this.store();
    return true;
  }

  /** Only a `sweeper` can find such a row. */
  addNumberedRow(key: Key, number: number, values: readonly Value[]): void {
    this.entry.setNumberedKey(key, number);
    this.entry.addValues(values);
    this.store();
  }

  addRow(key: Key | null, values: readonly Value[]): void {
    this.entry.setKey(key);
    this.entry.addValues(values);
    this.store();
  }

  /** The rows of a key in the order of their arrival. The reader is good until the table is next used. */
  reader(key: Key | null): RowReader {
    this.recent.spill(this.startRun);
    this.entry.setKey(key);
    this.finder.start(this.entry.words, 0);
    return this.foundRows;
  }

  /** For about so many searches in the order of their hashes, once the table is complete. */
  sweeper(searches: number): KeyFinder {
    this.recent.spill(this.startRun);
    const dense = this.runs.reduce((sum, run) => sum + run.length, 0) < searches * PAGE_WORDS;
    return new KeyFinder(this.runs.map((run) => new RunCursor(run, dense ? TRANSFER_WORDS : 0)));
  }

  /** All entries, of which there must be one. */
  entries(): MergedRuns {
    this.recent.spill(this.startRun);
    return new MergedRuns(this.runs, TRANSFER_WORDS);
  }

  free(): void {
    for (const run of this.runs) run.file.free();
    for (const { merge } of this.levels) merge?.output.file.free();
  }

  private readonly foundRows: RowReader = {
    read: () => {
      const cursor = this.finder.next();
      return cursor && valuesOf(cursor.memory, cursor.at);
    },
  };

  private store(): void {
    const { entry, recent } = this;
    recent.add(entry, this.startRun);
    this.wordsSinceMergeStep += entry.length;
    if (this.wordsSinceMergeStep >= Math.min(WORDS_BETWEEN_MERGE_STEPS, recent.capacity / 4)) this.advanceMerges();
  }

  /** A new run at the lowest level, for the caller to fill. */
  private readonly startRun = (count: number, length: number): HashRun => {
    const run = this.emptyRun(count, length);
    this.place(run, 0);
    return run;
  };

  private emptyRun(count: number, length: number): HashRun {
    return new HashRun(this.execution.context.storage.createSpillFile(), count, length, this.filterWords);
  }

  private place(run: HashRun, height: number): void {
    (this.levels[height] ??= { runs: [], merge: undefined }).runs.push(run);
    this.runs = this.levels.toReversed().flatMap(({ runs }) => runs);
    this.finder = new KeyFinder(this.runs.map((each) => new RunCursor(each, 0)));
  }

  private advanceMerges(): void {
    const words = MERGE_PACE * this.wordsSinceMergeStep;
    this.wordsSinceMergeStep = 0;
    for (const [height, level] of this.levels.entries()) {
      if (level.runs.length < this.runsPerMerge) continue;
      const merge = (level.merge ??= this.startMerge(level.runs.slice(0, this.runsPerMerge)));
      if (!advanceMerge(merge, words)) continue;
      for (const run of level.runs.splice(0, this.runsPerMerge)) run.file.free();
      level.merge = undefined;
      this.place(merge.output, height + 1);
    }
  }

  private startMerge(runs: HashRun[]): Merge {
    const count = runs.reduce((sum, run) => sum + run.count, 0);
    const length = runs.reduce((sum, run) => sum + run.length, 0);
    const output = this.emptyRun(count, length);
    return { input: new MergedRuns(runs, TRANSFER_WORDS), output };
  }
}
