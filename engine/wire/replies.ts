import type { SqlError } from '../common/errors';
import type { ResultColumn, StatementResult } from '../sql/result';
import type { Charset } from '../values/charset';
import { charsetOf } from '../values/collation';
import { BINARY_COLLATION, DEFAULT_COLLATION, familyOf, FLOATING_SCALE } from '../values/column-type';
import { describeField } from '../values/field-type';
import type { PacketWriter } from './packet-writer';
import { ColumnFlag, Marker, Status } from './protocol';

export const UTF8 = charsetOf({ collation: DEFAULT_COLLATION });
const FIXED_FIELDS_LENGTH = 12;
const LONGEST_MESSAGE = 511;
const MOST_WARNINGS = 0xffff;

/** What `character_set_results` converts to; undefined if it converts nothing. */
export function resultsCharset(collation: number | null): Charset | undefined {
  return collation === null || collation === BINARY_COLLATION ? undefined : charsetOf({ collation });
}

export function writeOk(
  writer: PacketWriter,
  result: StatementResult,
  status: number,
  warnings: number,
  stateChanges?: Buffer,
): void {
  writer.begin();
  writer.u8(Marker.Ok);
  writer.lengthEncoded(result.affectedRows);
  writer.lengthEncoded(result.insertId);
  writer.u16(stateChanges ? status | Status.StateChanged : status);
  writer.u16(Math.min(warnings, MOST_WARNINGS));
  if (result.info !== '' || stateChanges) writer.countedText(result.info, UTF8);
  if (stateChanges) writer.countedBytes(stateChanges);
  writer.end();
}

export function writeEof(writer: PacketWriter, status: number, warnings: number): void {
  writer.begin();
  writer.u8(Marker.Eof);
  writer.u16(Math.min(warnings, MOST_WARNINGS));
  writer.u16(status);
  writer.end();
}

export function writeError(writer: PacketWriter, error: SqlError, charset: Charset = UTF8): void {
  writer.begin();
  writer.u8(Marker.Error);
  writer.u16(error.errno);
  writer.raw(charset.encode(`#${error.sqlState}${error.message.slice(0, LONGEST_MESSAGE)}`));
  writer.end();
}

/** `withDefault` adds the empty default value that an answer to COM_FIELD_LIST ends with. */
export function writeColumn(
  writer: PacketWriter,
  column: ResultColumn,
  collation: number | null,
  withDefault = false,
): void {
  const { name, type, nullable, origin } = column;
  const charset = resultsCharset(collation) ?? UTF8;
  const field = describeField(type, collation);
  const placeFlags =
    (nullable ? 0 : ColumnFlag.NotNull) |
    (origin?.key ? ColumnFlag[origin.key] | ColumnFlag.PartOfKey : 0) |
    (!origin && field.collation === BINARY_COLLATION ? ColumnFlag.Binary : 0) |
    (origin?.autoIncrement ? ColumnFlag.AutoIncrement : 0);
  writer.begin();
  for (const text of ['def', origin?.database, origin?.alias, origin?.table, name, origin?.column]) {
    writer.countedText(text ?? '', charset);
  }
  writer.u8(FIXED_FIELDS_LENGTH);
  writer.u16(field.collation);
  writer.u32(field.length);
  writer.u8(field.fieldType);
  writer.u16(field.flags | placeFlags);
  writer.u8(!origin && familyOf(type) === 'string' ? FLOATING_SCALE : field.decimals);
  writer.u16(0);
  if (withDefault) writer.u8(Marker.Null);
  writer.end();
}
