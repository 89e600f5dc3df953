// Each search of a hash table that has left memory reads the disk. Where rows may be read before they are wanted, their
// searches are therefore made in batches. The rows keep their order, and one without an answer searches for itself.
import { SqlError } from '../../common/errors';
import type { SpillFile } from '../../space/spill-file';
import type { Key } from '../../values/compare';
import type { Value } from '../../values/value';
import type { Evaluator, Row } from '../expression/compiled';
import { capture, type Execution, type Resource, restore, type RowSource } from './execution';
import { AnswerReader, isEmptyAnswer } from './hash-entry';
import type { RunCursor } from './hash-run';
import type { HashedStore } from './row-stores';
import { SearchBatch } from './search-batch';
import { heapBytes, type RowReader, SpilledRun } from './spilled-rows';

/** Batches begin once so many rows have caused so many reads. */
const WATCHED_ROWS = 1024;
const TOO_MANY_READS = 256;
/** Batches grow, so that a query that stops early has read only a few times what it needed. */
const FIRST_BATCH_ROWS = 16 * 1024;
const BATCH_GROWTH = 4;
const MOST_BATCH_ROWS = 1 << 22;
/** Setting a wider row aside costs more than the read that it saves. */
const WIDE_ROW_BYTES = 4096;

/** The search that each row makes of a store, which is complete before the first and stays so. */
export class Search {
  private answer: RunCursor | undefined;
  private readonly answered: Value[] = [];

  constructor(
    readonly store: HashedStore,
    /** It never suspends, and depends on these slots alone. */
    readonly keyOf: Evaluator<Key | null>,
    readonly inputs: readonly number[],
  ) {}

  /** Whether the row's key is in the store, if that was found out ahead. */
  finds(row: Row): boolean | undefined {
    const answer = this.answerFor(row);
    return answer && !isEmptyAnswer(answer.memory.words, answer.at);
  }

  /** What the store has under the row's key, if that was found out ahead. */
  rowsFor(row: Row): RowReader | undefined {
    const answer = this.answerFor(row);
    return answer && new AnswerReader(answer.memory, answer.at);
  }

  setAnswer(row: Row, answer: RunCursor | undefined): void {
    const { inputs, answered } = this;
    this.answer = answer;
    if (answer) for (let at = 0; at < inputs.length; at++) answered[at] = row[inputs[at]];
  }

  private answerFor(row: Row): RunCursor | undefined {
    const { answer, inputs, answered } = this;
    if (answer) for (let at = 0; at < inputs.length; at++) if (answered[at] !== row[inputs[at]]) return undefined;
    return answer;
  }
}

/** Gives the rows of its input, each with the answers to these searches if they have proved dear. */
export class Lookahead implements RowSource, Resource {
  private phase: 'pass' | 'fill' | 'search' | 'replay' | 'forget' = 'pass';
  private held = false;
  private passed = 0;
  private readsBefore: (number | undefined)[] = [];
  private batches: { search: Search; batch: SearchBatch }[] = [];
  /** The rows that were read ahead. On the heap, each batch would outlive the young generation and swell the old. */
  private rows: { file: SpillFile; run: SpilledRun } | undefined;
  private reader: RowReader | undefined;
  /** The number of the next row within its batch. */
  private number = 0;
  private batchRows = 0;
  private mostRows = 0;
  private room = 0;
  private ended = false;
  /** What the input threw, which counts only if the rows before it are all wanted. */
  private failure: SqlError | undefined;
  /** The statement's count of warnings when the batch began to fill. */
  private warningsBefore: number | undefined;
  /** Warnings of the input end the batches, and wait for the turn of the row with this number. */
  private withheld: { number: number; raise: () => void } | undefined;

  constructor(
    private readonly execution: Execution,
    private readonly input: RowSource,
    private readonly slots: readonly number[],
    private readonly searches: readonly Search[],
    /** Whether the input takes no locks, this time. */
    private readonly mayReadAhead: () => boolean,
  ) {}

  open(): void {
    if (this.phase !== 'pass') this.stopBatches();
    this.passed = 0;
    this.input.open();
  }

  next(): boolean {
    if (this.phase === 'pass') return this.pass();
    for (;;) {
      if (this.phase === 'fill') this.fill();
      if (this.phase === 'search') this.search();
      if (this.phase === 'replay' && this.replay()) return true;
      if (this.batches.some(({ batch }) => batch.sweep.overflowed)) this.mostRows = Math.ceil(this.number / 2);
      for (const { batch } of this.batches) batch.sweep.forgetAnswers();
      if (this.failure) throw this.failure;
      if (this.ended) return false;
      if (this.withheld) {
        this.stopBatches();
        this.passed = 0;
        return this.pass();
      }
      this.startBatch(Math.min(BATCH_GROWTH * this.batchRows, this.mostRows));
    }
  }

