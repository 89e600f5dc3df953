import { notSupported } from '../../common/errors';
import { defaultCollationOf } from '../../values/collation';
import type { ColumnReference, Expr, Literal } from './ast';
import { call, parseCall } from './call-parser';
import { parseExpression } from './expression-parser';
import type { Token } from './lexer';
import { atSubquery, parseSubquery } from './query-parser';
import type { TokenCursor } from './token-cursor';

const TEMPORAL_PREFIXES = new Map<string, 'date' | 'time' | 'datetime'>([
  ['DATE', 'date'],
  ['TIME', 'time'],
  ['TIMESTAMP', 'datetime'],
]);

/** An expression without operators around it. */
export function parseOperand(cursor: TokenCursor): Expr {
  const literal = parseLiteral(cursor);
  if (literal) return literal;
  if (cursor.token.kind === 'user-variable') {
    const name = cursor.advance().text.toLowerCase();
    return cursor.accept(':=')
      ? { kind: 'assign', name, value: parseExpression(cursor) }
      : { kind: 'user-variable', name };
  }
  switch (cursor.token.key) {
    case '(':
      return parseParenthesized(cursor);
    case '?':
      return { kind: 'parameter', index: cursor.parameter() };
    case '@@':
      return parseSystemVariable(cursor);
    case '{':
      return parseOdbcEscape(cursor);
    case 'CASE':
      return parseCase(cursor);
    case 'EXISTS':
      cursor.advance();
      return { kind: 'exists', query: parseSubquery(cursor) };
    case 'MATCH':
      throw notSupported('FULLTEXT search');
    default:
      return parseCall(cursor) ?? parseColumnOperand(cursor);
  }
}

/** Consumes nothing if no literal comes next. A sign is not part of a literal. */
export function parseLiteral(cursor: TokenCursor): Literal | undefined {
  const { kind, key } = cursor.token;
  if (kind === 'integer' || kind === 'decimal' || kind === 'real') {
    return { kind: 'number', form: kind, text: cursor.advance().text };
  }
  if (isTextual(cursor.token)) return parseTextual(cursor, undefined);
  if (cursor.accept('NULL') || cursor.accept('\\N')) return { kind: 'null' };
  if (kind !== 'word') return undefined;
  if (key === 'TRUE' || key === 'FALSE') return { kind: 'boolean', value: cursor.advance().key === 'TRUE' };
  const following = cursor.peek();
  if (!isTextual(following)) return undefined;
  const temporal = TEMPORAL_PREFIXES.get(key);
  if (temporal) {
    cursor.advance();
    return { kind: 'temporal', type: temporal, text: cursor.string() };
  }
  const national = key === 'N' && following.start === cursor.token.end;
  const charset = national ? 'utf8' : key.slice(1).toLowerCase();
  if (!national && !(key[0] === '_' && defaultCollationOf(charset))) return undefined;
  cursor.advance();
  return parseTextual(cursor, charset);
}

const isTextual = ({ kind }: Token): boolean => kind === 'string' || kind === 'hex' || kind === 'bits';

function parseTextual(cursor: TokenCursor, charset: string | undefined): Literal {
  const { kind, text } = cursor.advance();
  if (kind === 'hex') {
    return { kind: 'bytes', value: Buffer.from(text.length % 2 ? `0${text}` : text, 'hex'), charset };
  }
  if (kind === 'bits') {
    const octets = text.padStart(Math.ceil(text.length / 8) * 8, '0').match(/.{8}/g) ?? [];
    return { kind: 'bytes', value: Buffer.from(octets.map((octet) => parseInt(octet, 2))), charset };
  }
  let value = text;
  while (cursor.token.kind === 'string') value += cursor.advance().text;
  return { kind: 'string', value, charset };
}

export function parseSystemVariable(cursor: TokenCursor): Expr & { kind: 'system-variable' } {
  const word = (): string => (cursor.token.kind === 'word' ? cursor.advance().text : cursor.identifier()).toLowerCase();
  cursor.expect('@@');
  const first = word();
  if (!cursor.accept('.')) return { kind: 'system-variable', name: first, scope: undefined };
  if (first === 'global') return { kind: 'system-variable', name: word(), scope: 'global' };
  if (first === 'session' || first === 'local') return { kind: 'system-variable', name: word(), scope: 'session' };
  return { kind: 'system-variable', name: `${first}.${word()}`, scope: undefined };
}

export function parseColumnReference(cursor: TokenCursor): ColumnReference {
  cursor.accept('.');
  const first = cursor.identifier();
  if (!cursor.accept('.')) return { kind: 'column', database: undefined, table: undefined, name: first };
  const second = cursor.identifier();
  if (!cursor.accept('.')) return { kind: 'column', database: undefined, table: first, name: second };
  return { kind: 'column', database: first, table: second, name: cursor.identifier() };
}

function parseColumnOperand(cursor: TokenCursor): Expr {
  const column = parseColumnReference(cursor);
  if (cursor.at('(')) throw notSupported('stored routines');
  const arrow = cursor.acceptOneOf(['->', '->>']);
  if (!arrow) return column;
  const extracted = call('JSON_EXTRACT', [column, { kind: 'string', value: cursor.string(), charset: undefined }]);
  return arrow === '->' ? extracted : call('JSON_UNQUOTE', [extracted]);
}

function parseParenthesized(cursor: TokenCursor): Expr {
  if (atSubquery(cursor)) return { kind: 'subquery', query: parseSubquery(cursor) };
  cursor.advance();
  const items = cursor.list(parseExpression);
  cursor.expect(')');
  return items.length === 1 ? items[0] : { kind: 'row', items };
}

/** `{d '2020-01-31'}`, `{fn NOW()}` and the like. */
function parseOdbcEscape(cursor: TokenCursor): Expr {
  cursor.advance();
  const tag = cursor.identifier();
  const inner = parseExpression(cursor);
  cursor.expect('}');
  const type = tag === 'd' ? 'date' : tag === 't' ? 'time' : tag === 'ts' ? 'datetime' : undefined;
  return type && inner.kind === 'string' ? { kind: 'temporal', type, text: inner.value } : inner;
}

function parseBranch(cursor: TokenCursor): { when: Expr; then: Expr } {
  cursor.expect('WHEN');
  const when = parseExpression(cursor);
  cursor.expect('THEN');
  return { when, then: parseExpression(cursor) };
}

function parseCase(cursor: TokenCursor): Expr {
  cursor.advance();
  const operand = cursor.at('WHEN') ? undefined : parseExpression(cursor);
  const branches = cursor.repeat(parseBranch, () => cursor.at('WHEN'));
  const otherwise = cursor.accept('ELSE') ? parseExpression(cursor) : undefined;
  cursor.expect('END');
  return { kind: 'case', operand, branches, otherwise };
}
