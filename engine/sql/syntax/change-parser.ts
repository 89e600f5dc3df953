import { notSupported } from '../../common/errors';
import type { Assignment, Delete, Expr, FileFormat, Insert, LoadData, RowText, TableName, Update } from './ast';
import { acceptCharsetKeyword, parseText } from './call-parser';
import { serverFilesRefused, wrongUsage } from './errors';
import { parseExpression } from './expression-parser';
import { parseLiteralRows } from './literal-rows';
import { parseColumnReference } from './operand-parser';
import { atQuery, parseLimit, parseOrderBy, parseQuery, parseWhere } from './query-parser';
import { skipRows } from './row-text';
import { parseTableList, refusePartitions } from './table-parser';
import { TokenCursor } from './token-cursor';

export function parseInsert(cursor: TokenCursor): Insert {
  const replace = cursor.advance().key === 'REPLACE';
  cursor.acceptOneOf(['LOW_PRIORITY', 'DELAYED', 'HIGH_PRIORITY']);
  const ignore = !replace && cursor.accept('IGNORE');
  cursor.accept('INTO');
  const table = cursor.tableName();
  refusePartitions(cursor);
  const { columns, source } = parseInsertedRows(cursor);
  const updates = !replace && cursor.accept('ON', 'DUPLICATE', 'KEY', 'UPDATE');
  const onDuplicate = updates ? cursor.list(parseAssignment) : [];
  return { kind: 'insert', replace, ignore, table, columns, source, onDuplicate };
}

function parseInsertedRows(cursor: TokenCursor): Pick<Insert, 'columns' | 'source'> {
  if (cursor.accept('SET')) {
    const assignments = cursor.list(parseAssignment);
    return { columns: assignments.map(({ column }) => column), source: [assignments.map(({ value }) => value)] };
  }
  const listsColumns = !cursor.accept('(', ')') && cursor.at('(') && !atQuery(cursor);
  const columns = listsColumns ? cursor.parenthesizedList(parseColumnReference) : undefined;
  if (cursor.acceptOneOf(['VALUES', 'VALUE'])) {
    const bulk = parseLiteralRows(cursor) ?? skipRows(cursor, () => parseRow(cursor).length);
    return { columns, source: bulk ?? cursor.list(parseRow) };
  }
  const source = parseQuery(cursor);
  if (source.into) throw cursor.error();
  return { columns, source };
}

function parseRow(cursor: TokenCursor): Expr[] {
  cursor.expect('(');
  const row = cursor.at(')') ? [] : cursor.list(parseValue);
  cursor.expect(')');
  return row;
}

export function* rowsIn({ text, start, sqlMode }: RowText): Generator<Expr[], undefined, void> {
  const cursor = new TokenCursor(text, { sqlMode, allowParameters: true });
  cursor.jumpTo(start);
  do yield parseRow(cursor);
  while (cursor.accept(','));
}

function parseValue(cursor: TokenCursor): Expr {
  if (!cursor.at('DEFAULT', '(') && cursor.accept('DEFAULT')) return { kind: 'default', column: undefined };
  return parseExpression(cursor);
}

function parseAssignment(cursor: TokenCursor): Assignment {
  const column = parseColumnReference(cursor);
  cursor.expectOneOf(['=', ':=']);
  return { column, value: parseValue(cursor) };
}

export function parseUpdate(cursor: TokenCursor): Update {
  cursor.advance();
  cursor.accept('LOW_PRIORITY');
  const ignore = cursor.accept('IGNORE');
  const from = parseTableList(cursor);
  cursor.expect('SET');
  const assignments = cursor.list(parseAssignment);
  const { where, orderBy, limit } = parseSelection(cursor);
  if (from.kind === 'join' && orderBy.length > 0) throw wrongUsage('UPDATE', 'ORDER BY');
  if (from.kind === 'join' && limit) throw wrongUsage('UPDATE', 'LIMIT');
  return { kind: 'update', ignore, from, assignments, where, orderBy, limit };
}

