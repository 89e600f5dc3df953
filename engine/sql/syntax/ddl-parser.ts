import { notSupported } from '../../common/errors';
import type { TableName } from './ast';
import type { CharsetChoice, CreateView, DdlCommand, DdlStatement, Maintenance } from './ddl-ast';
import { acceptCharsetOption } from './ddl-option-parser';
import {
  parseAlterTable,
  parseCreateIndex,
  parseCreateTable,
  parseDropIndex,
  parseQuerySource,
} from './ddl-table-parser';
import type { TokenCursor } from './token-cursor';

const DATABASE_WORDS = ['DATABASE', 'SCHEMA'];
const TABLE_WORDS = ['TABLE', 'TABLES'];
const PROGRAM_WORDS = ['TRIGGER', 'PROCEDURE', 'FUNCTION', 'EVENT'] as const;

const REFUSED_OBJECTS: Record<string, string | undefined> = {
  TRIGGER: 'triggers',
  PROCEDURE: 'stored routines',
  FUNCTION: 'stored routines',
  AGGREGATE: 'stored routines',
  EVENT: 'events',
  USER: 'user accounts',
  SERVER: 'federated servers',
  LOGFILE: 'log file groups',
  INSTANCE: 'ALTER INSTANCE',
  TABLESPACE: 'ALTER TABLESPACE',
};

function refuseUnsupportedObject(cursor: TokenCursor): void {
  const feature = REFUSED_OBJECTS[cursor.token.key];
  if (feature) throw notSupported(feature);
}

const tableNames = (cursor: TokenCursor): TableName[] => cursor.list(() => cursor.tableName());

function parseDatabaseOptions(cursor: TokenCursor): CharsetChoice {
  const options: CharsetChoice = {};
  while (acceptCharsetOption(cursor, options));
  return options;
}

function parseDefiner(cursor: TokenCursor): CreateView['definer'] {
  if (cursor.accept('CURRENT_USER', '(', ')') || cursor.accept('CURRENT_USER')) return undefined;
  const user = cursor.identifierOrString();
  return { user, host: cursor.token.kind === 'user-variable' ? cursor.advance().text : '%' };
}

/** Whatever else may start with ALGORITHM or DEFINER is refused here too. */
function parseView(cursor: TokenCursor, mode: CreateView['mode']): CreateView {
  const algorithm = cursor.accept('ALGORITHM', '=')
    ? cursor.expectOneOf(['UNDEFINED', 'MERGE', 'TEMPTABLE'] as const)
    : undefined;
  const definer = cursor.accept('DEFINER', '=') ? parseDefiner(cursor) : undefined;
  const security = cursor.accept('SQL', 'SECURITY') ? cursor.expectOneOf(['DEFINER', 'INVOKER'] as const) : undefined;
  refuseUnsupportedObject(cursor);
  cursor.expect('VIEW');
  const view = cursor.tableName();
  const columns = cursor.at('(') ? cursor.parenthesizedList(() => cursor.identifier()) : undefined;
  cursor.expect('AS');
  const source = parseQuerySource(cursor);
  let checkOption: CreateView['checkOption'] = 'NONE';
  if (cursor.accept('WITH')) {
    checkOption = cursor.acceptOneOf(['LOCAL', 'CASCADED'] as const) ?? 'CASCADED';
    cursor.expect('CHECK', 'OPTION');
  }
  return { kind: 'create-view', view, mode, columns, algorithm, definer, security, checkOption, ...source };
}

function parseSize(cursor: TokenCursor): number {
  const match = /^(\d+)([km]?)$/i.exec(cursor.token.text);
  if (!match) throw cursor.error();
  cursor.advance();
  return Number(match[1]) * 1024 ** (match[2] ? 'km'.indexOf(match[2].toLowerCase()) + 1 : 0);
}

function acceptEngine(cursor: TokenCursor): string | undefined {
  if (!cursor.accept('STORAGE', 'ENGINE') && !cursor.accept('ENGINE')) return undefined;
  cursor.accept('=');
  return cursor.identifierOrString();
}

function parseCreateTablespace(cursor: TokenCursor): DdlCommand {
  const name = cursor.identifier();
  cursor.expect('ADD', 'DATAFILE');
  const file = cursor.string();
  let engine = acceptEngine(cursor);
  const blockSize = cursor.accept('FILE_BLOCK_SIZE') ? (cursor.accept('='), parseSize(cursor)) : undefined;
  engine ??= acceptEngine(cursor);
  return { kind: 'create-tablespace', name, file, blockSize, engine };
}

