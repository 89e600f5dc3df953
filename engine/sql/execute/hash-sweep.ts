// Many searches of a spilled hash table at once. The questions are sorted by hash, so that one pass over the table
// answers them all, and the answers are sorted by their numbers.
import { EntrySorter } from './entry-sorter';
import type { Execution } from './execution';
import type { Entry } from './hash-entry';
import { ENDED, type KeyFinder, type MergedRuns, type RunCursor } from './hash-run';
import type { SpilledHash } from './spilled-hash';

/** Adds answers for some of what the finder has for a question. True to be called again for the same question. */
type Answerer = (finder: KeyFinder, answers: EntrySorter, question: RunCursor) => boolean;

interface Pass {
  questions: MergedRuns;
  finder: KeyFinder;
}

function startOnLeast({ questions: { least }, finder }: Pass): void {
  if (least.hash !== ENDED) finder.start(least.memory.words, least.at);
}

export class HashSweep {
  /** Those of the last `answerAll`; undefined if there are none. */
  answers: MergedRuns | undefined;
  /** The answers took too much room, so that some are missing. */
  overflowed = false;
  private readonly questionSorter: EntrySorter;
  private readonly answerSorter: EntrySorter;
  private asked = 0;
  private pass: Pass | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly table: SpilledHash,
    private readonly answer: Answerer,
  ) {
    this.questionSorter = new EntrySorter(execution, table.memory);
    this.answerSorter = new EntrySorter(execution, table.memory);
  }

  get full(): boolean {
    return this.questionSorter.full;
  }

  ask(question: Entry): void {
    this.questionSorter.add(question);
    this.asked++;
  }

  /** May suspend. Once it has finished, it does nothing until more is asked. */
  answerAll(): void {
    if (this.asked === 0) return;
    const { execution, answerSorter } = this;
    const pass = (this.pass ??= this.startPass());
    const { questions, finder } = pass;
    while (questions.least.hash !== ENDED && !answerSorter.full) {
      execution.tick();
      if (this.answer(finder, answerSorter, questions.least)) continue;
      questions.advance();
      startOnLeast(pass);
    }
    this.questionSorter.freeInSteps();
    this.overflowed = answerSorter.full;
    this.answers = answerSorter.sorted();
    this.pass = undefined;
    this.asked = 0;
  }

  /** Makes room for the next answers. May suspend. */
  forgetAnswers(): void {
    this.answers = undefined;
    this.overflowed = false;
    this.answerSorter.freeInSteps();
  }

  free(): void {
    this.questionSorter.free();
    this.answerSorter.free();
  }

  private startPass(): Pass {
    const pass = { questions: this.questionSorter.sorted()!, finder: this.table.sweeper(this.asked) };
    startOnLeast(pass);
    return pass;
  }
}
