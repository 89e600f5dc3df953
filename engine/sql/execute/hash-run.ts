// Entries of a spilled hash table that lie in a spill file, in the order of their hashes.
import type { SpillFile } from '../../space/spill-file';
import { copyEntry, HASH_MASK, haveSameKey, LENGTH_AT, NEIGHBOURS, scramble, WORD, Words } from './hash-entry';

/** A search reads one block. Blocks grow only where the list of them would otherwise take too much memory. */
const SMALLEST_BLOCK_WORDS = 256;
const MOST_BLOCKS = 1 << 18;
/** What is written, or read in order, at a time. */
export const TRANSFER_WORDS = 16 * 1024;
/** A word of the filter serves so many keys: at best, and before the filter is not worth its memory. */
const FEWEST_KEYS_PER_WORD = 2;
const MOST_KEYS_PER_WORD = 16;

const NO_WORDS = new Words(0);

/** The bits that a key sets in its word of a filter. */
function filterBits(hash: number): number {
  const mixed = scramble(hash);
  return (1 << mixed) | (1 << (mixed >>> 5)) | (1 << (mixed >>> 10)) | (1 << (mixed >>> 15));
}

export class HashRun {
  /** Where each block starts, in words, and at last where the run ends. */
  readonly starts = [0];
  readonly lastHashes: number[] = [];
  /** A Bloom filter, so that most searches for an absent key read nothing. */
  private readonly filter: Int32Array | undefined;
  private readonly filterShift: number;
  private readonly blockWords: number;
  private pending = NO_WORDS;
  private pendingWords = 0;
  private written = 0;

  /** It will hold so many entries and words. */
  constructor(
    readonly file: SpillFile,
    readonly count: number,
    readonly length: number,
    mostFilterWords: number,
  ) {
    const filterWords = 2 ** Math.ceil(Math.log2(Math.min(count / FEWEST_KEYS_PER_WORD + 1, mostFilterWords)));
    if (count <= filterWords * MOST_KEYS_PER_WORD) this.filter = new Int32Array(filterWords);
    this.filterShift = Math.clz32(filterWords) - Math.clz32(HASH_MASK) + 1;
    this.blockWords = Math.max(SMALLEST_BLOCK_WORDS, Math.ceil(length / MOST_BLOCKS));
  }

  /** Takes the next entry. The run can be read once it has them all. */
  append(words: Int32Array, at: number): void {
    const { filter, starts } = this;
    const hash = words[at];
    const length = words[at + LENGTH_AT];
    if (this.pendingWords + length > this.pending.words.length) this.makeRoom(length);
    this.pendingWords = copyEntry(words, at, this.pending.words, this.pendingWords);
    if (filter) filter[this.filterWord(hash) & (filter.length - 1)] |= filterBits(hash);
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
    return !filter || (~filter[this.filterWord(hash) & (filter.length - 1)] & bits) === 0;
  }

  /** It rises with the hash, so that work in that order stays in the processor's cache, but parts neighbours. */
  private filterWord(hash: number): number {
    return (hash >>> this.filterShift) + (hash & (NEIGHBOURS - 1));
  }

  private makeRoom(length: number): void {
    this.file.append(this.pending.bytes, 0, this.pendingWords * WORD);
    this.pendingWords = 0;
    if (length > this.pending.words.length)
      this.pending = new Words(Math.max(length, Math.min(TRANSFER_WORDS, this.length)));
  }
}

/** Greater than every hash. */
export const ENDED = HASH_MASK + 1;

export class RunCursor {
  memory = NO_WORDS;
  /** The current entry's position in `memory`, and its hash. */
  at = 0;
  hash = ENDED;
  /** The hash of the entry before it. */
  private passed = ENDED;
  private block = 0;
  private blockEnd = 0;
  /** The blocks in `memory`. */
  private firstLoaded = 0;
  private endOfLoaded = 0;

  constructor(
    readonly run: HashRun,
    /** It reads whole blocks, and at least so many words. */
    private readonly readAhead: number,
  ) {}

  /** Moves to the first entry whose hash is at least this. */
  seek(hash: number): void {
    const { lastHashes } = this.run;
    if (this.passed >= hash || (this.hash < hash && lastHashes[this.block] < hash)) {
      let low = 0;
      for (let high = lastHashes.length; low < high;) {
        const middle = (low + high) >>> 1;
        if (lastHashes[middle] < hash) low = middle + 1;
        else high = middle;
      }
      this.passed = low > 0 ? lastHashes[low - 1] : -1;
      this.enter(low);
    }
    while (this.hash < hash) this.advance();
  }

