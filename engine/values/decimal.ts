import { type Integer, parseInteger, toInteger } from './value';

export type Rounding = 'half-up' | 'truncate' | 'floor' | 'ceiling';

const EXACT_POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const POWERS_OF_TEN: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  return (POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent));
}

/** No digit further than this from the point can matter, so a wild exponent never builds a huge number. */
const MAX_SHIFT = 400;

function divideRounding(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  if (rounding === 'truncate') return quotient;
  const rest = dividend - quotient * divisor;
  if (rounding === 'floor') return rest < 0n ? quotient - 1n : quotient;
  if (rounding === 'ceiling') return rest > 0n ? quotient + 1n : quotient;
  if (rest < 0n) return -2n * rest >= divisor ? quotient - 1n : quotient;
  return 2n * rest >= divisor ? quotient + 1n : quotient;
}

/** An exact decimal number: `units` × 10^-`scale`. */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);

  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** From a well-formed number, with an optional sign, point and exponent. */
  static parse(text: string): Decimal {
    const exponentAt = Math.max(text.indexOf('e'), text.indexOf('E'));
    const mantissa = exponentAt < 0 ? text : text.slice(0, exponentAt);
    const point = mantissa.indexOf('.');
    const fraction = point < 0 ? '' : mantissa.slice(point + 1, point + 1 + MAX_SHIFT);
    const units = BigInt(parseInteger(point < 0 ? mantissa : mantissa.slice(0, point) + fraction));
    if (exponentAt < 0) return new Decimal(units, fraction.length);
    const scale = fraction.length - Math.max(-MAX_SHIFT, Math.min(MAX_SHIFT, Number(text.slice(exponentAt + 1))));
    return scale < 0 ? new Decimal(units * powerOfTen(-scale), 0) : new Decimal(units, scale);
  }

  static fromInteger(value: Integer): Decimal {
    return new Decimal(BigInt(value), 0);
  }

  /** The shortest decimal that reads back as this double. */
  static fromDouble(value: number): Decimal {
    return Decimal.parse(String(value));
  }

  /** The greatest DECIMAL(precision, scale). */
  static largest(precision: number, scale: number): Decimal {
    return new Decimal(powerOfTen(precision) - 1n, scale);
  }

  get sign(): number {
    return this.units === 0n ? 0 : this.units < 0n ? -1 : 1;
  }

  /** Digits before the point; none for a fraction. */
  get wholeDigits(): number {
    return this.units === 0n ? 0 : Math.max(0, this.abs().units.toString().length - this.scale);
  }

  fitsWholeDigits(digits: number): boolean {
    const limit = powerOfTen(digits + this.scale);
    return this.units < limit && -this.units < limit;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * powerOfTen(scale - this.scale);
  }

  /** With exactly `scale` digits after the point. A negative scale rounds to tens, hundreds and so on. */
  round(scale: number, rounding: Rounding = 'half-up'): Decimal {
    if (scale === this.scale) return this;
    if (scale > this.scale) return new Decimal(this.unitsAt(scale), scale);
    const dropped = Math.min(this.scale - scale, this.scale + MAX_SHIFT);
    const units = divideRounding(this.units, powerOfTen(dropped), rounding);
    return scale >= 0 ? new Decimal(units, scale) : new Decimal(units * powerOfTen(dropped - this.scale), 0);
  }

  /** Rounded if it has more than `scale` digits after the point, but never padded. */
  atMost(scale: number): Decimal {
    return this.scale > scale ? this.round(scale) : this;
  }

  /** Without the zeros that end its fraction. */
  trimmed(): Decimal {
    let { units, scale } = this;
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    return new Decimal(units, scale);
  }

  negate(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.units < 0n ? this.negate() : this;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) - other.unitsAt(scale), scale);
  }

  multiply(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  /** The quotient, cut off after `scale` digits. The divisor is not zero. */
  divide(divisor: Decimal, scale: number): Decimal {
    const dividend = this.units * powerOfTen(scale + divisor.scale);
    return new Decimal(dividend / (divisor.units * powerOfTen(this.scale)), scale);
  }

  remainder(divisor: Decimal): Decimal {
    const scale = Math.max(this.scale, divisor.scale);
    return new Decimal(this.unitsAt(scale) % divisor.unitsAt(scale), scale);
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    const mine = this.unitsAt(scale);
    const theirs = other.unitsAt(scale);
    return mine < theirs ? -1 : mine > theirs ? 1 : 0;
  }

  toInteger(rounding: Rounding = 'half-up'): Integer {
    return toInteger(this.round(0, rounding).units);
  }

  toNumber(): number {
    const units = Number(this.units);
    // The quotient of two exact doubles is correctly rounded.
    const isExact = Number.isSafeInteger(units) && this.scale < EXACT_POWERS.length;
    return isExact ? units / EXACT_POWERS[this.scale] : Number(`${this.units}e-${this.scale}`);
  }

  toString(): string {
    if (this.scale === 0) return this.units.toString();
    const digits = this.abs()
      .units.toString()
      .padStart(this.scale + 1, '0');
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }
}