function parseSelection(cursor: TokenCursor): Pick<Update, 'where' | 'orderBy' | 'limit'> {
  return { where: parseWhere(cursor), orderBy: parseOrderBy(cursor), limit: parseLimit(cursor, false) };
}

export function parseDelete(cursor: TokenCursor): Delete {
  cursor.advance();
  let ignore = false;
  for (let option; (option = cursor.acceptOneOf(['LOW_PRIORITY', 'QUICK', 'IGNORE']));) ignore ||= option === 'IGNORE';
  const fromFirst = cursor.accept('FROM');
  const targets = cursor.list(parseDeleteTarget);
  if (fromFirst && targets.length === 1 && !cursor.at('USING')) {
    refusePartitions(cursor);
    const from = { kind: 'table' as const, name: targets[0], alias: undefined, hints: [] };
    return { kind: 'delete', ignore, from, targets: undefined, ...parseSelection(cursor) };
  }
  cursor.expect(fromFirst ? 'USING' : 'FROM');
  const from = parseTableList(cursor);
  return { kind: 'delete', ignore, from, targets, where: parseWhere(cursor), orderBy: [], limit: undefined };
}

function parseDeleteTarget(cursor: TokenCursor): TableName {
  const first = cursor.identifier();
  if (cursor.accept('.', '*') || !cursor.accept('.')) return { name: first };
  const name = cursor.identifier();
  cursor.accept('.', '*');
  return { database: first, name };
}

export function parseLoadData(cursor: TokenCursor): LoadData {
  cursor.advance();
  if (cursor.at('XML')) throw notSupported('LOAD XML');
  cursor.expect('DATA');
  cursor.acceptOneOf(['LOW_PRIORITY', 'CONCURRENT']);
  if (cursor.at('INFILE')) throw serverFilesRefused();
  cursor.expect('LOCAL', 'INFILE');
  const file = cursor.string();
  const replace = cursor.acceptOneOf(['REPLACE', 'IGNORE']) === 'REPLACE';
  cursor.expect('INTO', 'TABLE');
  const table = cursor.tableName();
  refusePartitions(cursor);
  const charset = acceptCharsetKeyword(cursor) ? cursor.charsetName() : undefined;
  const format = parseFileFormat(cursor);
  let skippedLines = 0;
  if (cursor.accept('IGNORE')) {
    skippedLines = cursor.integer();
    cursor.expectOneOf(['LINES', 'ROWS']);
  }
  const targets = !cursor.accept('(', ')') && cursor.at('(') ? cursor.parenthesizedList(parseLoadTarget) : undefined;
  const assignments = cursor.accept('SET') ? cursor.list(parseAssignment) : [];
  return { kind: 'load-data', file, replace, table, charset, format, skippedLines, targets, assignments };
}

function parseLoadTarget(cursor: TokenCursor): NonNullable<LoadData['targets']>[number] {
  if (cursor.token.kind !== 'user-variable') return parseColumnReference(cursor);
  return { kind: 'user-variable', name: cursor.advance().text.toLowerCase() };
}

function parseFileFormat(cursor: TokenCursor): FileFormat {
  const format = {
    fieldsTerminatedBy: '\t',
    enclosedBy: '',
    escapedBy: cursor.sqlMode.has('NO_BACKSLASH_ESCAPES') ? '' : '\\',
    linesStartingBy: '',
    linesTerminatedBy: '\n',
  };
  if (cursor.acceptOneOf(['FIELDS', 'COLUMNS'])) {
    for (;;) {
      cursor.accept('OPTIONALLY');
      if (cursor.accept('TERMINATED', 'BY')) format.fieldsTerminatedBy = parseText(cursor);
      else if (cursor.accept('ENCLOSED', 'BY')) format.enclosedBy = parseText(cursor);
      else if (cursor.accept('ESCAPED', 'BY')) format.escapedBy = parseText(cursor);
      else break;
    }
  }
  if (cursor.accept('LINES')) {
    for (;;) {
      if (cursor.accept('TERMINATED', 'BY')) format.linesTerminatedBy = parseText(cursor);
      else if (cursor.accept('STARTING', 'BY')) format.linesStartingBy = parseText(cursor);
      else break;
    }
  }
  return format;
}
