import { type Call, type CastTarget, type Expr, INTERVAL_UNITS, type IntervalUnit } from './ast';
import { parseArithmetic, parseExpression, parseOrderItem } from './expression-parser';
import { parseColumnReference, parseLiteral } from './operand-parser';
import { wordSet } from './reserved-words';
import type { TokenCursor } from './token-cursor';

const AGGREGATES = wordSet(`COUNT SUM AVG MIN MAX GROUP_CONCAT BIT_AND BIT_OR BIT_XOR STD STDDEV STDDEV_POP STDDEV_SAMP
  VARIANCE VAR_POP VAR_SAMP JSON_ARRAYAGG JSON_OBJECTAGG`);
const DISTINCT_AGGREGATES = wordSet('COUNT SUM AVG MIN MAX GROUP_CONCAT');
const BARE_FUNCTIONS = wordSet(
  'CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER LOCALTIME LOCALTIMESTAMP UTC_DATE UTC_TIME UTC_TIMESTAMP',
);
const RESERVED_FUNCTIONS = wordSet(
  'CHAR CONVERT DATABASE DEFAULT IF INSERT LEFT MOD REPEAT REPLACE RIGHT SCHEMA VALUES',
);

/** Functions that are part of MySQL's grammar, for which a wrong number of arguments is a syntax error. */
const ARGUMENT_COUNTS = new Map<string, readonly [least: number, most: number]>(
  (
    [
      [0, 0, 'CURDATE CURRENT_DATE CURRENT_USER DATABASE SCHEMA USER UTC_DATE'],
      [1, 1, 'ASCII CHARSET COLLATION DATE DAY HOUR MICROSECOND MINUTE MONTH QUARTER REVERSE SECOND TIME YEAR'],
      [1, 2, 'TIMESTAMP WEEK'],
      [1, Infinity, 'COALESCE'],
      [2, 2, 'LEFT MOD REPEAT RIGHT TRUNCATE'],
      [2, 3, 'FORMAT'],
      [3, 3, 'IF REPLACE'],
      [4, 4, 'INSERT'],
    ] as const
  ).flatMap(([least, most, names]) => names.split(' ').map((name) => [name, [least, most]] as const)),
);

export function call(name: string, args: Expr[], keyword?: string): Call {
  return { kind: 'call', name, args, keyword };
}

/** Consumes nothing if no call comes next. */
export function parseCall(cursor: TokenCursor): Expr | undefined {
  const { key, text } = cursor.token;
  const bare = BARE_FUNCTIONS.has(key);
  if (cursor.peek().key !== '(') return bare ? call(cursor.advance().key, []) : undefined;
  if (!bare && !RESERVED_FUNCTIONS.has(key) && !cursor.atIdentifier()) return undefined;
  cursor.advance();
  return cursor.parenthesized(() => parseArguments(cursor, key || text.toUpperCase()));
}

export function parseIntervalUnit(cursor: TokenCursor): IntervalUnit {
  const unit = INTERVAL_UNITS.find((name) => name === cursor.token.key.replace(/^SQL_TSI_/, ''));
  if (!unit) throw cursor.error();
  cursor.advance();
  return unit;
}

function parseArguments(cursor: TokenCursor, name: string): Expr {
  if (AGGREGATES.has(name)) return parseAggregate(cursor, name);
  switch (name) {
    case 'CAST': {
      const operand = parseExpression(cursor);
      cursor.expect('AS');
      return { kind: 'cast', operand, target: parseCastTarget(cursor) };
    }
    case 'CONVERT': {
      const operand = parseExpression(cursor);
      if (cursor.accept('USING')) return call(name, [operand], cursor.charsetName());
      cursor.expect(',');
      return { kind: 'cast', operand, target: parseCastTarget(cursor) };
    }
    case 'CHAR':
      return call(name, cursor.list(parseExpression), cursor.accept('USING') ? cursor.charsetName() : undefined);
    case 'DATE_ADD':
    case 'DATE_SUB':
    case 'ADDDATE':
    case 'SUBDATE':
      return parseDateArithmetic(cursor, name);
    case 'EXTRACT': {
      const unit = parseIntervalUnit(cursor);
      cursor.expect('FROM');
      return call(name, [parseExpression(cursor)], unit);
    }
    case 'TIMESTAMPADD':
    case 'TIMESTAMPDIFF': {
      const unit = parseIntervalUnit(cursor);
      return call(name, [afterComma(cursor), afterComma(cursor)], unit);
    }
    case 'GET_FORMAT': {
      const type = cursor.expectOneOf(['DATE', 'TIME', 'DATETIME', 'TIMESTAMP']);
      return call(name, [afterComma(cursor)], type);
    }
    case 'POSITION': {
      const needle = parseArithmetic(cursor);
      cursor.expect('IN');
      return call('LOCATE', [needle, parseExpression(cursor)]);
    }
    case 'SUBSTRING':
    case 'SUBSTR':
    case 'MID':
      return parseSubstring(cursor);
    case 'TRIM':
      return parseTrim(cursor);
    case 'ROW':
      return { kind: 'row', items: parsePlainArguments(cursor, 2, Infinity) };
    case 'DEFAULT':
      return { kind: 'default', column: parseColumnReference(cursor) };
    case 'VALUES':
      return { kind: 'inserted', column: parseColumnReference(cursor) };
    default:
      return call(name, parsePlainArguments(cursor, ...(ARGUMENT_COUNTS.get(name) ?? [0, Infinity])));
  }
}

