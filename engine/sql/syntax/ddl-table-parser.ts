import { notSupported, SqlError } from '../../common/errors';
import type { TableName } from './ast';
import type {
  AlterAction,
  AlterTable,
  ColumnDefinition,
  ColumnPosition,
  Constraints,
  CreateTable,
  KeyDefinition,
  QuerySource,
} from './ddl-ast';
import { parseColumn, parseColumnName, parseDefault } from './ddl-column-parser';
import {
  acceptAlgorithm,
  acceptConstraint,
  noConstraints,
  parseEnforcement,
  parseKeyBody,
  parseKeyKind,
} from './ddl-constraint-parser';
import { acceptCharsetOption, acceptTableOption } from './ddl-option-parser';
import { atQuery, parseQuery } from './query-parser';
import type { TokenCursor } from './token-cursor';

export function parseQuerySource(cursor: TokenCursor): QuerySource {
  const { start } = cursor.token;
  const query = parseQuery(cursor);
  return { query, statementText: cursor.text, start, end: cursor.previousEnd };
}

/** Columns and constraints, in parentheses. */
function parseDefinitions(
  cursor: TokenCursor,
  constraints: Constraints,
  add: (column: ColumnDefinition) => void,
): void {
  cursor.parenthesized(() =>
    cursor.each(() => acceptConstraint(cursor, constraints) || add(parseColumn(cursor, constraints))),
  );
}

/** From after `CREATE [TEMPORARY] TABLE`. */
export function parseCreateTable(cursor: TokenCursor, temporary: boolean): CreateTable {
  const ifNotExists = cursor.accept('IF', 'NOT', 'EXISTS');
  const table = cursor.tableName();
  const constraints = noConstraints();
  const options = { values: {} };
  const command: CreateTable = {
    kind: 'create-table',
    table,
    temporary,
    ifNotExists,
    columns: [],
    constraints,
    options,
  };
  if (cursor.accept('LIKE')) return { ...command, like: cursor.tableName() };
  if (cursor.at('(', 'LIKE'))
    return { ...command, like: cursor.parenthesized(() => (cursor.advance(), cursor.tableName())) };

  if (cursor.at('(') && !atQuery(cursor)) {
    parseDefinitions(cursor, constraints, (column) => command.columns.push(column));
  }
  while (acceptTableOption(cursor, options, constraints.unsupported)) cursor.accept(',');
  if (cursor.at('PARTITION', 'BY')) {
    const { start } = cursor.token;
    while (!cursor.atEnd()) cursor.advance();
    command.options.values.partitionClause = cursor.textFrom(start);
    constraints.unsupported.push('partitioned tables');
  }
  const onDuplicate = cursor.acceptOneOf(['IGNORE', 'REPLACE'] as const);
  if (cursor.accept('AS') || onDuplicate || atQuery(cursor))
    command.select = { ...parseQuerySource(cursor), onDuplicate };
  return command;
}

export function emptyAlteration(table: TableName): AlterTable {
  return { kind: 'alter-table', table, actions: [], constraints: noConstraints(), options: { values: {} } };
}

function parseChoice<const Word extends string>(cursor: TokenCursor, words: Word[], errno: number, what: string): Word {
  cursor.accept('=');
  const word = cursor.acceptOneOf(words);
  if (!word) throw new SqlError(errno, 'HY000', `Unknown ${what} '${cursor.identifier()}'`);
  return word;
}

function acceptMethod(cursor: TokenCursor, command: AlterTable): boolean {
  if (cursor.accept('ALGORITHM')) {
    command.algorithm = parseChoice(cursor, ['DEFAULT', 'INPLACE', 'COPY'], 1800, 'ALGORITHM');
  } else if (cursor.accept('LOCK')) {
    command.lock = parseChoice(cursor, ['DEFAULT', 'NONE', 'SHARED', 'EXCLUSIVE'], 1801, 'LOCK type');
  } else return false;
  return true;
}

/** From after `CREATE`. */
export function parseCreateIndex(cursor: TokenCursor): AlterTable {
  const kind = parseKeyKind(cursor);
  cursor.expect('INDEX');
  const key: KeyDefinition = { kind, name: cursor.identifier(), parts: [], comment: '' };
  acceptAlgorithm(cursor, key);
  cursor.expect('ON');
  const command = emptyAlteration(cursor.tableName());
  parseKeyBody(cursor, key, command.constraints);
  while (acceptMethod(cursor, command));
  return command;
}

/** From after `DROP INDEX`. */
export function parseDropIndex(cursor: TokenCursor): AlterTable {
  const name = cursor.identifier();
  cursor.expect('ON');
  const command = emptyAlteration(cursor.tableName());
  command.actions.push({ kind: 'drop-index', name });
  while (acceptMethod(cursor, command));
  return command;
}

function parsePosition(cursor: TokenCursor): ColumnPosition | undefined {
  if (cursor.accept('FIRST')) return 'first';
  return cursor.accept('AFTER') ? { after: cursor.identifier() } : undefined;
}

