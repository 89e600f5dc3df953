import { SqlError } from '../../common/errors';
import type { IndexKind } from '../../schema/table-schema';
import type { CheckDefinition, Constraints, ForeignKeyDefinition, KeyDefinition, KeyPartDefinition } from './ddl-ast';
import { parseOptionalLength } from './ddl-type-parser';
import { parseExpression } from './expression-parser';
import type { TokenCursor } from './token-cursor';

const CONSTRAINT_WORDS = ['PRIMARY', 'UNIQUE', 'FOREIGN', 'CHECK'];
const KEY_WORDS = ['KEY', 'INDEX'];
const OPENING_WORDS = new Set(['CONSTRAINT', 'FULLTEXT', 'SPATIAL', ...CONSTRAINT_WORDS, ...KEY_WORDS]);

export const noConstraints = (): Constraints => ({ keys: [], foreignKeys: [], checks: [], unsupported: [] });

/** Passes over balanced parentheses, whatever dialect is inside, and returns the text between them. */
export function skipParenthesized(cursor: TokenCursor): string {
  cursor.expect('(');
  const { start } = cursor.token;
  for (let depth = 0; depth > 0 || !cursor.at(')'); cursor.advance()) {
    if (cursor.token.kind === 'end') throw cursor.error();
    if (cursor.at('(')) depth++;
    else if (cursor.at(')')) depth--;
  }
  const text = cursor.textFrom(start);
  cursor.advance();
  return text;
}

export function parseEnforcement(cursor: TokenCursor): boolean {
  if (cursor.accept('NOT', 'ENFORCED')) return false;
  cursor.accept('ENFORCED');
  return true;
}

export function parseCheck(cursor: TokenCursor, name: string | undefined): CheckDefinition {
  cursor.expect('CHECK', '(');
  const { start } = cursor.token;
  const condition = parseExpression(cursor);
  const text = cursor.textFrom(start);
  cursor.expect(')');
  return { name, condition, text, enforced: parseEnforcement(cursor) };
}

function parseAction(cursor: TokenCursor): ForeignKeyDefinition['onDelete'] {
  if (cursor.accept('SET')) return `SET ${cursor.expectOneOf(['NULL', 'DEFAULT'] as const)}`;
  if (cursor.accept('NO', 'ACTION')) return 'NO ACTION';
  return cursor.expectOneOf(['RESTRICT', 'CASCADE'] as const);
}

export function parseReference(cursor: TokenCursor): Omit<ForeignKeyDefinition, 'name' | 'columns'> {
  cursor.expect('REFERENCES');
  const parent = cursor.tableName();
  const parentColumns = cursor.at('(') ? cursor.parenthesizedList(() => cursor.identifier()) : [];
  if (cursor.accept('MATCH')) cursor.expectOneOf(['FULL', 'PARTIAL', 'SIMPLE']);
  let onDelete: ForeignKeyDefinition['onDelete'] | undefined;
  let onUpdate: ForeignKeyDefinition['onUpdate'] | undefined;
  for (;;) {
    if (!onDelete && cursor.accept('ON', 'DELETE')) onDelete = parseAction(cursor);
    else if (!onUpdate && cursor.accept('ON', 'UPDATE')) onUpdate = parseAction(cursor);
    else return { parent, parentColumns, onDelete: onDelete ?? 'RESTRICT', onUpdate: onUpdate ?? 'RESTRICT' };
  }
}

function parseKeyPart(cursor: TokenCursor, unsupported: string[]): KeyPartDefinition[] {
  if (cursor.at('(')) {
    skipParenthesized(cursor);
    cursor.acceptOneOf(['ASC', 'DESC']);
    unsupported.push('indexes on expressions');
    return [];
  }
  const column = cursor.identifier();
  const prefixLength = parseOptionalLength(cursor);
  if (prefixLength === 0) throw new SqlError(1391, 'HY000', `Key part '${column}' length cannot be 0`);
  return [{ column, prefixLength: prefixLength ?? 0, descending: cursor.acceptOneOf(['ASC', 'DESC']) === 'DESC' }];
}

export function acceptAlgorithm(cursor: TokenCursor, key: KeyDefinition): boolean {
  if (!cursor.acceptOneOf(['USING', 'TYPE'])) return false;
  key.algorithm = cursor.expectOneOf(['BTREE', 'HASH'] as const);
  return true;
}

/** Reads a key's columns and options into it, and adds it to `constraints`. */
export function parseKeyBody(cursor: TokenCursor, key: KeyDefinition, constraints: Constraints): void {
  cursor.parenthesized(() => cursor.each(() => key.parts.push(...parseKeyPart(cursor, constraints.unsupported))));
  for (;;) {
    if (cursor.accept('COMMENT')) key.comment = cursor.string();
    else if (cursor.accept('KEY_BLOCK_SIZE')) {
      cursor.accept('=');
      key.keyBlockSize = cursor.integer() || undefined;
    } else if (cursor.accept('WITH', 'PARSER')) cursor.identifier();
    else if (cursor.acceptOneOf(['INVISIBLE', 'IGNORED'])) constraints.unsupported.push('invisible indexes');
    else if (!acceptAlgorithm(cursor, key) && !cursor.accept('VISIBLE')) break;
  }
  if (key.kind === 'fulltext') constraints.unsupported.push('FULLTEXT indexes');
  if (key.kind === 'spatial') constraints.unsupported.push('spatial indexes');
  if (key.parts.length > 0) constraints.keys.push(key);
}

export function parseKeyKind(cursor: TokenCursor): IndexKind {
  const word = cursor.acceptOneOf(['UNIQUE', 'FULLTEXT', 'SPATIAL'] as const);
  return word ? (word.toLowerCase() as Lowercase<typeof word>) : 'plain';
}

function parseForeignKey(cursor: TokenCursor, name: string | undefined, constraints: Constraints): void {
  const indexName = cursor.at('(') ? undefined : cursor.identifier();
  const columns = cursor.parenthesizedList(() => cursor.identifier());
  constraints.foreignKeys.push({ name, columns, ...parseReference(cursor) });
  const parts = columns.map((column) => ({ column, prefixLength: 0 }));
  constraints.keys.push({ kind: 'plain', name: name ?? indexName, parts, comment: '', implicit: true });
}

/** Reads a key, foreign key or check into `constraints`, if one comes next. */
export function acceptConstraint(cursor: TokenCursor, constraints: Constraints): boolean {
  if (!OPENING_WORDS.has(cursor.token.key)) return false;
  const labelled = cursor.accept('CONSTRAINT');
  const label = labelled && cursor.atIdentifier() ? cursor.identifier() : undefined;
  if (labelled && !CONSTRAINT_WORDS.includes(cursor.token.key)) throw cursor.error();

  if (cursor.at('CHECK')) constraints.checks.push(parseCheck(cursor, label));
  else if (cursor.accept('FOREIGN', 'KEY')) parseForeignKey(cursor, label, constraints);
  else {
    const kind = cursor.accept('PRIMARY', 'KEY') ? 'primary' : parseKeyKind(cursor);
    if (kind === 'plain') cursor.expectOneOf(KEY_WORDS);
    else if (kind !== 'primary') cursor.acceptOneOf(KEY_WORDS);
    const key: KeyDefinition = {
      kind,
      name: cursor.atIdentifier() ? cursor.identifier() : label,
      parts: [],
      comment: '',
    };
    acceptAlgorithm(cursor, key);
    parseKeyBody(cursor, key, constraints);
  }
  return true;
}
