import {
  type ColumnType,
  familyOf,
  FLOATING_SCALE,
  hasMembers,
  isTemporal,
  UNSIGNED_BIGINT,
} from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import { decimalReader, doubleReader, integerOfBytes, integerReader } from '../../values/convert-number';
import { bytesReader, identity, type Reader, stringReader } from '../../values/convert-string';
import { type DateDemand, dateTimeReader, timeReader } from '../../values/convert-temporal';
import type { DateTime } from '../../values/datetime';
import type { Decimal } from '../../values/decimal';
import { displayLength } from '../../values/field-type';
import type { Integer, Present, Value } from '../../values/value';
import type { Compiled, Evaluator, Row } from './compiled';

/** Gives null for SQL's NULL. */
export type Operand<T> = Evaluator<T | null>;

export function constantOf(value: Value, type: ColumnType): Compiled {
  return { type, nullable: value === null, constant: true, literal: true, evaluate: () => value };
}

export const NO_ROW: Row = [];

/** A constant is converted once for each statement, not for each row. */
export function remembering<T>(source: Compiled, read: Reader<T>, context: ValueContext): Reader<T> {
  if (!source.constant || read === identity) return read;
  let input: Value = null;
  let statementTime = 0;
  let output: T;
  return (value) => {
    if (value !== input || statementTime !== context.statementTime) {
      output = read(value);
      input = value;
      statementTime = context.statementTime;
    }
    return output;
  };
}

export function through<T>({ evaluate }: Compiled, read: Reader<T | null>): Operand<T> {
  if (read === identity) return evaluate as Operand<T>;
  return (row) => {
    const value = evaluate(row);
    return value === null ? null : read(value);
  };
}

/** An operand where a number is wanted. A hexadecimal literal is the number that it spells. */
export function numeric(source: Compiled): Compiled {
  if (!source.hexadecimal) return source.asNumber ?? source;
  return {
    ...source,
    type: UNSIGNED_BIGINT,
    hexadecimal: false,
    evaluate: through(source, integerOfBytes as Reader<Integer>),
  };
}

function converting<T>(reader: (type: ColumnType, context: ValueContext) => Reader<T | null>) {
  return (operand: Compiled, context: ValueContext): Operand<T> => {
    const source = numeric(operand);
    return through(source, remembering(source, reader(source.type, context), context));
  };
}

export const asDouble = converting<number>(doubleReader);
export const asDecimal = converting<Decimal>(decimalReader);
export const asInteger = converting<Integer>(integerReader);

/** An integer used as a count or a position, for which the last digits of a huge one do not matter. */
export function asCount(source: Compiled, context: ValueContext): Operand<number> {
  return mapOperand(asInteger(source, context), Number);
}

export const asText = (source: Compiled): Operand<string> => through(source, stringReader(source.type));
export const asBytes = (source: Compiled): Operand<Buffer> => through(source, bytesReader(source.type));

export function asDateTime(source: Compiled, context: ValueContext, demand: DateDemand = 'any'): Operand<DateTime> {
  return through(source, remembering(source, dateTimeReader(source.type, context, demand), context));
}

export function asTime(source: Compiled, context: ValueContext): Operand<number> {
  return through(source, remembering(source, timeReader(source.type, context), context));
}

/** 1, 0, or null for unknown. */
export function asTruth(source: Compiled, context: ValueContext): Operand<number> {
  if (source.boolean) return source.evaluate as Operand<number>;
  if (source.type.kind === 'decimal') return through(source, (value) => Math.abs((value as Decimal).sign));
  return mapOperand(asDouble(source, context), (value) => (value === 0 ? 0 : 1));
}

export function mapOperand<A, R>(operand: Operand<A>, compute: (a: A) => R | null): Operand<R> {
  return (row) => {
    const a = operand(row);
    return a === null ? null : compute(a);
  };
}

type Operands<T extends unknown[]> = { [K in keyof T]: Operand<T[K]> };

/** Applies `compute` to the operands' values, unless one of them is NULL. */
export function strictly<T extends unknown[], R = Present>(
  operands: [...Operands<T>],
  compute: (...values: T) => R | null,
): Operand<R> {
  const apply = compute as unknown as (...values: unknown[]) => R | null;
  const [first, second] = operands;
  if (operands.length === 1) return mapOperand(first, apply);
  if (operands.length === 2) {
    return (row) => {
      const a = first(row);
      const b = second(row);
      return a === null || b === null ? null : apply(a, b);
    };
  }
  return (row) => {
    const values = operands.map((operand) => operand(row));
    return values.includes(null) ? null : apply(...values);
  };
}

export const anyNullable = (operands: readonly Compiled[]): boolean => operands.some((operand) => operand.nullable);

export type NumberFamily = 'integer' | 'decimal' | 'real';

/** How a value takes part in arithmetic. */
export function numberFamilyOf(source: Compiled): NumberFamily {
  const { type } = numeric(source);
  if (isTemporal(type)) return type.scale > 0 ? 'decimal' : 'integer';
  const family = familyOf(type);
  return family === 'integer' || family === 'decimal' ? family : 'real';
}

/** Digits after the point of a value taken as a number. */
export function scaleOf(source: Compiled): number {
  const family = familyOf(numeric(source).type);
  return family === 'string' || family === 'json' ? FLOATING_SCALE : source.type.scale;
}

const WHOLE_DIGITS: Partial<Record<ColumnType['kind'], number>> = {
  tinyint: 3,
  smallint: 5,
  mediumint: 8,
  int: 10,
  date: 8,
  time: 7,
  datetime: 14,
  timestamp: 14,
};

/** Digits before the point. */
export function wholeDigitsOf(source: Compiled): number {
  const { type } = numeric(source);
  if (type.kind === 'decimal') return type.length - type.scale;
  if (type.kind === 'bigint') return source.literal ? type.length : type.unsigned ? 20 : 19;
  return WHOLE_DIGITS[type.kind] ?? (hasMembers(type) ? 20 : displayLength(type));
}

/** The value of an integer that is spelt out in the statement, on which a result's type may depend. */
export function literalCount(source: Compiled | undefined, context: ValueContext): number | undefined {
  return source?.literal ? (asCount(source, context)(NO_ROW) ?? undefined) : undefined;
}
