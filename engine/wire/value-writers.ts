import type { Charset } from '../values/charset';
import { charsetOf } from '../values/collation';
import { type ColumnType, isText } from '../values/column-type';
import { type DateTime, splitTime } from '../values/datetime';
import { StoredText } from '../values/stored-text';
import { textFormatter } from '../values/text';
import type { Integer, Present } from '../values/value';
import type { PacketWriter } from './packet-writer';

export type ValueWriter = (writer: PacketWriter, value: Present | StoredText) => void;

/** Without a character set for results, text goes out in its own, and JSON in utf8mb4. */
export function textValueWriter(type: ColumnType, results: Charset | undefined, fallback: Charset): ValueWriter {
  const format = textFormatter(type);
  const charset = isText(type) ? (results ?? charsetOf(type)) : fallback;
  return (writer, value) => {
    if (value instanceof StoredText && value.charset === charset)
      return writer.countedBytes(value.bytes, value.start, value.end);
    const text = value instanceof StoredText ? value.decode() : format(value);
    if (typeof text === 'string') writer.countedText(text, charset);
    else writer.countedBytes(text);
  };
}

const writeDateTime: ValueWriter = (writer, value) => {
  const { year, month, day, hour, minute, second, microsecond, timeOfDay, dateDigits } = value as DateTime;
  const length = microsecond > 0 ? 11 : timeOfDay > 0 ? 7 : dateDigits > 0 ? 4 : 0;
  writer.u8(length);
  if (length >= 4) writer.u32(year | (month << 16) | (day << 24));
  if (length >= 7) writeClock(writer, hour, minute, second, microsecond);
};

const writeTime: ValueWriter = (writer, value) => {
  if (value === 0) return writer.u8(0);
  const { hour, minute, second, microsecond } = splitTime(value as number);
  writer.u8(microsecond > 0 ? 12 : 8);
  writer.u8((value as number) < 0 ? 1 : 0);
  writer.u32(Math.floor(hour / 24));
  writeClock(writer, hour % 24, minute, second, microsecond);
};

function writeClock(writer: PacketWriter, hour: number, minute: number, second: number, microsecond: number): void {
  writer.u8(hour);
  writer.u8(minute);
  writer.u8(second);
  if (microsecond > 0) writer.u32(microsecond);
}

const writeShort: ValueWriter = (writer, value) => writer.u16(value as number);
const writeLong: ValueWriter = (writer, value) => writer.u32(value as number);

/** The types that the binary protocol does not send as text. */
export const BINARY_WRITERS: Partial<Record<ColumnType['kind'], ValueWriter>> = {
  tinyint: (writer, value) => writer.u8(value as number),
  smallint: writeShort,
  year: writeShort,
  mediumint: writeLong,
  int: writeLong,
  bigint: (writer, value) => writer.u64(value as Integer),
  float(writer, value) {
    const at = writer.claim(4);
    writer.bytes.writeFloatLE(value as number, at);
  },
  double(writer, value) {
    const at = writer.claim(8);
    writer.bytes.writeDoubleLE(value as number, at);
  },
  date: writeDateTime,
  datetime: writeDateTime,
  timestamp: writeDateTime,
  time: writeTime,
};
