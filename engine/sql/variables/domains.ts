import { collationById, collationByName, collationOf, defaultCollationOf } from '../../values/collation';
import { MAX_UNSIGNED_BIGINT } from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import type { Integer } from '../../values/value';
import { requireOrdered } from '../expression/collations';
import { unknownCharset, unknownCollation } from '../expression/errors';
import { variableTruncated, wrongVariableType, wrongVariableValue } from '../session/errors';
import type { Shown } from '../session/session-variables';

/** What SET assigns. A number that is not an integer comes as `{ real }`. */
export type Given = Integer | string | null | { real: number };

/** The values that a variable may take. */
export interface Domain<T> {
  parse(name: string, given: Given, context: ValueContext): T;
  show(value: T): Shown;
}

const same = <T>(value: T): T => value;

export function wordOrNumber(name: string, given: Given): string | number {
  if (given === null) throw wrongVariableValue(name, 'NULL');
  if (typeof given === 'object') throw wrongVariableType(name);
  return typeof given === 'bigint' ? Number(given) : given;
}

/** Takes a name in any letter case, or its position. */
export function choice<Name extends string>(names: readonly Name[]): Domain<Name> {
  return {
    parse(name, given) {
      const wanted = wordOrNumber(name, given);
      const found =
        typeof wanted === 'number' ? names[wanted] : names.find((each) => each.toUpperCase() === wanted.toUpperCase());
      if (found === undefined) throw wrongVariableValue(name, `${wanted}`);
      return found;
    },
    show: same,
  };
}

const SWITCH = choice(['OFF', 'ON']);

export const FLAG: Domain<boolean> = {
  parse(name, given, context) {
    const spelt = typeof given === 'string' ? { TRUE: 'ON', FALSE: 'OFF' }[given.toUpperCase()] : undefined;
    return SWITCH.parse(name, spelt ?? given, context) === 'ON';
  },
  show: same,
};

/** A value out of range is brought into it, with a warning. Infinity stands for MySQL's largest number. */
export function integer(min: number, max = Infinity): Domain<number> {
  return {
    parse(name, given, context) {
      if (typeof given !== 'number' && typeof given !== 'bigint') throw wrongVariableType(name);
      const asked = given === MAX_UNSIGNED_BIGINT ? Infinity : Number(given);
      const value = Math.min(Math.max(asked, min), max);
      if (value === asked) return value;
      if (context.sqlMode.has('STRICT_ALL_TABLES')) throw wrongVariableValue(name, `${given}`);
      context.warn(variableTruncated(name, `${given}`));
      return value;
    },
    show: (value) => (value === Infinity ? MAX_UNSIGNED_BIGINT : Number.isSafeInteger(value) ? value : BigInt(value)),
  };
}

export const TEXT: Domain<string> = { parse: (name, given) => `${wordOrNumber(name, given)}`, show: same };

export const COLLATION: Domain<number> = {
  parse(name, given) {
    const wanted = wordOrNumber(name, given);
    const collation = typeof wanted === 'number' ? collationById(wanted) : collationByName(wanted);
    if (!collation) throw unknownCollation(`${wanted}`);
    return requireOrdered(collation).id;
  },
  show: (id) => collationOf({ collation: id }).name,
};

/** Held as the id of its default collation. */
export const CHARSET: Domain<number> = {
  parse(name, given) {
    const wanted = wordOrNumber(name, given);
    const collation = typeof wanted === 'number' ? collationById(wanted) : defaultCollationOf(wanted);
    if (!collation) throw unknownCharset(`${wanted}`);
    return requireOrdered(collation).id;
  },
  show: (id) => collationOf({ collation: id }).charset.name,
};

export const OPTIONAL_CHARSET: Domain<number | null> = {
  parse: (name, given, context) => (given === null || given === '' ? null : CHARSET.parse(name, given, context)),
  show: (id) => (id === null ? null : CHARSET.show(id)),
};
