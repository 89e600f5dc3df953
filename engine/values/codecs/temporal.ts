/**
 * All are big-endian. A fraction of 1–2, 3–4 or 5–6 digits follows in 1, 2 or 3 bytes.
 *
 * | Type      | Bytes | Bits                                                               |
 * | --------- | ----- | ------------------------------------------------------------------ |
 * | DATE      | 3     | set bit, year 14, month 4, day 5                                   |
 * | DATETIME  | 5     | set bit, year × 13 + month 17, day 5, hour 5, minute 6, second 6   |
 * | TIMESTAMP | 4     | seconds since 1970, UTC; 0 is the zero date                        |
 * | TIME      | 3     | hour 12, minute 6, second 6; with its fraction one signed integer  |
 *
 * Before MySQL 5.6.4, DATETIME and TIME were the signed integers YYYYMMDDhhmmss and hhmmss. With a fraction, MariaDB
 * 5.3 counted in its units: from the year 0 in months of 32 days and years of 13 months, and from -839 hours.
 */
import type { ColumnType } from '../column-type';
import { DateTime, DAY, HOUR, MINUTE, SECOND, splitTime } from '../datetime';
import { epochSecondsOf, localTimeAt, type TimeZone } from '../time-zone';
import type { Codec } from './codec';
import { integerCodec, readUnsigned } from './integer';

const OLD_TIME_BYTES = [3, 4, 4, 5, 5, 5, 6];
const OLD_DATETIME_BYTES = [8, 6, 6, 7, 7, 7, 8];
const CLOCK_VALUES = 2 ** 17;
const DATETIME_SIGN = 2 ** 39;

const fractionBytes = (scale: number): number => (scale + 1) >> 1;
/** Microseconds in one unit of the stored fraction. */
const fractionUnit = (scale: number): number => 100 ** (3 - fractionBytes(scale));

export function temporalByteLength({ kind, scale, oldTemporal }: ColumnType): number {
  if (kind === 'date') return 3;
  if (kind === 'timestamp') return 4 + fractionBytes(scale);
  if (oldTemporal) return (kind === 'time' ? OLD_TIME_BYTES : OLD_DATETIME_BYTES)[scale];
  return (kind === 'time' ? 3 : 5) + fractionBytes(scale);
}

export const packClock = (time: { hour: number; minute: number; second: number }): number =>
  (time.hour << 12) | (time.minute << 6) | time.second;

export const unpackClock = (clock: number): number =>
  (clock >> 12) * HOUR + ((clock >> 6) & 63) * MINUTE + (clock & 63) * SECOND;

export const packDateTime = (value: DateTime): number =>
  ((value.year * 13 + value.month) * 32 + value.day) * CLOCK_VALUES + packClock(value);

export function unpackDateTime(packed: number, microsecond: number): DateTime {
  const date = Math.floor(packed / CLOCK_VALUES);
  const clock = packed - date * CLOCK_VALUES;
  const months = date >> 5;
  return new DateTime(
    Math.floor(months / 13),
    months % 13,
    date & 31,
    clock >> 12,
    (clock >> 6) & 63,
    clock & 63,
    microsecond,
  );
}

export const DATE_CODEC: Codec<DateTime> = {
  encode({ year, month, day }) {
    const bytes = Buffer.allocUnsafe(3);
    bytes.writeUIntBE(0x800000 | (year << 9) | (month << 5) | day, 0, 3);
    return bytes;
  },
  decode(bytes, start) {
    const packed = readUnsigned(bytes, start, start + 3) & 0x7fffff;
    return new DateTime(packed >> 9, (packed >> 5) & 15, packed & 31);
  },
};

function withFraction(whole: number, wholeBytes: number, fraction: number, scale: number): Buffer {
  const bytes = Buffer.allocUnsafe(wholeBytes + fractionBytes(scale));
  bytes.writeUIntBE(whole, 0, wholeBytes);
  if (scale > 0) bytes.writeUIntBE(Math.trunc(fraction), wholeBytes, fractionBytes(scale));
  return bytes;
}

