// Turns restrictions into sorted, disjoint ranges of one index. All comparing is done on stored bytes, as the tree does.
import type { IndexField } from '../../dictionary/index-layout';
import type { Index } from '../../dictionary/table';
import type { Field } from '../../format/record';
import { equalTo, type KeyRange, WHOLE_INDEX } from '../../table/key-range';
import { cutToField } from '../../table/row-version';
import { storedComparator } from '../../values/stored-order';
import type { Row } from '../expression/compiled';
import { halvesOf, isLong, PIECE, sampleOf, sizeOf, withSingleLongParts } from './long-restrictions';
import { spanOf, unite, uniteSorted } from './range-union';
import { type Comparison, conjunctionOf, type Pacer, type Restriction, restricts } from './restrictions';

/** Once ANDs have multiplied out to this many combinations, one side of each further AND is left to the row test. */
const MAX_COMBINATIONS = 50_000;
/** More ranges would take too much memory. Each piece of so long a list is searched from its first key to its last. */
const MAX_RANGES = 300_000;

/** Values of one key field. NULL is the least value; an undefined `high` is above all. */
interface Interval {
  low: Field;
  lowInclusive: boolean;
  high: Field | undefined;
  highInclusive: boolean;
}

/** An interval for each key field that is restricted. */
type Box = (Interval | undefined)[];

const UNRESTRICTED: Box[] = [[]];
const NOT_NULL: Interval = { low: null, lowInclusive: false, high: undefined, highInclusive: true };

/** The leading fields that equal their operands; undefined if none can. */
export function lookupKey(index: Index, equalities: readonly Comparison[], row: Row): Field[] | undefined {
  const key = new Array<Field>(equalities.length);
  for (let at = 0; at < equalities.length; at++) {
    const bound = equalities[at].bound(row);
    const field = index.layout.fields[at];
    if (bound ? bound.order !== 0 : equalities[at].operator === '=' || !field.nullable) return undefined;
    key[at] = bound && bound.field;
  }
  return key;
}

export function lookupRange(index: Index, equalities: readonly Comparison[], row: Row): KeyRange | undefined {
  const key = lookupKey(index, equalities, row);
  return key && equalTo(key);
}

export class RangeBuilder {
  private combinations = 0;
  private readonly fields: readonly IndexField[];
  /** Set if the restriction is no more than these, joined by AND. */
  private readonly conjunction: Comparison[] | undefined;
  private readonly comparators: ((a: Field, b: Field) => number)[];
  /** What is searched for, if the restriction is long. */
  private readonly long: Restriction | undefined;
  private paused: { execution: number; steps: Generator<void, KeyRange[], void> } | undefined;

  constructor(
    private readonly index: Index,
    fieldCount: number,
    private readonly restriction: Restriction,
  ) {
    this.fields = index.layout.fields.slice(0, fieldCount);
    this.conjunction = conjunctionOf(restriction);
    this.long = isLong(restriction) ? withSingleLongParts(restriction, this.fields[0].column) : undefined;
    this.comparators = this.fields.map(({ definition }) => {
      const compare = storedComparator(definition.mtype, definition.prtype);
      return (a, b) => (a && b ? compare(a, 0, a.length, b, 0, b.length) : Number(b === null) - Number(a === null));
    });
  }

  build(row: Row, pacer: Pacer): KeyRange[] {
    const { long } = this;
    if (!long) return this.rangesOf(this.restriction, row);
    const steps =
      this.paused?.execution === pacer.number ? this.paused.steps : this.inPieces(long, sizeOf(long) > MAX_RANGES, row);
    for (;;) {
      // A subquery that suspends ends the steps, and they start again.
      this.paused = undefined;
      const step = steps.next();
      if (step.done) return step.value;
      this.paused = { execution: pacer.number, steps };
      pacer.tick(PIECE);
    }
  }

  /** Some or all of the ranges, and how many each stands for. */
  sample(row: Row): { ranges: KeyRange[]; weight: number } {
    const { restriction, weight, overlapping } = sampleOf(this.long ?? this.restriction);
    const ranges = this.rangesOf(restriction, row);
    // Where the sampled sides of an OR fall into the same ranges, most of the others will too.
    const distinctShare = overlapping ? Math.min(1, ranges.length / overlapping) : 1;
    return { ranges, weight: 1 + (weight - 1) * distinctShare };
  }

  private rangesOf(restriction: Restriction, row: Row): KeyRange[] {
    if (this.conjunction) return this.singleRange(this.conjunction, row);
    this.combinations = 0;
    const ranges = this.boxesOf(restriction, row).map((box) => this.rangeOf(box));
    return unite(this.index.order, ranges);
  }

  /** A merge sort of the pieces' ranges, which yields often. */
  private *inPieces(restriction: Restriction, spans: boolean, row: Row): Generator<void, KeyRange[], void> {
    if (!isLong(restriction)) {
      yield;
      const ranges = this.rangesOf(restriction, row);
      return spans && ranges.length > 1 ? [spanOf(ranges[0], ranges[ranges.length - 1])] : ranges;
    }
    const halves = halvesOf(restriction);
    const first = yield* this.inPieces(halves[0], spans, row);
    const second = yield* this.inPieces(halves[1], spans, row);
    return yield* uniteSorted(this.index.order, first, second);
  }

