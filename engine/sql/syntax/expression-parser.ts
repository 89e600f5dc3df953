import type { ArithmeticOperator, ComparisonOperator, Expr, OrderItem } from './ast';
import { call, parseIntervalUnit } from './call-parser';
import { parseOperand } from './operand-parser';
import { atSubquery, parseSubquery } from './query-parser';
import type { TokenCursor } from './token-cursor';
import { gatherEqualities, parseValueList } from './value-lists';

/** How tightly operators bind, loosest first. */
const Level = {
  Or: 1,
  Xor: 2,
  And: 3,
  Not: 4,
  Comparison: 5,
  Predicate: 6,
  BitOr: 7,
  BitAnd: 8,
  Shift: 9,
  Sum: 10,
  Product: 11,
  BitXor: 12,
  Concatenation: 13,
  Unary: 14,
  Collate: 15,
} as const;

const INFIX_LEVELS = new Map<string, number>(
  (
    [
      [Level.Or, 'OR ||'],
      [Level.Xor, 'XOR'],
      [Level.And, 'AND &&'],
      [Level.Comparison, '= <=> <> != < <= > >= IS'],
      [Level.Predicate, 'IN BETWEEN LIKE REGEXP RLIKE NOT SOUNDS'],
      [Level.BitOr, '|'],
      [Level.BitAnd, '&'],
      [Level.Shift, '<< >>'],
      [Level.Sum, '+ -'],
      [Level.Product, '* / % DIV MOD'],
      [Level.BitXor, '^'],
      [Level.Collate, 'COLLATE'],
    ] as const
  ).flatMap(([level, keys]) => keys.split(' ').map((key): [string, number] => [key, level])),
);
const NEGATABLE = ['IN', 'BETWEEN', 'LIKE', 'REGEXP', 'RLIKE'] as const;

export function parseExpression(cursor: TokenCursor): Expr {
  return parseFrom(cursor, Level.Or);
}

/** An expression that ends before any comparison or predicate, such as the IN of `POSITION(a IN b)`. */
export function parseArithmetic(cursor: TokenCursor): Expr {
  return parseFrom(cursor, Level.BitOr);
}

export function parseOrderItem(cursor: TokenCursor): OrderItem {
  const expr = parseExpression(cursor);
  return { expr, descending: cursor.acceptOneOf(['ASC', 'DESC']) === 'DESC' };
}

/** Reads an expression whose operators bind at least as tightly as `lowest`. */
function parseFrom(cursor: TokenCursor, lowest: number): Expr {
  const enclosingPeak = cursor.peak;
  cursor.peak = 0;
  cursor.enter();
  let left = parsePrefixed(cursor, lowest);
  // An operator cannot take a looser one as its left operand: `a IS NULL + 1` is an error.
  let highest: number = Level.Collate;
  for (let level = infixLevel(cursor); level >= lowest && level <= highest; level = infixLevel(cursor)) {
    left = parseInfix(cursor, left, level);
    highest = level === Level.Predicate ? Level.Comparison : level;
    if (left.kind === 'is' && left.test !== 'NULL') highest = Level.And;
    cursor.reach(cursor.peak + 1);
  }
  cursor.depth--;
  cursor.reach(enclosingPeak);
  return left;
}

/** 0 if no operator comes next. */
function infixLevel(cursor: TokenCursor): number {
  const { key } = cursor.token;
  if (key === '||' && cursor.sqlMode.has('PIPES_AS_CONCAT')) return Level.Concatenation;
  if (key === 'NOT' && !(NEGATABLE as readonly string[]).includes(cursor.peek().key)) return 0;
  if (key === 'SOUNDS' && cursor.peek().key !== 'LIKE') return 0;
  return INFIX_LEVELS.get(key) ?? 0;
}

function parsePrefixed(cursor: TokenCursor, lowest: number): Expr {
  const { key } = cursor.token;
  switch (key) {
    case 'NOT': {
      const level = cursor.sqlMode.has('HIGH_NOT_PRECEDENCE') ? Level.Unary : Level.Not;
      if (lowest > level) throw cursor.error();
      cursor.advance();
      return { kind: 'unary', operator: 'NOT', operand: parseFrom(cursor, level) };
    }
    case '!':
    case '-':
    case '~':
      cursor.advance();
      return { kind: 'unary', operator: key === '!' ? 'NOT' : key, operand: parseFrom(cursor, Level.Unary) };
    case '+':
      cursor.advance();
      return parseFrom(cursor, Level.Unary);
    case 'BINARY':
      cursor.advance();
      return { kind: 'cast', operand: parseFrom(cursor, Level.Unary), target: { kind: 'binary' } };
    case 'INTERVAL':
      return parseLeadingInterval(cursor);
    default:
      return parseOperand(cursor);
  }
}