  advance(): void {
    const { words } = this.memory;
    this.passed = this.hash;
    this.at += words[this.at + LENGTH_AT];
    if (this.at < this.blockEnd) this.hash = words[this.at];
    else this.enter(this.block + 1);
  }

  private enter(block: number): void {
    const { starts, lastHashes } = this.run;
    if (block === lastHashes.length) {
      this.hash = ENDED;
      return;
    }
    if (block < this.firstLoaded || block >= this.endOfLoaded) this.load(block);
    this.block = block;
    this.at = starts[block] - starts[this.firstLoaded];
    this.blockEnd = starts[block + 1] - starts[this.firstLoaded];
    this.hash = this.memory.words[this.at];
  }

  private load(block: number): void {
    const { starts, lastHashes, file } = this.run;
    let end = block + 1;
    while (end < lastHashes.length && starts[end] - starts[block] < this.readAhead) end++;
    const length = starts[end] - starts[block];
    if (length > this.memory.words.length) this.memory = new Words(length + SMALLEST_BLOCK_WORDS);
    file.read(starts[block] * WORD, length * WORD, this.memory.bytes);
    this.firstLoaded = block;
    this.endOfLoaded = end;
  }
}

/** Finds the entries of one key after another, run by run. */
export class KeyFinder {
  private key = NO_WORDS.words;
  private keyAt = 0;
  private bits = 0;
  private nextRun = 0;
  private found: RunCursor | undefined;

  constructor(private readonly cursors: readonly RunCursor[]) {}

  /** Starts on the key of this entry, which must stay where it is. */
  start(words: Int32Array, at: number): void {
    this.key = words;
    this.keyAt = at;
    this.bits = filterBits(words[at]);
    this.nextRun = 0;
    this.found = undefined;
  }

  /** A cursor on the key's next entry. */
  next(): RunCursor | undefined {
    const { cursors, found } = this;
    const hash = this.key[this.keyAt];
    found?.advance();
    if (found && this.reachesKey(found, hash)) return found;
    while (this.nextRun < cursors.length) {
      const cursor = cursors[this.nextRun++];
      if (!cursor.run.mayHold(hash, this.bits)) continue;
      cursor.seek(hash);
      if (this.reachesKey(cursor, hash)) return (this.found = cursor);
    }
    return (this.found = undefined);
  }

  /** Passes other keys of the same hash. */
  private reachesKey(cursor: RunCursor, hash: number): boolean {
    for (; cursor.hash === hash; cursor.advance())
      if (haveSameKey(this.key, this.keyAt, cursor.memory.words, cursor.at)) return true;
    return false;
  }
}

/** The entries of some runs in the order of their hashes. Of those with one hash, the earlier run's come first. */
export class MergedRuns {
  /** A cursor on the least entry, whose hash is `ENDED` if none is left. */
  least: RunCursor;
  private readonly cursors: RunCursor[];
  /** A tournament: node n holds the winner of nodes 2n and 2n + 1, and the second half holds the cursors in order. */
  private readonly winners: Int32Array;
  private readonly hashes: Int32Array;

  /** There is at least one run. */
  constructor(runs: readonly HashRun[], readAhead: number) {
    const leaves = 2 ** Math.ceil(Math.log2(runs.length));
    this.cursors = runs.map((run) => new RunCursor(run, readAhead));
    for (const cursor of this.cursors) cursor.seek(0);
    this.hashes = Int32Array.from({ length: leaves }, (_, at) => this.cursors[at]?.hash ?? ENDED);
    this.winners = new Int32Array(2 * leaves);
    for (let at = 0; at < leaves; at++) this.winners[leaves + at] = at;
    for (let node = leaves - 1; node > 0; node--) this.play(node);
    this.least = this.cursors[this.winners[1]];
  }

  advance(): void {
    const { least, winners, hashes } = this;
    least.advance();
    hashes[winners[1]] = least.hash;
    for (let node = (hashes.length + winners[1]) >> 1; node > 0; node >>= 1) this.play(node);
    this.least = this.cursors[winners[1]];
  }

  private play(node: number): void {
    const { winners, hashes } = this;
    // The sign of the difference chooses, since the processor would guess a branch wrong half the time.
    winners[node] = winners[2 * node + ((hashes[winners[2 * node + 1]] - hashes[winners[2 * node]]) >>> 31)];
  }
}
