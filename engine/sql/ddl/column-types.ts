// From a type as written to the type that the column gets.
import { notSupported } from '../../common/errors';
import { charsetOf } from '../../values/collation';
import { trimTrailing } from '../../values/collator';
import {
  BINARY_COLLATION,
  type BlobKind,
  type ColumnType,
  isBlobKind,
  isIntegerKind,
  makeType,
  MAX_DECIMAL_PRECISION,
  MAX_DECIMAL_SCALE,
  varchar,
} from '../../values/column-type';
import { valueKey } from '../../values/compare';
import type { TypeDefinition } from '../syntax/ddl-ast';
import * as errors from './definition-errors';
import { chooseCollation, isStrict, protest, type Rules } from './rules';

const MAX_WIDTH = 255;
const MAX_VARCHAR_BYTES = 0xffff;
const MAX_BLOB_BYTES = 0xffffffff;
const MAX_BITS = 64;
const MAX_FRACTION = 6;
const MAX_ENUM_MEMBERS = 0xffff;
const FLOAT_BITS = 24;
const DOUBLE_BITS = 53;
const BLOB_KINDS: readonly BlobKind[] = ['tinytext', 'text', 'mediumtext', 'longtext'];

/** The smallest TEXT or BLOB that holds so many characters. */
export function blobTypeFor(length: number, collation: number): ColumnType {
  const bytes = length * charsetOf({ collation }).maxBytes;
  return makeType(BLOB_KINDS.find((kind) => makeType(kind).length >= bytes) ?? 'longtext', { collation });
}

/** A VARCHAR too long for a row becomes a TEXT, unless the mode is strict. */
export function varcharTypeFor(name: string, length: number, collation: number, { context }: Rules): ColumnType {
  const most = Math.floor(MAX_VARCHAR_BYTES / charsetOf({ collation }).maxBytes);
  if (length <= most) return varchar(length, collation);
  if (isStrict(context)) throw errors.columnTooLong(name, most);
  context.warn(errors.columnConverted(name, collation === BINARY_COLLATION), 'Note');
  return blobTypeFor(length, collation);
}

export function memberTypeFor(
  name: string,
  kind: 'enum' | 'set',
  given: readonly string[],
  collation: number,
  rules: Rules,
): ColumnType {
  const { encode, decodeExact } = charsetOf({ collation });
  const members = given.map((member) => {
    if (kind === 'set' && member.includes(',')) throw errors.illegalMember(member);
    if (member.includes('\0')) throw notSupported('a zero byte in a member of an ENUM or SET');
    if (collation === BINARY_COLLATION) return member;
    const bytes = encode(trimTrailing(member));
    return decodeExact(bytes, 0, bytes.length);
  });
  if (members.length > (kind === 'set' ? MAX_BITS : MAX_ENUM_MEMBERS)) throw errors.tooManyMembers(name);
  const keyOf =
    collation === BINARY_COLLATION || rules.foreign
      ? (member: string) => member
      : valueKey(varchar(MAX_WIDTH, collation));
  const seen = new Map<unknown, string>();
  for (const member of members) {
    const earlier = seen.get(keyOf(member));
    if (earlier !== undefined) protest(rules, errors.duplicateMember(name, earlier, kind));
    seen.set(keyOf(member), member);
  }
  return makeType(kind, { members, collation });
}

function stringTypeOf(name: string, given: TypeDefinition, collation: number, rules: Rules): ColumnType {
  const { kind, length } = given;
  if (kind === 'enum' || kind === 'set') return memberTypeFor(name, kind, given.members ?? [], collation, rules);
  if (kind === 'varchar') return varcharTypeFor(name, length ?? 0, collation, rules);
  if (isBlobKind(kind)) return length ? blobTypeFor(length, collation) : makeType(kind, { collation });
  if (length !== undefined && length > MAX_WIDTH) throw errors.columnTooLong(name, MAX_WIDTH);
  return makeType('char', { length, collation });
}

function fractionalTypeOf(
  name: string,
  { kind, length, scale, unsigned, zerofill }: TypeDefinition,
  rules: Rules,
): ColumnType {
  if (scale !== undefined && scale > MAX_DECIMAL_SCALE && !rules.foreign)
    throw errors.scaleTooBig(scale, name, MAX_DECIMAL_SCALE);
  if (kind === 'decimal' && length !== undefined && length > MAX_DECIMAL_PRECISION)
    throw errors.precisionTooBig(length, name, MAX_DECIMAL_PRECISION);
  if (kind === 'float' && length !== undefined && scale === undefined) {
    // FLOAT(p) counts bits of precision, and only picks the type.
    if (length > DOUBLE_BITS) throw errors.wrongColumnSpecifier(name);
    return makeType(length > FLOAT_BITS ? 'double' : 'float', { unsigned, zerofill });
  }
  if ((length ?? 0) < (scale ?? 0)) throw errors.scaleAbovePrecision(name);
  if (kind !== 'decimal' && (length === 0 || (length ?? 0) > MAX_WIDTH)) throw errors.displayTooWide(name, MAX_WIDTH);
  return makeType(kind, { length: length || undefined, scale, unsigned, zerofill });
}

export function columnTypeOf(name: string, given: TypeDefinition, tableCollation: number, rules: Rules): ColumnType {
  const { kind, length, scale = 0, unsigned, zerofill, oldTemporal } = given;
  if (length !== undefined && length > MAX_BLOB_BYTES) throw errors.displayTooWide(name, MAX_BLOB_BYTES);
  if (isIntegerKind(kind)) {
    if (length !== undefined && length > MAX_WIDTH) throw errors.displayTooWide(name, MAX_WIDTH);
    return makeType(kind, { length: length || undefined, unsigned, zerofill });
  }
  switch (kind) {
    case 'decimal':
    case 'float':
    case 'double':
      return fractionalTypeOf(name, given, rules);
    case 'bit':
      if (length === 0) throw errors.invalidSize(name);
      if (length !== undefined && length > MAX_BITS) throw errors.displayTooWide(name, MAX_BITS);
      return makeType(kind, { length });
    case 'year':
      if (length !== undefined && length !== 4 && !rules.foreign) throw errors.invalidYearWidth();
      return makeType(kind, { length });
    case 'time':
    case 'datetime':
    case 'timestamp':
      if (scale > MAX_FRACTION) throw errors.precisionTooBig(scale, name, MAX_FRACTION);
      return makeType(kind, { scale, oldTemporal: rules.foreign && oldTemporal });
    case 'geometry':
      if (!rules.foreign) throw notSupported('spatial types');
      return makeType(kind);
    case 'date':
    case 'json':
      return makeType(kind);
    default:
      return stringTypeOf(name, given, chooseCollation(given, tableCollation, rules.foreign), rules);
  }
}
