import { isPluginType, PLUGIN_TYPE_BYTES } from '../../schema/table-schema';
import type { TypeKind } from '../../values/column-type';
import type { TypeDefinition } from './ddl-ast';
import { parseLiteral } from './operand-parser';
import type { TokenCursor } from './token-cursor';

type TypeReader = (cursor: TokenCursor) => TypeDefinition;

/** How SHOW CREATE TABLE of MySQL and of MariaDB marks a column in the format from before 5.6.4. */
const OLD_TEMPORAL_MARK = /\/\* (5\.5 binary format|mariadb-5\.3) \*\//;

const COMPRESSED_MARK = /\/\*M?!100301 COMPRESSED\*\//;

export function parseOptionalLength(cursor: TokenCursor): number | undefined {
  return cursor.at('(') ? cursor.parenthesized(() => cursor.integer()) : undefined;
}

function requiredLength(cursor: TokenCursor): number {
  return cursor.parenthesized(() => cursor.integer());
}

function withSign(cursor: TokenCursor, type: TypeDefinition): TypeDefinition {
  for (;;) {
    if (cursor.accept('UNSIGNED')) type.unsigned = true;
    else if (cursor.accept('ZEROFILL')) type.zerofill = true;
    else if (!cursor.accept('SIGNED')) return type;
  }
}

export function acceptCharsetKeyword(cursor: TokenCursor): boolean {
  return cursor.accept('CHARSET') || cursor.accept('CHARACTER', 'SET') || cursor.accept('CHAR', 'SET');
}

function withCharset(cursor: TokenCursor, type: TypeDefinition): TypeDefinition {
  for (;;) {
    if (cursor.accept('BINARY')) type.binaryCollation = true;
    else if (type.charset) return type;
    else if (acceptCharsetKeyword(cursor)) type.charset = cursor.charsetName();
    else if (cursor.accept('ASCII')) type.charset = 'latin1';
    else if (cursor.accept('UNICODE')) type.charset = 'ucs2';
    else if (cursor.accept('BYTE')) type.charset = 'binary';
    else return type;
  }
}

const integer =
  (kind: TypeKind): TypeReader =>
  (cursor) =>
    withSign(cursor, { kind, length: parseOptionalLength(cursor) });

function fractional(cursor: TokenCursor, kind: TypeKind): TypeDefinition {
  const type: TypeDefinition = { kind };
  if (cursor.accept('(')) {
    type.length = cursor.integer();
    if (kind === 'double' || cursor.at(',')) {
      cursor.expect(',');
      type.scale = cursor.integer();
    }
    cursor.expect(')');
  }
  return withSign(cursor, type);
}

const clock =
  (kind: TypeKind): TypeReader =>
  (cursor) => ({
    kind,
    scale: parseOptionalLength(cursor),
    oldTemporal: OLD_TEMPORAL_MARK.test(cursor.text.slice(cursor.previousEnd, cursor.token.start)),
  });

function varying(cursor: TokenCursor, charset?: string): TypeDefinition {
  return withCharset(cursor, { kind: 'varchar', length: requiredLength(cursor), charset });
}

function character(cursor: TokenCursor, charset?: string): TypeDefinition {
  if (cursor.accept('VARYING') || (charset && cursor.accept('VARCHAR'))) return varying(cursor, charset);
  return withCharset(cursor, { kind: 'char', length: parseOptionalLength(cursor), charset });
}

function member(cursor: TokenCursor): string {
  if (cursor.token.kind === 'string') return cursor.string();
  const literal = parseLiteral(cursor);
  if (literal?.kind !== 'bytes') throw cursor.error();
  return literal.value.toString();
}

const listed =
  (kind: TypeKind): TypeReader =>
  (cursor) =>
    withCharset(cursor, { kind, members: cursor.parenthesizedList(member) });

function long(cursor: TokenCursor): TypeDefinition {
  if (cursor.accept('VARBINARY')) return { kind: 'mediumtext', charset: 'binary' };
  if (!cursor.accept('VARCHAR')) cursor.accept('CHAR', 'VARYING');
  return withCharset(cursor, { kind: 'mediumtext' });
}

