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
import { quotedCell } from '../report';
import { Convention } from './convention';
import { dependsOnOrder, readDate, serialDateText } from './dates';
import { readBoolean, readNumber } from './numbers';

const MARKS: DecimalMark[] = ['.', ','];
const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];
const VARCHAR_LENGTHS = [16, 64, 255];
/** A telephone number or a postal code would lose its start as a number. */
const CODE = /^(\+\d{7}|-?0\d)/;
const TIME = /^\d{1,2}:[0-5]\d:[0-5]\d$/;
const AMOUNT = /^-?([$€£¥] ?-?\d[\d.,]*|\d[\d.,]* ?[$€£¥%元])$/;
const DATE_NAME = /date|day|time|born|[ _]at$|datum|日期|时间/i;
/** As spreadsheets count days: the years 2000 to 2039, or from 1930 in a column that is named like a date. */
const SERIAL_DAYS = { earliest: 10_959, recent: 36_526, latest: 51_135 };

interface Cell {
  line: number;
  text: string;
}

/** What a column's numbers come to, and the digits that they need, under one decimal mark. */
class Digits {
  whole = 0;
  scale = 0;
  hasExponent = false;
  sum = 0;
  least = Infinity;
  most = -Infinity;

  add(number: string): void {
    const point = number.indexOf('.');
    const value = Number(number);
    this.sum += value;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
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
  firstMisfit: Cell | undefined;

  get open(): boolean {
    return this.misfits <= Tally.FEW;
  }

  count(fits: boolean, text: string, line: number): void {
    if (fits) return;
    this.misfits++;
    if (line < (this.firstMisfit?.line ?? Infinity)) this.firstMisfit = { line, text };
  }
}

/** What the cells of one column have in common. */
export class ColumnProfile {
  readonly marks = new Convention(MARKS);
  readonly orders = new Convention(ORDERS);
  values = 0;
  /** Every value so far is a whole number greater than the one before. */
  ascending = true;
  private first: Cell | undefined;
  private last = -Infinity;
  private longest = 0;
  private readonly numbers = new Tally();
  private readonly dates = new Tally();
  private readonly all = { times: true, booleans: true, amounts: true };
  private hasCodes = false;
  private readonly digits = MARKS.map(() => new Digits());
  private hasTime = false;
  private fractionDigits = 0;

  /** For a column that exists, only the spelling of the values that it `expects` is of interest. */
  constructor(private readonly expects?: 'numbers' | 'dates' | 'other') {}

  add(text: string, line: number): void {
    const { all, expects } = this;
    this.values++;
    this.first ??= { line, text };
    this.longest = Math.max(this.longest, text.length);
    if (expects ? expects === 'numbers' : this.numbers.open) this.addNumber(text, line);
    if (expects ? expects === 'dates' : this.dates.open) this.addDate(text, line);
    all.times &&= TIME.test(text);
    all.amounts &&= AMOUNT.test(text);
    all.booleans &&= readBoolean(text) !== undefined;
  }

  get holdsNumbers(): boolean {
    return this.expects ? this.expects === 'numbers' : this.values > 0 && this.numbers.misfits === 0 && !this.hasCodes;
  }

  get holdsDates(): boolean {
    return this.expects ? this.expects === 'dates' : this.values > 0 && this.dates.misfits === 0;
  }

  /** Whether the text is the sum of the column's numbers, to the nearest hundredth. */
  sumsTo(text: string): boolean {
    const isSum = (mark: DecimalMark, at: number): boolean =>
      this.digits[at].sum !== 0 && Math.abs(Number(readNumber(text, mark)) - this.digits[at].sum) <= 0.01;
    return MARKS.some(isSum);
  }

  /** Why a new column of this name may not get the type that its author had in mind. */
  remark(name: string, mark: DecimalMark): { line: number; message: string } | undefined {
    const about = ({ line, text }: Cell, what: string): { line: number; message: string } => ({
      line,
      message: `${quotedCell(text)} ${what}`,
    });
    const isMostly = ({ open, misfits }: Tally): boolean => open && misfits > 0 && 2 * misfits < this.values;
    const asText = 'so the whole column is kept as text';
    if (!this.first) return undefined;
    if (isMostly(this.numbers) && !this.hasCodes) return about(this.numbers.firstMisfit!, `is not a number, ${asText}`);
    if (isMostly(this.dates)) return about(this.dates.firstMisfit!, `is not a date, ${asText}`);
    if (this.all.amounts) return about(this.first, `has a unit, ${asText}`);
    const { least, most } = this.digits[MARKS.indexOf(mark)];
    const earliest = DATE_NAME.test(name) ? SERIAL_DAYS.earliest : SERIAL_DAYS.recent;
    if (!this.holdsNumbers || least < earliest || most > SERIAL_DAYS.latest) return undefined;
    const date = serialDateText(Number(readNumber(this.first.text, mark) ?? least));
    const cure = "DATE '1899-12-30' + INTERVAL FLOOR(n) DAY converts it";
    return about(this.first, `may be a spreadsheet's number for ${date}. It is kept as a number; ${cure}`);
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