/** `INTERVAL n unit + date`, or the function `INTERVAL(n, bound, …)`. */
function parseLeadingInterval(cursor: TokenCursor): Expr {
  cursor.advance();
  if (atArgumentList(cursor)) return call('INTERVAL', cursor.parenthesizedList(parseExpression));
  const amount = parseExpression(cursor);
  const unit = parseIntervalUnit(cursor);
  cursor.expect('+');
  return call('DATE_ADD', [parseFrom(cursor, Level.Product), amount], unit);
}

/** Whether parentheses come next that hold a comma of their own. */
function atArgumentList(cursor: TokenCursor): boolean {
  if (!cursor.at('(') || atSubquery(cursor)) return false;
  for (let token = cursor.peek(), open = 1; open > 0 && token.kind !== 'end'; token = cursor.after(token)) {
    if (token.key === ',' && open === 1) return true;
    if (token.key === '(') open++;
    else if (token.key === ')') open--;
  }
  return false;
}

function parseInfix(cursor: TokenCursor, left: Expr, level: number): Expr {
  if (level <= Level.And) return parseLogical(cursor, left, level);
  if (level === Level.Comparison) return cursor.accept('IS') ? parseIs(cursor, left) : parseComparison(cursor, left);
  if (level === Level.Predicate) return parsePredicate(cursor, left);
  const { key } = cursor.advance();
  if (level === Level.Collate) return { kind: 'collate', operand: left, collation: cursor.charsetName() };
  if (level === Level.Concatenation) return call('CONCAT', [left, parseFrom(cursor, level + 1)]);
  if (level === Level.Sum && cursor.at('INTERVAL')) {
    const interval = cursor.advance();
    if (!atArgumentList(cursor)) {
      return call(key === '+' ? 'DATE_ADD' : 'DATE_SUB', [left, parseExpression(cursor)], parseIntervalUnit(cursor));
    }
    cursor.rewind(interval);
  }
  const operator = (key === 'MOD' ? '%' : key) as ArithmeticOperator;
  return { kind: 'arithmetic', operator, left, right: parseFrom(cursor, level + 1) };
}

function parseLogical(cursor: TokenCursor, first: Expr, level: number): Expr {
  const parseNext = (): Expr => {
    cursor.advance();
    return parseFrom(cursor, level + 1);
  };
  const operands = [first].concat(cursor.repeat(parseNext, () => infixLevel(cursor) === level));
  if (level !== Level.Or) return { kind: 'logical', operator: level === Level.Xor ? 'XOR' : 'AND', operands };
  const gathered = gatherEqualities(operands, cursor);
  return gathered.length === 1 ? gathered[0] : { kind: 'logical', operator: 'OR', operands: gathered };
}

function parseIs(cursor: TokenCursor, operand: Expr): Expr {
  const negated = cursor.accept('NOT');
  const test = cursor.expectOneOf(['NULL', 'UNKNOWN', 'TRUE', 'FALSE']);
  return { kind: 'is', operand, test: test === 'UNKNOWN' ? 'NULL' : test, negated };
}

function parseComparison(cursor: TokenCursor, left: Expr): Expr {
  const { key } = cursor.advance();
  const operator = (key === '!=' ? '<>' : key) as ComparisonOperator;
  if (operator !== '<=>' && (cursor.at('ALL') || cursor.at('ANY', '(') || cursor.at('SOME', '('))) {
    const all = cursor.advance().key === 'ALL';
    return { kind: 'quantified', operator, all, left, query: parseSubquery(cursor) };
  }
  return { kind: 'comparison', operator, left, right: parseFrom(cursor, Level.Predicate) };
}

function parsePredicate(cursor: TokenCursor, operand: Expr): Expr {
  if (cursor.accept('SOUNDS', 'LIKE')) {
    const right = call('SOUNDEX', [parseArithmetic(cursor)]);
    return { kind: 'comparison', operator: '=', left: call('SOUNDEX', [operand]), right };
  }
  const negated = cursor.accept('NOT');
  switch (cursor.expectOneOf(NEGATABLE)) {
    case 'IN': {
      const values = parseValueList(cursor);
      if (values) return { kind: 'in-values', operand, values, negated };
      if (!atSubquery(cursor)) return { kind: 'in', operand, list: cursor.parenthesizedList(parseExpression), negated };
      return {
        kind: 'quantified',
        operator: negated ? '<>' : '=',
        all: negated,
        left: operand,
        query: parseSubquery(cursor),
      };
    }
    case 'BETWEEN': {
      const low = parseArithmetic(cursor);
      cursor.expect('AND');
      return { kind: 'between', operand, low, high: parseFrom(cursor, Level.Predicate), negated };
    }
    case 'LIKE': {
      const pattern = parseFrom(cursor, Level.Concatenation);
      const escape = cursor.accept('ESCAPE') ? parseFrom(cursor, Level.Concatenation) : undefined;
      return { kind: 'like', operand, pattern, escape, negated };
    }
    default:
      return { kind: 'regexp', operand, pattern: parseArithmetic(cursor), negated };
  }
}