function parseCreate(cursor: TokenCursor): DdlCommand {
  if (cursor.accept('TABLE')) return parseCreateTable(cursor, false);
  if (cursor.accept('TEMPORARY', 'TABLE')) return parseCreateTable(cursor, true);
  if (cursor.accept('TABLESPACE')) return parseCreateTablespace(cursor);
  if (['INDEX', 'UNIQUE', 'FULLTEXT', 'SPATIAL'].includes(cursor.token.key)) return parseCreateIndex(cursor);
  if (cursor.acceptOneOf(DATABASE_WORDS)) {
    const ifNotExists = cursor.accept('IF', 'NOT', 'EXISTS');
    return { kind: 'create-database', ifNotExists, name: cursor.identifier(), options: parseDatabaseOptions(cursor) };
  }
  return parseView(cursor, cursor.accept('OR', 'REPLACE') ? 'replace' : 'create');
}

function parseAlter(cursor: TokenCursor): DdlCommand {
  if (cursor.accept('TABLE')) return parseAlterTable(cursor);
  if (!cursor.acceptOneOf(DATABASE_WORDS)) return parseView(cursor, 'alter');
  const name = cursor.atIdentifier() && !cursor.at('CHARSET') ? cursor.identifier() : undefined;
  const options = parseDatabaseOptions(cursor);
  if (!options.charset && !options.collation) throw cursor.error();
  return { kind: 'alter-database', name, options };
}

function parseDrop(cursor: TokenCursor): DdlCommand {
  if (cursor.accept('INDEX')) return parseDropIndex(cursor);
  if (cursor.accept('TABLESPACE')) {
    const name = cursor.identifier();
    acceptEngine(cursor);
    return { kind: 'drop-tablespace', name };
  }
  const program = cursor.acceptOneOf(PROGRAM_WORDS);
  if (program)
    return { kind: 'drop-program', type: program, ifExists: cursor.accept('IF', 'EXISTS'), name: cursor.tableName() };
  refuseUnsupportedObject(cursor);

  const temporary = cursor.accept('TEMPORARY');
  const object = cursor.expectOneOf(temporary ? TABLE_WORDS : [...TABLE_WORDS, ...DATABASE_WORDS, 'VIEW']);
  const ifExists = cursor.accept('IF', 'EXISTS');
  if (DATABASE_WORDS.includes(object)) return { kind: 'drop-database', name: cursor.identifier(), ifExists };
  const names = tableNames(cursor);
  cursor.acceptOneOf(['RESTRICT', 'CASCADE']);
  return object === 'VIEW'
    ? { kind: 'drop-view', views: names, ifExists }
    : { kind: 'drop-table', tables: names, ifExists, temporary };
}

function parseRename(cursor: TokenCursor): DdlCommand {
  refuseUnsupportedObject(cursor);
  cursor.expectOneOf(TABLE_WORDS);
  const renames = cursor.list(() => {
    const from = cursor.tableName();
    cursor.expect('TO');
    return { from, to: cursor.tableName() };
  });
  return { kind: 'rename-table', renames };
}

const maintenance =
  (operation: Maintenance['operation']) =>
  (cursor: TokenCursor): DdlCommand => {
    cursor.acceptOneOf(['NO_WRITE_TO_BINLOG', 'LOCAL']);
    cursor.expectOneOf(TABLE_WORDS);
    const tables = tableNames(cursor);
    // How thorough to be: InnoDB always is.
    while (
      cursor.acceptOneOf(['QUICK', 'FAST', 'MEDIUM', 'EXTENDED', 'CHANGED', 'USE_FRM']) ||
      cursor.accept('FOR', 'UPGRADE')
    );
    return { kind: 'maintain', operation, tables };
  };

const PARSERS: Record<string, ((cursor: TokenCursor) => DdlCommand) | undefined> = {
  CREATE: parseCreate,
  ALTER: parseAlter,
  DROP: parseDrop,
  RENAME: parseRename,
  TRUNCATE: (cursor) => (cursor.accept('TABLE'), { kind: 'truncate', table: cursor.tableName() }),
  OPTIMIZE: maintenance('optimize'),
  ANALYZE: maintenance('analyze'),
  CHECK: maintenance('check'),
  REPAIR: maintenance('repair'),
  CHECKSUM() {
    throw notSupported('CHECKSUM TABLE');
  },
};

/** Undefined, with nothing consumed, if the statement is not DDL. */
export function parseDdl(cursor: TokenCursor): DdlStatement | undefined {
  const parse = PARSERS[cursor.token.key];
  if (!parse) return undefined;
  cursor.advance();
  return { kind: 'ddl', command: parse(cursor) };
}
