// Values that another server stores or prints in a way of its own. MariaDB's stored forms:
//
//   COMPRESSED   a header byte: 0 for a value kept plain, else 0x80 | 8 if the stream is raw deflate | the number of
//                bytes, 1 to 4, of the value's length; then that length, then the stream
//   UUID         its five groups, last first, so that UUIDs made in time order sort so. Since 10.11.5 only
//                versions 1 to 5 are turned round.
import { inflateRawSync, inflateSync } from 'node:zlib';
import { CorruptionError, messageOf } from '../../common/errors';
import type { ColumnSchema } from '../../schema/table-schema';
import { type Codec, codecFor } from '../../values/codec';
import { makeType } from '../../values/column-type';
import { decodeJson } from '../../values/json/decode';
import { jsonText } from '../../values/json/print';
import { LONGEST_VALUE } from './field-bytes';

const RAW_DEFLATE = 8;
const TURNS_ONLY_SOME_UUIDS = 101105;

function uncompressed(stored: Buffer): Buffer {
  if (!stored[0]) return stored.subarray(1);
  try {
    const unpack = stored[0] & RAW_DEFLATE ? inflateRawSync : inflateSync;
    return unpack(stored.subarray(1 + (stored[0] & 7)), { maxOutputLength: LONGEST_VALUE });
  } catch (error) {
    throw new CorruptionError(`the compressed value is damaged (${messageOf(error)})`);
  }
}

function uuidText(stored: Buffer, turnsAll: boolean): string {
  const turned = turnsAll || (stored[6] & -stored[8] & 0x80) !== 0;
  const hex = stored.toString('hex');
  return turned
    ? hex.replace(/(.{12})(.{4})(.{4})(.{4})(.{8})/, '$5-$4-$3-$2-$1')
    : hex.replace(/(.{8})(.{4})(.{4})(.{4})(.{12})/, '$1-$2-$3-$4-$5');
}

function inet6Text(stored: Buffer): string {
  const groups = stored.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  const short = new URL(`http://[${groups}]`).hostname.slice(1, -1);
  const mapped = /^::(ffff:)?(?=\w+:\w+$)/.exec(short);
  return mapped ? mapped[0] + stored.subarray(12).join('.') : short;
}

export interface ColumnReading {
  /** The column as its values are given out, which may be as text. */
  column: ColumnSchema;
  decode: Codec['decode'];
}

export function readingOf(column: ColumnSchema, isMysql8: boolean, serverVersion = Infinity): ColumnReading {
  const { decode } = codecFor(column.type);
  const asText = (text: (stored: Buffer) => string): ColumnReading => ({
    column: { ...column, type: makeType('longtext') },
    decode: (bytes, start, end) => text(bytes.subarray(start, end)),
  });
  // MySQL 8 prints the double 1 as 1.0.
  if (column.type.kind === 'json' && isMysql8) {
    return asText((stored) => jsonText(decodeJson(stored, 0, stored.length).root, { markDoubles: true }));
  }
  switch (column.storedAs) {
    case undefined:
      return { column, decode };
    case 'compressed':
      return {
        column,
        decode(bytes, start, end) {
          const plain = uncompressed(bytes.subarray(start, end));
          return decode(plain, 0, plain.length);
        },
      };
    case 'uuid':
      return asText((stored) => uuidText(stored, serverVersion < TURNS_ONLY_SOME_UUIDS));
    case 'inet6':
      return asText(inet6Text);
    case 'inet4':
      return asText((stored) => stored.join('.'));
  }
}
