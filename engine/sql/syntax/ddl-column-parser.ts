import type { Expr } from './ast';
import type { ColumnDefinition, Constraints, DefaultDefinition, KeyDefinition, TypeDefinition } from './ddl-ast';
import { parseCheck, parseReference, skipParenthesized } from './ddl-constraint-parser';
import { parseOptionalLength, parseType } from './ddl-type-parser';
import { wrongUsage } from './errors';
import { parseLiteral } from './operand-parser';
import type { TokenCursor } from './token-cursor';

/** Reads CURRENT_TIMESTAMP in any spelling and returns its precision. */
function acceptNow(cursor: TokenCursor): number | undefined {
  if (!cursor.at('NOW', '(') && !['CURRENT_TIMESTAMP', 'LOCALTIME', 'LOCALTIMESTAMP'].includes(cursor.token.key)) {
    return undefined;
  }
  cursor.advance();
  return cursor.accept('(', ')') ? 0 : (parseOptionalLength(cursor) ?? 0);
}

export function parseDefault(cursor: TokenCursor, unsupported: string[]): DefaultDefinition {
  const precision = acceptNow(cursor);
  if (precision !== undefined) return { kind: 'now', precision };
  if (cursor.at('(') || (cursor.token.kind === 'word' && cursor.peek().key === '(')) {
    if (!cursor.at('(')) cursor.advance();
    skipParenthesized(cursor);
    unsupported.push('expressions as column defaults');
    return { kind: 'computed' };
  }
  const sign = cursor.acceptOneOf(['-', '+']);
  const literal = parseLiteral(cursor);
  if (!literal || (sign && literal.kind !== 'number')) throw cursor.error();
  if (literal.kind === 'null') return { kind: 'null' };
  const value: Expr = sign === '-' ? { kind: 'unary', operator: '-', operand: literal } : literal;
  return { kind: 'constant', value };
}

/** A column's name, which old clients qualify with its table. */
export function parseColumnName(cursor: TokenCursor): string {
  let name = cursor.identifier();
  while (cursor.accept('.')) name = cursor.identifier();
  return name;
}

function parseGeneration(cursor: TokenCursor, column: ColumnDefinition): void {
  const expression = skipParenthesized(cursor);
  const storage = cursor.acceptOneOf(['VIRTUAL', 'STORED', 'PERSISTENT']);
  column.generated = { expression, stored: storage !== undefined && storage !== 'VIRTUAL' };
}

/** Attributes that mean nothing to InnoDB. */
function skipIgnoredAttribute(cursor: TokenCursor): boolean {
  if (cursor.accept('COLUMN_FORMAT')) cursor.expectOneOf(['FIXED', 'DYNAMIC', 'DEFAULT']);
  else if (cursor.accept('STORAGE')) cursor.expectOneOf(['DISK', 'MEMORY', 'DEFAULT']);
  else if (cursor.accept('SRID')) cursor.integer();
  // MySQL 5.7 reads a reference written beside its column, and drops it.
  else if (cursor.at('REFERENCES')) parseReference(cursor);
  else return cursor.accept('VISIBLE');
  return true;
}

/** Keys and checks written in the column's definition join `constraints`. */
export function parseColumn(cursor: TokenCursor, constraints: Constraints): ColumnDefinition {
  const name = parseColumnName(cursor);
  const serial = cursor.accept('SERIAL');
  const type: TypeDefinition = serial ? { kind: 'bigint', unsigned: true } : parseType(cursor, constraints.unsupported);
  const column: ColumnDefinition = { name, type };
  const keyKinds = new Set<KeyDefinition['kind']>();
  const count = (): void => {
    column.autoIncrement = true;
    column.nullable = false;
  };
  if (serial) {
    count();
    keyKinds.add('unique');
  }
  for (;;) {
    if (cursor.accept('NULL')) column.nullable = true;
    else if (cursor.accept('NOT', 'NULL')) column.nullable = false;
    else if (cursor.accept('DEFAULT')) column.default = parseDefault(cursor, constraints.unsupported);
    else if (cursor.accept('ON', 'UPDATE')) {
      column.onUpdatePrecision = acceptNow(cursor);
      if (column.onUpdatePrecision === undefined) throw cursor.error();
    } else if (cursor.accept('AUTO_INCREMENT')) count();
    else if (cursor.accept('SERIAL', 'DEFAULT', 'VALUE')) {
      count();
      keyKinds.add('unique');
    } else if (cursor.accept('PRIMARY', 'KEY') || cursor.accept('KEY')) keyKinds.add('primary');
    else if (cursor.accept('UNIQUE', 'KEY') || cursor.accept('UNIQUE')) keyKinds.add('unique');
    else if (cursor.accept('COMMENT')) column.comment = cursor.string();
    else if (cursor.accept('COLLATE')) type.collation = cursor.charsetName();
    else if (cursor.accept('GENERATED', 'ALWAYS', 'AS') || cursor.accept('AS')) parseGeneration(cursor, column);
    else if (cursor.accept('INVISIBLE')) column.invisible = true;
    else if (cursor.accept('COMPRESSED')) {
      type.storedAs = 'compressed';
      constraints.unsupported.push('compressed columns');
    } else if (type.storedAs && cursor.accept('CHARACTER', 'SET')) type.charset = cursor.charsetName();
    else if (cursor.at('CHECK')) constraints.checks.push({ ...parseCheck(cursor, undefined), column: name });
    else if (cursor.accept('CONSTRAINT')) {
      const label = cursor.at('CHECK') ? undefined : cursor.identifier();
      constraints.checks.push({ ...parseCheck(cursor, label), column: name });
    } else if (!skipIgnoredAttribute(cursor)) break;
  }
  if (column.generated && column.default) throw wrongUsage('DEFAULT', 'generated column');
  if (column.generated) constraints.unsupported.push('generated columns');
  if (column.invisible) constraints.unsupported.push('invisible columns');
  for (const kind of ['primary', 'unique'] as const) {
    if (!keyKinds.has(kind)) continue;
    constraints.keys.push({ kind, name: undefined, parts: [{ column: name, prefixLength: 0 }], comment: '' });
  }
  return column;
}