function afterComma(cursor: TokenCursor): Expr {
  cursor.expect(',');
  return parseExpression(cursor);
}

function parsePlainArguments(cursor: TokenCursor, least: number, most: number): Expr[] {
  if (most === 0 || (least === 0 && cursor.at(')'))) return [];
  return cursor.repeat(parseExpression, (_, { length }) => {
    if (length >= least) return length < most && cursor.accept(',');
    cursor.expect(',');
    return true;
  });
}

function parseAggregate(cursor: TokenCursor, name: string): Expr {
  const concatenates = name === 'GROUP_CONCAT';
  const distinct = DISTINCT_AGGREGATES.has(name) && (cursor.accept('DISTINCT') || cursor.accept('DISTINCTROW'));
  if (!concatenates) cursor.accept('ALL');
  const count = name === 'JSON_OBJECTAGG' ? 2 : 1;
  const takesMany = concatenates || (name === 'COUNT' && distinct);
  const countsRows = name === 'COUNT' && !distinct && cursor.accept('*');
  const args = countsRows ? [] : parsePlainArguments(cursor, count, takesMany ? Infinity : count);
  const orderBy = concatenates && cursor.accept('ORDER', 'BY') ? cursor.list(parseOrderItem) : [];
  const separator = concatenates && cursor.accept('SEPARATOR') ? parseText(cursor) : undefined;
  return { kind: 'aggregate', name, args, distinct, orderBy, separator };
}

/** A string, or the text that a hexadecimal literal spells. */
export function parseText(cursor: TokenCursor): string {
  const literal = parseLiteral(cursor);
  if (literal?.kind !== 'string' && literal?.kind !== 'bytes') throw cursor.error();
  return literal.value.toString();
}

function parseDateArithmetic(cursor: TokenCursor, name: string): Expr {
  const date = parseExpression(cursor);
  cursor.expect(',');
  if (!name.startsWith('DATE_') && !cursor.at('INTERVAL')) return call(name, [date, parseExpression(cursor)]);
  cursor.expect('INTERVAL');
  const args = [date, parseExpression(cursor)];
  return call(name.includes('ADD') ? 'DATE_ADD' : 'DATE_SUB', args, parseIntervalUnit(cursor));
}

function parseSubstring(cursor: TokenCursor): Expr {
  const text = parseExpression(cursor);
  const separator = cursor.expectOneOf([',', 'FROM']);
  const args = [text, parseExpression(cursor)];
  if (cursor.accept(separator === ',' ? ',' : 'FOR')) args.push(parseExpression(cursor));
  return call('SUBSTRING', args);
}

function parseTrim(cursor: TokenCursor): Expr {
  const side = cursor.acceptOneOf(['LEADING', 'TRAILING', 'BOTH']);
  if (side && cursor.accept('FROM')) return call('TRIM', [parseExpression(cursor)], side);
  const first = parseExpression(cursor);
  if (!side && !cursor.at('FROM')) return call('TRIM', [first], 'BOTH');
  cursor.expect('FROM');
  return call('TRIM', [parseExpression(cursor), first], side ?? 'BOTH');
}

function parseCastTarget(cursor: TokenCursor): CastTarget {
  const length = (): number | undefined => (cursor.at('(') ? cursor.parenthesized(() => cursor.integer()) : undefined);
  const key = cursor.expectOneOf([
    'SIGNED',
    'UNSIGNED',
    'DECIMAL',
    'DEC',
    'CHAR',
    'CHARACTER',
    'NCHAR',
    'BINARY',
    'DATE',
    'TIME',
    'DATETIME',
    'JSON',
  ]);
  const kind = key.toLowerCase() as CastTarget['kind'];
  switch (key) {
    case 'SIGNED':
    case 'UNSIGNED':
      cursor.acceptOneOf(['INTEGER', 'INT']);
      return { kind };
    case 'DECIMAL':
    case 'DEC':
      if (!cursor.at('(')) return { kind: 'decimal' };
      return cursor.parenthesized(() => ({
        kind: 'decimal',
        length: cursor.integer(),
        scale: cursor.accept(',') ? cursor.integer() : undefined,
      }));
    case 'CHAR':
    case 'CHARACTER':
      return { kind: 'char', length: length(), ...parseCastCharset(cursor) };
    case 'NCHAR':
      return { kind: 'char', length: length(), charset: 'utf8' };
    case 'DATE':
    case 'JSON':
      return { kind };
    default:
      return { kind, length: length() };
  }
}

function parseCastCharset(cursor: TokenCursor): Pick<CastTarget, 'charset' | 'binaryCollation'> {
  const binaryFirst = cursor.accept('BINARY');
  let charset: string | undefined;
  if (cursor.accept('ASCII')) charset = 'latin1';
  else if (cursor.accept('UNICODE')) charset = 'ucs2';
  else if (cursor.accept('BYTE')) charset = 'binary';
  else if (acceptCharsetKeyword(cursor)) charset = cursor.charsetName();
  return { charset, binaryCollation: binaryFirst || cursor.accept('BINARY') };
}

export function acceptCharsetKeyword(cursor: TokenCursor): boolean {
  return cursor.accept('CHARSET') || cursor.accept('CHARACTER', 'SET') || cursor.accept('CHAR', 'SET');
}
