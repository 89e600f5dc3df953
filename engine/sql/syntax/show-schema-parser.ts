import { notSupported } from '../../common/errors';
import { acceptCharsetKeyword } from './ddl-type-parser';
import { parseExpression } from './expression-parser';
import type { SchemaFilter, SchemaListing, SchemaShowStatement } from './show-schema-ast';
import type { TokenCursor } from './token-cursor';

const FROM_WORDS = ['FROM', 'IN'];

function parseDatabase(cursor: TokenCursor): string | undefined {
  return cursor.acceptOneOf(FROM_WORDS) ? cursor.identifier() : undefined;
}

function parseCreation(cursor: TokenCursor): SchemaListing | undefined {
  if (cursor.accept('TABLE')) return { kind: 'create-table', table: cursor.tableName() };
  if (cursor.accept('VIEW')) return { kind: 'create-view', table: cursor.tableName() };
  const program = cursor.acceptOneOf(['TRIGGER', 'PROCEDURE', 'FUNCTION', 'EVENT']);
  if (program) throw notSupported(`SHOW CREATE ${program}`);
  if (!cursor.acceptOneOf(['DATABASE', 'SCHEMA'])) return undefined;
  return { kind: 'create-database', ifNotExists: cursor.accept('IF', 'NOT', 'EXISTS'), database: cursor.identifier() };
}

function parseListing(cursor: TokenCursor): SchemaListing | undefined {
  if (cursor.accept('CREATE')) return parseCreation(cursor);
  if (cursor.acceptOneOf(['DATABASES', 'SCHEMAS'])) return { kind: 'databases' };
  if (cursor.accept('COLLATION')) return { kind: 'collations' };
  if (acceptCharsetKeyword(cursor)) return { kind: 'charsets' };
  if (cursor.accept('ENGINES') || cursor.accept('STORAGE', 'ENGINES')) return { kind: 'engines' };
  if (cursor.accept('PROCEDURE', 'STATUS') || cursor.accept('FUNCTION', 'STATUS')) return { kind: 'routines' };

  const full = cursor.accept('FULL');
  if (cursor.accept('TABLES')) return { kind: 'tables', full, database: parseDatabase(cursor) };
  if (cursor.accept('TABLE', 'STATUS')) return { kind: 'table-status', full, database: parseDatabase(cursor) };
  if (cursor.accept('TRIGGERS')) return { kind: 'triggers', full, database: parseDatabase(cursor) };
  if (cursor.accept('EVENTS')) return { kind: 'events', full, database: parseDatabase(cursor) };

  const columns = cursor.acceptOneOf(['COLUMNS', 'FIELDS']);
  if (!columns && !cursor.acceptOneOf(['INDEX', 'INDEXES', 'KEYS'])) return undefined;
  cursor.expectOneOf(FROM_WORDS);
  const { database, name } = cursor.tableName();
  return { kind: columns ? 'columns' : 'indexes', full, table: { name, database: parseDatabase(cursor) ?? database } };
}

function parseFilter(cursor: TokenCursor): SchemaFilter | undefined {
  if (cursor.accept('LIKE')) return { like: cursor.string() };
  return cursor.accept('WHERE') ? { where: parseExpression(cursor) } : undefined;
}

function parseDescribe(cursor: TokenCursor): SchemaShowStatement | undefined {
  const explainsStatement = cursor.at('FORMAT', '=') || cursor.at('EXTENDED') || cursor.at('PARTITIONS');
  if (explainsStatement || !cursor.atIdentifier()) return undefined;
  const listing: SchemaListing = { kind: 'columns', full: false, table: cursor.tableName() };
  return { kind: 'show-schema', listing, filter: cursor.atEnd() ? undefined : { like: cursor.identifierOrString() } };
}

/** SHOW about schemas, and DESCRIBE of a table. Undefined, with nothing consumed, for any other statement. */
export function parseSchemaShow(cursor: TokenCursor): SchemaShowStatement | undefined {
  const start = cursor.token;
  let statement: SchemaShowStatement | undefined;
  if (cursor.acceptOneOf(['DESC', 'DESCRIBE', 'EXPLAIN'])) statement = parseDescribe(cursor);
  else if (cursor.accept('SHOW')) {
    const listing = parseListing(cursor);
    const filter = listing && !listing.kind.startsWith('create-') ? parseFilter(cursor) : undefined;
    statement = listing && { kind: 'show-schema', listing, filter };
  }
  if (!statement) cursor.rewind(start);
  return statement;
}
