import { decimalByteLength } from './codecs/decimal';
import { temporalByteLength } from './codecs/temporal';
import { charsetOf } from './collation';
import {
  BINARY_COLLATION,
  BLOB_LENGTH_BYTES,
  type ColumnType,
  familyOf,
  hasMembers,
  INTEGER_BYTES,
  isBlobKind,
  isIntegerKind,
  isText,
} from './column-type';
import { FIELD_TYPES } from './field-type';

/** InnoDB's main types, which say how stored bytes compare. */
export const MType = {
  /** `Varchar` and `Char` are latin1_swedish_ci; `VarMysql` and `Mysql` are any other collation. */
  Varchar: 1,
  Char: 2,
  FixedBinary: 3,
  Binary: 4,
  Blob: 5,
  Int: 6,
  Sys: 8,
  Float: 9,
  Double: 10,
  VarMysql: 12,
  Mysql: 13,
  Geometry: 14,
} as const;

/** Flags of InnoDB's precise type. Its low byte is MySQL's type code, and its upper half the collation id. */
export const PrType = { NotNull: 256, Unsigned: 512, Binary: 1024, LongVarchar: 4096 } as const;

/** A column as SYS_COLUMNS describes it. */
export interface StoredType {
  mtype: number;
  prtype: number;
  length: number;
}

export const LATIN1_SWEDISH_CI = 8;
const UTF8MB4_BIN = 46;
const BLOB_POINTER_BYTES = 8;

export const collationOfPrtype = (prtype: number): number => (prtype >>> 16) & 0x7fff;

/** The most bytes that a stored value takes. */
export function maxByteLength(type: ColumnType): number {
  const { kind, length, members } = type;
  if (isIntegerKind(kind)) return INTEGER_BYTES[kind];
  switch (kind) {
    case 'char':
    case 'varchar':
      return length * charsetOf(type).maxBytes;
    case 'decimal':
      return decimalByteLength(length, type.scale);
    case 'float':
      return 4;
    case 'double':
      return 8;
    case 'bit':
      return Math.ceil(length / 8);
    case 'year':
      return 1;
    case 'date':
    case 'time':
    case 'datetime':
    case 'timestamp':
      return temporalByteLength(type);
    case 'enum':
      return members.length > 255 ? 2 : 1;
    case 'set':
      return members.length > 32 ? 8 : Math.ceil(members.length / 8);
    case 'null':
      return 0;
    default:
      return 256 ** blobLengthBytes(type) - 1;
  }
}

const blobLengthBytes = ({ kind }: ColumnType): number => (isBlobKind(kind) ? BLOB_LENGTH_BYTES[kind] : 4);

/** Bytes of the column in the server's own row image, which .frm files and the row size limit count. */
export function packLength(type: ColumnType): number {
  if (isBlobKind(type.kind) || type.kind === 'json' || type.kind === 'geometry') {
    return blobLengthBytes(type) + BLOB_POINTER_BYTES;
  }
  const bytes = maxByteLength(type);
  return type.kind === 'varchar' ? bytes + (bytes > 255 ? 2 : 1) : bytes;
}

function mainTypeOf(type: ColumnType): number {
  const { kind, collation } = type;
  if (isBlobKind(kind) || kind === 'json') return MType.Blob;
  switch (kind) {
    case 'varchar':
      if (collation === BINARY_COLLATION) return MType.Binary;
      return collation === LATIN1_SWEDISH_CI ? MType.Varchar : MType.VarMysql;
    case 'char':
      if (collation === BINARY_COLLATION) return MType.FixedBinary;
      return collation === LATIN1_SWEDISH_CI ? MType.Char : MType.Mysql;
    case 'time':
    case 'datetime':
    case 'timestamp':
      return type.oldTemporal && type.scale === 0 ? MType.Int : MType.FixedBinary;
    case 'decimal':
    case 'bit':
      return MType.FixedBinary;
    case 'float':
      return MType.Float;
    case 'double':
      return MType.Double;
    case 'geometry':
      return MType.Geometry;
    default:
      return MType.Int;
  }
}

function recordedCollation(type: ColumnType, mtype: number): number {
  if (mtype > MType.Blob && mtype !== MType.VarMysql && mtype !== MType.Mysql) return 0;
  if (type.kind === 'json') return UTF8MB4_BIN;
  return familyOf(type) === 'string' || type.kind === 'bit' ? type.collation : LATIN1_SWEDISH_CI;
}

export function storedTypeOf(type: ColumnType, nullable: boolean): StoredType {
  const mtype = mainTypeOf(type);
  const length = type.kind === 'varchar' ? maxByteLength(type) : packLength(type);
  const unsigned = type.unsigned || hasMembers(type) || (type.kind === 'timestamp' && mtype === MType.Int);
  const flags =
    (nullable ? 0 : PrType.NotNull) |
    (unsigned ? PrType.Unsigned : 0) |
    (isText(type) ? 0 : PrType.Binary) |
    (type.kind === 'varchar' && length > 255 ? PrType.LongVarchar : 0);
  return { mtype, prtype: FIELD_TYPES[type.kind] | flags | (recordedCollation(type, mtype) << 16), length };
}