  /** How many leading fields the ranges can bound. */
  usedFieldCount(): number {
    const free = this.fields.findIndex(({ column }) => !restricts(this.restriction, column));
    return free < 0 ? this.fields.length : free;
  }

  private singleRange(comparisons: readonly Comparison[], row: Row): KeyRange[] {
    const box: Box = new Array<Interval | undefined>(this.fields.length);
    for (const comparison of comparisons) {
      const at = this.fieldOf(comparison.column);
      const known = box[at];
      const interval = intervalOf(comparison, this.index, at, row);
      box[at] = interval && known ? this.overlap(known, interval, at) : interval;
      if (!box[at]) return [];
    }
    return [this.rangeOf(box)];
  }

  private fieldOf(column: number): number {
    let at = 0;
    while (this.fields[at].column !== column) at++;
    return at;
  }

  private boxesOf(restriction: Restriction, row: Row): Box[] {
    if (restriction.kind === 'list') {
      const boxes: Box[] = [];
      for (let at = 0; at < restriction.length; at++)
        for (const box of this.boxesOf(restriction.at(at), row)) boxes.push(box);
      return boxes;
    }
    if ('parts' in restriction) {
      const parts = restriction.parts.map((part) => this.boxesOf(part, row));
      return restriction.kind === 'any' ? parts.flat() : parts.reduce((a, b) => this.intersectAll(a, b));
    }
    if (restriction.kind === 'deferred') {
      const expanded = restriction.expand(row);
      return expanded ? this.boxesOf(expanded, row) : UNRESTRICTED;
    }
    const at = this.fieldOf(restriction.column);
    const interval = restriction.kind === 'not-null' ? NOT_NULL : intervalOf(restriction, this.index, at, row);
    if (!interval) return [];
    const box: Box = [];
    box[at] = interval;
    return [box];
  }

  private intersectAll(first: Box[], second: Box[]): Box[] {
    const multiplies = first.length > 1 && second.length > 1;
    if (multiplies && (this.combinations += first.length * second.length) > MAX_COMBINATIONS) {
      return first.every((box) => box[0]) ? first : second;
    }
    const boxes: Box[] = [];
    for (const a of first) {
      for (const b of second) {
        const box = this.intersect(a, b);
        if (box) boxes.push(box);
      }
    }
    return boxes;
  }

  private intersect(first: Box, second: Box): Box | undefined {
    const box: Box = [];
    for (let at = 0; at < this.fields.length; at++) {
      const a = first[at];
      const b = second[at];
      box[at] = a && b ? this.overlap(a, b, at) : (a ?? b);
      if (a && !box[at]) return undefined;
    }
    return box;
  }

  private overlap(a: Interval, b: Interval, field: number): Interval | undefined {
    const compare = this.comparators[field];
    const { low, lowInclusive } = (compare(a.low, b.low) || (a.lowInclusive ? -1 : 1)) > 0 ? a : b;
    const highOrder = a.high === undefined ? 1 : b.high === undefined ? -1 : compare(a.high, b.high);
    const { high, highInclusive } = (highOrder || (a.highInclusive ? 1 : -1)) < 0 ? a : b;
    if (high !== undefined && (compare(low, high) || (lowInclusive && highInclusive ? 0 : 1)) > 0) return undefined;
    return { low, lowInclusive, high, highInclusive };
  }

  /** The fields that are fixed to one value, then the bounds of the next. Later fields cannot narrow a range. */
  private rangeOf(box: Box): KeyRange {
    const fixed: Field[] = [];
    for (let interval = box[0]; interval; interval = box[fixed.length]) {
      const { low, high } = interval;
      if (high !== undefined && this.comparators[fixed.length](low, high) === 0) {
        fixed.push(low);
        continue;
      }
      const unbounded = low === null && !this.fields[fixed.length].nullable;
      const prefix = fixed.length > 0 ? fixed : null;
      return {
        low: unbounded ? prefix : [...fixed, low],
        lowInclusive: unbounded || interval.lowInclusive,
        high: high === undefined ? prefix : [...fixed, high],
        highInclusive: interval.highInclusive,
        equality: false,
      };
    }
    // A copy has no room to spare, which adds up over a long list.
    return fixed.length === 0 ? WHOLE_INDEX : equalTo(fixed.slice());
  }
}

function intervalOf({ operator, bound }: Comparison, index: Index, at: number, row: Row): Interval | undefined {
  const field = index.layout.fields[at];
  const nearest = bound(row);
  const equals = operator === '=' || operator === '<=>';
  if (nearest ? equals && nearest.order !== 0 : operator !== '<=>' || !field.nullable) return undefined;
  const key = nearest && cutToField(index, at, nearest.field);
  if (!nearest || equals) return { low: key, lowInclusive: true, high: key, highInclusive: true };
  const below = operator[0] === '<';
  const holdsAtKey = nearest.order === 0 ? operator.length === 2 : nearest.order < 0 === below;
  // Values on both sides of the operand may share its prefix.
  const inclusive = holdsAtKey || field.prefixLength > 0;
  return below
    ? { low: null, lowInclusive: false, high: key, highInclusive: inclusive }
    : { low: key, lowInclusive: inclusive, high: undefined, highInclusive: true };
}