function parseAdd(cursor: TokenCursor, { actions, constraints }: AlterTable): void {
  if (acceptConstraint(cursor, constraints)) return;
  cursor.accept('COLUMN');
  if (!cursor.at('(')) {
    actions.push({ kind: 'add-column', column: parseColumn(cursor, constraints), position: parsePosition(cursor) });
    return;
  }
  parseDefinitions(cursor, constraints, (column) => actions.push({ kind: 'add-column', column }));
}

function parseDrop(cursor: TokenCursor): AlterAction {
  if (cursor.accept('PRIMARY', 'KEY')) return { kind: 'drop-index', name: 'PRIMARY' };
  if (cursor.acceptOneOf(['KEY', 'INDEX'])) return { kind: 'drop-index', name: cursor.identifier() };
  if (cursor.accept('FOREIGN', 'KEY')) return { kind: 'drop-foreign-key', name: cursor.identifier() };
  if (cursor.accept('CHECK')) return { kind: 'drop-check', name: cursor.identifier() };
  if (cursor.accept('CONSTRAINT')) return { kind: 'drop-constraint', name: cursor.identifier() };
  cursor.accept('COLUMN');
  const name = parseColumnName(cursor);
  cursor.acceptOneOf(['RESTRICT', 'CASCADE']);
  return { kind: 'drop-column', name };
}

function parseAlterPart(cursor: TokenCursor, unsupported: string[]): AlterAction {
  if (cursor.acceptOneOf(['CHECK', 'CONSTRAINT'])) {
    return { kind: 'enforce-check', name: cursor.identifier(), enforced: parseEnforcement(cursor) };
  }
  cursor.accept('COLUMN');
  const name = parseColumnName(cursor);
  if (cursor.accept('DROP', 'DEFAULT')) return { kind: 'set-default', name, default: undefined };
  cursor.expect('SET', 'DEFAULT');
  return { kind: 'set-default', name, default: parseDefault(cursor, unsupported) };
}

function parseRename(cursor: TokenCursor, command: AlterTable): void {
  const part = cursor.acceptOneOf(['COLUMN', 'KEY', 'INDEX']);
  if (!part) {
    cursor.acceptOneOf(['TO', 'AS', '=']);
    command.renameTo = cursor.tableName();
    return;
  }
  const name = cursor.identifier();
  cursor.expect('TO');
  command.actions.push({ kind: part === 'COLUMN' ? 'rename-column' : 'rename-index', name, to: cursor.identifier() });
}

function parseOrderColumn(cursor: TokenCursor): string {
  const name = parseColumnName(cursor);
  cursor.acceptOneOf(['ASC', 'DESC']);
  return name;
}

function parseAlteration(cursor: TokenCursor, command: AlterTable): void {
  const { actions, constraints, options } = command;
  if ([cursor.token.key, cursor.peek().key].some((key) => key === 'PARTITION' || key === 'PARTITIONING')) {
    throw notSupported('partitioned tables');
  }
  if (cursor.at('DISCARD') || cursor.at('IMPORT')) throw notSupported(`${cursor.token.key} TABLESPACE`);

  if (cursor.accept('ADD')) parseAdd(cursor, command);
  else if (cursor.accept('DROP')) actions.push(parseDrop(cursor));
  else if (cursor.accept('ALTER')) actions.push(parseAlterPart(cursor, constraints.unsupported));
  else if (cursor.accept('RENAME')) parseRename(cursor, command);
  else if (cursor.at('CHANGE') || cursor.at('MODIFY')) {
    const renames = cursor.advance().key === 'CHANGE';
    cursor.accept('COLUMN');
    const oldName = renames ? parseColumnName(cursor) : undefined;
    const column = parseColumn(cursor, constraints);
    actions.push({ kind: 'change-column', name: oldName ?? column.name, column, position: parsePosition(cursor) });
  } else if (cursor.accept('CONVERT', 'TO')) {
    command.convertTo = {};
    if (!acceptCharsetOption(cursor, command.convertTo)) throw cursor.error();
    acceptCharsetOption(cursor, command.convertTo);
  } else if (cursor.accept('ORDER', 'BY')) {
    command.orderBy = cursor.list(parseOrderColumn);
  } else if (cursor.accept('FORCE')) command.rebuild = true;
  else if (cursor.accept('DISABLE', 'KEYS') || cursor.accept('ENABLE', 'KEYS')) command.togglesKeys = true;
  else if (!acceptMethod(cursor, command)) {
    if (!acceptTableOption(cursor, options, constraints.unsupported)) throw cursor.error();
    while (acceptTableOption(cursor, options, constraints.unsupported));
  }
}

/** From after `ALTER TABLE`. */
export function parseAlterTable(cursor: TokenCursor): AlterTable {
  const command = emptyAlteration(cursor.tableName());
  if (!cursor.atEnd()) cursor.each(() => parseAlteration(cursor, command));
  if (cursor.at('PARTITION', 'BY')) throw notSupported('partitioned tables');
  return command;
}
