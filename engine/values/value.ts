import type { DateTime } from './datetime';
import type { Decimal } from './decimal';
import type { JsonDocument } from './json/document';
import type { LongText } from './long-text';

/** An exact integer: a number whenever it is a safe integer, a bigint only beyond, so that `===` compares two. */
export type Integer = number | bigint;

/**
 * A SQL value. It means something only beside its `ColumnType`:
 *
 * | Type                           | Held as                                  |
 * | ------------------------------ | ---------------------------------------- |
 * | integers, YEAR, BIT            | `Integer`                                |
 * | FLOAT, DOUBLE                  | number                                   |
 * | DECIMAL                        | `Decimal`                                |
 * | CHAR, VARCHAR, TEXT            | string, whatever the character set       |
 * | BINARY, VARBINARY, BLOB, shape | Buffer                                   |
 * | ENUM                           | the member's number, from 1              |
 * | SET                            | `Integer`, a bit for each member         |
 * | DATE, DATETIME, TIMESTAMP      | `DateTime`, in the session's time zone   |
 * | TIME                           | signed microseconds                      |
 * | JSON                           | `JsonDocument`                           |
 *
 * A parameter, and a slot that is only stored or sent, may hold a `LongText` in place of a string.
 * Values are never changed in place.
 */
export type Value = Present | null;
export type Present = number | bigint | string | Buffer | Decimal | DateTime | JsonDocument | LongText;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toInteger(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** The integer that a string of digits, with an optional sign, spells. */
export function parseInteger(digits: string): Integer {
  return digits.length < 16 ? Number(digits) || 0 : toInteger(BigInt(digits));
}
