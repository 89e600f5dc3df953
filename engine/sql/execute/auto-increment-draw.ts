import type { AutoIncrement } from '../../catalog/auto-increment';
import { MAX_UNSIGNED_BIGINT } from '../../values/column-type';
import { type Integer, toInteger } from '../../values/value';
import type { SessionVariables } from '../session/session-variables';
import { autoIncrementExhausted } from './errors';

const LARGEST_BATCH = 65_535;

/**
 * The AUTO_INCREMENT values of one statement, as InnoDB's lock mode 1 deals them: one batch for as many rows as the
 * statement lists, or, where nobody knows how many there will be, batches that double. What is left over is lost.
 */
export class AutoIncrementDraw {
  private next = 0n;
  private end = 0n;
  /** What `next` was before the current row took or skipped values. */
  private rowStart = 0n;
  private batches = 0;
  /** Rows that the last batch was meant for and that have not come yet. */
  private rowsLeft = 0;
  private step = 1n;

  constructor(
    private readonly counter: AutoIncrement,
    private readonly variables: SessionVariables,
    private readonly rowCount: number | undefined,
  ) {}

  get exhausted(): boolean {
    return this.next >= this.end;
  }

  reserve(): void {
    const { autoIncrementIncrement, autoIncrementOffset } = this.variables;
    const wanted = this.batches === 0 ? (this.rowCount ?? 1) : Math.min(2 ** this.batches, LARGEST_BATCH);
    this.step = BigInt(autoIncrementIncrement);
    this.rowsLeft ||= wanted;
    this.next = this.counter.reserve(this.rowsLeft, autoIncrementIncrement, autoIncrementOffset);
    if (this.next === MAX_UNSIGNED_BIGINT) throw autoIncrementExhausted();
    this.rowStart = this.next;
    this.end = this.next + BigInt(this.rowsLeft) * this.step;
    this.batches++;
  }

  take(): Integer {
    this.next += this.step;
    return toInteger(this.next - this.step);
  }

  /** Later rows follow a value that a row brought along. */
  skipPast(value: Integer): void {
    if (this.batches > 0 && value >= this.next) this.next += ((BigInt(value) - this.next) / this.step + 1n) * this.step;
  }

  /** A row that was not inserted leaves its value to the next row. */
  rowDone(inserted: boolean): void {
    if (!inserted) this.next = this.rowStart;
    this.rowStart = this.next;
    if (this.rowsLeft > 0) this.rowsLeft--;
  }
}
