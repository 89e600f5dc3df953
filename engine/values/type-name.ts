import {
  BINARY_COLLATION,
  type ColumnType,
  FLOATING_SCALE,
  hasMembers,
  isIntegerKind,
  isTemporal,
  type TypeKind,
} from './column-type';

const BINARY_NAMES: Partial<Record<TypeKind, string>> = {
  char: 'binary',
  varchar: 'varbinary',
  tinytext: 'tinyblob',
  text: 'blob',
  mediumtext: 'mediumblob',
  longtext: 'longblob',
};

const MEMBER_ESCAPES: Record<string, string> = { "'": "''", '\\': '\\\\', '\0': '\\0', '\n': '\\n', '\r': '\\r' };

/** As information_schema's DATA_TYPE: `decimal`, `varbinary`. */
export function dataTypeName({ kind, collation }: ColumnType): string {
  return (collation === BINARY_COLLATION && BINARY_NAMES[kind]) || kind;
}

function typeArguments(type: ColumnType): (string | number)[] {
  const { kind, length, scale } = type;
  if (hasMembers(type))
    return type.members.map((member) => `'${member.replace(/['\\\0\n\r]/g, (c) => MEMBER_ESCAPES[c])}'`);
  if (isTemporal(type)) return scale > 0 ? [scale] : [];
  if (kind === 'decimal' || kind === 'float' || kind === 'double')
    return scale === FLOATING_SCALE ? [] : [length, scale];
  return isIntegerKind(kind) || ['char', 'varchar', 'bit', 'year'].includes(kind) ? [length] : [];
}

/** As SHOW COLUMNS spells it: `decimal(12,3) unsigned`. */
export function typeName(type: ColumnType): string {
  const list = typeArguments(type);
  const name = `${dataTypeName(type)}${list.length > 0 ? `(${list.join(',')})` : ''}`;
  if (type.kind === 'bit' || type.kind === 'year') return name;
  return `${name}${type.unsigned ? ' unsigned' : ''}${type.zerofill ? ' zerofill' : ''}`;
}
