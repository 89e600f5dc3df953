import { notSupported } from '../../common/errors';
import type { Expr, Limit, OrderItem, Query, Select, SelectItem } from './ast';
import { misplacedOption, queriesTooDeep, serverFilesRefused, undeclaredVariable, wrongUsage } from './errors';
import { parseExpression, parseOrderItem } from './expression-parser';
import { parseTableList } from './table-parser';
import { MAX_NESTING, type TokenCursor } from './token-cursor';

const MAX_QUERY_DEPTH = 64;
const QUERY_CONTINUATIONS = ['UNION', 'ORDER', 'LIMIT', ')'];
const SELECT_OPTIONS = [
  'ALL',
  'DISTINCT',
  'DISTINCTROW',
  'STRAIGHT_JOIN',
  'HIGH_PRIORITY',
  'SQL_SMALL_RESULT',
  'SQL_BIG_RESULT',
  'SQL_BUFFER_RESULT',
  'SQL_CACHE',
  'SQL_NO_CACHE',
  'SQL_CALC_FOUND_ROWS',
] as const;

/** Whether SELECT comes next, after any opening parentheses. */
export function atQuery(cursor: TokenCursor): boolean {
  let { token } = cursor;
  for (let open = 1; token.key === '('; open++, token = cursor.after(token)) if (open > MAX_NESTING) cursor.reach(open);
  return token.key === 'SELECT';
}

/** Whether the next parentheses hold a query and nothing else, unlike those of `((SELECT 1) + 1)`. */
export function atSubquery(cursor: TokenCursor): boolean {
  if (!cursor.at('(') || !atQuery(cursor)) return false;
  let token = cursor.peek();
  let leading = 0;
  for (; token.key === '('; token = cursor.after(token)) leading++;
  for (let open = leading; leading > 0 && token.kind !== 'end'; token = cursor.after(token)) {
    if (token.key === '(') open++;
    else if (token.key === ')' && --open < leading) {
      leading = open;
      if (!QUERY_CONTINUATIONS.includes(cursor.after(token).key)) return false;
    }
  }
  return true;
}

export function parseSubquery(cursor: TokenCursor): Query {
  if (++cursor.queryDepth >= MAX_QUERY_DEPTH) throw queriesTooDeep();
  const query = cursor.parenthesized(parseQuery);
  if (query.into) throw cursor.error();
  cursor.queryDepth--;
  return query;
}

interface UnionPart {
  query: Query;
  enclosed: boolean;
  /** How the next part is joined to it, if one follows. */
  union: 'all' | 'distinct' | undefined;
}

function parseUnionPart(cursor: TokenCursor, first: boolean): UnionPart {
  const enclosed = cursor.at('(');
  const query = enclosed ? cursor.parenthesized(parseQuery) : parseSelect(cursor);
  if (!first && query.kind === 'select' && query.countsFoundRows) throw misplacedOption('SQL_CALC_FOUND_ROWS');
  if (!cursor.accept('UNION')) return { query, enclosed, union: undefined };
  if (query.into) throw wrongUsage('UNION', 'INTO');
  if (!enclosed && query.orderBy.length > 0) throw wrongUsage('UNION', 'ORDER BY');
  if (!enclosed && query.limit) throw wrongUsage('UNION', 'LIMIT');
  return {
    query,
    enclosed,
    union: cursor.acceptOneOf(['ALL', 'DISTINCT', 'DISTINCTROW']) === 'ALL' ? 'all' : 'distinct',
  };
}

export function parseQuery(cursor: TokenCursor): Query {
  const { start } = cursor.token;
  const parts = cursor.repeat(
    () => parseUnionPart(cursor, cursor.token.start === start),
    (_, read) => read[read.length - 1].union !== undefined,
  );
  const { query: last, enclosed } = parts[parts.length - 1];
  if (parts.length === 1 && !(enclosed && (cursor.at('ORDER') || cursor.at('LIMIT')))) return last;

  const { orderBy, limit } = enclosed ? { orderBy: parseOrderBy(cursor), limit: parseLimit(cursor) } : last;
  if (parts.length === 1 && !last.limit)
    return { ...last, orderBy: orderBy.length > 0 ? orderBy : last.orderBy, limit };
  // Without parentheses, the last part's ORDER BY and LIMIT belong to the whole union.
  const closing = { ...last, into: undefined, ...(enclosed ? {} : { orderBy: [], limit: undefined }) };
  const lastDistinct = parts.findLastIndex(({ union }) => union === 'distinct');
  return {
    kind: 'union',
    parts: parts.map(({ query }) => (query === last ? closing : query)),
    distinctParts: lastDistinct < 0 ? 0 : lastDistinct + 2,
    orderBy,
    limit,
    into: last.into,
  };
}

