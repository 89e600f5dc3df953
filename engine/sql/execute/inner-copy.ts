import type { Key } from '../../values/compare';
import { EntrySorter } from './entry-sorter';
import { capture, type Execution, restore, type RowSource } from './execution';
import { AnswerReader, Entry, HASH_MASK, numberOf } from './hash-entry';
import { ENDED, type KeyFinder, type MergedRuns } from './hash-run';
import { SpilledHash } from './spilled-hash';

interface Sweep {
  questions: MergedRuns;
  finder: KeyFinder;
}

function startOnLeast({ questions: { least }, finder }: Sweep): void {
  if (least.hash !== ENDED) finder.start(least.memory.words, least.at);
}

/**
 * The rows of a join's inner table, hashed. It gives those that have one of some keys, in the table's order, so a
 * block of outer rows meets its partners as in a scan. If they are too many to sort, it does scan.
 */
export class InnerCopy implements RowSource {
  private readonly table: SpilledHash;
  private readonly entry = new Entry();
  private readonly questions: EntrySorter;
  private readonly found: EntrySorter;
  private rows = 0;
  private phase: 'ask' | 'sweep' | 'give' | 'scan' = 'ask';
  private keys: Iterator<Key, undefined> = [].values();
  private asked = 0;
  private sweep: Sweep | undefined;
  private partners: MergedRuns | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly inner: RowSource,
    private readonly slots: readonly number[],
    private readonly wantedKeys: () => Iterator<Key, undefined>,
  ) {
    this.table = new SpilledHash(execution);
    this.questions = new EntrySorter(execution);
    this.found = new EntrySorter(execution);
  }

  /** Takes the inner row that is in the slots. All are added before it is opened. */
  add(key: Key): void {
    if (++this.rows <= HASH_MASK) this.table.addNumberedRow(key, this.rows, capture(this.execution.row, this.slots));
  }

  open(): void {
    this.keys = this.wantedKeys();
    this.asked = 0;
    if (this.rows > HASH_MASK) this.scanInstead();
    else this.phase = 'ask';
  }

  next(): boolean {
    if (this.phase === 'ask') this.ask();
    if (this.phase === 'sweep') this.findPartners();
    if (this.phase === 'scan') return this.inner.next();
    const { execution, partners } = this;
    if (!partners || partners.least.hash === ENDED) return false;
    execution.tick();
    restore(execution.row, this.slots, new AnswerReader(partners.least.memory, partners.least.at).read()!);
    partners.advance();
    return true;
  }

  free(): void {
    for (const part of [this.table, this.questions, this.found]) part.free();
  }

  private ask(): void {
    const { execution, entry, keys } = this;
    this.found.freeInSteps();
    for (let key = keys.next().value; key !== undefined; key = keys.next().value) {
      entry.setKey(key);
      this.questions.add(entry);
      this.asked++;
      execution.tick();
    }
    const questions = this.questions.sorted();
    this.sweep = questions && { questions, finder: this.table.sweeper(this.asked) };
    if (this.sweep) startOnLeast(this.sweep);
    this.phase = 'sweep';
  }

  private findPartners(): void {
    const { execution, entry, found, sweep } = this;
    while (sweep && sweep.questions.least.hash !== ENDED && !found.full) {
      execution.tick();
      const { questions, finder } = sweep;
      const partner = finder.next();
      if (partner) {
        entry.startAnswer(numberOf(partner.memory.words, partner.at));
        entry.addFound(partner.memory.words, partner.at, true);
        found.add(entry);
      } else {
        questions.advance();
        startOnLeast(sweep);
      }
    }
    this.questions.freeInSteps();
    const overflowed = found.full;
    this.partners = found.sorted();
    if (overflowed) this.scanInstead();
    else this.phase = 'give';
  }

  private scanInstead(): void {
    this.inner.open();
    this.phase = 'scan';
  }
}
