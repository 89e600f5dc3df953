import {
  type ColumnType,
  familyOf,
  FLOATING_SCALE,
  hasMembers,
  type IntegerKind,
  integerRange,
  isTemporal,
} from '../column-type';
import {
  clampInteger,
  decimalReader,
  doubleReader,
  integerOfBytes,
  integerOfDouble,
  integerReader,
} from '../convert-number';
import { bytesReader, type Reader, stringReader } from '../convert-string';
import { dateTimeReader } from '../convert-temporal';
import { Decimal } from '../decimal';
import { dataTooLong, dataTruncated, incorrectValue, outOfRange } from '../errors';
import { roundToEven, scanDecimal, scanDouble } from '../parse-number';
import { fullYear } from '../parse-temporal';
import { type Integer, toInteger } from '../value';
import type { Target } from './target';

const SHORT_INTEGER = /^-?\d{1,15}$/;
const MAX_FLOAT = 3.4028234663852886e38;

const isSpelt = (from: ColumnType): boolean =>
  (familyOf(from) === 'string' && !hasMembers(from)) || from.kind === 'json';

/** Rounds the value and hands it to `fit`, whose complaint about the range outranks ours about the text. */
function integerFrom(from: ColumnType, target: Target, fit: (value: Integer) => Integer): Reader<Integer> {
  if (isSpelt(from)) {
    const read = stringReader(from);
    return (value) => {
      const text = read(value);
      if (SHORT_INTEGER.test(text)) return fit(Number(text) || 0);
      const { value: number, found, truncated } = scanDecimal(text);
      if (!found) return target.reject(0, (place) => incorrectValue('integer', text, place));
      const rounded = number.toInteger();
      const kept = fit(rounded);
      return truncated && (kept === rounded || target.type.kind === 'year') ? target.reject(kept, dataTruncated) : kept;
    };
  }
  if (familyOf(from) === 'real') return (value) => fit(integerOfDouble(roundToEven(value as number)));
  if (from.kind === 'decimal') {
    const isNegativeFraction = (value: Decimal): boolean => target.type.unsigned && value.sign < 0;
    return (value) => fit(isNegativeFraction(value as Decimal) ? -1 : (value as Decimal).toInteger());
  }
  if (!isTemporal(from)) return fit as Reader<Integer>;
  const read = integerReader(from, target.context);
  return (value) => fit(read(value));
}

export function integerAssigner(from: ColumnType, target: Target): Reader<Integer> {
  const { min, max } = integerRange(target.type.kind as IntegerKind, target.type.unsigned);
  const least = Math.max(Number(min), Number.MIN_SAFE_INTEGER);
  const most = Math.min(Number(max), Number.MAX_SAFE_INTEGER);
  return integerFrom(from, target, (value) => {
    if (typeof value === 'number' && value >= least && value <= most) return value;
    const kept = clampInteger(value, min, max);
    return kept === value ? value : target.reject(kept, outOfRange);
  });
}

export function yearAssigner(from: ColumnType, target: Target): Reader<Integer> {
  const fit = (year: Integer): Integer => {
    if (year > 0 && year < 100) return fullYear(year as number);
    return year === 0 || (year > 1900 && year <= 2155) ? year : target.reject(0, outOfRange);
  };
  if (isTemporal(from)) {
    const read = dateTimeReader(from, target.context);
    return (value) => fit(read(value)?.year ?? 0);
  }
  if (familyOf(from) === 'real') return (value) => fit((value as number) < 0 ? -1 : Math.trunc(value as number));
  const assign = integerFrom(from, target, fit);
  if (!isSpelt(from)) return assign;
  const read = stringReader(from);
  return (value) => {
    const text = read(value);
    const scanned = scanDecimal(text);
    return assign(value) || (scanned.found && scanned.value.toInteger() === 0 && text.length !== 4 ? 2000 : 0);
  };
}

export function bitAssigner(from: ColumnType, target: Target): Reader<Integer> {
  const max = toInteger(2n ** BigInt(target.type.length) - 1n);
  const fit = (bits: Integer): Integer => (bits > max ? target.reject(max, dataTooLong) : bits);
  if (isSpelt(from) || isTemporal(from)) {
    const read = bytesReader(from);
    return (value) => {
      const bytes = read(value);
      return fit(bytes.subarray(0, -8).some(Boolean) ? Infinity : integerOfBytes(bytes));
    };
  }
  const round = integerReader({ ...from, unsigned: true }, target.context);
  return (value) => {
    if (value instanceof Decimal && value.sign < 0) return target.reject(0, outOfRange);
    const integer = round(familyOf(from) === 'real' ? Math.trunc(value as number) : value);
    return fit(integer < 0 ? toInteger(BigInt.asUintN(64, BigInt(integer))) : integer);
  };
}

export function decimalAssigner(from: ColumnType, target: Target): Reader<Decimal> {
  const { length, scale, unsigned } = target.type;
  const largest = Decimal.largest(length, scale);
  const fit = (value: Decimal): Decimal => {
    if (unsigned && value.sign < 0) return target.reject(Decimal.ZERO.round(scale), outOfRange);
    const rounded = value.round(scale);
    if (!rounded.fitsWholeDigits(length - scale))
      return target.reject(value.sign < 0 ? largest.negate() : largest, outOfRange);
    if (value.scale > scale && rounded.compare(value) !== 0) target.note(dataTruncated);
    return rounded;
  };
  if (familyOf(from) === 'real') return (value) => fit(Decimal.fromDouble(value as number));
  if (!isSpelt(from)) {
    const read = decimalReader(from, target.context);
    return (value) => fit(read(value));
  }
  const read = stringReader(from);
  return (value) => {
    const text = read(value);
    const { value: number, found, truncated } = scanDecimal(text);
    if (!found || (truncated && target.context.strictWrite))
      target.reject(0, (place) => incorrectValue('decimal', text, place));
    else if (truncated) target.note(dataTruncated);
    return fit(number);
  };
}

export function realAssigner(from: ColumnType, target: Target): Reader<number> {
  const { kind, length, scale, unsigned } = target.type;
  const fixed = scale < FLOATING_SCALE;
  const unit = 10 ** scale;
  const limit = Math.min(
    kind === 'float' ? MAX_FLOAT : Number.MAX_VALUE,
    fixed ? 10 ** (length - scale) - 1 / unit : Infinity,
  );
  const fit = (value: number): number => {
    if (unsigned && value < 0) return target.reject(0, outOfRange);
    const whole = Math.floor(value);
    const rounded = fixed && Number.isFinite(value) ? whole + roundToEven((value - whole) * unit) / unit : value;
    const kept = Math.abs(rounded) > limit ? target.reject(Math.sign(value) * limit, outOfRange) : rounded;
    return kind === 'float' ? Math.fround(kept) : kept;
  };
  if (!isSpelt(from)) {
    const read = doubleReader(from, target.context);
    return (value) => fit(read(value));
  }
  const read = stringReader(from);
  return (value) => {
    const { value: number, found, truncated } = scanDouble(read(value));
    return fit(truncated || !found ? target.reject(number, dataTruncated) : number);
  };
}