export function dateTimeCodec(type: ColumnType): Codec<DateTime> {
  if (type.oldTemporal) return type.scale === 0 ? OLD_DATETIME_CODEC : mariadbDateTimeCodec(type);
  const unit = fractionUnit(type.scale);
  return {
    encode: (value) => withFraction(DATETIME_SIGN + packDateTime(value), 5, value.microsecond / unit, type.scale),
    decode: (bytes, start, end) =>
      unpackDateTime(readUnsigned(bytes, start, start + 5) % DATETIME_SIGN, readUnsigned(bytes, start + 5, end) * unit),
  };
}

export function timestampCodec({ scale, oldTemporal }: ColumnType, session: { timeZone: TimeZone }): Codec<DateTime> {
  const unit = oldTemporal ? 10 ** (6 - scale) : fractionUnit(scale);
  return {
    encode(value) {
      const seconds = value.hasZeroPart ? 0 : epochSecondsOf(value, session.timeZone);
      return withFraction(seconds, 4, value.microsecond / unit, scale);
    },
    decode(bytes, start, end) {
      const seconds = readUnsigned(bytes, start, start + 4);
      const microsecond = readUnsigned(bytes, start + 4, end) * unit;
      return seconds === 0 ? DateTime.ZERO : localTimeAt(seconds, microsecond, session.timeZone);
    },
  };
}

/** A codec for values that are stored as integers. */
function asInteger<T extends number | DateTime>(
  size: number,
  unsigned: boolean,
  pack: (value: T) => number,
  unpack: (stored: number) => T,
): Codec<T> {
  const integers = integerCodec(size, unsigned);
  return {
    encode: (value) => integers.encode(pack(value)),
    decode: (bytes, start, end) => unpack(Number(integers.decode(bytes, start, end))),
  };
}

export function timeCodec(type: ColumnType): Codec<number> {
  const size = temporalByteLength(type);
  if (type.oldTemporal && type.scale === 0) return asInteger(size, false, timeToDigits, timeFromDigits);
  if (type.oldTemporal) {
    const unit = 10 ** (6 - type.scale);
    return asInteger<number>(
      size,
      true,
      (time) => (time + 839 * HOUR) / unit,
      (stored) => stored * unit - 839 * HOUR,
    );
  }
  const unit = fractionUnit(type.scale);
  const shift = 256 ** fractionBytes(type.scale);
  return asInteger<number>(
    size,
    false,
    (time) => Math.sign(time) * (packClock(splitTime(time)) * shift + Math.trunc((Math.abs(time) % SECOND) / unit)),
    (stored) =>
      Math.sign(stored) * (unpackClock(Math.floor(Math.abs(stored) / shift)) + (Math.abs(stored) % shift) * unit),
  );
}

/** The whole seconds of a TIME as the signed number hhmmss. */
export function timeToDigits(time: number): number {
  const { hour, minute, second } = splitTime(time);
  return Math.sign(time) * (hour * 10_000 + minute * 100 + second) || 0;
}

export function timeFromDigits(digits: number): number {
  return Math.trunc(digits / 10_000) * HOUR + (Math.trunc(digits / 100) % 100) * MINUTE + (digits % 100) * SECOND;
}

/** From the number YYYYMMDDhhmmss, unchecked. */
export function dateTimeFromDigits(digits: number, microsecond = 0): DateTime {
  const pair = (place: number): number => Math.floor(digits / 100 ** place) % 100;
  return new DateTime(Math.floor(digits / 1e10), pair(4), pair(3), pair(2), pair(1), pair(0), microsecond);
}

const OLD_DATETIME_CODEC = asInteger<DateTime>(
  8,
  false,
  (value) => value.dateDigits * 1e6 + value.timeDigits,
  dateTimeFromDigits,
);

function mariadbDateTimeCodec(type: ColumnType): Codec<DateTime> {
  const integers = integerCodec(temporalByteLength(type), true);
  const unit = BigInt(10 ** (6 - type.scale));
  const day = BigInt(DAY);
  return {
    encode(value) {
      const stored = (BigInt((value.year * 13 + value.month) * 32 + value.day) * day + BigInt(value.timeOfDay)) / unit;
      return integers.encode(temporalByteLength(type) > 6 ? stored : Number(stored));
    },
    decode(bytes, start, end) {
      const microseconds = BigInt(integers.decode(bytes, start, end)) * unit;
      return unpackDateTime(Number(microseconds / day) * CLOCK_VALUES, 0).atTime(Number(microseconds % day));
    },
  };
}
