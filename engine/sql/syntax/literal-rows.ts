// The rows of a bulk INSERT. Their tree would outlive several collections of the young heap and cost more than
// inserting them does, so they are only checked at first, and are parsed one value at a time as they are stored.
import type { Literal, LiteralRows } from './ast';
import { parseLiteral } from './operand-parser';
import { matchEnd, ROWS_END } from './row-text';
import { TokenCursor } from './token-cursor';

const SHORTEST_BULK_TEXT = 2048;
const BLANKS = String.raw`[ \t\r\n]*`;
/** Repeats are bounded, so that matching needs little stack and a sign can be read as part of its number. */
const STRING = String.raw`(?:_binary )?'[^'\\]*(?:(?:\\[^]|'')[^'\\]*){0,20000}'`;
const VALUE = String.raw`${BLANKS}(?:${STRING}|\d{1,20}|-\d{1,18}|-?\d{1,30}\.\d{1,30}|NULL|null|0x[\da-fA-F]+)${BLANKS}`;
const OPENING = new RegExp(String.raw`${BLANKS}\(`, 'y');
const VALUE_AND_DELIMITER = new RegExp(`${VALUE}[,)]`, 'y');
const COMMA = new RegExp(`${BLANKS},`, 'y');

/** Consumes a long list of rows that hold only plain literals, equally many each; otherwise nothing. */
export function parseLiteralRows(cursor: TokenCursor): LiteralRows | undefined {
  const { text, sqlMode } = cursor;
  const { start } = cursor.token;
  if (text.length - start < SHORTEST_BULK_TEXT || sqlMode.has('NO_BACKSLASH_ESCAPES')) return undefined;
  let at = start;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  let count = 0;
  let rowWidth = 0;
  do {
    if (!skip(OPENING)) return undefined;
    let width = 0;
    do {
      if (!skip(VALUE_AND_DELIMITER)) return undefined;
      width++;
    } while (text[at - 1] === ',');
    if (count++ > 0 && width !== rowWidth) return undefined;
    rowWidth = width;
  } while (skip(COMMA));
  if (!matchEnd(ROWS_END, text, at)) return undefined;
  cursor.jumpTo(at);
  return { kind: 'literal-rows', text: text.slice(start, at), count, width: rowWidth };
}

/** Gives the values of the rows, one after another. */
export function literalReader({ text }: LiteralRows): () => Literal {
  const cursor = new TokenCursor(text);
  return () => {
    while (cursor.token.kind === 'symbol' && !cursor.at('-')) cursor.advance();
    const negative = cursor.accept('-');
    const literal = parseLiteral(cursor)!;
    return negative && literal.kind === 'number' ? { ...literal, text: `-${literal.text}` } : literal;
  };
}
