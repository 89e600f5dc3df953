import { type Comparator, type Key, rowKey } from '../../values/compare';
import type { Value } from '../../values/value';
import type { Accumulator } from '../expression/aggregates';
import type { Compiled, Evaluator, Row } from '../expression/compiled';
import { capture, clear, type Execution, restore, type RowSource } from './execution';
import { KeySet, SpillingStore } from './row-stores';
import { heapBytes } from './spilled-rows';

const ACCUMULATOR_BYTES = 112;
/** The work of one step towards a long result, in rows read. */
const ADVANCE_WORK = 256;

export interface Aggregator {
  slot: number;
  create(): Accumulator;
}

export interface Grouping {
  /** The slots that a group takes from its first row. The keys come first. */
  carried: readonly number[];
  comparators: readonly Comparator<Value>[];
  aggregators: readonly Aggregator[];
}

interface Group {
  values: Value[];
  accumulators: Accumulator[];
}

function startGroup({ aggregators }: Grouping, values: Value[]): Group {
  return { values, accumulators: aggregators.map((aggregator) => aggregator.create()) };
}

function accumulate({ accumulators }: Group, row: Row): void {
  for (let at = 0; at < accumulators.length; at++) accumulators[at].add(row);
}

/** Later values of a MIN or a MAX are taken to be as long as the first. */
function groupBytes({ values, accumulators }: Group): number {
  const kept = accumulators.map(({ kept }) => kept ?? null);
  return 2 * heapBytes(values) + heapBytes(kept) + ACCUMULATOR_BYTES * accumulators.length;
}

/** May suspend, and is then called again. */
function finish(execution: Execution, { accumulators }: Group): void {
  for (let at = 0; at < accumulators.length; at++) while (accumulators[at].advance?.()) execution.tick(ADVANCE_WORK);
}

function emit({ carried, aggregators }: Grouping, group: Group, row: Row): void {
  restore(row, carried, group.values);
  for (let at = 0; at < aggregators.length; at++) row[aggregators[at].slot] = group.accumulators[at].result();
}

/** Aggregates without GROUP BY: one row, even from no input. */
export class SingleGroup implements RowSource {
  private group: Group | undefined;
  private filled = false;
  private done = false;

  constructor(
    private readonly execution: Execution,
    private readonly input: RowSource,
    private readonly grouping: Grouping,
  ) {}

  open(): void {
    this.group = undefined;
    this.filled = this.done = false;
    this.input.open();
  }

  next(): boolean {
    if (this.done) return false;
    const { execution, input, grouping } = this;
    const { row } = execution;
    while (!this.filled && input.next())
      accumulate((this.group ??= startGroup(grouping, capture(row, grouping.carried))), row);
    this.filled = true;
    if (this.group) finish(execution, this.group);
    emit(
      grouping,
      this.group ??
        startGroup(
          grouping,
          grouping.carried.map(() => null),
        ),
      row,
    );
    this.group = undefined;
    return (this.done = true);
  }
}

/** Groups input that arrives in key order. With ROLLUP, each shorter run of keys has a group as well. */
export class SortedGroups implements RowSource {
  /** The open groups, by how many keys they share. */
  private groups: Group[] = [];
  /** The row that ended the open groups; null at the end of the input, undefined while they are being filled. */
  private following: Value[] | null | undefined;
  /** How many of the open groups it belongs to. */
  private continuing = 0;
  private readonly row: Row;

  constructor(
    private readonly execution: Execution,
    private readonly input: RowSource,
    private readonly grouping: Grouping,
    private readonly rollup: boolean,
  ) {
    this.row = execution.row;
  }

  open(): void {
    this.groups = [];
    this.following = undefined;
    this.input.open();
  }

  next(): boolean {
    const { row, grouping, groups } = this;
    if (this.following && groups.length === this.continuing) {
      restore(row, grouping.carried, this.following);
      this.following = undefined;
      this.add();
    }
    if (this.following === undefined) this.fill();
    if (groups.length === 0) return false;
    finish(this.execution, groups[groups.length - 1]);
    emit(grouping, groups.pop()!, row);
    if (this.rollup) clear(row, grouping.carried.slice(groups.length, grouping.comparators.length));
    return true;
  }

  private fill(): void {
    const { row, groups } = this;
    const { carried, comparators } = this.grouping;
    while (this.input.next()) {
      const current = groups[groups.length - 1]?.values;
      for (let key = 0; current && key < comparators.length; key++) {
        if (comparators[key](current[key], row[carried[key]]) === 0) continue;
        this.following = capture(row, carried);
        this.continuing = this.rollup ? key + 1 : 0;
        return;
      }
      this.add();
    }
    this.following = null;
  }

  private add(): void {
    const { row, grouping, groups } = this;
    const levels = this.rollup ? grouping.comparators.length + 1 : 1;
    while (groups.length < levels) groups.push(startGroup(grouping, capture(row, grouping.carried)));
    for (let level = 0; level < levels; level++) accumulate(groups[level], row);
  }
}

/** Groups by hashing, in no particular order. Rows of groups that no longer fit in memory are sorted and grouped apart. */
export class HashedGroups extends SpillingStore implements RowSource {
  private groups = new Map<Key | null, Group>();
  private remaining: Iterator<Group, undefined> | undefined;
  private readonly overflow: RowSource;

  constructor(
    execution: Execution,
    private readonly input: RowSource,
    private readonly grouping: Grouping,
    private readonly keyOf: Evaluator<Key | null>,
    groupBySorting: (input: RowSource) => RowSource,
  ) {
    super(execution);
    this.overflow = groupBySorting({ open: () => input.open(), next: () => this.absorb() });
  }

  open(): void {
    this.reset();
    this.overflow.open();
  }

  next(): boolean {
    if (!this.remaining && this.overflow.next()) return true;
    this.execution.tick();
    const group = (this.remaining ??= this.groups.values()).next().value;
    if (group) emit(this.grouping, group, this.execution.row);
    return group !== undefined;
  }

  override reset(): void {
    super.reset();
    this.groups = new Map();
    this.remaining = undefined;
  }

  /** Reads the input up to the next row for whose group there is no room. */
  private absorb(): boolean {
    const { input, grouping, groups, keyOf } = this;
    const { row } = this.execution;
    while (input.next()) {
      const key = keyOf(row);
      const known = groups.get(key);
      if (!known && this.full) return true;
      const group = known ?? startGroup(grouping, capture(row, grouping.carried));
      accumulate(group, row);
      if (known) continue;
      groups.set(key, group);
      this.account(groupBytes(group));
    }
    return false;
  }
}

/**
 * Gives an aggregate each distinct value once, however many there are. The groups of one ROLLUP level follow each
 * other, so a finished accumulator's set serves the next.
 */
export function overDistinctValues(execution: Execution, inner: Aggregator, args: readonly Compiled[]): Aggregator {
  const keyOf = rowKey(args.map(({ type }) => type));
  const idle: KeySet[] = [];
  const create = (): Accumulator => {
    const seen = idle.pop() ?? new KeySet(execution);
    const accumulator = inner.create();
    return {
      add(row) {
        const values = args.map(({ evaluate }) => evaluate(row));
        if (!values.includes(null) && seen.add(keyOf(values))) accumulator.add(row);
      },
      result() {
        seen.reset();
        idle.push(seen);
        return accumulator.result();
      },
    };
  };
  return { slot: inner.slot, create };
}
