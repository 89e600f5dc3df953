// A Bloom filter for a run of a spilled hash table, so that most searches for an absent key read nothing.
// A key sets four bits, all in one word.
import { HASH_BITS, NEIGHBOURS, scramble } from './hash-entry';

/** A word serves so many keys: at best, and before the filter is not worth its memory. */
const FEWEST_KEYS_PER_WORD = 2;
const MOST_KEYS_PER_WORD = 16;

/** The bits that a key sets in its word. A shift heeds only the low five bits of its count. */
export function filterBits(hash: number): number {
  const mixed = scramble(hash);
  return (1 << mixed) | (1 << (mixed >>> 5)) | (1 << (mixed >>> 10)) | (1 << (mixed >>> 15));
}

export class HashFilter {
  private readonly words: Int32Array;
  private readonly shift: number;

  private constructor(addressBits: number) {
    this.words = new Int32Array(2 ** addressBits);
    this.shift = HASH_BITS - addressBits;
  }

  /** Undefined if so few words would be of no use. */
  static forKeys(count: number, mostWords: number): HashFilter | undefined {
    if (count > mostWords * MOST_KEYS_PER_WORD) return undefined;
    return new HashFilter(Math.ceil(Math.log2(Math.min(count / FEWEST_KEYS_PER_WORD + 1, mostWords))));
  }

  add(hash: number): void {
    this.words[this.wordOf(hash)] |= filterBits(hash);
  }

  /** `bits` are the hash's `filterBits`, which a search works out once for all runs. */
  mayHold(hash: number, bits: number): boolean {
    return (~this.words[this.wordOf(hash)] & bits) === 0;
  }

  /** It rises with the hash, so that work in that order stays in the processor's cache, but parts neighbours. */
  private wordOf(hash: number): number {
    return ((hash >>> this.shift) + (hash & (NEIGHBOURS - 1))) & (this.words.length - 1);
  }
}
