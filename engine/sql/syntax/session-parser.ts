import { notSupported } from '../../common/errors';
import type { Expr } from './ast';
import { parseExpression } from './expression-parser';
import type { SessionCommand, SessionStatement, ShowCommand, ShowFilter, TableLockItem } from './session-ast';
import { acceptScope, parseSetItems } from './session-set-parser';
import type { TokenCursor } from './token-cursor';

/** Each reads what follows its keyword, or gives undefined if the statement belongs to another parser. */
const PARSERS = new Map<string, (cursor: TokenCursor) => SessionCommand | undefined>([
  ['BEGIN', parseBegin],
  ['START', (cursor) => (cursor.accept('TRANSACTION') ? parseStart(cursor) : undefined)],
  ['COMMIT', (cursor) => parseCompletion(cursor, 'commit')],
  ['ROLLBACK', (cursor) => parseCompletion(cursor, 'rollback')],
  ['SAVEPOINT', (cursor) => ({ kind: 'savepoint', name: cursor.identifier() })],
  ['RELEASE', parseRelease],
  ['SET', (cursor) => ({ kind: 'set', items: parseSetItems(cursor) })],
  ['USE', (cursor) => ({ kind: 'use', database: cursor.identifier() })],
  ['DO', (cursor) => ({ kind: 'do', expressions: cursor.list(parseExpression) })],
  ['PREPARE', parsePrepare],
  ['EXECUTE', parseExecute],
  ['DEALLOCATE', parseDeallocate],
  ['DROP', parseDeallocate],
  ['LOCK', (cursor) => (acceptTables(cursor) ? { kind: 'lock-tables', items: cursor.list(parseLockItem) } : undefined)],
  ['UNLOCK', (cursor) => (acceptTables(cursor) ? { kind: 'unlock-tables' } : undefined)],
  ['FLUSH', parseFlush],
  ['KILL', parseKill],
  ['SHUTDOWN', () => ({ kind: 'shutdown' })],
  ['SHOW', parseShow],
]);

/** MySQL's statements about servers that are refused by name, rather than taken for typing mistakes. */
const UNSUPPORTED =
  `XA,RESET,START SLAVE,STOP SLAVE,CHANGE MASTER,PURGE,BINLOG,INSTALL PLUGIN,UNINSTALL PLUGIN,CACHE INDEX,HELP,
  GET DIAGNOSTICS,SHOW OPEN TABLES,SHOW PRIVILEGES,SHOW PROFILE,SHOW PROFILES,SHOW SLAVE HOSTS,SHOW BINLOG,SHOW RELAYLOG`
    .split(/,\s*/)
    .map((words) => words.split(' '));

/** Undefined, with nothing consumed, if the statement is of another kind. */
export function parseSession(cursor: TokenCursor): SessionStatement | undefined {
  const start = cursor.token;
  const command = PARSERS.get(cursor.advance().key)?.(cursor);
  if (command) return { kind: 'session', command };
  cursor.rewind(start);
  const refused = UNSUPPORTED.find(([first, ...rest]) => cursor.at(first, ...rest));
  if (refused) throw notSupported(refused.join(' '));
  return undefined;
}

const acceptTables = (cursor: TokenCursor): boolean => cursor.accept('TABLES') || cursor.accept('TABLE');

function parseBegin(cursor: TokenCursor): SessionCommand {
  cursor.accept('WORK');
  return { kind: 'begin', readOnly: undefined, snapshot: false };
}

function parseStart(cursor: TokenCursor): SessionCommand {
  let readOnly: boolean | undefined;
  let snapshot = false;
  if (!cursor.atEnd()) {
    cursor.each(() => {
      if (cursor.accept('READ')) {
        const only = cursor.expectOneOf(['ONLY', 'WRITE']) === 'ONLY';
        if (readOnly === !only) throw cursor.error();
        readOnly = only;
      } else {
        cursor.expect('WITH', 'CONSISTENT', 'SNAPSHOT');
        snapshot = true;
      }
    });
  }
  return { kind: 'begin', readOnly, snapshot };
}

function parseCompletion(cursor: TokenCursor, kind: 'commit' | 'rollback'): SessionCommand {
  cursor.accept('WORK');
  if (kind === 'rollback' && cursor.accept('TO')) {
    if (cursor.peek().kind !== 'end') cursor.accept('SAVEPOINT');
    return { kind: 'rollback-to', name: cursor.identifier() };
  }
  const choice = (word: string): boolean | undefined => {
    if (cursor.accept('NO', word)) return false;
    return cursor.accept(word) || undefined;
  };
  const asksChain = cursor.accept('AND');
  const chain = asksChain ? choice('CHAIN') : undefined;
  if (asksChain && chain === undefined) throw cursor.error();
  const release = choice('RELEASE');
  if (chain && release) throw cursor.error();
  return { kind, chain, release };
}

function parseRelease(cursor: TokenCursor): SessionCommand {
  cursor.expect('SAVEPOINT');
  return { kind: 'release-savepoint', name: cursor.identifier() };
}

function userVariableName(cursor: TokenCursor): string {
  if (cursor.token.kind !== 'user-variable') throw cursor.error();
  return cursor.advance().text.toLowerCase();
}

function parsePrepare(cursor: TokenCursor): SessionCommand {
  const name = cursor.identifier();
  cursor.expect('FROM');
  const text: Expr =
    cursor.token.kind === 'string'
      ? { kind: 'string', value: cursor.string(), charset: undefined }
      : { kind: 'user-variable', name: userVariableName(cursor) };
  return { kind: 'prepare', name, text };
}

