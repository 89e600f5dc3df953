import type { Key } from '../../values/compare';
import type { EntrySorter } from './entry-sorter';
import { capture, type Execution, restore, type RowSource } from './execution';
import { AnswerReader, Entry, GREATEST_NUMBER } from './hash-entry';
import { ENDED, type KeyFinder } from './hash-run';
import { HashSweep } from './hash-sweep';
import { SpilledHash } from './spilled-hash';

/**
 * The rows of a join's inner table, hashed. It gives those that have one of some keys, in the table's order, so a
 * block of outer rows meets its partners as in a scan. If they are too many to sort, it does scan.
 */
export class InnerCopy implements RowSource {
  private readonly table: SpilledHash;
  private readonly sweep: HashSweep;
  private readonly entry = new Entry();
  private rows = 0;
  private phase: 'ask' | 'sweep' | 'give' | 'scan' = 'ask';
  private keys: Iterator<Key, undefined> = [].values();

  constructor(
    private readonly execution: Execution,
    memory: number,
    private readonly inner: RowSource,
    private readonly slots: readonly number[],
    private readonly wantedKeys: () => Iterator<Key, undefined>,
  ) {
    this.table = new SpilledHash(execution, memory);
    this.sweep = new HashSweep(execution, this.table, this.answerWithNextRow);
  }

  /** Takes the inner row that is in the slots. All are added before it is opened. */
  add(key: Key): void {
    if (++this.rows <= GREATEST_NUMBER)
      this.table.addNumberedRow(key, this.rows, capture(this.execution.row, this.slots));
  }

  open(): void {
    this.keys = this.wantedKeys();
    if (this.rows > GREATEST_NUMBER) this.scanInstead();
    else this.phase = 'ask';
  }

  next(): boolean {
    if (this.phase === 'ask') this.ask();
    if (this.phase === 'sweep') this.findPartners();
    if (this.phase === 'scan') return this.inner.next();
    const { execution } = this;
    const partners = this.sweep.answers;
    if (!partners || partners.least.hash === ENDED) return false;
    execution.tick();
    restore(execution.row, this.slots, new AnswerReader(partners.least.memory, partners.least.at).read()!);
    partners.advance();
    return true;
  }

  free(): void {
    this.table.free();
    this.sweep.free();
  }

  private ask(): void {
    const { execution, entry, keys, sweep } = this;
    sweep.forgetAnswers();
    for (let key = keys.next().value; key !== undefined; key = keys.next().value) {
      entry.setKey(key);
      sweep.ask(entry);
      execution.tick();
    }
    this.phase = 'sweep';
  }

  private findPartners(): void {
    this.sweep.answerAll();
    if (this.sweep.overflowed) this.scanInstead();
    else this.phase = 'give';
  }

  /** Each partner is an answer of its own, under its row's number. */
  private readonly answerWithNextRow = (finder: KeyFinder, answers: EntrySorter): boolean => {
    const partner = finder.next();
    if (!partner) return false;
    this.entry.setAnswerFromNumberedRow(partner.memory.words, partner.at);
    answers.add(this.entry);
    return true;
  };

  private scanInstead(): void {
    this.inner.open();
    this.phase = 'scan';
  }
}
