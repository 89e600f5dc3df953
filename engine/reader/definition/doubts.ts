// Fields of the right sizes can still be the wrong fields. These are the signs of that.
import { isUtf8 } from 'node:buffer';
import { SqlError } from '../../common/errors';
import { read48, sameBytes } from '../../format/bytes';
import { pageLsnOf } from '../../format/fil-page';
import { codecFor } from '../../values/codec';
import { charsetOf } from '../../values/collation';
import { type ColumnType, hasMembers, isText } from '../../values/column-type';
import { DateTime, MAX_TIME, SECOND } from '../../values/datetime';
import { typeName } from '../../values/type-name';
import type { Present } from '../../values/value';
import type { IndexDecoder } from './index-decoder';

function isPossible(type: ColumnType, value: Present, bytes: Buffer): boolean {
  if (value instanceof DateTime) {
    const { year, month, day, hour, minute, second, microsecond } = value;
    const clock = hour >= 0 && hour < 24 && minute < 60 && second < 60 && microsecond < SECOND;
    return year >= 0 && year <= 9999 && month <= 12 && day <= 31 && clock;
  }
  if (type.kind === 'time' && Math.abs(value as number) >= MAX_TIME + SECOND) return false;
  if (type.kind === 'time' || type.kind === 'decimal')
    return sameBytes(bytes, 0, bytes.length, codecFor(type).encode(value));
  if (hasMembers(type)) return Number(value) <= (type.kind === 'enum' ? type.members.length : 2 ** type.members.length);
  if (isText(type)) return !charsetOf(type).name.startsWith('utf8') || isUtf8(bytes);
  return typeof value !== 'number' || Number.isFinite(value);
}

/** Whether a server could have stored these bytes in a column of this type. */
function couldHold(type: ColumnType, bytes: Buffer): boolean {
  try {
    return isPossible(type, codecFor(type).decode(bytes, 0, bytes.length), bytes);
  } catch (error) {
    if (error instanceof SqlError || error instanceof RangeError) return false;
    throw error;
  }
}

/** What is wrong with one record of a clustered index, if anything shows. */
export function doubtAbout(decoder: IndexDecoder, leaf: Buffer, origin: number): string | null {
  const record = decoder.locate(leaf, origin);
  // Even transactions that only read leave some redo, so ids cannot run far ahead of the log.
  const trxId = read48(leaf, record.start(decoder.index.keyFieldCount));
  if (trxId > 2 ** 32 && trxId > 100 * pageLsnOf(leaf)) return 'the key has another size';
  for (const [at, { name, type, column }] of decoder.form.fields.entries()) {
    if (!type || column < 0 || record.isNull(at) || record.isExternal(at)) continue;
    if (couldHold(type, leaf.subarray(record.start(at), record.end(at)))) continue;
    return `\`${name}\` holds bytes that are no ${isText(type) && !hasMembers(type) ? 'UTF-8' : typeName(type)}`;
  }
  return null;
}

export function doubtsAbout(decoder: IndexDecoder, leaf: Buffer, origins: number[]): string[] {
  const keys = origins.map((origin) =>
    leaf.toString('latin1', origin, decoder.locate(leaf, origin).start(decoder.index.keyFieldCount)),
  );
  const fixedKey = decoder.index.fields.slice(0, decoder.index.keyFieldCount).every((field) => field.fixedLength > 0);
  const doubts = origins.flatMap((origin) => doubtAbout(decoder, leaf, origin) ?? []);
  return fixedKey && new Set(keys).size < keys.length ? ['several rows have the same key', ...doubts] : doubts;
}
