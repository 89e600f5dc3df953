// Entries of a spilled hash table that lie in a spill file, in the order of their hashes.
import type { SpillFile } from '../../space/spill-file';
import { copyEntry, HASH_BITS, haveSameKey, LENGTH_AT, WORD_BYTES, Words } from './hash-entry';
import { filterBits, HashFilter } from './hash-filter';

/** A search reads one block. Blocks grow only where the list of them would otherwise take too much memory. */
const SMALLEST_BLOCK_WORDS = 256;
const MOST_BLOCKS = 1 << 18;
/** What is written, or read in order, at a time. */
export const TRANSFER_WORDS = 16 * 1024;

const NO_WORDS = new Words(0);

/** A run is written once, and divided into blocks of whole entries. Only the list of blocks stays in memory. */
export class HashRun {
  /** Where each block starts, in words, and at last where the run ends. */
  readonly starts = [0];
  /** The hash of each block's last entry. */
  readonly lastHashes: number[] = [];
  readonly filter: HashFilter | undefined;
  private readonly blockWords: number;
  /** Entries that are not yet in the file. */
  private pending = NO_WORDS;
  private pendingWords = 0;
  private appendedWords = 0;

  /** It will hold `count` entries, of `length` words in all. */
  constructor(
    readonly file: SpillFile,
    readonly count: number,
    readonly length: number,
    mostFilterWords: number,
  ) {
    this.filter = HashFilter.forKeys(count, mostFilterWords);
    this.blockWords = Math.max(SMALLEST_BLOCK_WORDS, Math.ceil(length / MOST_BLOCKS));
  }

  /** Takes the next entry. The run can be read once it has them all. */
  append(words: Int32Array, at: number): void {
    const { starts } = this;
    const hash = words[at];
    const length = words[at + LENGTH_AT];
    if (this.pendingWords + length > this.pending.words.length) this.makeRoom(length);
    this.pendingWords = copyEntry(words, at, this.pending.words, this.pendingWords);
    this.filter?.add(hash);
    const end = (this.appendedWords += length);
    const complete = end === this.length;
    if (complete || end - starts[starts.length - 1] >= this.blockWords) {
      starts.push(end);
      this.lastHashes.push(hash);
    }
    if (complete) {
      this.flush();
      this.pending = NO_WORDS;
    }
  }

  /** The first block that reaches this hash; if none does, the number of blocks. */
  blockFor(hash: number): number {
    const { lastHashes } = this;
    let low = 0;
    for (let high = lastHashes.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (lastHashes[middle] < hash) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private makeRoom(length: number): void {
    this.flush();
    if (length > this.pending.words.length)
      this.pending = new Words(Math.max(length, Math.min(TRANSFER_WORDS, this.length)));
  }

  private flush(): void {
    this.file.append(this.pending.bytes, 0, this.pendingWords * WORD_BYTES);
    this.pendingWords = 0;
  }
}

/** The hash of a cursor that is past its last entry. It is greater than every other. */
export const ENDED = 1 << HASH_BITS;

/** A place in a complete run. It must `seek` first. */
export class RunCursor {
  memory = NO_WORDS;
  /** The current entry's position in `memory`, and its hash. */
  at = 0;
  hash = ENDED;
  /** The hash of the entry before it: -1 at the run's start, and `ENDED` until the first `seek`. */
  private previousHash = ENDED;
  private block = 0;
  /** Where that block ends in `memory`. */
  private blockEnd = 0;
  /** The blocks in `memory`: from this one, and before that one. */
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
    const liesBehind = hash <= this.previousHash;
    if (liesBehind || (hash > this.hash && hash > lastHashes[this.block])) {
      const block = this.run.blockFor(hash);
      this.previousHash = block > 0 ? lastHashes[block - 1] : -1;
      this.enter(block);
    }
    while (this.hash < hash) this.advance();
  }

  advance(): void {
    const { words } = this.memory;
    this.previousHash = this.hash;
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
    // Blocks differ a little in length, so the spare room saves growing again.
    if (length > this.memory.words.length) this.memory = new Words(length + SMALLEST_BLOCK_WORDS);
    file.read(starts[block] * WORD_BYTES, length * WORD_BYTES, this.memory.bytes);
    this.firstLoaded = block;
    this.endOfLoaded = end;
  }
}

/** Finds the entries of one key after another, run by run. */
export class KeyFinder {
  private key = NO_WORDS.words;
  private keyAt = 0;
  /** The key's `filterBits`. */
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
      if (cursor.run.filter?.mayHold(hash, this.bits) === false) continue;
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
