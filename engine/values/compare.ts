import { collatorOf } from './collator';
import { type ColumnType, familyOf, hasMembers, isText } from './column-type';
import type { DateTime } from './datetime';
import type { Decimal } from './decimal';
import { compareJson, jsonKey } from './json/compare';
import type { JsonDocument } from './json/document';
import type { Present, Value } from './value';

/** Only the sign of its result counts. */
export type Comparator<T = Present> = (a: T, b: T) => number;
export type Key = string | number | bigint;

const compareNumbers: Comparator = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Orders values of one type, none of them NULL. ENUM and SET go by their numbers. */
export function presentComparator(type: ColumnType): Comparator {
  if (hasMembers(type)) return compareNumbers;
  switch (familyOf(type)) {
    case 'string':
      return (isText(type) ? collatorOf(type).compare : Buffer.compare) as Comparator;
    case 'decimal':
      return (a, b) => (a as Decimal).compare(b as Decimal);
    case 'datetime':
      return (a, b) => (a as DateTime).compare(b as DateTime);
    case 'json':
      return (a, b) => compareJson((a as JsonDocument).root, (b as JsonDocument).root);
    default:
      return compareNumbers;
  }
}

/** The order of ORDER BY: NULL comes first. */
export function valueComparator(type: ColumnType): Comparator<Value> {
  const compare = presentComparator(type);
  return (a, b) => (a === null ? (b === null ? 0 : -1) : b === null ? 1 : compare(a, b));
}

/** A key for a Map, the same for two values exactly if they compare equal. */
export function presentKey(type: ColumnType): (value: Present) => Key {
  if (hasMembers(type)) return (value) => value as Key;
  switch (familyOf(type)) {
    case 'string':
      return isText(type)
        ? (collatorOf(type).key as (value: Present) => Key)
        : (value) => (value as Buffer).toString('latin1');
    case 'decimal':
      return (value) => (value as Decimal).atMost(type.scale).trimmed().toString();
    case 'datetime':
      return (value) => {
        const { dateDigits, timeDigits, microsecond } = value as DateTime;
        return microsecond === 0 ? dateDigits * 1e6 + timeDigits : `${dateDigits} ${timeDigits} ${microsecond}`;
      };
    case 'json':
      return (value) => jsonKey((value as JsonDocument).root);
    default:
      return (value) => value as Key;
  }
}

export function valueKey(type: ColumnType): (value: Value) => Key | null {
  const key = presentKey(type);
  return (value) => (value === null ? null : key(value));
}

/** One key for the first values of a row, with NULLs alike, as GROUP BY and DISTINCT need. */
export function rowKey(types: readonly ColumnType[]): (values: readonly Value[]) => Key | null {
  const keys = types.map(valueKey);
  if (keys.length === 1) return (values) => keys[0](values[0]);
  return (values) => {
    let joined = '';
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at](values[at]);
      joined += typeof key === 'string' ? `${key.length}:${key}` : `${key},`;
    }
    return joined;
  };
}
