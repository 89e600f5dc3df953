import {
  type ColumnType,
  decimalType,
  DOUBLE,
  makeType,
  MAX_DECIMAL_PRECISION,
  MAX_DECIMAL_SCALE,
  varchar,
} from '../../values/column-type';
import type { DateOrder, DecimalMark } from '../options';
import { Convention } from './convention';
import { dependsOnOrder, readDate } from './dates';
import { readBoolean, readNumber } from './numbers';

const MARKS: DecimalMark[] = ['.', ','];
const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];
const VARCHAR_LENGTHS = [16, 64, 255];
/** A telephone number or a postal code would lose its start as a number. */
const CODE = /^(\+\d{7}|-?0\d)/;
const TIME = /^\d{1,2}:[0-5]\d:[0-5]\d$/;

/** The digits that a column's numbers need, under one decimal mark. */
class Digits {
  whole = 0;
  scale = 0;
  hasExponent = false;

  add(number: string): void {
    const point = number.indexOf('.');
    this.hasExponent ||= /e/i.test(number);
    this.whole = Math.max(this.whole, (point < 0 ? number.length : point) - Number(number[0] === '-'));
    if (point >= 0) this.scale = Math.max(this.scale, number.length - point - 1);
  }

  /** With room for later values to grow. Undefined if no type holds these digits. */
  type(): ColumnType | undefined {
    const { whole, scale } = this;
    if (this.hasExponent) return DOUBLE;
    if (scale === 0 && whole <= 18) return makeType(whole <= 9 ? 'int' : 'bigint');
    return whole + scale > MAX_DECIMAL_PRECISION || scale > MAX_DECIMAL_SCALE
      ? undefined
      : decimalType(Math.max(whole, 10) + scale, scale);
  }
}

/** Whether a column's cells are of some kind. It stops looking once more than a few are not. */
class Tally {
  private static readonly FEW = 3;
  misfits = 0;
  firstMisfit: { line: number; text: string } | undefined;

  get open(): boolean {
    return this.misfits <= Tally.FEW;
  }

  count(fits: boolean, text: string, line: number): void {
    if (!fits && this.misfits++ === 0) this.firstMisfit = { line, text };
  }
}

/** What the cells of one column have in common. */
export class ColumnProfile {
  readonly marks = new Convention(MARKS);
  readonly orders = new Convention(ORDERS);
  values = 0;
  /** Every value so far is a whole number greater than the one before. */
  ascending = true;
  private last = -Infinity;
  private longest = 0;
  private readonly numbers = new Tally();
  private readonly dates = new Tally();
  private readonly all = { times: true, booleans: true };
  private hasCodes = false;
  private readonly digits = MARKS.map(() => new Digits());
  private hasTime = false;
  private fractionDigits = 0;

  /** For a column that exists, only the spelling of the values that it `expects` is of interest. */
  constructor(private readonly expects?: 'numbers' | 'dates' | 'other') {}

  add(text: string, line: number): void {
    const { all, expects } = this;
    this.values++;
    this.longest = Math.max(this.longest, text.length);
    if (expects ? expects === 'numbers' : this.numbers.open) this.addNumber(text, line);
    if (expects ? expects === 'dates' : this.dates.open) this.addDate(text, line);
    all.times &&= TIME.test(text);
    all.booleans &&= readBoolean(text) !== undefined;
  }

  get holdsNumbers(): boolean {
    return this.expects ? this.expects === 'numbers' : this.values > 0 && this.numbers.misfits === 0 && !this.hasCodes;
  }

  get holdsDates(): boolean {
    return this.expects ? this.expects === 'dates' : this.values > 0 && this.dates.misfits === 0;
  }

  /** The first of the few cells, such as a total or `n/a`, that keep a column from being numbers or dates. */
  get oddCell(): { line: number; text: string; kind: string } | undefined {
    const isMostly = ({ open, misfits }: Tally): boolean => open && misfits > 0 && 2 * misfits < this.values;
    if (isMostly(this.numbers) && !this.hasCodes) return { ...this.numbers.firstMisfit!, kind: 'number' };
    return isMostly(this.dates) ? { ...this.dates.firstMisfit!, kind: 'date' } : undefined;
  }

  /** The narrowest everyday type that loses nothing. */
  type(mark: DecimalMark): ColumnType {
    const number = this.holdsNumbers ? this.digits[MARKS.indexOf(mark)].type() : undefined;
    if (number) return number;
    if (this.holdsDates) return makeType(this.hasTime ? 'datetime' : 'date', { scale: this.fractionDigits });
    if (this.values > 0 && this.all.times) return makeType('time');
    if (this.values > 0 && this.all.booleans) return makeType('tinyint', { length: 1 });
    const length = VARCHAR_LENGTHS.find((limit) => this.longest <= limit);
    return length ? varchar(length) : makeType(this.longest < 2 ** 14 ? 'text' : 'longtext');
  }

  private addNumber(text: string, line: number): void {
    const readings = MARKS.map((mark) => readNumber(text, mark));
    this.marks.observe(line, text, readings);
    readings.forEach((number, at) => number !== undefined && this.digits[at].add(number));
    this.numbers.count(readings.some(Boolean), text, line);
    this.hasCodes ||= CODE.test(text);
    this.ascending &&= Number.isSafeInteger(Number(text)) && Number(text) > this.last;
    this.last = Number(text);
  }

  private addDate(text: string, line: number): void {
    const dates = dependsOnOrder(text) ? ORDERS.map((order) => readDate(text, order)) : [readDate(text, 'ymd')];
    if (dates.length > 1)
      this.orders.observe(
        line,
        text,
        dates.map((date) => date?.value.dateText()),
      );
    const date = dates.find(Boolean);
    this.dates.count(date !== undefined, text, line);
    this.hasTime ||= date?.hasTime === true;
    this.fractionDigits = Math.max(this.fractionDigits, date?.scale ?? 0);
  }
}
