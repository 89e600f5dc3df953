import { notSupported } from '../../common/errors';
import type { IndexHint, Join, NamedTable, TableExpression } from './ast';
import { missingDerivedAlias, tooManyTables } from './errors';
import { parseExpression } from './expression-parser';
import { atSubquery, parseSubquery } from './query-parser';
import type { TokenCursor } from './token-cursor';

export const MAX_JOINED_TABLES = 64;

/** The table references after FROM or UPDATE. A comma binds more loosely than JOIN. */
export function parseTableList(cursor: TokenCursor): TableExpression {
  let tables = parseJoins(cursor);
  while (cursor.accept(',')) tables = join('inner', tables, parseJoins(cursor));
  return tables;
}

function join(type: Join['type'], left: TableExpression, right: TableExpression): Join {
  if (tableCount(left) + tableCount(right) > MAX_JOINED_TABLES) throw tooManyTables(MAX_JOINED_TABLES);
  return { kind: 'join', type, left, right, on: undefined, using: undefined };
}

function tableCount(tables: TableExpression): number {
  return tables.kind === 'join' ? tableCount(tables.left) + tableCount(tables.right) : 1;
}

function parseJoins(cursor: TokenCursor): TableExpression {
  cursor.enter();
  let left = parseFactor(cursor);
  for (;;) {
    const natural = cursor.accept('NATURAL');
    const type = parseJoinType(cursor);
    if (!type) {
      if (natural) throw cursor.error();
      cursor.depth--;
      return left;
    }
    left = natural ? { ...join(type, left, parseFactor(cursor)), using: 'natural' } : parseJoined(cursor, type, left);
  }
}

/** In `a JOIN b JOIN c ON x ON y` the right side of the first join is itself a join, and takes the nearer ON. */
function parseJoined(cursor: TokenCursor, type: Join['type'], left: TableExpression): TableExpression {
  const right = parseJoins(cursor);
  const joined = join(type, left, right);
  if (cursor.accept('ON')) joined.on = parseExpression(cursor);
  else if (cursor.accept('USING')) joined.using = cursor.parenthesizedList(() => cursor.identifier());
  else if (type === 'left' || type === 'right') throw cursor.error();
  else return attachLeftmost(type, left, right);
  return joined;
}

/** A join without a condition takes only the first table to its right: `a JOIN b LEFT JOIN c ON …` starts with a, b. */
function attachLeftmost(type: Join['type'], left: TableExpression, right: TableExpression): Join {
  if (right.kind !== 'join' || right.enclosed) return join(type, left, right);
  return { ...right, left: attachLeftmost(type, left, right.left) };
}

function parseJoinType(cursor: TokenCursor): Join['type'] | undefined {
  if (cursor.accept('STRAIGHT_JOIN')) return 'straight';
  const word = cursor.acceptOneOf(['INNER', 'CROSS', 'LEFT', 'RIGHT']);
  if (!word && !cursor.at('JOIN')) return undefined;
  const type = word === 'LEFT' ? 'left' : word === 'RIGHT' ? 'right' : 'inner';
  if (type !== 'inner') cursor.accept('OUTER');
  cursor.expect('JOIN');
  return type;
}

function parseFactor(cursor: TokenCursor): TableExpression {
  if (cursor.accept('{', 'OJ')) {
    const tables = parseJoins(cursor);
    cursor.expect('}');
    return tables;
  }
  if (!cursor.at('(')) return parseNamedTable(cursor);
  if (!atSubquery(cursor)) {
    const tables = cursor.parenthesized(parseTableList);
    return tables.kind === 'join' ? { ...tables, enclosed: true } : tables;
  }
  const query = parseSubquery(cursor);
  const alias = parseAlias(cursor);
  if (alias === undefined) throw missingDerivedAlias();
  return { kind: 'derived', query, alias };
}

function parseNamedTable(cursor: TokenCursor): NamedTable {
  const { start } = cursor.token;
  const name = cursor.tableName();
  refusePartitions(cursor);
  const alias = parseAlias(cursor);
  const hints: IndexHint[] = [];
  for (let action; (action = cursor.acceptOneOf(['USE', 'FORCE', 'IGNORE']));) hints.push(parseHint(cursor, action));
  return { kind: 'table', name, alias, hints, start };
}

export function refusePartitions(cursor: TokenCursor): void {
  if (cursor.at('PARTITION')) throw notSupported('partitions');
}

function parseAlias(cursor: TokenCursor): string | undefined {
  return cursor.acceptOneOf(['AS', '=']) || cursor.atIdentifier() ? cursor.identifier() : undefined;
}

function parseHint(cursor: TokenCursor, action: IndexHint['action']): IndexHint {
  cursor.expectOneOf(['INDEX', 'KEY']);
  const purpose = cursor.accept('FOR') ? cursor.expectOneOf(['JOIN', 'ORDER', 'GROUP']) : undefined;
  if (purpose === 'ORDER' || purpose === 'GROUP') cursor.expect('BY');
  if (action === 'USE' && cursor.accept('(', ')')) return { action, purpose, indexes: [] };
  const indexes = cursor.parenthesizedList(() => (cursor.accept('PRIMARY') ? 'PRIMARY' : cursor.identifier()));
  return { action, purpose, indexes };
}
