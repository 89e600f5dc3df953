import {
  BINARY_COLLATION,
  type ColumnType,
  familyOf,
  hasMembers,
  isBlobKind,
  isTemporal,
  isText,
  type TypeKind,
} from './column-type';
import { charsetOf, collationOf } from './collation';

/** MySQL's type codes, shared by its protocol, .frm files and InnoDB's dictionary. */
export const FieldType = {
  OldDecimal: 0,
  Tiny: 1,
  Short: 2,
  Long: 3,
  Float: 4,
  Double: 5,
  Null: 6,
  Timestamp: 7,
  LongLong: 8,
  Int24: 9,
  Date: 10,
  Time: 11,
  DateTime: 12,
  Year: 13,
  NewDate: 14,
  Varchar: 15,
  Bit: 16,
  Timestamp2: 17,
  DateTime2: 18,
  Time2: 19,
  Json: 245,
  Decimal: 246,
  Enum: 247,
  Set: 248,
  TinyBlob: 249,
  MediumBlob: 250,
  LongBlob: 251,
  Blob: 252,
  VarString: 253,
  String: 254,
  Geometry: 255,
} as const;

export const FIELD_TYPES: Record<TypeKind, number> = {
  tinyint: FieldType.Tiny,
  smallint: FieldType.Short,
  mediumint: FieldType.Int24,
  int: FieldType.Long,
  bigint: FieldType.LongLong,
  decimal: FieldType.Decimal,
  float: FieldType.Float,
  double: FieldType.Double,
  bit: FieldType.Bit,
  year: FieldType.Year,
  date: FieldType.Date,
  time: FieldType.Time,
  datetime: FieldType.DateTime,
  timestamp: FieldType.Timestamp,
  char: FieldType.String,
  varchar: FieldType.Varchar,
  tinytext: FieldType.Blob,
  text: FieldType.Blob,
  mediumtext: FieldType.Blob,
  longtext: FieldType.Blob,
  enum: FieldType.String,
  set: FieldType.String,
  json: FieldType.Json,
  geometry: FieldType.Geometry,
  null: FieldType.Null,
};

const FieldFlag = { Blob: 16, Unsigned: 32, Zerofill: 64, Binary: 128, Enum: 256, Set: 2048 } as const;
const TEMPORAL_WIDTHS: Partial<Record<TypeKind, number>> = { date: 10, time: 10, datetime: 19, timestamp: 19 };
const MAX_FIELD_LENGTH = 0xffffffff;

/** The most characters that a value of the type takes as text. */
export function displayLength(type: ColumnType): number {
  const { kind, length, scale, members } = type;
  if (isTemporal(type)) return (TEMPORAL_WIDTHS[kind] ?? 0) + (scale > 0 ? scale + 1 : 0);
  if (kind === 'decimal') return length + (scale > 0 ? 1 : 0) + (type.unsigned ? 0 : 1);
  if (kind === 'enum') return members.reduce((longest, member) => Math.max(longest, member.length), 0);
  return kind === 'set' ? members.join(',').length : length;
}

export interface FieldDescription {
  fieldType: number;
  length: number;
  decimals: number;
  flags: number;
  collation: number;
}

function flagsOf(type: ColumnType): number {
  const { kind } = type;
  const isBlob = isBlobKind(kind) || kind === 'json' || kind === 'geometry';
  const isBinary =
    familyOf(type) === 'string' ? collationOf(type).name.endsWith('_bin') || !isText(type) : isTemporal(type) || isBlob;
  return (
    (isBlob ? FieldFlag.Blob : 0) |
    (type.unsigned ? FieldFlag.Unsigned : 0) |
    (type.zerofill || kind === 'year' ? FieldFlag.Zerofill : 0) |
    (isBinary ? FieldFlag.Binary : 0) |
    (hasMembers(type) ? (kind === 'enum' ? FieldFlag.Enum : FieldFlag.Set) : 0)
  );
}

/** What a column packet says of the type. Text is converted to `resultCollation`, unless that is null. */
export function describeField(type: ColumnType, resultCollation: number | null): FieldDescription {
  const converted = resultCollation === BINARY_COLLATION ? null : resultCollation;
  const collation = isText(type) ? (converted ?? type.collation) : BINARY_COLLATION;
  return {
    fieldType: type.kind === 'varchar' ? FieldType.VarString : FIELD_TYPES[type.kind],
    length: Math.min(displayLength(type) * charsetOf({ collation }).maxBytes, MAX_FIELD_LENGTH),
    decimals: type.scale,
    flags: flagsOf(type),
    collation,
  };
}
