// A long IN list of integers or of strings is kept as bare values, in a fraction of the memory that its tree takes.
import { PAUSE, type Steps } from '../../common/steps';
import { Pace } from '../pace';
import type { ColumnReference, Expr, InValues, Literal } from './ast';
import { Lexer, SAFE_DIGITS, type Token } from './lexer';
import type { TokenCursor } from './token-cursor';

const FEWEST_VALUES = 1000;
/** The work on one value. */
const VALUE_TERMS = 1 / 4;

function readValue(lexer: Lexer): number | string | undefined {
  let token = lexer.next();
  if (token.kind === 'string') return token.text;
  const sign = token.key === '-' ? -1 : 1;
  if (sign < 0) token = lexer.next();
  return token.kind === 'integer' && token.text.length <= SAFE_DIGITS ? sign * Number(token.text) : undefined;
}

function* readValues(lexer: Lexer): Steps<{ values: InValues['values']; closing: Token } | undefined> {
  const pace = new Pace();
  const values: (number | string)[] = [];
  for (;;) {
    const value = readValue(lexer);
    if (value === undefined || typeof value !== typeof (values[0] ?? value)) return undefined;
    values.push(value);
    const next = lexer.next();
    if (next.key !== ',')
      return next.key === ')' && values.length >= FEWEST_VALUES ? { values, closing: next } : undefined;
    if (pace.isDue(VALUE_TERMS)) yield PAUSE;
  }
}

/** Consumes such a list with its parentheses; otherwise nothing. */
export function parseValueList(cursor: TokenCursor): InValues['values'] | undefined {
  const { text, token } = cursor;
  if (token.key !== '(' || text.length - token.end < 2 * FEWEST_VALUES) return undefined;
  const lexer = new Lexer(text, cursor.sqlMode);
  lexer.seek(token.end, token.inVersionComment);
  const list = cursor.inSteps(() => readValues(lexer));
  if (list) cursor.jumpTo(list.closing.end, list.closing.inVersionComment);
  return list?.values;
}

function equalityOf(expr: Expr): { column: ColumnReference; value: number | string } | undefined {
  if (expr.kind !== 'comparison' || expr.operator !== '=' || expr.left.kind !== 'column') return undefined;
  const { left: column, right } = expr;
  if (right.kind === 'string' && right.charset === undefined) return { column, value: right.value };
  const isSafe = right.kind === 'number' && right.form === 'integer' && right.text.length <= SAFE_DIGITS;
  return isSafe ? { column, value: Number(right.text) } : undefined;
}

const sameColumn = (a: ColumnReference, b: ColumnReference): boolean =>
  a.name === b.name && a.table === b.table && a.database === b.database;

/** The operands of an OR, with each long run of `column = value` as such a list. */
export function gatherEqualities(operands: Expr[], cursor: TokenCursor): Expr[] {
  return operands.length < FEWEST_VALUES ? operands : cursor.inSteps(() => gatherRuns(operands));
}

function* gatherRuns(operands: Expr[]): Steps<Expr[]> {
  const pace = new Pace();
  const gathered: Expr[] = [];
  for (let start = 0; start < operands.length;) {
    const first = equalityOf(operands[start]);
    const values = first ? [first.value] : [];
    while (first && start + values.length < operands.length) {
      const next = equalityOf(operands[start + values.length]);
      if (!next || !sameColumn(first.column, next.column) || typeof next.value !== typeof first.value) break;
      values.push(next.value);
      if (pace.isDue(VALUE_TERMS)) yield PAUSE;
    }
    const end = start + Math.max(values.length, 1);
    if (first && values.length >= FEWEST_VALUES)
      gathered.push({ kind: 'in-values', operand: first.column, values, negated: false });
    else for (let at = start; at < end; at++) gathered.push(operands[at]);
    start = end;
    if (pace.isDue(VALUE_TERMS)) yield PAUSE;
  }
  return gathered;
}

export const literalOf = (value: number | string): Literal =>
  typeof value === 'string'
    ? { kind: 'string', value, charset: undefined }
    : { kind: 'number', form: 'integer', text: String(value) };
