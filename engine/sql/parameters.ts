import { BINARY_COLLATION, type ColumnType, decimalType, makeType, varchar } from '../values/column-type';
import type { Decimal } from '../values/decimal';
import { LongText } from '../values/long-text';
import type { Value } from '../values/value';

/** The values of a statement's placeholders. A plan is reused while the types are the same objects. */
export interface Parameters {
  readonly values: Value[];
  readonly types: ColumnType[];
}

export const NO_PARAMETERS: Parameters = { values: [], types: [] };

export const DATETIME_PARAMETER = makeType('datetime');
export const FINE_DATETIME_PARAMETER = makeType('datetime', { scale: 6 });
export const TIME_PARAMETER = makeType('time');
export const FINE_TIME_PARAMETER = makeType('time', { scale: 6 });

/** Strings come in two sizes, so that a new length seldom means a new plan. */
const SHORT_STRING = 16_383;
const stringTypes = new Map<number, [short: ColumnType, long: ColumnType]>();
const decimalTypes = new Map<number, ColumnType>();

export function stringParameterType(value: string | Buffer | LongText, textCollation: number): ColumnType {
  const collation = value instanceof Buffer ? BINARY_COLLATION : textCollation;
  let types = stringTypes.get(collation);
  if (!types)
    stringTypes.set(collation, (types = [varchar(SHORT_STRING, collation), makeType('longtext', { collation })]));
  return types[value instanceof LongText || value.length > SHORT_STRING ? 1 : 0];
}

export function decimalParameterType(value: Decimal): ColumnType {
  const type = decimalType(value.wholeDigits + value.scale, value.scale);
  const key = type.length * 100 + type.scale;
  if (!decimalTypes.has(key)) decimalTypes.set(key, type);
  return decimalTypes.get(key)!;
}
