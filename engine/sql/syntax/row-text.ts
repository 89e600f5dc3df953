// The rows of a bulk INSERT that are not all plain literals. They too stay text, and are parsed one at a time.
import type { RowText } from './ast';
import type { TokenCursor } from './token-cursor';

const SHORTEST_TEXT = 16 * 1024;
const quoted = (quote: string): string => String.raw`${quote}[^${quote}\\]*(?:\\[^][^${quote}\\]*){0,20000}${quote}`;
/**
 * Up to a parenthesis or a `?`, or to what may wait or need more of the statement: GET_LOCK, a subquery, VALUES(),
 * a variable, a comment.
 */
const PLAIN = new RegExp(
  String.raw`(?:[^()'"\`?@#/gsv-]+|${quoted("'")}|${quoted('"')}|g(?!et_lock)|s(?!elect)|v(?!alues)|-(?!-)|/(?!\*)){0,20000}`,
  'iy',
);
const NEXT_ROW = /\s*,\s*(?=\()/y;
/** Anything else, such as a comment, may hide that more rows follow. */
export const ROWS_END = /\s*(?:;|ON\s|$)/iy;

/** Where a match at a position ends; 0 if there is none. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

function rowEnd(text: string, at: number, seen: { parameters: number }): number {
  for (let depth = 0; ; at = matchEnd(PLAIN, text, at + 1)) {
    if (text[at] === '?') seen.parameters++;
    else if (text[at] === '(') depth++;
    else if (text[at] !== ')') return 0;
    else if (--depth === 0) return at + 1;
  }
}

/** Consumes a long list of rows, having checked only its parentheses; otherwise nothing. */
export function skipRows(cursor: TokenCursor, widthOfFirst: () => number): RowText | undefined {
  const { text, sqlMode, token } = cursor;
  if (text.length - token.start < SHORTEST_TEXT || token.key !== '(' || sqlMode.has('NO_BACKSLASH_ESCAPES'))
    return undefined;
  // A lexer that starts at the rows would not know whether a version comment is open.
  if (text.slice(0, token.start).includes('/*!')) return undefined;
  let count = 0;
  let end = 0;
  const seen = { parameters: 0 };
  for (let at = token.start; at > 0; at = matchEnd(NEXT_ROW, text, end), count++)
    if (!(end = rowEnd(text, at, seen))) return undefined;
  const { parameters } = seen;
  if (!matchEnd(ROWS_END, text, end) || parameters > cursor.parametersLeft) return undefined;
  const width = widthOfFirst();
  cursor.jumpTo(end);
  cursor.parameterCount = parameters;
  return { kind: 'row-text', text, start: token.start, sqlMode, count, width, parameters };
}
