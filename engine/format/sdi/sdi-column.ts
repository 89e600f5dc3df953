import { CorruptionError } from '../../common/errors';
import type { ColumnDefault, ColumnSchema } from '../../schema/table-schema';
import { decodeAll } from '../../values/charset';
import { charsetOf } from '../../values/collation';
import {
  BINARY_COLLATION,
  type ColumnType,
  decimalType,
  FLOATING_SCALE,
  isBlobKind,
  makeType,
  type TypeKind,
} from '../../values/column-type';
import { maxByteLength, packLength } from '../../values/stored-type';
import { convertIntegerOrder, temporalWidth } from '../frm/frm-layout';
import type { SdiColumn } from './sdi-document';

export const Hidden = { NO: 1, BY_ENGINE: 2, FOR_INDEX: 3, BY_USER: 4 } as const;

const VECTOR = 32;
const OLD_TEMPORALS: Record<number, TypeKind | undefined> = { 8: 'timestamp', 12: 'time', 13: 'datetime' };
/** By the dictionary's own numbers, which are not the protocol's. */
// prettier-ignore
const KINDS: Record<number, TypeKind | undefined> = {
  ...OLD_TEMPORALS,
  2: 'tinyint', 3: 'smallint', 4: 'int', 5: 'float', 6: 'double', 9: 'bigint', 10: 'mediumint', 11: 'date', 14: 'year',
  15: 'date', 16: 'varchar', 17: 'bit', 18: 'timestamp', 19: 'datetime', 20: 'time', 21: 'decimal', 22: 'enum',
  23: 'set', 24: 'tinytext', 25: 'mediumtext', 26: 'longtext', 27: 'text', 28: 'varchar', 29: 'char', 30: 'geometry',
  31: 'json',
};

/** Goes by `char_length` wherever it can, since a dropped column keeps little else. */
function typeOf(column: SdiColumn): ColumnType {
  if (column.type === VECTOR) return makeType('text', { collation: BINARY_COLLATION });
  const kind = KINDS[column.type];
  if (!kind) throw new CorruptionError(`column \`${column.name}\` has the unknown type ${column.type}`);
  const { collation_id: collation, is_unsigned: unsigned, is_zerofill: zerofill } = column;
  const length = Math.min(column.char_length, 0xffff);
  const scale = Math.min(column.numeric_scale, FLOATING_SCALE);
  if (isBlobKind(kind)) return makeType(kind, { collation });
  switch (kind) {
    case 'json':
    case 'geometry':
    case 'date':
    case 'year':
      return makeType(kind);
    case 'bit':
      return makeType(kind, { length: Math.max(1, Math.min(length, 64)) });
    case 'time':
    case 'datetime':
    case 'timestamp': {
      const digits = Math.min(Math.max(length - temporalWidth(kind) - 1, 0), 6);
      return makeType(kind, { scale: digits, oldTemporal: column.type in OLD_TEMPORALS });
    }
    case 'char':
    case 'varchar':
      return makeType(kind, { collation, length: Math.floor(length / charsetOf({ collation }).maxBytes) });
    case 'enum':
    case 'set': {
      const charset = charsetOf({ collation });
      const members = column.elements.map(({ name }) => decodeAll(charset, Buffer.from(name, 'base64')));
      if (members.length === 0) throw new CorruptionError(`column \`${column.name}\` has no members`);
      return makeType(kind, { collation, members });
    }
    case 'decimal':
      return { ...decimalType(length - (scale > 0 ? 1 : 0) - (unsigned ? 0 : 1), scale), unsigned, zerofill };
    case 'float':
    case 'double':
      return makeType(kind, { length, unsigned, zerofill, scale: column.numeric_scale_null ? FLOATING_SCALE : scale });
    default:
      return makeType(kind, { length: Math.min(length, 255), unsigned, zerofill });
  }
}

/** A constant is given as the server holds it in a row. A default that is an expression has no place in a schema. */
function defaultOf(column: SdiColumn, type: ColumnType): ColumnDefault {
  if (column.default_option.startsWith('CURRENT_TIMESTAMP')) return { kind: 'now' };
  const computed = column.default_option !== '' || column.generation_expression_utf8 !== '' || column.is_auto_increment;
  if (column.has_no_default || computed) return { kind: 'none' };
  if (column.default_value_null) return { kind: 'null' };
  const row = Buffer.from(column.default_value, 'base64');
  const [size, prefix] = [maxByteLength(type), packLength(type) - maxByteLength(type)];
  if (prefix < 0 || row.length < size + prefix) return { kind: 'none' };
  const value = row.subarray(prefix, prefix + (prefix > 0 ? Math.min(size, row.readUIntLE(0, prefix)) : size));
  return { kind: 'constant', stored: convertIntegerOrder(type, value, 'stored') };
}

export function columnFromSdi(column: SdiColumn): ColumnSchema {
  const type = typeOf(column);
  const expression = column.generation_expression_utf8;
  return {
    name: column.name,
    type,
    nullable: column.is_nullable,
    default: defaultOf(column, type),
    onUpdateNow: column.update_option !== '',
    autoIncrement: column.is_auto_increment,
    comment: column.comment,
    ...((expression !== '' || column.is_virtual) && { generated: { expression, stored: !column.is_virtual } }),
    ...(column.hidden === Hidden.BY_USER && { invisible: true }),
  };
}
