import { timeToDigits } from './codecs/temporal';
import {
  type ColumnType,
  familyOf,
  hasMembers,
  MAX_BIGINT,
  MAX_DECIMAL_PRECISION,
  MAX_UNSIGNED_BIGINT,
  MIN_BIGINT,
} from './column-type';
import { raise, type ValueContext } from './context';
import { identity, type Reader, stringReader } from './convert-string';
import { type DateTime, roundTime, SECOND } from './datetime';
import { Decimal } from './decimal';
import { invalidJsonCast, truncatedValue } from './errors';
import { jsonDecimal } from './json/compare';
import type { JsonDocument } from './json/document';
import { roundToEven, scanDecimal, scanDouble, scanInteger } from './parse-number';
import { type Integer, toInteger } from './value';

const LARGEST_DECIMAL = Decimal.largest(MAX_DECIMAL_PRECISION, 0);
/** MySQL computes with at most so many decimal digits. */
export const WORKING_DIGITS = 81;

const isHeldAsNumber = (type: ColumnType): boolean => familyOf(type) === 'integer' || hasMembers(type);

export function clampInteger(value: Integer, min: Integer, max: Integer): Integer {
  return value < min ? min : value > max ? max : value;
}

/** A whole double as an exact integer. */
export function integerOfDouble(whole: number): Integer {
  return Number.isSafeInteger(whole) ? whole || 0 : BigInt(whole);
}

/** Bytes as a big-endian number; the largest there is if they are too many. */
export function integerOfBytes(bytes: Buffer): Integer {
  if (bytes.subarray(0, -8).some(Boolean)) return MAX_UNSIGNED_BIGINT;
  return bytes.length === 0 ? 0 : toInteger(BigInt(`0x${bytes.subarray(-8).toString('hex')}`));
}

/** A date as YYYYMMDD[hhmmss.f], a time as hhmmss.f. */
function temporalDecimalReader({ kind, scale }: ColumnType): Reader<Decimal> {
  const compose = (whole: number, microsecond: number): Decimal =>
    new Decimal(BigInt(whole) * 1_000_000n + BigInt(microsecond), 6).round(scale, 'truncate');
  if (kind === 'time') return (value) => compose(timeToDigits(value as number), (value as number) % SECOND);
  return (value) => {
    const { dateDigits, timeDigits, microsecond } = value as DateTime;
    return compose(kind === 'date' ? dateDigits : dateDigits * 1e6 + timeDigits, microsecond);
  };
}

function textToDouble(text: string, context: ValueContext): number {
  const { value, truncated } = scanDouble(text);
  if (truncated || !Number.isFinite(value)) raise(context, truncatedValue('DOUBLE', text));
  return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, value));
}

function withinWorkingRange(value: Decimal, context: ValueContext): Decimal {
  if (value.fitsWholeDigits(WORKING_DIGITS)) return value.atMost(WORKING_DIGITS);
  raise(context, truncatedValue('DECIMAL', value.toString()));
  return value.sign < 0 ? LARGEST_DECIMAL.negate() : LARGEST_DECIMAL;
}

function textToDecimal(text: string, context: ValueContext): Decimal {
  const { value, found, truncated } = scanDecimal(text);
  if (truncated || !found) raise(context, truncatedValue('DECIMAL', text));
  return withinWorkingRange(value, context);
}

function textToInteger(text: string, context: ValueContext): Integer {
  const { value, found, truncated } = scanInteger(text);
  const kept = clampInteger(value, MIN_BIGINT, MAX_UNSIGNED_BIGINT);
  if (truncated || !found || kept !== value) raise(context, truncatedValue('INTEGER', text));
  return kept;
}

function jsonReader<T>(
  kind: string,
  context: ValueContext,
  fromText: (text: string, context: ValueContext) => T,
  fromNumber: (number: Decimal, isDouble: boolean) => T,
): Reader<T> {
  return (value) => {
    const { root } = value as JsonDocument;
    if (typeof root === 'string') return fromText(root, context);
    const number = typeof root === 'boolean' ? Decimal.fromInteger(Number(root)) : jsonDecimal(root);
    if (!number) raise(context, invalidJsonCast(kind));
    return fromNumber(number ?? Decimal.ZERO, typeof root === 'number');
  };
}

export function doubleReader(type: ColumnType, context: ValueContext): Reader<number> {
  if (isHeldAsNumber(type)) return Number as Reader<number>;
  const family = familyOf(type);
  if (family === 'real' || family === 'null') return identity;
  if (family === 'json') return jsonReader('DOUBLE', context, textToDouble, (number) => number.toNumber());
  if (family === 'string') {
    const text = stringReader(type);
    return (value) => textToDouble(text(value), context);
  }
  const decimal = decimalReader(type, context);
  return (value) => decimal(value).toNumber();
}

export function decimalReader(type: ColumnType, context: ValueContext): Reader<Decimal> {
  if (isHeldAsNumber(type)) return Decimal.fromInteger as Reader<Decimal>;
  switch (familyOf(type)) {
    case 'real':
      return (value) => withinWorkingRange(Decimal.fromDouble(value as number), context);
    case 'string': {
      const text = stringReader(type);
      return (value) => textToDecimal(text(value), context);
    }
    case 'datetime':
    case 'time':
      return temporalDecimalReader(type);
    case 'json':
      return jsonReader('DECIMAL', context, textToDecimal, (number) => number);
    default:
      return identity;
  }
}

function doubleToInteger(value: number): Integer {
  return clampInteger(integerOfDouble(roundToEven(value)), MIN_BIGINT, MAX_BIGINT);
}

/** Numbers are rounded, but text is read only up to its point. The result may be any signed or unsigned BIGINT. */
export function integerReader(type: ColumnType, context: ValueContext): Reader<Integer> {
  const decimalToInteger = (value: Decimal): Integer => {
    const rounded = value.toInteger();
    const kept = clampInteger(rounded, MIN_BIGINT, type.unsigned ? MAX_UNSIGNED_BIGINT : MAX_BIGINT);
    if (kept !== rounded) raise(context, truncatedValue('DECIMAL', value.toString()));
    return kept;
  };
  if (isHeldAsNumber(type)) return identity;
  switch (familyOf(type)) {
    case 'real':
      return doubleToInteger as Reader<Integer>;
    case 'decimal':
      return decimalToInteger as Reader<Integer>;
    case 'string': {
      const text = stringReader(type);
      return (value) => textToInteger(text(value), context);
    }
    case 'datetime': {
      const decimal = temporalDecimalReader(type);
      return (value) => decimal((value as DateTime).round(0) ?? value).toInteger('truncate');
    }
    case 'time':
      return (value) => timeToDigits(roundTime(value as number, 0));
    case 'json':
      return jsonReader('INTEGER', context, textToInteger, (number, isDouble) =>
        isDouble
          ? doubleToInteger(number.toNumber())
          : clampInteger(number.toInteger(), MIN_BIGINT, MAX_UNSIGNED_BIGINT),
      );
    default:
      return identity;
  }
}
