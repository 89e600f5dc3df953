import { describe, expect, test } from 'vitest';
import { SqlError } from '../../../engine/common/errors';
import { expressionText } from '../../../engine/sql/syntax/expression-text';
import { liftLiterals } from '../../../engine/sql/syntax/lift-literals';
import { parseExpressionText, parseStatement } from '../../../engine/sql/syntax/parser';
import { MAX_NESTING } from '../../../engine/sql/syntax/token-cursor';
import { DEFAULT_SQL_MODE } from '../../../engine/values/context';

const shapeOf = (expr) => expressionText(expr).replaceAll('`', '');

function errorOf(sql, options = {}): SqlError | undefined {
  try {
    parseStatement(sql, options);
  } catch (error) {
    if (error instanceof SqlError) return error;
    throw error;
  }
}

describe('expressions', () => {
  test.each([
    ['a OR b XOR c AND NOT d = e', '(a or (b xor (c and not((d = e)))))'],
    ['1 | 2 & 3 << 4 + 5 * 6 ^ -7', '(1 | (2 & (3 << (4 + (5 * (6 ^ -(7)))))))'],
    ['a - b - c', '((a - b) - c)'],
    ['!a = b', '(not(a) = b)'],
    ['a = b BETWEEN c AND d AND e', '((a = (b between c and d)) and e)'],
    ['a + INTERVAL 1 DAY + 2', '(date_add(a,1 day) + 2)'],
    ['INTERVAL (1 + 1) DAY + a', 'date_add(a,(1 + 1) day)'],
    ['1--1', '(1 - -(1))'],
    ['1 -- comment\n + /* too */ 2 # and this', '(1 + 2)'],
    ['1 /*!50729 + 2 */ /*!50730 + 3 */', '(1 + 2)'],
    ["'it''s' \"\\t\\%\"", "'it\\'s\t\\\\%'"],
    ['1e3 + 1e + t.1e3 + .5 + t.select', '((((1e3 + 1e) + t.1e3) + .5) + t.select)'],
    ["0xA + x'0b' + 0b11", '((0x0a + 0x0b) + 0x03)'],
  ])('%s', (text, shape) => {
    expect(shapeOf(parseExpressionText(text))).toBe(shape);
  });

  test('sql_mode changes how text is read', () => {
    const sqlMode = new Set(['ANSI_QUOTES', 'PIPES_AS_CONCAT', 'NO_BACKSLASH_ESCAPES']);
    const { statement } = parseStatement(`SELECT "a" || '\\'`, { sqlMode });
    expect(statement).toMatchObject({ items: [{ expr: { name: 'CONCAT', args: [{ name: 'a' }, { value: '\\' }] } }] });
  });
});

describe('bad input', () => {
  test.each([
    ['SELECT 1,\n  FROM t', 'FROM t', 2],
    ["SELECT 'open", "'open", 1],
    ['SELECT 1 /* open', '/* open', 1],
    ['SELECT 1; SELECT 2', 'SELECT 2', 1],
    ['SELECT a IS NULL + 1', '+ 1', 1],
    ['SELECT ?', '?', 1],
    ['SELECT * FROM a LEFT JOIN b', '', 1],
  ])('%j is error 1064 at its place', (sql, rest, line) => {
    const message = expect.stringContaining(`near '${rest}' at line ${line}`);
    expect(errorOf(sql)).toMatchObject({ errno: 1064, position: sql.length - rest.length, message });
  });

  test.each([
    ['parentheses', (depth) => `SELECT ${'('.repeat(depth)}1${')'.repeat(depth)}`],
    ['signs', (depth) => `SELECT ${'- '.repeat(depth)}1`],
    ['a sum', (depth) => `SELECT 1${' + 1'.repeat(depth)}`],
    ['calls', (depth) => `SELECT ${'ABS('.repeat(depth)}1${')'.repeat(depth)}`],
    ['tables', (depth) => `SELECT 1 FROM ${'('.repeat(depth)}t${')'.repeat(depth)}`],
    ['queries', (depth) => `${'('.repeat(depth)}SELECT 1${')'.repeat(depth)}`],
  ])('nesting of %s is limited', (_, nested) => {
    expect(errorOf(nested(MAX_NESTING / 3))).toBeUndefined();
    expect(errorOf(nested(100_000))?.message).toMatch(/Nesting is deeper/);
  });

  test('a long list of conditions is not nesting', () => {
    expect(errorOf(`SELECT 1 FROM t WHERE a = 0${' OR a = 1'.repeat(20_000)}`)).toBeUndefined();
  });
});

describe('lifting literals', () => {
  test.each([
    [
      "SELECT 1, a = 2 FROM t WHERE a = 3 AND b BETWEEN 4 AND 'x' LIMIT 5",
      'SELECT 1, a = 2 FROM t WHERE a = ? AND b BETWEEN ? AND ? LIMIT 5',
      [3, 4, 'x'],
    ],
    [
      "UPDATE t SET a = 'é', b = ROUND(b, 2) WHERE c IN (1, 2.5) AND d = 'é'",
      "UPDATE t SET a = ?, b = ROUND(b, 2) WHERE c IN (?, 2.5) AND d = 'é'",
      ['é', 1],
    ],
    [
      "INSERT INTO t VALUES (1, -2, 'a' 'b', LEFT('c', 1), 'it''s')",
      "INSERT INTO t VALUES (?, -2, 'a' 'b', LEFT('c', 1), ?)",
      [1, "it's"],
    ],
  ])('%s', (sql, shape, values) => {
    expect(liftLiterals(sql, DEFAULT_SQL_MODE)).toEqual({ shape, values });
  });

  test.each([
    'SELECT (SELECT 1 FROM t WHERE a = 1)',
    'SELECT a = 1 FROM t GROUP BY a = 1',
    'SET a = 1',
    'DELETE FROM t WHERE a = 1 OR b = ?',
  ])('nothing is lifted from %s', (sql) => expect(liftLiterals(sql, DEFAULT_SQL_MODE)).toBeUndefined());
});
