// The operators that hold no rows.
import type { Evaluator, Row } from '../expression/compiled';
import { clear, type RowSource } from './execution';

export type Test = Evaluator<boolean>;

/** What a query without tables reads. */
export class SingleRow implements RowSource {
  private done = false;

  open(): void {
    this.done = false;
  }

  next(): boolean {
    if (this.done) return false;
    return (this.done = true);
  }
}

export class Filter implements RowSource {
  private testing = false;

  constructor(
    private readonly row: Row,
    private readonly input: RowSource,
    private readonly test: Test,
  ) {}

  open(): void {
    this.testing = false;
    this.input.open();
  }

  next(): boolean {
    while (this.testing || this.input.next()) {
      this.testing = true;
      const passes = this.test(this.row);
      this.testing = false;
      if (passes) return true;
    }
    return false;
  }
}

/** Reads its input only if a test that does not depend on it passes. */
export class Gate implements RowSource {
  private passes: boolean | undefined;

  constructor(
    private readonly row: Row,
    private readonly input: RowSource,
    private readonly test: Test,
  ) {}

  open(): void {
    this.passes = undefined;
    this.input.open();
  }

  next(): boolean {
    return (this.passes ??= this.test(this.row)) && this.input.next();
  }
}

export interface SlotAssignment {
  slot: number;
  evaluate: Evaluator;
}

export class Compute implements RowSource {
  /** The assignment under way, or -1 between rows. */
  private at = -1;

  constructor(
    private readonly row: Row,
    private readonly input: RowSource,
    private readonly assignments: readonly SlotAssignment[],
  ) {}

  open(): void {
    this.at = -1;
    this.input.open();
  }

  next(): boolean {
    if (this.at < 0) {
      if (!this.input.next()) return false;
      this.at = 0;
    }
    const { row, assignments } = this;
    for (; this.at < assignments.length; this.at++) {
      const { slot, evaluate } = assignments[this.at];
      row[slot] = evaluate(row);
    }
    this.at = -1;
    return true;
  }
}

export interface Window {
  offset: number;
  count: number;
}

export class Limit implements RowSource {
  /** Rows read so far, skipped ones included. */
  seen = 0;
  private offset = 0;
  private end = 0;

  constructor(
    private readonly input: RowSource,
    private readonly window: () => Window,
    /** Reads on past the window, so that `seen` counts every row. */
    private readonly drains: boolean,
  ) {}

  open(): void {
    const { offset, count } = this.window();
    this.seen = 0;
    this.offset = offset;
    this.end = count === 0 ? 0 : offset + count;
    this.input.open();
  }

  next(): boolean {
    while ((this.seen < this.end || this.drains) && this.input.next()) {
      if (++this.seen > this.offset && this.seen <= this.end) return true;
    }
    return false;
  }
}

export class NestedLoop implements RowSource {
  private inside = false;

  constructor(
    private readonly outer: RowSource,
    private readonly inner: RowSource,
  ) {}

  open(): void {
    this.inside = false;
    this.outer.open();
  }

  next(): boolean {
    while (!this.inside || !this.inner.next()) {
      this.inside = false;
      if (!this.outer.next()) return false;
      this.inner.open();
      this.inside = true;
    }
    return true;
  }
}

/** The inner side of an outer join: one row of NULLs if its input has none. */
export class NullPadded implements RowSource {
  private state: 'empty' | 'matched' | 'padded' = 'empty';

  constructor(
    private readonly row: Row,
    private readonly input: RowSource,
    private readonly slots: readonly number[],
  ) {}

  open(): void {
    this.state = 'empty';
    this.input.open();
  }

  next(): boolean {
    if (this.state === 'padded') return false;
    if (this.input.next()) this.state = 'matched';
    else if (this.state === 'matched') return false;
    else {
      clear(this.row, this.slots);
      this.state = 'padded';
    }
    return true;
  }
}

export class Concatenation implements RowSource {
  private at = 0;

  constructor(private readonly parts: readonly RowSource[]) {}

  open(): void {
    this.at = 0;
    this.parts[0].open();
  }

  next(): boolean {
    while (!this.parts[this.at].next()) {
      if (this.at + 1 === this.parts.length) return false;
      this.parts[++this.at].open();
    }
    return true;
  }
}
