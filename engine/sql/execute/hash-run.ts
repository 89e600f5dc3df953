// Entries of a spilled hash table that lie in a spill file, in the order of their hashes.
import type { SpillFile } from '../../space/spill-file';
import { copyEntry, type Entry, HASH_MASK, LENGTH_AT, scramble, WORD, Words } from './hash-entry';

/** A search reads one block. Blocks grow only where the list of them would otherwise take too much memory. */
const SMALLEST_BLOCK_WORDS = 256;
const MOST_BLOCKS = 1 << 18;
/** What is written, or read for a merge, at a time. */
const TRANSFER_WORDS = 16 * 1024;
/** A word of the filter serves so many keys: at best, and before the filter is not worth its memory. */
const FEWEST_KEYS_PER_WORD = 2;
const MOST_KEYS_PER_WORD = 16;

const NO_WORDS = new Words(0);

/** The bits that a key sets in its word of a filter. */
export function filterBits(hash: number): number {
  const mixed = scramble(hash);
  return (1 << mixed) | (1 << (mixed >>> 5)) | (1 << (mixed >>> 10)) | (1 << (mixed >>> 15));
}

export class HashRun {
  /** Where each block starts, in words, and at last where the run ends. */
  readonly starts = [0];
  readonly lastHashes: number[] = [];
  /** A Bloom filter, so that most searches for an absent key read nothing. */
  private readonly filter: Int32Array | undefined;
  private readonly blockWords: number;
  private pending = NO_WORDS;
  private pendingWords = 0;
  private written = 0;
  private readonly searcher = new RunCursor(this, 0);

  /** It will hold so many entries and words. */
  constructor(
    readonly file: SpillFile,
    readonly count: number,
    readonly length: number,
    mostFilterWords: number,
  ) {
    const filterWords = 2 ** Math.ceil(Math.log2(Math.min(count / FEWEST_KEYS_PER_WORD + 1, mostFilterWords)));
    if (count <= filterWords * MOST_KEYS_PER_WORD) this.filter = new Int32Array(filterWords);
    this.blockWords = Math.max(SMALLEST_BLOCK_WORDS, Math.ceil(length / MOST_BLOCKS));
  }

  /** Takes the next entry. The run can be read once it has them all. */
  append(words: Int32Array, at: number): void {
    const { filter, starts } = this;
    const hash = words[at];
    const length = words[at + LENGTH_AT];
    if (this.pendingWords + length > this.pending.words.length) this.makeRoom(length);
    this.pendingWords = copyEntry(words, at, this.pending.words, this.pendingWords);
    if (filter) filter[hash & (filter.length - 1)] |= filterBits(hash);
    const end = (this.written += length);
    if (end - starts[starts.length - 1] < this.blockWords && end < this.length) return;
    starts.push(end);
    this.lastHashes.push(hash);
    if (end < this.length) return;
    this.makeRoom(0);
    this.pending = NO_WORDS;
  }

  mayHold(hash: number, bits: number): boolean {
    const { filter } = this;
    return !filter || (~filter[hash & (filter.length - 1)] & bits) === 0;
  }

  /** A cursor on the first entry with this key, good until the next search. */
  search(entry: Entry): RunCursor | undefined {
    this.searcher.seek(entry.hash);
    return this.searcher.findKeyOf(entry) ? this.searcher : undefined;
  }

  private makeRoom(length: number): void {
    this.file.append(this.pending.bytes, 0, this.pendingWords * WORD);
    this.pendingWords = 0;
    if (length > this.pending.words.length)
      this.pending = new Words(Math.max(length, Math.min(TRANSFER_WORDS, this.length)));
  }
}

/** Greater than every hash. */
const ENDED = HASH_MASK + 1;

export class RunCursor {
  memory = NO_WORDS;
  /** The current entry's position in `memory`, and its hash. */
  at = 0;
  hash = ENDED;
  private end = 0;
  private firstBlock = 0;
  private nextBlock = 0;

  constructor(
    private readonly run: HashRun,
    /** It reads whole blocks, and at least so many words. */
    private readonly readAhead: number,
  ) {}

  /** Moves to the first entry whose hash is at least this. */
  seek(hash: number): void {
    const { lastHashes } = this.run;
    if (this.hash >= hash || lastHashes[this.nextBlock - 1] < hash) {
      let low = 0;
      for (let high = lastHashes.length; low < high;) {
        const middle = (low + high) >>> 1;
        if (lastHashes[middle] < hash) low = middle + 1;
        else high = middle;
      }
      this.load(low);
    }
    while (this.hash < hash) this.advance();
  }

  /** Passes other keys of the same hash. False if there are no more entries with this key. */
  findKeyOf(entry: Entry): boolean {
    for (; this.hash === entry.hash; this.advance()) if (entry.hasKeyOf(this.memory.words, this.at)) return true;
    return false;
  }

  advance(): void {
    const { words } = this.memory;
    this.at += words[this.at + LENGTH_AT];
    if (this.at < this.end) this.hash = words[this.at];
    else this.load(this.nextBlock);
  }

  private load(block: number): void {
    const { starts, lastHashes, file } = this.run;
    if (block === lastHashes.length) {
      this.hash = ENDED;
      return;
    }
    if (block !== this.firstBlock || this.end === 0) {
      let next = block + 1;
      while (next < lastHashes.length && starts[next] - starts[block] < this.readAhead) next++;
      this.firstBlock = block;
      this.nextBlock = next;
      this.end = starts[next] - starts[block];
      if (this.end > this.memory.words.length) this.memory = new Words(this.end + SMALLEST_BLOCK_WORDS);
      file.read(starts[block] * WORD, this.end * WORD, this.memory.bytes);
    }
    this.at = 0;
    this.hash = this.memory.words[0];
  }
}

/** Merges runs into one, a little at a time. Of entries with one hash, those of the earlier run come first. */
export class RunMerge {
  private readonly cursors: RunCursor[];

  constructor(
    inputs: readonly HashRun[],
    readonly output: HashRun,
  ) {
    this.cursors = inputs.map((run) => new RunCursor(run, TRANSFER_WORDS));
    for (const cursor of this.cursors) cursor.seek(0);
  }

  /** Moves about so many words. True once all are moved. */
  advance(words: number): boolean {
    const { cursors, output } = this;
    while (words > 0) {
      let least = cursors[0];
      for (let at = 1; at < cursors.length; at++) if (cursors[at].hash < least.hash) least = cursors[at];
      if (least.hash === ENDED) return true;
      words -= least.memory.words[least.at + LENGTH_AT];
      output.append(least.memory.words, least.at);
      least.advance();
    }
    return false;
  }
}
