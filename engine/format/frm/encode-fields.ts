// The columns of a .frm file: their descriptions, their member lists and the row of default values.
import { lengthBytesOf } from '../../schema/stored-definition';
import type { ColumnSchema } from '../../schema/table-schema';
import { charsetOf, collationOf } from '../../values/collation';
import {
  BINARY_COLLATION,
  BLOB_LENGTH_BYTES,
  type ColumnType,
  familyOf,
  hasMembers,
  isBlobKind,
  isTemporal,
  isText,
} from '../../values/column-type';
import { LATIN1_SWEDISH_CI, maxByteLength, packLength } from '../../values/stored-type';
import {
  convertIntegerOrder,
  FieldFlag,
  FieldRole,
  OLD_TEMPORAL_CODES,
  SEPARATOR,
  temporalWidth,
  TYPE_CODES,
} from './frm-layout';

const BLOB_DISPLAY_LENGTH = 8;
const MAX_MEMBERS_WIDTH = 766;
/** Packed values say their width by naming the integer type that is as wide. */
const INTEGER_CODE_OF_WIDTH = [
  0,
  TYPE_CODES.tinyint,
  TYPE_CODES.smallint,
  TYPE_CODES.mediumint,
  TYPE_CODES.int,
  0,
  0,
  0,
  TYPE_CODES.bigint,
];

const isOutOfRow = ({ kind }: ColumnType): boolean => isBlobKind(kind) || kind === 'json';

export function typeCodeOf({ kind, oldTemporal }: ColumnType): number {
  return (oldTemporal && OLD_TEMPORAL_CODES[kind]) || TYPE_CODES[kind];
}

export function recordedCollationOf(type: ColumnType, tableCollation: number): number {
  if (familyOf(type) === 'string' || type.kind === 'json') return type.collation;
  return isTemporal(type) ? LATIN1_SWEDISH_CI : tableCollation;
}

export function displayLengthOf(type: ColumnType): number {
  const { kind, length, scale, members } = type;
  if (isOutOfRow(type)) return BLOB_DISPLAY_LENGTH;
  if (isTemporal(type)) return temporalWidth(kind) + (scale > 0 ? scale + 1 : 0);
  if (kind === 'decimal') return length + (scale > 0 ? 1 : 0) + (type.unsigned ? 0 : 1);
  if (!hasMembers(type)) return familyOf(type) === 'string' ? maxByteLength(type) : length;
  const widths = members.map((member) => [...member].length);
  const width = kind === 'enum' ? widths.reduce((a, b) => Math.max(a, b)) : widths.reduce((a, b) => a + b + 1);
  return Math.min(width, MAX_MEMBERS_WIDTH) * charsetOf(type).maxBytes;
}

function typeFlagsOf(type: ColumnType): number {
  const { kind } = type;
  const packed = (width: number): number => INTEGER_CODE_OF_WIDTH[width] << FieldFlag.TYPE_SHIFT;
  if (kind === 'bit') return FieldFlag.Number | FieldFlag.BitsInRow;
  if (kind === 'json') return FieldFlag.Json | FieldFlag.BinaryOrder | packed(4);
  if (familyOf(type) === 'string') {
    const order =
      type.collation === BINARY_COLLATION || collationOf(type).name.endsWith('_bin') ? FieldFlag.BinaryOrder : 0;
    if (isBlobKind(kind)) return order | FieldFlag.Blob | packed(BLOB_LENGTH_BYTES[kind]);
    if (!hasMembers(type)) return order;
    return order | (kind === 'enum' ? FieldFlag.Enum : FieldFlag.Set) | packed(packLength(type));
  }
  const code = kind === 'decimal' ? 0 : typeCodeOf(type) << FieldFlag.TYPE_SHIFT;
  if (isTemporal(type) && kind !== 'timestamp') return code;
  const zerofill = type.zerofill || kind === 'year' ? FieldFlag.Zerofill : 0;
  return (
    code | FieldFlag.Number | (type.unsigned ? 0 : FieldFlag.Signed) | zerofill | (type.scale << FieldFlag.SCALE_SHIFT)
  );
}