  release(): void {
    this.held = false;
    this.stopBatches();
  }

  private pass(): boolean {
    if (!this.input.next()) return false;
    if (++this.passed % WATCHED_ROWS === 0 && this.watchReads() && this.suitsBatches()) {
      if (!this.held) this.execution.hold(this);
      this.held = true;
      this.mostRows = MOST_BATCH_ROWS;
      this.startBatch(FIRST_BATCH_ROWS);
    }
    return true;
  }

  /** Whether some search has lately read too much. */
  private watchReads(): boolean {
    const before = this.passed > WATCHED_ROWS ? this.readsBefore : [];
    this.readsBefore = this.searches.map(({ store }) => store.spilled?.diskReads);
    return this.readsBefore.some((reads = 0, at) => reads - (before[at] ?? reads) >= TOO_MANY_READS);
  }

  private suitsBatches(): boolean {
    return this.mayReadAhead() && heapBytes(capture(this.execution.row, this.slots)) < WIDE_ROW_BYTES;
  }

  private startBatch(rows: number): void {
    for (const search of this.searches) {
      const { spilled } = search.store;
      if (spilled && !this.batches.some((known) => known.search === search))
        this.batches.push({ search, batch: new SearchBatch(this.execution, spilled) });
    }
    const file = this.execution.context.storage.createSpillFile();
    this.rows = { file, run: new SpilledRun(file) };
    this.room = this.batchRows = rows;
    this.number = 0;
    this.phase = 'fill';
  }

  private stopBatches(): void {
    for (const { search, batch } of this.batches) {
      search.setAnswer(this.execution.row, undefined);
      batch.sweep.free();
    }
    this.rows?.file.free();
    this.batches = [];
    this.rows = this.reader = this.failure = this.withheld = this.warningsBefore = undefined;
    this.ended = false;
    this.phase = 'pass';
  }

  private fill(): void {
    const { row } = this.execution;
    for (; this.room > 0 && !this.withheld && this.readInput(); this.number++) {
      const values = capture(row, this.slots);
      this.rows!.run.add(values);
      this.room -= Math.ceil(heapBytes(values) / WIDE_ROW_BYTES);
      for (const { search, batch } of this.batches) {
        const key = this.quietKey(search);
        if (key !== null && !search.store.hasInMemory(key)) batch.ask(key, this.number);
        if (batch.sweep.full) this.room = 0;
      }
    }
    this.warningsBefore = undefined;
    this.phase = 'search';
  }

  private readInput(): boolean {
    const { context } = this.execution;
    const warnings = (this.warningsBefore ??= context.warningCount);
    try {
      this.ended = !this.input.next();
    } catch (thrown) {
      if (!(thrown instanceof SqlError)) throw thrown;
      this.failure = thrown;
    }
    if (context.warningCount > warnings) this.withheld = { number: this.number, raise: context.keepWarnings(warnings) };
    return !this.ended && !this.failure;
  }

  /**
   * Null if making the key raises anything, which is left to the row's turn: it may never make this search.
   * A warning must cut the work short, since a constant that has been computed does not warn again.
   */
  private quietKey({ keyOf }: Search): Key | null {
    const { context, row } = this.execution;
    context.throwsWarnings = true;
    try {
      return keyOf(row);
    } catch (thrown) {
      if (thrown instanceof SqlError) return null;
      throw thrown;
    } finally {
      context.throwsWarnings = false;
    }
  }

  private search(): void {
    for (const { batch } of this.batches) batch.sweep.answerAll();
    this.reader = this.rows!.run.reader();
    this.number = 0;
    this.phase = 'replay';
  }

  /** The last row is the one on which the input rests, so it finds its slots as it left them. */
  private replay(): boolean {
    const { execution } = this;
    execution.tick();
    if (this.withheld?.number === this.number) this.withheld.raise();
    const values = this.reader!.read();
    if (values) restore(execution.row, this.slots, values);
    for (const { search, batch } of this.batches) search.setAnswer(execution.row, batch.answerTo(this.number));
    if (values) this.number++;
    else {
      this.rows?.file.free();
      this.phase = 'forget';
    }
    return values !== undefined;
  }
}
