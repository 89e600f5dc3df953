export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
/** 838:59:59, the longest TIME. */
export const MAX_TIME = 839 * HOUR - SECOND;

/** The day numbers of 1970-01-01 and 9999-12-31, counted as TO_DAYS does. */
const EPOCH_DAY = 719_528;
export const MAX_DAY_NUMBER = 3_652_424;

const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_BEFORE_MONTH = [0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** MySQL's year 0 is a common year. */
const isLeapYear = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || (year % 400 === 0 && year > 0));

export function daysInMonth(year: number, month: number): number {
  return month === 2 && isLeapYear(year) ? 29 : MONTH_DAYS[month - 1];
}

export function dayNumberOf(year: number, month: number, day: number): number {
  if (year === 0 && month === 0) return 0;
  const past = Math.max(year - 1, 0);
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  const beforeMonth = month === 0 ? -31 : DAYS_BEFORE_MONTH[month];
  return 365 * year + leapDays + beforeMonth + (month > 2 && isLeapYear(year) ? 1 : 0) + day;
}

export const twoDigits = (number: number): string => (number < 10 ? `0${number}` : `${number}`);

function fractionText(microsecond: number, digits: number): string {
  return digits === 0 ? '' : `.${String(microsecond).padStart(6, '0').slice(0, digits)}`;
}

/** A calendar date and a time of day, in no particular zone. Year, month and day may be zero, as MySQL allows. */
export class DateTime {
  static readonly ZERO = new DateTime(0, 0, 0);

  constructor(
    readonly year: number,
    readonly month: number,
    readonly day: number,
    readonly hour = 0,
    readonly minute = 0,
    readonly second = 0,
    readonly microsecond = 0,
  ) {}

  /** Days in year 0 give a zero date, as in MySQL. */
  static fromDayNumber(dayNumber: number, timeOfDay = 0): DateTime {
    if (dayNumber < 366) return DateTime.ZERO.atTime(timeOfDay);
    const date = new Date((dayNumber - EPOCH_DAY) * (DAY / 1000));
    return new DateTime(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()).atTime(timeOfDay);
  }

  static fromEpochSeconds(seconds: number, microsecond = 0): DateTime {
    const days = Math.floor(seconds / 86_400);
    return DateTime.fromDayNumber(EPOCH_DAY + days, (seconds - days * 86_400) * SECOND + microsecond);
  }

  get dayNumber(): number {
    return dayNumberOf(this.year, this.month, this.day);
  }

  /** Microseconds since midnight. */
  get timeOfDay(): number {
    return this.hour * HOUR + this.minute * MINUTE + this.second * SECOND + this.microsecond;
  }

  /** Seconds since 1970, reading this as UTC. */
  get epochSeconds(): number {
    return (this.dayNumber - EPOCH_DAY) * 86_400 + this.hour * 3600 + this.minute * 60 + this.second;
  }

  /** YYYYMMDD */
  get dateDigits(): number {
    return this.year * 10_000 + this.month * 100 + this.day;
  }

  /** hhmmss */
  get timeDigits(): number {
    return this.hour * 10_000 + this.minute * 100 + this.second;
  }

  get hasZeroPart(): boolean {
    return this.month === 0 || this.day === 0;
  }

  atTime(timeOfDay: number): DateTime {
    const { hour, minute, second, microsecond } = splitTime(timeOfDay);
    return new DateTime(this.year, this.month, this.day, hour, minute, second, microsecond);
  }

  /** Null where the result leaves the calendar. Long spans go in `days`, which keeps the sum exact. */
  plus(days: number, microseconds: number): DateTime | null {
    const time = this.timeOfDay + microseconds;
    const carried = Math.floor(time / DAY);
    const dayNumber = this.dayNumber + days + carried;
    if (dayNumber < 0 || dayNumber > MAX_DAY_NUMBER) return null;
    return DateTime.fromDayNumber(dayNumber, time - carried * DAY);
  }

  /** Rounds the fraction half up; null where that carries out of the calendar, or into a date with a zero part. */
  round(digits: number): DateTime | null {
    if (this.microsecond === 0) return this;
    const time = roundTime(this.timeOfDay, digits);
    if (time < DAY) return this.atTime(time);
    return this.hasZeroPart ? null : this.plus(0, time - this.timeOfDay);
  }

  compare(other: DateTime): number {
    return this.dateDigits - other.dateDigits || this.timeOfDay - other.timeOfDay;
  }

  dateText(): string {
    return `${String(this.year).padStart(4, '0')}-${twoDigits(this.month)}-${twoDigits(this.day)}`;
  }

  toString(fractionDigits = this.microsecond === 0 ? 0 : 6): string {
    const clock = `${twoDigits(this.hour)}:${twoDigits(this.minute)}:${twoDigits(this.second)}`;
    return `${this.dateText()} ${clock}${fractionText(this.microsecond, fractionDigits)}`;
  }
}

export interface TimeParts {
  hour: number;
  minute: number;
  second: number;
  microsecond: number;
}

/** The parts of a TIME, without its sign. */
export function splitTime(time: number): TimeParts {
  const size = Math.abs(time);
  const seconds = Math.floor(size / SECOND);
  return {
    hour: Math.floor(seconds / 3600),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    microsecond: size - seconds * SECOND,
  };
}

export function timeText(time: number, fractionDigits: number): string {
  const { hour, minute, second, microsecond } = splitTime(time);
  const clock = `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
  return `${time < 0 ? '-' : ''}${clock}${fractionText(microsecond, fractionDigits)}`;
}

/** Rounds half away from zero. */
export function roundTime(time: number, fractionDigits: number): number {
  const unit = 10 ** (6 - fractionDigits);
  return Math.sign(time) * Math.round(Math.abs(time) / unit) * unit || 0;
}

export function truncateTime(time: number, fractionDigits: number): number {
  return time - (time % 10 ** (6 - fractionDigits));
}
