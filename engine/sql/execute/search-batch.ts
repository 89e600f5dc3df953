// Many searches of a spilled hash table at once. The questions are sorted by hash, so that one pass over the table
// answers them all, and the answers are sorted back into the order of asking.
import type { Key } from '../../values/compare';
import { EntrySorter } from './entry-sorter';
import type { Execution } from './execution';
import { Entry, numberOf } from './hash-entry';
import { ENDED, type KeyFinder, type MergedRuns, type RunCursor } from './hash-run';
import type { SpilledHash } from './spilled-hash';

/** A key with more to it than this is worth a read of its own. */
const MOST_ANSWER_WORDS = 512;

export class SearchBatch {
  /** The answers took too much room, so that some are missing. */
  overflowed = false;
  private readonly entry = new Entry();
  private readonly questions: EntrySorter;
  private readonly answers: EntrySorter;
  private asked = 0;
  private sweep: { questions: MergedRuns; finder: KeyFinder } | undefined;
  private sortedAnswers: MergedRuns | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly table: SpilledHash,
  ) {
    this.questions = new EntrySorter(execution);
    this.answers = new EntrySorter(execution);
  }

  get full(): boolean {
    return this.questions.full;
  }

  ask(key: Key, number: number): void {
    this.entry.setNumberedKey(key, number);
    this.questions.add(this.entry);
    this.asked++;
  }

  /** May suspend. */
  answerAll(): void {
    if (this.asked === 0) return;
    const { execution, answers } = this;
    const { questions, finder } = (this.sweep ??= {
      questions: this.questions.sorted()!,
      finder: this.table.sweeper(this.asked),
    });
    for (; questions.least.hash !== ENDED && !answers.full; questions.advance()) {
      execution.tick();
      this.answer(questions.least, finder);
    }
    this.questions.freeInSteps();
    this.overflowed = answers.full;
    this.sortedAnswers = answers.sorted();
    this.sweep = undefined;
    this.asked = 0;
  }

  /** A cursor on the answer, if there is one. The numbers must rise from call to call. */
  answerTo(number: number): RunCursor | undefined {
    const answers = this.sortedAnswers;
    if (!answers) return undefined;
    while (answers.least.hash < number) answers.advance();
    return answers.least.hash === number ? answers.least : undefined;
  }

  /** Makes room for the next questions. May suspend. */
  forgetAnswers(): void {
    this.sortedAnswers = undefined;
    this.answers.freeInSteps();
  }

  free(): void {
    this.questions.free();
    this.answers.free();
  }

  private answer({ memory: { words }, at }: RunCursor, finder: KeyFinder): void {
    const { entry } = this;
    entry.startAnswer(numberOf(words, at));
    finder.start(words, at);
    for (let found = finder.next(); found; found = finder.next()) {
      if (!entry.addFound(found.memory.words, found.at)) break;
      if (entry.length > MOST_ANSWER_WORDS) return;
    }
    this.answers.add(entry);
  }
}
