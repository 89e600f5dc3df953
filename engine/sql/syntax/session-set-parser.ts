import { notSupported } from '../../common/errors';
import type { Expr } from './ast';
import { parseExpression } from './expression-parser';
import type { SetItem, SystemItem, VariableScope } from './session-ast';
import type { TokenCursor } from './token-cursor';

const text = (value: string): Expr => ({ kind: 'string', value, charset: undefined });

export function acceptScope(cursor: TokenCursor): VariableScope | undefined {
  const word = cursor.acceptOneOf(['GLOBAL', 'SESSION', 'LOCAL']);
  return word && (word === 'GLOBAL' ? 'global' : 'session');
}

/** What follows the word SET. SET TRANSACTION becomes assignments to the variables that it stands for. */
export function parseSetItems(cursor: TokenCursor): SetItem[] {
  if (cursor.at('PASSWORD')) throw notSupported('SET PASSWORD');
  const start = cursor.token;
  const transactionScope = acceptScope(cursor);
  if (cursor.accept('TRANSACTION')) return parseTransactionTraits(cursor, transactionScope);
  cursor.rewind(start);

  // A scope word also covers the assignments after it.
  let scope: VariableScope = 'session';
  return cursor
    .list(parseSetItem)
    .map((item) => ('word' in item ? { ...item.assignment, scope: (scope = item.word ?? scope) } : item));
}

function parseSetItem(cursor: TokenCursor): SetItem | { word: VariableScope | undefined; assignment: SystemItem } {
  if (cursor.token.kind === 'user-variable') {
    const name = cursor.advance().text.toLowerCase();
    cursor.expectOneOf(['=', ':=']);
    return { kind: 'user', name, value: parseExpression(cursor) };
  }
  if (cursor.accept('@@')) return parseMarkedAssignment(cursor);
  if (cursor.accept('NAMES')) {
    const charset = parseCharsetName(cursor);
    return { kind: 'names', charset, collation: cursor.accept('COLLATE') ? parseCharsetName(cursor) : undefined };
  }
  if (cursor.accept('CHARSET') || cursor.accept('CHARACTER', 'SET') || cursor.accept('CHAR', 'SET')) {
    return { kind: 'charset', charset: parseCharsetName(cursor) };
  }
  return { word: acceptScope(cursor), assignment: parseAssignment(cursor, undefined, cursor.identifier()) };
}

function parseCharsetName(cursor: TokenCursor): string | undefined {
  return cursor.accept('DEFAULT') ? undefined : cursor.charsetName();
}

function parseMarkedAssignment(cursor: TokenCursor): SetItem {
  const first = cursor.identifier();
  if (!/^(global|session|local)$/i.test(first) || !cursor.accept('.')) return parseAssignment(cursor, undefined, first);
  return parseAssignment(cursor, first.toLowerCase() === 'global' ? 'global' : 'session', cursor.identifier());
}

function parseAssignment(cursor: TokenCursor, scope: VariableScope | undefined, name: string): SystemItem {
  cursor.expectOneOf(['=', ':=']);
  return { kind: 'system', scope, name: name.toLowerCase(), value: parseVariableValue(cursor) };
}

/** A bare word is its own text, as in `SET autocommit = OFF`. */
function parseVariableValue(cursor: TokenCursor): Expr | undefined {
  const next = cursor.peek();
  if (next.kind === 'end' || next.key === ',' || next.key === ';') {
    if (cursor.accept('DEFAULT')) return undefined;
    const word = cursor.acceptOneOf(['ON', 'ALL', 'BINARY']);
    if (word) return text(word);
  }
  const value = parseExpression(cursor);
  return value.kind === 'column' && value.table === undefined ? text(value.name) : value;
}

function parseTransactionTraits(cursor: TokenCursor, scope: VariableScope | undefined): SetItem[] {
  const traits: SystemItem[] = [];
  cursor.each(() => {
    const name = cursor.at('ISOLATION') ? 'transaction_isolation' : 'transaction_read_only';
    if (traits.some((trait) => trait.name === name)) throw cursor.error();
    const value = cursor.accept('ISOLATION', 'LEVEL') ? parseLevel(cursor) : parseReadOnly(cursor);
    traits.push({ kind: 'system', scope, name, value: text(value) });
  });
  return traits;
}

function parseReadOnly(cursor: TokenCursor): string {
  cursor.expect('READ');
  return cursor.expectOneOf(['ONLY', 'WRITE']) === 'ONLY' ? 'ON' : 'OFF';
}

function parseLevel(cursor: TokenCursor): string {
  if (cursor.accept('SERIALIZABLE')) return 'SERIALIZABLE';
  if (cursor.accept('REPEATABLE', 'READ')) return 'REPEATABLE-READ';
  cursor.expect('READ');
  return `READ-${cursor.expectOneOf(['COMMITTED', 'UNCOMMITTED'])}`;
}
