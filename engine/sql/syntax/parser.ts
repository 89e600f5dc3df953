import { notSupported } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { DataStatement, Explain, Expr, Query } from './ast';
import { parseDelete, parseInsert, parseLoadData, parseUpdate } from './change-parser';
import type { DdlStatement } from './ddl-ast';
import { parseDdl } from './ddl-parser';
import { emptyQuery } from './errors';
import { parseExpression } from './expression-parser';
import { ParseProgress } from './parse-progress';
import { atQuery, parseQuery } from './query-parser';
import type { SessionStatement } from './session-ast';
import { parseSession } from './session-parser';
import type { SchemaShowStatement } from './show-schema-ast';
import { parseSchemaShow } from './show-schema-parser';
import { type ParseOptions, TokenCursor } from './token-cursor';

/** `empty` is a statement of comments alone, which succeeds. */
export type Statement = DataStatement | DdlStatement | SchemaShowStatement | SessionStatement | { kind: 'empty' };

export interface ParsedStatement {
  statement: Statement;
  parameterCount: number;
}

const EXPLAIN_WORDS = ['EXPLAIN', 'DESCRIBE', 'DESC'];
const UNSUPPORTED_STATEMENTS = new Map([
  ['CALL', 'stored routines'],
  ['HANDLER', 'HANDLER'],
  ['SIGNAL', 'SIGNAL'],
  ['GRANT', 'user accounts'],
  ['REVOKE', 'user accounts'],
]);

/** Parses exactly one statement. */
export function parseStatement(text: string, options?: ParseOptions): ParsedStatement {
  const cursor = new TokenCursor(text, options);
  const statement = whole(cursor, parseAnyStatement);
  return { statement, parameterCount: cursor.parameterCount };
}

/** As `parseStatement`, with pauses. */
export function parseLongStatement(text: string, options: ParseOptions): Steps<ParsedStatement> {
  return new ParseProgress().complete((progress) => parseStatement(text, { ...options, progress }));
}

/** As `parseQueryText`, with pauses. */
export function parseLongQuery(text: string): Steps<Query> {
  return new ParseProgress().complete((progress) => whole(new TokenCursor(text, { progress }), parseQuery));
}

export const parseExpressionText = (text: string): Expr => whole(new TokenCursor(text), parseExpression);
export const parseQueryText = (text: string): Query => whole(new TokenCursor(text), parseQuery);

function whole<T>(cursor: TokenCursor, parse: (cursor: TokenCursor) => T): T {
  const result = parse(cursor);
  cursor.expectEnd();
  return result;
}

function parseAnyStatement(cursor: TokenCursor): Statement {
  if (cursor.atEnd()) {
    if (/^[\s;]*$/.test(cursor.text)) throw emptyQuery();
    return { kind: 'empty' };
  }
  if (cursor.at('LOAD')) return parseLoadData(cursor);
  const statement =
    parseExplainable(cursor) ??
    parseExplain(cursor) ??
    parseSession(cursor) ??
    parseSchemaShow(cursor) ??
    parseDdl(cursor);
  if (statement) return statement;
  const feature = UNSUPPORTED_STATEMENTS.get(cursor.token.key);
  throw feature ? notSupported(feature) : cursor.error();
}

function parseExplainable(cursor: TokenCursor): Explain['statement'] | undefined {
  if (atQuery(cursor)) return parseQuery(cursor);
  if (cursor.at('INSERT') || cursor.at('REPLACE')) return parseInsert(cursor);
  if (cursor.at('UPDATE')) return parseUpdate(cursor);
  return cursor.at('DELETE') ? parseDelete(cursor) : undefined;
}

/** Consumes nothing for `EXPLAIN table`, which describes the table's columns. */
function parseExplain(cursor: TokenCursor): Explain | undefined {
  const start = cursor.token;
  if (!cursor.acceptOneOf(EXPLAIN_WORDS)) return undefined;
  if (cursor.at('FORMAT', '=', 'JSON')) throw notSupported('EXPLAIN FORMAT=JSON');
  if (cursor.at('FOR', 'CONNECTION')) throw notSupported('EXPLAIN FOR CONNECTION');
  if (!cursor.accept('FORMAT', '=', 'TRADITIONAL')) cursor.acceptOneOf(['EXTENDED', 'PARTITIONS']);
  const statement = parseExplainable(cursor);
  if (statement) return { kind: 'explain', statement };
  cursor.rewind(start);
  return undefined;
}
