import type { Integer } from './value';

export type IntegerKind = 'tinyint' | 'smallint' | 'mediumint' | 'int' | 'bigint';
export type BlobKind = 'tinytext' | 'text' | 'mediumtext' | 'longtext';

/** BINARY, VARBINARY and the BLOBs are `char`, `varchar` and the texts with the binary collation. */
export type TypeKind =
  | IntegerKind
  | BlobKind
  | 'decimal'
  | 'float'
  | 'double'
  | 'bit'
  | 'year'
  | 'date'
  | 'time'
  | 'datetime'
  | 'timestamp'
  | 'char'
  | 'varchar'
  | 'enum'
  | 'set'
  | 'json'
  | 'geometry'
  | 'null';

/** The type of a column or an expression, as plain data. Make one with `makeType`. */
export interface ColumnType {
  readonly kind: TypeKind;
  /** The M of `TYPE(M, D)`: characters, display width, precision or bits. For the texts, their limit in bytes. */
  readonly length: number;
  /** The D of `TYPE(M, D)`, or the digits of a second's fraction. `FLOATING_SCALE` for a plain FLOAT or DOUBLE. */
  readonly scale: number;
  readonly unsigned: boolean;
  readonly zerofill: boolean;
  /** MySQL's collation id; `BINARY_COLLATION` for all that is not text. */
  readonly collation: number;
  /** Of an ENUM or SET. */
  readonly members: readonly string[];
  /** TIME, DATETIME or TIMESTAMP as stored before MySQL 5.6.4 (with a fraction: as MariaDB 5.3 stored it). */
  readonly oldTemporal: boolean;
  /** A DECIMAL from IF or CASE, which is shown without being padded to `scale` unless it has passed through a table. */
  readonly unpadded?: boolean;
}

export const BINARY_COLLATION = 63;
/** utf8mb4_general_ci */
export const DEFAULT_COLLATION = 45;
/** utf8_general_ci, in which the server names things. */
export const SYSTEM_COLLATION = 33;
export const FLOATING_SCALE = 31;
export const MAX_DECIMAL_PRECISION = 65;
export const MAX_DECIMAL_SCALE = 30;

export const INTEGER_BYTES: Record<IntegerKind, number> = { tinyint: 1, smallint: 2, mediumint: 3, int: 4, bigint: 8 };
export const BLOB_LENGTH_BYTES: Record<BlobKind, number> = { tinytext: 1, text: 2, mediumtext: 3, longtext: 4 };

const DEFAULT_LENGTHS: Partial<Record<TypeKind, number>> = {
  tinyint: 4,
  smallint: 6,
  mediumint: 9,
  int: 11,
  bigint: 20,
  decimal: 10,
  float: 12,
  double: 22,
  bit: 1,
  year: 4,
  char: 1,
  tinytext: 0xff,
  text: 0xffff,
  mediumtext: 0xffffff,
  longtext: 0xffffffff,
  json: 0xffffffff,
  geometry: 0xffffffff,
};

const NO_MEMBERS: readonly string[] = [];

/** Fills in what MySQL assumes where a definition is silent. */
export function makeType(kind: TypeKind, given: Partial<Omit<ColumnType, 'kind'>> = {}): ColumnType {
  const zerofill = given.zerofill ?? false;
  const unsigned = zerofill || kind === 'bit' || kind === 'year' || (given.unsigned ?? false);
  const signless = unsigned && kind in INTEGER_BYTES && kind !== 'bigint';
  return {
    kind,
    length: given.length ?? (DEFAULT_LENGTHS[kind] ?? 0) - (signless ? 1 : 0),
    scale: given.scale ?? (kind === 'float' || kind === 'double' ? FLOATING_SCALE : 0),
    unsigned,
    zerofill,
    collation:
      given.collation ?? (FAMILIES[kind] === 'string' && kind !== 'geometry' ? DEFAULT_COLLATION : BINARY_COLLATION),
    members: given.members ?? NO_MEMBERS,
    oldTemporal: given.oldTemporal ?? false,
  };
}

/** Types that compute alike. */
export type TypeFamily = 'integer' | 'decimal' | 'real' | 'string' | 'datetime' | 'time' | 'json' | 'null';

const FAMILIES: Record<TypeKind, TypeFamily> = {
  tinyint: 'integer',
  smallint: 'integer',
  mediumint: 'integer',
  int: 'integer',
  bigint: 'integer',
  bit: 'integer',
  year: 'integer',
  decimal: 'decimal',
  float: 'real',
  double: 'real',
  date: 'datetime',
  datetime: 'datetime',
  timestamp: 'datetime',
  time: 'time',
  char: 'string',
  varchar: 'string',
  tinytext: 'string',
  text: 'string',
  mediumtext: 'string',
  longtext: 'string',
  enum: 'string',
  set: 'string',
  geometry: 'string',
  json: 'json',
  null: 'null',
};

export const familyOf = (type: ColumnType): TypeFamily => FAMILIES[type.kind];
export const isIntegerKind = (kind: TypeKind): kind is IntegerKind => kind in INTEGER_BYTES;
export const isBlobKind = (kind: TypeKind): kind is BlobKind => kind in BLOB_LENGTH_BYTES;
export const hasMembers = (type: ColumnType): boolean => type.kind === 'enum' || type.kind === 'set';

export function isNumeric(type: ColumnType): boolean {
  const family = familyOf(type);
  return family === 'integer' || family === 'decimal' || family === 'real';
}

export function isTemporal(type: ColumnType): boolean {
  return type.kind === 'time' || familyOf(type) === 'datetime';
}

/** Has a character set: CHAR, VARCHAR, TEXT, ENUM or SET, but none of their binary forms. */
export function isText(type: ColumnType): boolean {
  return familyOf(type) === 'string' && type.collation !== BINARY_COLLATION;
}

/** Its values are Buffers. */
export function isBytes(type: ColumnType): boolean {
  return familyOf(type) === 'string' && type.collation === BINARY_COLLATION && !hasMembers(type);
}

export const MIN_BIGINT = -(2n ** 63n);
export const MAX_BIGINT = 2n ** 63n - 1n;
export const MAX_UNSIGNED_BIGINT = 2n ** 64n - 1n;

export function integerRange(kind: IntegerKind, unsigned: boolean): { min: Integer; max: Integer } {
  if (kind === 'bigint') return unsigned ? { min: 0, max: MAX_UNSIGNED_BIGINT } : { min: MIN_BIGINT, max: MAX_BIGINT };
  const count = 256 ** INTEGER_BYTES[kind];
  return unsigned ? { min: 0, max: count - 1 } : { min: -count / 2, max: count / 2 - 1 };
}

export const NULL_TYPE = makeType('null');
export const BIGINT = makeType('bigint');
export const UNSIGNED_BIGINT = makeType('bigint', { unsigned: true });
export const BOOLEAN = makeType('bigint', { length: 1 });
export const DOUBLE = makeType('double');
export const DATE = makeType('date');
export const JSON_TYPE = makeType('json');

export function varchar(length: number, collation = DEFAULT_COLLATION): ColumnType {
  return makeType('varchar', { length, collation });
}

export function decimalType(precision: number, scale: number): ColumnType {
  const kept = Math.min(scale, MAX_DECIMAL_SCALE);
  return makeType('decimal', { length: Math.min(Math.max(precision, kept, 1), MAX_DECIMAL_PRECISION), scale: kept });
}