function parseSelect(cursor: TokenCursor): Select {
  cursor.expect('SELECT');
  const options: string[] = [];
  for (let option; (option = cursor.acceptOneOf(SELECT_OPTIONS));) options.push(option);
  const distinct = options.includes('DISTINCT') || options.includes('DISTINCTROW');
  if (distinct && options.includes('ALL')) throw wrongUsage('ALL', 'DISTINCT');

  const { start } = cursor.token;
  const items = cursor.list(() => parseSelectItem(cursor, cursor.token.start === start));
  const earlyInto = parseInto(cursor);
  const from = cursor.accept('FROM') && !cursor.accept('DUAL') ? parseTableList(cursor) : undefined;
  const where = parseWhere(cursor);
  const groupBy = cursor.accept('GROUP', 'BY') ? cursor.list(parseOrderItem) : [];
  if (groupBy.length > 0 && cursor.at('WITH', 'CUBE')) throw notSupported('CUBE');
  const rollup = groupBy.length > 0 && cursor.accept('WITH', 'ROLLUP');
  const having = cursor.accept('HAVING') ? parseExpression(cursor) : undefined;
  const orderBy = parseOrderBy(cursor);
  if (rollup && distinct) throw wrongUsage('WITH ROLLUP', 'DISTINCT');
  const limit = parseLimit(cursor);
  if (cursor.at('PROCEDURE')) throw notSupported('PROCEDURE ANALYSE');
  return {
    kind: 'select',
    distinct,
    straightJoin: options.includes('STRAIGHT_JOIN'),
    countsFoundRows: options.includes('SQL_CALC_FOUND_ROWS'),
    items,
    from,
    where,
    groupBy,
    rollup,
    having,
    orderBy,
    limit,
    into: earlyInto ?? parseInto(cursor),
    lock: parseLock(cursor),
  };
}

function parseSelectItem(cursor: TokenCursor, first: boolean): SelectItem {
  const { start } = cursor.token;
  if (first && cursor.accept('*')) {
    return { kind: 'star', database: undefined, table: undefined, start, end: cursor.previousEnd };
  }
  if (atQualifiedStar(cursor)) {
    const names: string[] = [];
    while (!cursor.accept('*')) {
      names.unshift(cursor.identifier());
      cursor.expect('.');
    }
    return { kind: 'star', database: names[1], table: names[0], start, end: cursor.previousEnd };
  }
  const expr = parseExpression(cursor);
  const text = cursor.textFrom(start);
  const named = cursor.accept('AS') || cursor.atIdentifier() || cursor.token.kind === 'string';
  const alias = named ? cursor.identifierOrString() : undefined;
  return { kind: 'expression', expr, alias, text, start, end: cursor.previousEnd };
}

function atQualifiedStar(cursor: TokenCursor): boolean {
  if (cursor.peek().key !== '.') return false;
  return cursor.peek(2).key === '*' || (cursor.peek(3).key === '.' && cursor.peek(4).key === '*');
}

function parseInto(cursor: TokenCursor): string[] | undefined {
  if (!cursor.accept('INTO')) return undefined;
  if (cursor.at('OUTFILE') || cursor.at('DUMPFILE')) throw serverFilesRefused();
  return cursor.list(() => {
    if (cursor.token.kind !== 'user-variable') throw undeclaredVariable(cursor.identifierOrString());
    return cursor.advance().text.toLowerCase();
  });
}

function parseLock(cursor: TokenCursor): Select['lock'] {
  if (cursor.accept('FOR', 'UPDATE')) return 'exclusive';
  return cursor.accept('LOCK', 'IN', 'SHARE', 'MODE') ? 'shared' : 'none';
}

export function parseWhere(cursor: TokenCursor): Expr | undefined {
  return cursor.accept('WHERE') ? parseExpression(cursor) : undefined;
}

export function parseOrderBy(cursor: TokenCursor): OrderItem[] {
  return cursor.accept('ORDER', 'BY') ? cursor.list(parseOrderItem) : [];
}

export function parseLimit(cursor: TokenCursor, allowsOffset = true): Limit | undefined {
  if (!cursor.accept('LIMIT')) return undefined;
  const bound = (): Limit['count'] => {
    if (cursor.at('?')) return { index: cursor.parameter() };
    if (cursor.atIdentifier()) throw undeclaredVariable(cursor.token.text);
    return cursor.integer();
  };
  const first = bound();
  if (allowsOffset && cursor.accept(',')) return { offset: first, count: bound() };
  return { count: first, offset: allowsOffset && cursor.accept('OFFSET') ? bound() : 0 };
}
