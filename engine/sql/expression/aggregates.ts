import {
  BIGINT,
  type ColumnType,
  decimalType,
  DOUBLE,
  hasMembers,
  JSON_TYPE,
  MAX_UNSIGNED_BIGINT,
  UNSIGNED_BIGINT,
  varchar,
} from '../../values/column-type';
import { presentComparator } from '../../values/compare';
import { Decimal } from '../../values/decimal';
import { JsonDocument, type JsonNode, type JsonObject } from '../../values/json/document';
import { type Integer, type Present, toInteger, type Value } from '../../values/value';
import { asBits, divideDecimals } from './arithmetic';
import type { Compiled, ExpressionContext, Row } from './compiled';
import { groupConcat } from './group-concat';
import { asJsonValue, asMemberName } from './json-operands';
import { asDecimal, asDouble, asInteger, numberFamilyOf, type Operand, scaleOf, wholeDigitsOf } from './operands';
import { lengthOf } from './string-domain';
import { commonDouble, widenTo } from './unify';

export interface AggregateSpecification {
  /** In upper case. */
  name: string;
  args: readonly Compiled[];
  /** Only GROUP_CONCAT heeds it. The distinct values of the others may outgrow memory, so the executor finds them. */
  distinct: boolean;
  orderBy: readonly { value: Compiled; descending: boolean }[];
  separator: string | undefined;
}

/** The state of an aggregate for one group. */
export interface Accumulator {
  /** Evaluates all its arguments before it changes anything, so a row whose evaluation threw may be added again. */
  add(row: Row): void;
  /** A value that it holds, which may be long. */
  readonly kept?: Present;
  /** After the last row, does a part of the work of a long result. False if too little is left to divide. */
  advance?(): boolean;
  result(): Value;
}

export interface Aggregate {
  type: ColumnType;
  nullable: boolean;
  coercibility?: number;
  create(): Accumulator;
}

/** Digits that a sum may have beyond those of its terms. */
const SUM_DIGITS = 22;

/** An accumulator of one operand's values, which never sees NULL. */
abstract class Fold<T> implements Accumulator {
  count = 0;

  constructor(private readonly operand: Operand<T>) {}

  add(row: Row): void {
    const value = this.operand(row);
    if (value === null) return;
    this.count++;
    this.take(value);
  }

  result(): Value {
    return this.count === 0 ? null : this.total();
  }

  protected abstract take(value: T): void;
  protected abstract total(): Value;
}

class Count implements Accumulator {
  private count = 0;

  constructor(private readonly source: Compiled | undefined) {}

  add(row: Row): void {
    if (this.source?.evaluate(row) !== null) this.count++;
  }

  result(): Value {
    return this.count;
  }
}

/** Adds in a double for as long as that is exact. */
class IntegerSum extends Fold<Integer> {
  private small = 0;
  private large = 0n;

  protected take(value: Integer): void {
    if (typeof value === 'number' && Number.isSafeInteger(this.small + value)) this.small += value;
    else this.large += BigInt(value);
  }

  protected total(): Value {
    return new Decimal(this.large + BigInt(this.small), 0);
  }
}

class Reduction<T extends Present> extends Fold<T> {
  kept: T | undefined;

  constructor(
    operand: Operand<T>,
    private readonly combine: (sofar: T, next: T) => T,
  ) {
    super(operand);
  }

  protected take(value: T): void {
    this.kept = this.kept === undefined ? value : this.combine(this.kept, value);
  }

  protected total(): Value {
    return this.kept!;
  }
}

/** Welford's method, which does not lose the small differences between large numbers. */
class Spread extends Fold<number> {
  private mean = 0;
  private squares = 0;

  constructor(
    operand: Operand<number>,
    private readonly name: string,
  ) {
    super(operand);
  }

  protected take(value: number): void {
    const before = value - this.mean;
    this.mean += before / this.count;
    this.squares += before * (value - this.mean);
  }

  protected total(): Value {
    const freedom = this.count - (this.name.endsWith('_SAMP') ? 1 : 0);
    if (freedom === 0) return null;
    return this.name.startsWith('STD') ? Math.sqrt(this.squares / freedom) : this.squares / freedom;
  }
}

