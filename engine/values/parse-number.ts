import { Decimal } from './decimal';
import { type Integer, parseInteger } from './value';

/** MySQL reads a number from the start of any text, and takes 0 where there is none. */
export interface NumberPrefix<T> {
  value: T;
  /** The text starts with a number. */
  found: boolean;
  /** Something other than spaces follows it. */
  truncated: boolean;
}

const NUMBER = /^[ \t]*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)?(?:( *)$|)/i;
const INTEGER = /^[ \t]*([+-]?\d+)?(?:( *)$|)/;
/** A number of a thousand digits is beyond every type, and one of millions would be slow to build. */
const withoutExcess = (digits: string): string =>
  digits.length > 1000 ? digits.replace(/^([+-]?)0*(\d{1,1000})\d*/, '$1$2') : digits;

function scan<T>(pattern: RegExp, text: string, parse: (digits: string) => T): NumberPrefix<T> {
  const [, digits, end] = pattern.exec(text)!;
  return { value: parse(digits ?? '0'), found: digits !== undefined, truncated: end === undefined };
}

export const scanDouble = (text: string): NumberPrefix<number> => scan(NUMBER, text, Number);
export const scanDecimal = (text: string): NumberPrefix<Decimal> =>
  scan(NUMBER, text, (digits) => Decimal.parse(withoutExcess(digits)));

/** Stops at a point or an exponent. */
export function scanInteger(text: string): NumberPrefix<Integer> {
  return scan(INTEGER, text, (digits) => parseInteger(withoutExcess(digits)));
}

/** Rounds a half to the even neighbour, as MySQL does with doubles. */
export function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}
