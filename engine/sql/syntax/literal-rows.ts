// The rows of a bulk INSERT. Their tree would outlive several collections of the young heap and cost more than
// inserting them does, so they are only checked at first, and are parsed one value at a time as they are stored.
import { PAUSE, type Steps } from '../../common/steps';
import type { Literal, LiteralRows } from './ast';
import { SAFE_DIGITS } from './lexer';
import { parseLiteral } from './operand-parser';
import { CHECKED_AT_ONCE, matchEnd, ROWS_END } from './row-text';
import { TokenCursor } from './token-cursor';

const SHORTEST_BULK_TEXT = 2048;
const BLANKS = String.raw`[ \t\r\n]*`;
/** Repeats are bounded, so that matching needs little stack and a sign can be read as part of its number. */
const STRING = String.raw`(?:_binary )?'[^'\\]*(?:(?:\\[^]|'')[^'\\]*){0,20000}'`;
const VALUE = String.raw`${BLANKS}(?:${STRING}|\d{1,20}|-\d{1,18}|-?\d{1,30}\.\d{1,30}|NULL|null|0x[\da-fA-F]+)${BLANKS}`;
const OPENING = new RegExp(String.raw`${BLANKS}\(`, 'y');
const VALUE_AND_DELIMITER = new RegExp(`${VALUE}[,)]`, 'y');
const COMMA = new RegExp(`${BLANKS},`, 'y');
/** Up to this width, the rows after the first are matched whole. */
const WIDEST_WHOLE_ROW = 32;
const wholeRows: RegExp[] = [];

/** Consumes a long list of rows that hold only plain literals, equally many each; otherwise nothing. */
export function parseLiteralRows(cursor: TokenCursor): LiteralRows | undefined {
  const { text, sqlMode } = cursor;
  const { start } = cursor.token;
  if (text.length - start < SHORTEST_BULK_TEXT || sqlMode.has('NO_BACKSLASH_ESCAPES')) return undefined;
  const rows = cursor.inSteps(() => checkRows(text, start));
  if (rows) cursor.jumpTo(start + rows.text.length);
  return rows;
}

function* checkRows(text: string, start: number): Steps<LiteralRows | undefined> {
  const { width, end: firstEnd } = matchRow(text, start);
  if (firstEnd === 0) return undefined;
  let end = firstEnd;
  let count = 1;
  for (let next, pausedAt = start; (next = nextRowEnd(text, end, width)) > 0; count++) {
    end = next;
    if (end - pausedAt < CHECKED_AT_ONCE) continue;
    pausedAt = end;
    yield PAUSE;
  }
  if (!matchEnd(ROWS_END, text, end)) return undefined;
  return { kind: 'literal-rows', text: text.slice(start, end), count, width };
}

/** The end is 0 if there is no row of plain literals. */
function matchRow(text: string, at: number): { width: number; end: number } {
  let width = 0;
  let end = matchEnd(OPENING, text, at);
  do {
    end &&= matchEnd(VALUE_AND_DELIMITER, text, end);
    width++;
  } while (text[end - 1] === ',');
  return { width, end };
}

/** Where a comma and a row of the given width end; 0 if they do not follow. */
function nextRowEnd(text: string, at: number, width: number): number {
  if (width <= WIDEST_WHOLE_ROW) {
    wholeRows[width] ??= new RegExp(
      String.raw`${COMMA.source}${OPENING.source}(?:${VALUE},){${width - 1}}${VALUE}\)`,
      'y',
    );
    return matchEnd(wholeRows[width], text, at);
  }
  const start = matchEnd(COMMA, text, at);
  const row = start > 0 ? matchRow(text, start) : undefined;
  return row?.width === width ? row.end : 0;
}

const [ZERO, NINE, QUOTE, MINUS, COMMA_CODE, CLOSING] = [..."09'-,)"].map((character) => character.charCodeAt(0));

/** Gives the values of the rows, one after another. Short integers and strings without escapes come as they are. */
export class LiteralReader {
  private at = 0;
  private nextBackslash = -1;
  private cursor: TokenCursor | undefined;

  constructor(private readonly text: string) {}

  read(): Literal | number | string {
    const { text } = this;
    let first = text.charCodeAt(this.at);
    // Blanks, brackets and commas have codes below the minus sign's. Of the values, only a string starts with such.
    while (first < MINUS && first !== QUOTE) first = text.charCodeAt(++this.at);
    return (first === QUOTE ? this.plainString() : this.shortInteger()) ?? this.anyLiteral();
  }

  private plainString(): string | undefined {
    const { text, at } = this;
    const end = text.indexOf("'", at + 1);
    if (this.nextBackslash < at) this.nextBackslash = text.indexOf('\\', at) >>> 0;
    if (this.nextBackslash < end || text.charCodeAt(end + 1) === QUOTE) return undefined;
    this.at = end + 1;
    return text.slice(at + 1, end);
  }

  private shortInteger(): number | undefined {
    const { text } = this;
    const negative = text.charCodeAt(this.at) === MINUS;
    const start = negative ? this.at + 1 : this.at;
    let end = start;
    let value = 0;
    let code: number;
    while ((code = text.charCodeAt(end)) >= ZERO && code <= NINE) {
      value = 10 * value + code - ZERO;
      end++;
    }
    if ((code !== COMMA_CODE && code !== CLOSING) || end - start > SAFE_DIGITS) return undefined;
    this.at = end;
    return negative ? 0 - value : value;
  }

  private anyLiteral(): Literal {
    const cursor = (this.cursor ??= new TokenCursor(this.text));
    cursor.jumpTo(this.at);
    const negative = cursor.accept('-');
    const literal = parseLiteral(cursor)!;
    this.at = cursor.token.start;
    return negative && literal.kind === 'number' ? { ...literal, text: `-${literal.text}` } : literal;
  }
}
