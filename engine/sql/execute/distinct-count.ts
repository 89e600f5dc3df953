import { type Key, rowKey } from '../../values/compare';
import type { Accumulator } from '../expression/aggregates';
import type { Compiled } from '../expression/compiled';
import type { Execution } from './execution';
import { copyEntry, haveSameKey, LENGTH_AT, Words } from './hash-entry';
import { ENDED, type MergedRuns } from './hash-run';
import { isInt32 } from './integer-set';
import { KeySet } from './row-stores';
import { SpilledHash } from './spilled-hash';

const ENTRIES_PER_STEP = 256;

/** Counts distinct keys. Those that do not fit in memory are never searched for: they are sorted, and counted last. */
class KeyCounter extends KeySet {
  count = 0;
  private moving: Iterator<Key | null, undefined> | undefined;
  private entries: MergedRuns | undefined;
  /** The keys counted so far that have the current hash. */
  private alike = new Words(0);
  private alikeWords = 0;

  note(key: Key | null): void {
    if (!this.spilled && !this.full) this.count += Number(this.add(key));
    else if (!(isInt32(key) && this.hasInMemory(key)))
      (this.spilled ??= new SpilledHash(this.execution, this.share, 'unsearched')).addKeyBlindly(key);
  }

  /** Does a part of the counting. True while more is left. */
  advance(): boolean {
    if (!this.spilled) return false;
    if (this.others) {
      this.moveSomeKeys(this.spilled, (this.moving ??= this.others.values()));
      return true;
    }
    const entries = (this.entries ??= this.spilled.entries());
    for (let step = 0; step < ENTRIES_PER_STEP && entries.least.hash !== ENDED; step++, entries.advance())
      this.countIfNew(entries.least.memory.words, entries.least.at);
    return entries.least.hash !== ENDED;
  }

  override reset(): void {
    super.reset();
    this.count = this.alikeWords = 0;
    this.moving = this.entries = undefined;
  }

  /** Sorting these keys with the rest costs less than looking for each of the rest among them. */
  private moveSomeKeys(spilled: SpilledHash, keys: Iterator<Key | null, undefined>): void {
    for (let step = 0; step < ENTRIES_PER_STEP && this.others; step++) {
      const key = keys.next().value;
      if (key === undefined) this.others = undefined;
      else {
        spilled.addKeyBlindly(key);
        this.count--;
      }
    }
  }

  private countIfNew(words: Int32Array, at: number): void {
    const alike = this.alike.words;
    if (this.alikeWords > 0 && alike[0] !== words[at]) this.alikeWords = 0;
    for (let other = 0; other < this.alikeWords; other += alike[other + LENGTH_AT])
      if (haveSameKey(words, at, alike, other)) return;
    const needed = this.alikeWords + words[at + LENGTH_AT];
    if (needed > alike.length) (this.alike = new Words(2 * needed)).words.set(alike);
    this.alikeWords = copyEntry(words, at, this.alike.words, this.alikeWords);
    this.count++;
  }
}

/** Makes the accumulators of COUNT(DISTINCT). Groups follow each other, so a finished one's counter serves the next. */
export function distinctCounts(execution: Execution, args: readonly Compiled[]): () => Accumulator {
  const keyOf = rowKey(args.map(({ type }) => type));
  const idle: KeyCounter[] = [];
  return () => {
    const counter = idle.pop() ?? new KeyCounter(execution);
    return {
      add(row) {
        const values = args.map(({ evaluate }) => evaluate(row));
        if (!values.includes(null)) counter.note(keyOf(values));
      },
      advance: () => counter.advance(),
      result() {
        const { count } = counter;
        counter.reset();
        idle.push(counter);
        return count;
      },
    };
  };
}
