// A long IN list of integers or of strings is kept as bare values. As a tree, every stage would visit each of them
// without a pause.
import type { Expr, InValues, Literal } from './ast';
import { Lexer } from './lexer';
import type { TokenCursor } from './token-cursor';

const FEWEST_VALUES = 1000;
const LONGEST_SAFE_INTEGER = 15;

function readValue(lexer: Lexer): number | string | undefined {
  let token = lexer.next();
  if (token.kind === 'string') return token.text;
  const sign = token.key === '-' ? -1 : 1;
  if (sign < 0) token = lexer.next();
  return token.kind === 'integer' && token.text.length <= LONGEST_SAFE_INTEGER ? sign * Number(token.text) : undefined;
}

/** Consumes such a list with its parentheses; otherwise nothing. */
export function parseValueList(cursor: TokenCursor): InValues['values'] | undefined {
  const { text, token } = cursor;
  if (token.key !== '(' || text.length - token.end < 2 * FEWEST_VALUES) return undefined;
  const lexer = new Lexer(text, cursor.sqlMode);
  lexer.seek(token.end);
  const values: (number | string)[] = [];
  for (;;) {
    const value = readValue(lexer);
    if (value === undefined || typeof value !== typeof (values[0] ?? value)) return undefined;
    values.push(value);
    const { key, end } = lexer.next();
    if (key === ',') continue;
    // The cursor's own lexer would miss the start of a version comment.
    if (key !== ')' || values.length < FEWEST_VALUES || text.slice(token.end, end).includes('/*!')) return undefined;
    cursor.jumpTo(end);
    return values;
  }
}

export const literalOf = (value: number | string): Literal =>
  typeof value === 'string'
    ? { kind: 'string', value, charset: undefined }
    : { kind: 'number', form: 'integer', text: String(value) };

/** The same test as a tree, for where the values cannot be compared as they are. */
export const spelledOut = ({ operand, values, negated }: InValues): Expr => ({
  kind: 'in',
  operand,
  list: values.map(literalOf),
  negated,
});