function parseExecute(cursor: TokenCursor): SessionCommand {
  const name = cursor.identifier();
  return { kind: 'execute', name, variables: cursor.accept('USING') ? cursor.list(userVariableName) : [] };
}

function parseDeallocate(cursor: TokenCursor): SessionCommand | undefined {
  return cursor.accept('PREPARE') ? { kind: 'deallocate', name: cursor.identifier() } : undefined;
}

function parseLockItem(cursor: TokenCursor): TableLockItem {
  const table = cursor.tableName();
  if (cursor.accept('AS') || cursor.atIdentifier()) cursor.identifier();
  if (cursor.accept('READ')) {
    cursor.accept('LOCAL');
    return { table, write: false };
  }
  cursor.accept('LOW_PRIORITY');
  cursor.expect('WRITE');
  return { table, write: true };
}

/** Caches that this server does not keep: flushing them is done as soon as it is asked for. */
const ABSENT_CACHES = ['PRIVILEGES', 'HOSTS', 'USER_RESOURCES', 'OPTIMIZER_COSTS', 'DES_KEY_FILE'];

function parseFlush(cursor: TokenCursor): SessionCommand {
  cursor.acceptOneOf(['NO_WRITE_TO_BINLOG', 'LOCAL']);
  if (acceptTables(cursor)) {
    const tables = cursor.atIdentifier() ? cursor.list(() => cursor.tableName()) : [];
    if (cursor.at('FOR', 'EXPORT')) throw notSupported('FLUSH TABLES FOR EXPORT');
    return { kind: 'flush-tables', tables, readLock: cursor.accept('WITH', 'READ', 'LOCK') };
  }
  const targets = cursor.list(() => {
    if (cursor.accept('QUERY', 'CACHE') || cursor.acceptOneOf(ABSENT_CACHES)) return undefined;
    if (cursor.accept('STATUS')) return 'status';
    const log = cursor.acceptOneOf(['BINARY', 'ENGINE', 'ERROR', 'GENERAL', 'RELAY', 'SLOW']);
    cursor.expect('LOGS');
    return log === undefined || log === 'ENGINE' ? 'logs' : undefined;
  });
  return { kind: 'flush', logs: targets.includes('logs'), status: targets.includes('status') };
}

function parseKill(cursor: TokenCursor): SessionCommand {
  const queryOnly = cursor.acceptOneOf(['CONNECTION', 'QUERY']) === 'QUERY';
  return { kind: 'kill', queryOnly, id: parseExpression(cursor) };
}

function parseFilter(cursor: TokenCursor): ShowFilter {
  if (cursor.accept('LIKE')) return { like: cursor.string() };
  return cursor.accept('WHERE') ? { where: parseExpression(cursor) } : undefined;
}

function parseShow(cursor: TokenCursor): ShowCommand | undefined {
  if (cursor.accept('PROCESSLIST')) return { kind: 'show-processlist', full: false };
  if (cursor.accept('FULL', 'PROCESSLIST')) return { kind: 'show-processlist', full: true };
  if (cursor.accept('MASTER', 'STATUS')) return { kind: 'show-replication', role: 'master' };
  if (cursor.accept('SLAVE', 'STATUS')) return { kind: 'show-replication', role: 'slave' };
  if (cursor.accept('BINARY', 'LOGS') || cursor.accept('MASTER', 'LOGS'))
    return { kind: 'show-replication', role: 'logs' };
  if (cursor.accept('GRANTS')) return parseShowGrants(cursor);
  if (cursor.accept('ENGINE')) {
    const engine = cursor.identifierOrString();
    const report = cursor.expectOneOf(['STATUS', 'MUTEX', 'LOGS']);
    if (report !== 'STATUS') throw notSupported(`SHOW ENGINE ${report}`);
    return { kind: 'show-engine-status', engine };
  }
  if (cursor.accept('COUNT', '(', '*', ')')) {
    return { kind: 'show-condition-count', errorsOnly: cursor.expectOneOf(['WARNINGS', 'ERRORS']) === 'ERRORS' };
  }
  const conditions = cursor.acceptOneOf(['WARNINGS', 'ERRORS']);
  if (conditions) return { kind: 'show-conditions', errorsOnly: conditions === 'ERRORS', ...parseWindow(cursor) };

  const scope = acceptScope(cursor) ?? 'session';
  const list = cursor.acceptOneOf(['VARIABLES', 'STATUS']);
  return list && { kind: list === 'STATUS' ? 'show-status' : 'show-variables', scope, filter: parseFilter(cursor) };
}

/** There is one account, so whom the statement names makes no difference. */
function parseShowGrants(cursor: TokenCursor): ShowCommand {
  if (cursor.accept('FOR')) {
    if (cursor.accept('CURRENT_USER')) cursor.accept('(', ')');
    else if (cursor.identifierOrString() !== 'root') throw notSupported('accounts other than root');
    if (cursor.token.kind === 'user-variable') cursor.advance();
  }
  return { kind: 'show-grants' };
}

function parseWindow(cursor: TokenCursor): { offset: number; count: number } {
  if (!cursor.accept('LIMIT')) return { offset: 0, count: Infinity };
  const first = cursor.integer();
  if (cursor.accept(',')) return { offset: first, count: cursor.integer() };
  return { offset: cursor.accept('OFFSET') ? cursor.integer() : 0, count: first };
}
