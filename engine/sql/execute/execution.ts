import type { Steps } from '../../common/steps';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import type { Row } from '../expression/compiled';
import { Retrace } from './retrace';
import { Suspension, waitFor } from './suspension';

/** A stream of rows, each left in its slots of the execution's row. */
export interface RowSource {
  /** Starts, or starts again. It never suspends. */
  open(): void;
  /** False at the end. May throw a `Suspension`. */
  next(): boolean;
}

/** Holds a cursor, spill pages or remembered rows, none of which may outlive an execution. */
export interface Resource {
  release(): void;
}

const NO_VALUES: readonly Value[] = [];

/** The state of a plan while it runs. A plan runs once at a time, and uses this one object every time. */
export class Execution {
  readonly row: Row;
  readonly retrace: Retrace;
  parameters = NO_VALUES;
  /** Counts executions. */
  number = 0;
  private held: Resource[] = [];

  constructor(
    readonly context: StatementContext,
    slotCount: number,
  ) {
    this.row = Array.from({ length: slotCount }, () => null);
    this.retrace = new Retrace(context);
  }

  begin(parameters: readonly Value[]): void {
    this.parameters = parameters;
    this.number++;
    this.retrace.abandon();
  }

  /** Releases the resource at the end of this execution. Once is enough. */
  hold(resource: Resource): void {
    this.held.push(resource);
  }

  end(): void {
    for (let resource = this.held.pop(); resource; resource = this.held.pop()) resource.release();
    for (let slot = 0; slot < this.row.length; slot++) this.row[slot] = null;
    this.parameters = NO_VALUES;
  }

  /** Calls the task again after each suspension, until it returns. */
  *complete<T>(task: () => T): Steps<T> {
    for (;;) {
      try {
        return task();
      } catch (thrown) {
        yield* this.waitOut(thrown);
      }
    }
  }

  /** Does what a suspension asks for. Anything else is thrown on. */
  *waitOut(thrown: unknown): Steps {
    if (!(thrown instanceof Suspension)) throw thrown;
    yield* thrown.steps;
    this.context.checkInterrupted();
  }

  /**
   * Counts work done outside storage, in rows, and suspends when the time slice is used up. It is not called on the
   * way back into something suspended: that might then never get its turn.
   */
  tick(rows = 1): void {
    const { slice, pages } = this.context.storage;
    if (slice.isOver(rows)) throw new Suspension(waitFor(pages.pauseReading()));
  }
}

export function capture(row: Row, slots: readonly number[]): Value[] {
  const values = new Array<Value>(slots.length);
  for (let at = 0; at < slots.length; at++) values[at] = row[slots[at]];
  return values;
}

export function restore(row: Row, slots: readonly number[], values: readonly Value[]): void {
  for (let at = 0; at < slots.length; at++) row[slots[at]] = values[at];
}

export function clear(row: Row, slots: readonly number[]): void {
  for (let at = 0; at < slots.length; at++) row[slots[at]] = null;
}