export function fieldFlagsOf(column: ColumnSchema): number {
  const noDefault = column.default.kind === 'none' && !column.autoIncrement;
  return typeFlagsOf(column.type) | (column.nullable ? FieldFlag.Nullable : 0) | (noDefault ? FieldFlag.NoDefault : 0);
}

export function roleOf({ type, autoIncrement, onUpdateNow, default: fallback }: ColumnSchema): number {
  if (autoIncrement) return FieldRole.AutoIncrement;
  if (isOutOfRow(type)) return FieldRole.Blob;
  if (hasMembers(type)) return type.kind === 'enum' ? FieldRole.Enum : FieldRole.Set;
  if (fallback.kind === 'now') return onUpdateNow ? FieldRole.DefaultAndUpdateNow : FieldRole.DefaultNow;
  return onUpdateNow ? FieldRole.UpdateNow : 0;
}

/** The items between separators, then a zero. The separator is a byte that no item holds. */
export function encodeNameList(items: readonly Buffer[]): Buffer {
  const used = new Set(Buffer.concat(items));
  const candidates = [SEPARATOR, 0x2c, ...Array.from({ length: 254 }, (_, at) => at + 1)];
  const separator = Buffer.of(candidates.find((byte) => !used.has(byte)) ?? SEPARATOR);
  return Buffer.concat([separator, ...items.flatMap((item) => [item, separator]), Buffer.of(0)]);
}

export interface MemberLists {
  /** Each distinct list, encoded. */
  lists: Buffer[];
  /** Their members, with one more for each list's end. */
  count: number;
  /** For each column, its list's number from 1, or 0. */
  numbers: number[];
}

export function encodeMemberLists(columns: readonly ColumnSchema[]): MemberLists {
  const lists: Buffer[] = [];
  let count = 0;
  const numbers = columns.map(({ type }) => {
    if (!hasMembers(type)) return 0;
    const list = encodeNameList(type.members.map((member) => charsetOf(type).encode(member)));
    const known = lists.findIndex((other) => other.equals(list));
    if (known >= 0) return known + 1;
    count += type.members.length + 1;
    return lists.push(list);
  });
  return { lists, count, numbers };
}

function writeDefault({ type, nullable, default: fallback }: ColumnSchema, slot: Buffer): void {
  if (fallback.kind === 'constant') {
    const lengthBytes = type.kind === 'varchar' ? lengthBytesOf(type) : 0;
    if (lengthBytes > 0) slot.writeUIntLE(fallback.stored.length, 0, lengthBytes);
    convertIntegerOrder(type, fallback.stored, 'row').copy(slot, lengthBytes);
  } else if (type.kind === 'char' && isText(type)) slot.fill(' ');
  else if (type.kind === 'enum' && !nullable) slot[0] = 1;
  else if (['decimal', 'datetime', 'time'].includes(type.kind) && !type.oldTemporal) slot[0] = 0x80;
}

export interface DefaultRow {
  bytes: Buffer;
  offsets: number[];
  /** False if every row is as long as every other. */
  variable: boolean;
}

export function encodeDefaultRow(columns: readonly ColumnSchema[]): DefaultRow {
  const variable = columns.some(({ type }) => type.kind === 'varchar' || isOutOfRow(type));
  // Rows of fixed length spend their first bit on a delete mark.
  const firstBit = variable ? 0 : 1;
  const nullable = columns.filter((column) => column.nullable);
  const nullBytes = Math.ceil((firstBit + nullable.length) / 8);
  let length = nullBytes;
  const offsets = columns.map(({ type }) => (length += packLength(type)) - packLength(type));

  const bytes = Buffer.alloc(Math.max(length, 1)).fill(0xff, 0, nullBytes);
  nullable.forEach((column, at) => {
    if (column.default.kind === 'constant') bytes[(firstBit + at) >> 3] &= ~(1 << ((firstBit + at) & 7));
  });
  columns.forEach((column, at) =>
    writeDefault(column, bytes.subarray(offsets[at], offsets[at] + packLength(column.type))),
  );
  return { bytes, offsets, variable };
}