const SPELLINGS: [string, TypeReader][] = [
  ['TINYINT INT1', integer('tinyint')],
  ['SMALLINT INT2', integer('smallint')],
  ['MEDIUMINT MIDDLEINT INT3', integer('mediumint')],
  ['INT INTEGER INT4', integer('int')],
  ['BIGINT INT8', integer('bigint')],
  ['BOOL BOOLEAN', () => ({ kind: 'tinyint', length: 1 })],
  ['DECIMAL DEC NUMERIC FIXED', (cursor) => fractional(cursor, 'decimal')],
  ['FLOAT FLOAT4', (cursor) => fractional(cursor, 'float')],
  ['DOUBLE FLOAT8', (cursor) => (cursor.accept('PRECISION'), fractional(cursor, 'double'))],
  ['REAL', (cursor) => fractional(cursor, cursor.sqlMode.has('REAL_AS_FLOAT') ? 'float' : 'double')],
  ['BIT', (cursor) => ({ kind: 'bit', length: parseOptionalLength(cursor) })],
  ['YEAR', integer('year')],
  ['DATE', () => ({ kind: 'date' })],
  ['TIME', clock('time')],
  ['DATETIME', clock('datetime')],
  ['TIMESTAMP', clock('timestamp')],
  ['CHAR CHARACTER', (cursor) => character(cursor)],
  ['NCHAR', (cursor) => character(cursor, 'utf8')],
  ['NATIONAL', (cursor) => (cursor.acceptOneOf(['CHAR', 'CHARACTER']), character(cursor, 'utf8'))],
  ['VARCHAR VARCHARACTER', (cursor) => varying(cursor)],
  ['NVARCHAR', (cursor) => varying(cursor, 'utf8')],
  ['BINARY', (cursor) => ({ kind: 'char', length: parseOptionalLength(cursor), charset: 'binary' })],
  ['VARBINARY', (cursor) => ({ kind: 'varchar', length: requiredLength(cursor), charset: 'binary' })],
  ['TINYTEXT', (cursor) => withCharset(cursor, { kind: 'tinytext' })],
  ['TEXT', (cursor) => withCharset(cursor, { kind: 'text', length: parseOptionalLength(cursor) })],
  ['MEDIUMTEXT', (cursor) => withCharset(cursor, { kind: 'mediumtext' })],
  ['LONGTEXT', (cursor) => withCharset(cursor, { kind: 'longtext' })],
  ['TINYBLOB', () => ({ kind: 'tinytext', charset: 'binary' })],
  ['BLOB', (cursor) => ({ kind: 'text', length: parseOptionalLength(cursor), charset: 'binary' })],
  ['MEDIUMBLOB', () => ({ kind: 'mediumtext', charset: 'binary' })],
  ['LONGBLOB', () => ({ kind: 'longtext', charset: 'binary' })],
  ['LONG', long],
  ['ENUM', listed('enum')],
  ['SET', listed('set')],
  ['JSON', () => ({ kind: 'json' })],
  [
    'GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION GEOMCOLLECTION',
    () => ({ kind: 'geometry' }),
  ],
];
const READERS = new Map(
  SPELLINGS.flatMap(([words, reader]) => words.split(' ').map((word) => [word, reader] as const)),
);

function foreignType(cursor: TokenCursor): TypeDefinition {
  const name = cursor.token.key.toLowerCase();
  if (name !== 'vector' && !isPluginType(name)) throw cursor.error();
  cursor.advance();
  if (name !== 'vector') return { kind: 'char', length: PLUGIN_TYPE_BYTES[name], charset: 'binary', storedAs: name };
  parseOptionalLength(cursor);
  return { kind: 'longtext', charset: 'binary' };
}

export function parseType(cursor: TokenCursor, unsupported: string[]): TypeDefinition {
  const { key, end } = cursor.token;
  const reader = READERS.get(key);
  if (!reader) {
    unsupported.push(`the ${key} type`);
    return foreignType(cursor);
  }
  cursor.advance();
  const type = reader(cursor);
  // MySQL takes this for a comment, so it is noted and not refused.
  if (COMPRESSED_MARK.test(cursor.text.slice(end, cursor.token.start))) type.storedAs = 'compressed';
  return type;
}