function sum(source: Compiled, context: ExpressionContext): { type: ColumnType; create(): Fold<unknown> } {
  const family = numberFamilyOf(source);
  if (family === 'real') {
    const operand = asDouble(source, context);
    return { type: commonDouble([source]), create: () => new Reduction(operand, (a, b) => a + b) };
  }
  const type = decimalType(wholeDigitsOf(source) + SUM_DIGITS + scaleOf(source), scaleOf(source));
  const integers = asInteger(source, context);
  const decimals = asDecimal(source, context);
  return {
    type,
    create: () => (family === 'integer' ? new IntegerSum(integers) : new Reduction(decimals, (a, b) => a.add(b))),
  };
}

function average(source: Compiled, context: ExpressionContext): Omit<Aggregate, 'nullable'> {
  const extra = context.variables.divPrecisionIncrement;
  const sums = sum(source, context);
  const scale = scaleOf(source) + extra;
  return {
    type:
      sums.type.kind === 'decimal' ? decimalType(wholeDigitsOf(source) + scale, scale) : commonDouble([source], extra),
    create() {
      const fold = sums.create();
      return {
        add: (row) => fold.add(row),
        result() {
          const total = fold.result();
          if (total instanceof Decimal) return divideDecimals(total, Decimal.fromInteger(fold.count), extra);
          return total === null ? null : (total as number) / fold.count;
        },
      };
    },
  };
}

/** An ENUM or SET goes by its text here. */
function extreme(source: Compiled, sign: number, context: ExpressionContext): Omit<Aggregate, 'nullable'> {
  let { type } = source;
  if (hasMembers(type)) type = varchar(lengthOf(source), type.collation);
  if (type.kind === 'float') type = commonDouble([source]);
  if (type.zerofill) type = { ...type, zerofill: false };
  const operand = widenTo(source, type, context).evaluate;
  const compare = presentComparator(type);
  const better = (sofar: Present, next: Present): Present => (sign * compare(next, sofar) > 0 ? next : sofar);
  return { type, coercibility: source.coercibility, create: () => new Reduction(operand, better) };
}

const BIT_FOLDS: Record<string, [bigint, (a: bigint, b: bigint) => bigint]> = {
  BIT_AND: [MAX_UNSIGNED_BIGINT, (a, b) => a & b],
  BIT_OR: [0n, (a, b) => a | b],
  BIT_XOR: [0n, (a, b) => a ^ b],
};

function bitFold(name: string, operand: Operand<bigint>): Accumulator {
  const [neutral, combine] = BIT_FOLDS[name];
  const fold = new Reduction(operand, combine);
  return { add: (row) => fold.add(row), result: () => toInteger((fold.result() as bigint | null) ?? neutral) };
}

function jsonCollector([first, second]: readonly Compiled[]): () => Accumulator {
  const value = asJsonValue(second ?? first);
  const key = second && asMemberName(first);
  return () => {
    const elements: JsonNode[] = [];
    const members: JsonObject = new Map();
    return {
      add(row) {
        const name = key?.(row);
        const node = value(row);
        if (name === undefined) elements.push(node);
        else if (!members.has(name)) members.set(name, node);
      },
      result: () => (elements.length + members.size === 0 ? null : new JsonDocument(second ? members : elements)),
    };
  };
}

export function compileAggregate(specification: AggregateSpecification, context: ExpressionContext): Aggregate {
  const { name, args } = specification;
  const [source] = args;
  if (name === 'COUNT') return { type: { ...BIGINT, length: 21 }, nullable: false, create: () => new Count(source) };
  if (name === 'SUM') return { ...sum(source, context), nullable: true };
  if (name === 'AVG') return { ...average(source, context), nullable: true };
  if (name === 'MIN' || name === 'MAX') return { ...extreme(source, name === 'MIN' ? -1 : 1, context), nullable: true };
  if (name === 'GROUP_CONCAT') return groupConcat(specification, context);
  if (name.startsWith('JSON_')) return { type: JSON_TYPE, nullable: true, create: jsonCollector(args) };
  if (name in BIT_FOLDS) {
    const bits = asBits(source, context);
    return { type: UNSIGNED_BIGINT, nullable: false, create: () => bitFold(name, bits) };
  }
  const operand = asDouble(source, context);
  return { type: DOUBLE, nullable: true, create: () => new Spread(operand, name) };
}

/** An argument of COUNT, SUM or AVG as DISTINCT compares it: text is summed as a number, so '1' and '1.0' are one. */
export function distinctOperand(name: string, arg: Compiled, context: ExpressionContext): Compiled {
  return name !== 'COUNT' && numberFamilyOf(arg) === 'real' ? widenTo(arg, commonDouble([arg]), context) : arg;
}
