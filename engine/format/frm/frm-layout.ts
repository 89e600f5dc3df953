/**
 * A table's .frm file. Numbers are little-endian.
 *
 * | At                    | Holds                                                                        |
 * | --------------------- | ---------------------------------------------------------------------------- |
 * | 0                     | `HEADER`, 64 bytes                                                           |
 * | 64                    | `//\0`, or MariaDB's extra attributes; then the form's position, 4 bytes     |
 * | `keysAt`              | counts, 6 bytes; each `KEY` with its `KEY_PART`s; names; comments            |
 * | + `keysRoom`          | a row of default values: null bits, then each column                         |
 * | + `rowLength`         | connection, engine, partitioning, long comment, tablespace, compression…     |
 * | the form's position   | `FORM`, 288 bytes; screens; each `FIELD`; names; members; comments; formulas |
 */
import type { IndexSchema, RowFormat } from '../../schema/table-schema';
import type { ColumnType, TypeKind } from '../../values/column-type';
import { FIELD_TYPES, FieldType } from '../../values/field-type';
import { MType, PrType, storedTypeOf } from '../../values/stored-type';

export const FRM_MAGIC = 0x01fe;
/** Parts the items of a list of names. */
export const SEPARATOR = 0xff;
/** In `FORM.commentLength`: the comment is with the engine's name instead. */
export const LONG_COMMENT = 255;

export const HEADER = {
  version: 2,
  engine: 3,
  attributesLength: 4,
  keysAt: 6,
  formCount: 8,
  reservedLength: 10,
  shortKeysRoom: 14,
  rowLength: 16,
  maxRows: 18,
  minRows: 22,
  packing: 27,
  keysLength: 28,
  options: 30,
  generation: 33,
  avgRowLength: 34,
  collationLow: 38,
  rowFormat: 40,
  collationHigh: 41,
  statsSamplePages: 42,
  statsAutoRecalc: 44,
  keysRoom: 47,
  serverVersion: 51,
  extraLength: 55,
  partitionEngine: 61,
  keyBlockSize: 62,
  SIZE: 64,
} as const;

export const FORM = {
  length: 0,
  reservedLength: 2,
  commentLength: 46,
  comment: 47,
  screenCount: 256,
  fieldCount: 258,
  screensLength: 260,
  displayLength: 262,
  rowLength: 266,
  namesLength: 268,
  memberListCount: 270,
  memberCount: 272,
  membersLength: 274,
  screenWidth: 278,
  screenHeight: 280,
  nullableCount: 282,
  commentsLength: 284,
  formulasLength: 286,
  SIZE: 288,
} as const;

export const FIELD = {
  screenRow: 0,
  screenColumn: 1,
  screenWidth: 2,
  length: 3,
  /** From 1; 3 bytes. */
  rowOffset: 5,
  flags: 8,
  role: 10,
  collationHigh: 11,
  memberList: 12,
  type: 13,
  collationLow: 14,
  commentLength: 15,
  SIZE: 17,
} as const;

export const KEY = { flags: 0, length: 2, partCount: 4, algorithm: 5, blockSize: 6, SIZE: 8, FIRST: 6 } as const;
export const KEY_PART = { field: 0, rowOffset: 2, order: 4, fieldFlags: 5, length: 7, SIZE: 9 } as const;

export const TableOption = {
  VariableRows: 1,
  PackKeys: 2,
  LongBlobPointers: 8,
  Checksum: 32,
  DelayKeyWrite: 64,
  NoPackKeys: 128,
  StatsPersistent: 4096,
  NoStatsPersistent: 8192,
} as const;

/** The bits from 8 up hold a number's scale, and say what kind of string anything else is. */
export const FieldFlag = {
  Signed: 1,
  BinaryOrder: 1,
  Number: 2,
  Zerofill: 4,
  TYPE_SHIFT: 3,
  SCALE_SHIFT: 8,
  Enum: 256,
  Set: 512,
  Blob: 1024,
  Json: 4096,
  BitsInRow: 4096,
  NoDefault: 16384,
  Nullable: 32768,
} as const;

export const FieldRole = {
  AutoIncrement: 15,
  Enum: 16,
  Set: 17,
  /** Before MySQL 4.1: as `DefaultAndUpdateNow`. */
  OldTimestamp: 18,
  Blob: 20,
  DefaultNow: 21,
  UpdateNow: 22,
  DefaultAndUpdateNow: 23,
  /** MariaDB only. */
  Compressed: 24,
  Generated: 128,
} as const;

export const KeyFlag = {
  /** The one bit that is stored inverted in the server's own flags. */
  Repeats: 1,
  Nullable: 64,
  Fulltext: 128,
  Spatial: 1024,
  Commented: 4096,
  Implicit: 8192,
  Parser: 16384,
  BlockSize: 32768,
} as const;

export const KEY_ALGORITHMS: readonly IndexSchema['algorithm'][] = [undefined, 'BTREE', undefined, 'HASH'];
export const ROW_FORMATS: readonly (RowFormat | undefined)[] = [
  undefined,
  undefined,
  'dynamic',
  'compressed',
  'redundant',
  'compact',
];
export const INNODB_ENGINE = 12;

export const TYPE_CODES: Record<TypeKind, number> = {
  ...FIELD_TYPES,
  date: FieldType.NewDate,
  timestamp: FieldType.Timestamp2,
  datetime: FieldType.DateTime2,
  time: FieldType.Time2,
  enum: FieldType.Enum,
  set: FieldType.Set,
  tinytext: FieldType.TinyBlob,
  mediumtext: FieldType.MediumBlob,
  longtext: FieldType.LongBlob,
};

export const OLD_TEMPORAL_CODES: Partial<Record<TypeKind, number>> = {
  timestamp: FieldType.Timestamp,
  time: FieldType.Time,
  datetime: FieldType.DateTime,
};

/** Characters of a date or time without its fraction. */
export function temporalWidth(kind: TypeKind): number {
  return kind === 'date' || kind === 'time' ? 10 : 19;
}

/** The row of defaults holds integers little-endian; InnoDB, big-endian with the sign flipped. Other bytes are the same. */
export function convertIntegerOrder(type: ColumnType, bytes: Buffer, to: 'stored' | 'row'): Buffer {
  const { mtype, prtype } = storedTypeOf(type, false);
  if (mtype !== MType.Int) return Buffer.from(bytes);
  const turned = Buffer.from(bytes).reverse();
  if (!(prtype & PrType.Unsigned)) turned[to === 'stored' ? 0 : turned.length - 1] ^= 0x80;
  return turned;
}
