// The rows of a bulk INSERT that are not all plain literals. They too stay text, and are parsed one at a time.
import { PAUSE, type Steps } from '../../common/steps';
import type { RowText } from './ast';
import type { TokenCursor } from './token-cursor';

const SHORTEST_TEXT = 16 * 1024;
/** So many characters of rows are checked in a few milliseconds. */
export const CHECKED_AT_ONCE = 256 * 1024;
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

function* checkRows(
  text: string,
  start: number,
): Steps<{ count: number; end: number; parameters: number } | undefined> {
  const rows = { count: 0, end: 0, parameters: 0 };
  for (let at = start, pausedAt = start; at > 0; at = matchEnd(NEXT_ROW, text, rows.end), rows.count++) {
    if (!(rows.end = rowEnd(text, at, rows))) return undefined;
    if (at - pausedAt < CHECKED_AT_ONCE) continue;
    pausedAt = at;
    yield PAUSE;
  }
  return matchEnd(ROWS_END, text, rows.end) ? rows : undefined;
}

/** Consumes a long list of rows, having checked only its parentheses; otherwise nothing. */
export function skipRows(cursor: TokenCursor, widthOfFirst: () => number): RowText | undefined {
  const { text, sqlMode } = cursor;
  const { key, start, inVersionComment } = cursor.token;
  if (text.length - start < SHORTEST_TEXT || key !== '(' || inVersionComment || sqlMode.has('NO_BACKSLASH_ESCAPES'))
    return undefined;
  const rows = cursor.inSteps(() => checkRows(text, start));
  if (!rows || rows.parameters > cursor.parametersLeft) return undefined;
  const { count, end, parameters } = rows;
  const width = widthOfFirst();
  cursor.jumpTo(end);
  cursor.parameterCount = parameters;
  return { kind: 'row-text', text, start, sqlMode, count, width, parameters };
}
