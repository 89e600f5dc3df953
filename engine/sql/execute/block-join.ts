import type { Key } from '../../values/compare';
import type { Value } from '../../values/value';
import type { Evaluator } from '../expression/compiled';
import { capture, clear, type Execution, restore, type RowSource } from './execution';
import { InnerCopy } from './inner-copy';
import type { Test } from './operators';
import { SpillingStore } from './row-stores';
import { heapBytes } from './spilled-rows';

/** Blocks grow from this size, so that a query with a small LIMIT need not read its whole outer side. */
const FIRST_BLOCK_ROWS = 4096;
const BLOCK_GROWTH = 8;
const ENTRY_BYTES = 96;
/** A copy of the inner table costs about as much as so many scans, so it is made once they have been spent. */
const FULL_BLOCKS_BEFORE_COPY = 3;

/** The two sides of some equalities, as keys that are the same exactly if all of them hold. Null matches nothing. */
export interface JoinKeys {
  outer: Evaluator<Key | null>;
  inner: Evaluator<Key | null>;
}

export interface BlockJoinOptions {
  outerSlots: readonly number[];
  innerSlots: readonly number[];
  /** While this stays the same, later scans of the inner table would neither find nor lock anything new. */
  innerVersion(): number;
  keys: JoinKeys | undefined;
  test: Test | undefined;
  /** For an outer join, the slots to clear beside an outer row that nothing matched. */
  paddedSlots: readonly number[] | undefined;
}

interface Entry {
  values: Value[];
  matched: boolean;
}

const NO_ENTRIES: Entry[] = [];

/**
 * A join without an index. It reads the inner table once for each block of outer rows, as MySQL's block nested loop
 * does, so it locks the same rows and gives the same order; but it finds a row's partners by hashing. While
 * the table does not change, the blocks of a long outer side find their partners in a copy of the inner table.
 */
export class BlockJoin extends SpillingStore implements RowSource {
  private phase: 'fill' | 'probe' | 'pad' = 'fill';
  private block: Entry[] = [];
  private buckets = new Map<Key, Entry[]>();
  private blockRows = 0;
  private outerEnded = false;
  private candidates = NO_ENTRIES;
  private at = 0;
  private testing = false;
  private fullBlocks = 0;
  private innerVersion = 0;
  private copy: InnerCopy | undefined;
  /** The copy, during the scan that fills it. */
  private copying: InnerCopy | undefined;
  /** The inner table or its copy. */
  private partners: RowSource;

  constructor(
    execution: Execution,
    private readonly outer: RowSource,
    private readonly inner: RowSource,
    private readonly options: BlockJoinOptions,
  ) {
    super(execution);
    this.partners = inner;
  }

  open(): void {
    this.reset();
    this.dropCopy();
    this.blockRows = FIRST_BLOCK_ROWS;
    this.outerEnded = false;
    this.outer.open();
  }

  next(): boolean {
    for (;;) {
      if (this.phase === 'fill' && !this.fill()) return false;
      if (this.phase === 'probe' && this.probe()) return true;
      if (this.pad()) return true;
      // The outer side carries on from its last row, and may rely on its slots.
      restore(this.execution.row, this.options.outerSlots, this.block[this.block.length - 1].values);
      this.blockRows *= BLOCK_GROWTH;
      this.reset();
    }
  }

  override reset(): void {
    super.reset();
    this.phase = 'fill';
    this.testing = false;
    this.block = [];
    this.buckets = new Map();
    this.candidates = NO_ENTRIES;
  }

  override release(): void {
    super.release();
    this.dropCopy();
  }

  private dropCopy(): void {
    this.copy?.free();
    this.copy = this.copying = undefined;
    this.partners = this.inner;
    this.fullBlocks = 0;
  }

  private openPartners(): void {
    const { keys, innerSlots } = this.options;
    const version = this.full || this.copy ? this.options.innerVersion() : this.innerVersion;
    if (version !== this.innerVersion) this.dropCopy();
    this.innerVersion = version;
    this.partners = this.copy ?? this.inner;
    this.copying = undefined;
    if (keys && this.full && ++this.fullBlocks === FULL_BLOCKS_BEFORE_COPY)
      this.copy = this.copying = new InnerCopy(this.execution, this.share, this.inner, innerSlots, () =>
        this.buckets.keys(),
      );
    this.partners.open();
  }

  private fill(): boolean {
    const { row } = this.execution;
    const { outerSlots, keys } = this.options;
    while (!this.outerEnded && this.block.length < this.blockRows && !this.full) {
      this.outerEnded = !this.outer.next();
      if (this.outerEnded) break;
      const entry = { values: capture(row, outerSlots), matched: false };
      this.account(ENTRY_BYTES + heapBytes(entry.values));
      this.block.push(entry);
      const key = keys ? keys.outer(row) : null;
      if (key !== null && !this.buckets.get(key)?.push(entry)) this.buckets.set(key, [entry]);
    }
    if (this.block.length === 0) return false;
    this.openPartners();
    this.phase = 'probe';
    return true;
  }

  private probe(): boolean {
    const { execution } = this;
    const { outerSlots, keys, test } = this.options;
    for (;;) {
      while (this.at < this.candidates.length) {
        if (!this.testing) execution.tick();
        this.testing = true;
        const entry = this.candidates[this.at];
        restore(execution.row, outerSlots, entry.values);
        const matches = !test || test(execution.row);
        this.testing = false;
        this.at++;
        if (matches) return (entry.matched = true);
      }
      if (!this.partners.next()) break;
      const key = keys?.inner(execution.row);
      if (key !== undefined && key !== null) this.copying?.add(key);
      this.candidates =
        key === undefined ? this.block : key === null ? NO_ENTRIES : (this.buckets.get(key) ?? NO_ENTRIES);
      this.at = 0;
    }
    this.phase = 'pad';
    this.at = 0;
    return false;
  }

  private pad(): boolean {
    const { outerSlots, paddedSlots } = this.options;
    while (paddedSlots && this.at < this.block.length) {
      this.execution.tick();
      const entry = this.block[this.at++];
      if (entry.matched) continue;
      restore(this.execution.row, outerSlots, entry.values);
      clear(this.execution.row, paddedSlots);
      return true;
    }
    return false;
  }
}
