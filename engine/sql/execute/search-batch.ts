import type { Key } from '../../values/compare';
import type { EntrySorter } from './entry-sorter';
import type { Execution } from './execution';
import { Entry, numberOf } from './hash-entry';
import type { KeyFinder, RunCursor } from './hash-run';
import { HashSweep } from './hash-sweep';
import type { SpilledHash } from './spilled-hash';

/** A key with more to it than this is worth a read of its own. */
const MOST_ANSWER_WORDS = 512;

/** Numbered searches of a spilled hash table. Each gets one answer, with all that its key has, in the order of asking. */
export class SearchBatch {
  readonly sweep: HashSweep;
  private readonly entry = new Entry();

  constructor(execution: Execution, table: SpilledHash) {
    this.sweep = new HashSweep(execution, table, this.answerWhole);
  }

  ask(key: Key, number: number): void {
    this.entry.setNumberedKey(key, number);
    this.sweep.ask(this.entry);
  }

  /** A cursor on the answer, if there is one. The numbers must rise from call to call. */
  answerTo(number: number): RunCursor | undefined {
    const { answers } = this.sweep;
    if (!answers) return undefined;
    while (answers.least.hash < number) answers.advance();
    return answers.least.hash === number ? answers.least : undefined;
  }

  private readonly answerWhole = (finder: KeyFinder, answers: EntrySorter, question: RunCursor): boolean => {
    const { entry } = this;
    entry.startAnswer(numberOf(question.memory.words, question.at));
    for (let found = finder.next(); found; found = finder.next()) {
      if (!entry.addFound(found.memory.words, found.at)) break;
      if (entry.length > MOST_ANSWER_WORDS) return false;
    }
    answers.add(entry);
    return false;
  };
}
