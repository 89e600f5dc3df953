// Columns that MariaDB stores in a form of its own.
//
//   COMPRESSED   a header byte: 0 for a value kept plain, else 0x80 | 8 if the stream is raw deflate | the number of
//                bytes, 1 to 4, of the value's length; then that length, then the stream
//   UUID         its five groups, last first, so that UUIDs made in time order sort so. Since 10.11.5 only
//                versions 1 to 5 are turned round.
import { inflateRawSync, inflateSync } from 'node:zlib';
import { CorruptionError, messageOf } from '../../common/errors';
import type { ColumnSchema } from '../../schema/table-schema';
import { type Codec, codecFor } from '../../values/codec';
import { varchar } from '../../values/column-type';
import { LONGEST_VALUE } from './field-bytes';

const RAW_DEFLATE = 8;
const TURNS_ONLY_SOME_UUIDS = 101105;
const LONGEST_ADDRESS = 39;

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

/** The column as its values are given out: a UUID or an address as text. */
export function presented(column: ColumnSchema): ColumnSchema {
  return column.storedAs && column.storedAs !== 'compressed' ? { ...column, type: varchar(LONGEST_ADDRESS) } : column;
}

/** Gives values of the `presented` column. */
export function decoderFor({ type, storedAs }: ColumnSchema, serverVersion = Infinity): Codec['decode'] {
  const { decode } = codecFor(type);
  switch (storedAs) {
    case undefined:
      return decode;
    case 'compressed':
      return (bytes, start, end) => {
        const plain = uncompressed(bytes.subarray(start, end));
        return decode(plain, 0, plain.length);
      };
    case 'uuid':
      return (bytes, start) => uuidText(bytes.subarray(start, start + 16), serverVersion < TURNS_ONLY_SOME_UUIDS);
    case 'inet6':
      return (bytes, start) => inet6Text(bytes.subarray(start, start + 16));
    case 'inet4':
      return (bytes, start) => bytes.subarray(start, start + 4).join('.');
  }
}
