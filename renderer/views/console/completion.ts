import type { DatabaseListing, TableListing } from '../../../main/host/api/schema';

export type CompletionKind = 'column' | 'table' | 'database' | 'keyword' | 'function';

export interface Completion {
  label: string;
  insert: string;
  detail?: string;
  kind: CompletionKind;
}

export interface CompletionScope {
  databases: DatabaseListing[];
  functions: string[];
  current: string | null;
}

export const KEYWORDS =
  `SELECT,FROM,WHERE,AND,OR,NOT,NULL,IS,IN,LIKE,BETWEEN,EXISTS,AS,ON,JOIN,LEFT JOIN,DISTINCT,GROUP BY,HAVING,
ORDER BY,DESC,LIMIT,UNION,CASE,WHEN,THEN,ELSE,END,COUNT,SUM,MIN,MAX,AVG,INSERT INTO,VALUES,REPLACE INTO,UPDATE,SET,
ON DUPLICATE KEY UPDATE,DELETE FROM,FOR UPDATE,LOCK IN SHARE MODE,FORCE INDEX,BEGIN,START TRANSACTION,READ ONLY,
WITH CONSISTENT SNAPSHOT,COMMIT,ROLLBACK,SAVEPOINT,SESSION,GLOBAL,TRANSACTION ISOLATION LEVEL,READ UNCOMMITTED,
READ COMMITTED,REPEATABLE READ,SERIALIZABLE,CREATE,ALTER,DROP,TRUNCATE,TABLE,DATABASE,INDEX,VIEW,ADD,PRIMARY KEY,UNIQUE,
FOREIGN KEY,REFERENCES,DEFAULT,AUTO_INCREMENT,ROW_FORMAT,INT,BIGINT,DECIMAL,VARCHAR,TEXT,DATETIME,USE,EXPLAIN,CHECK TABLE,
SHOW,TABLES,VARIABLES,STATUS,WARNINGS,PROCESSLIST,ENGINE INNODB STATUS`.split(/,\s*/);

const NAME = '(?:`(?:[^`]|``)+`|[\\p{L}\\p{N}_$]+)';
const BEFORE_TABLE = '\\b(?:from|join|update|into|table|truncate|references|describe)';
const TABLE_MENTION = new RegExp(
  `(?:${BEFORE_TABLE}\\s|,)\\s*(?:(${NAME})\\.)?(${NAME})(?=(?:\\s+(?:as\\s+)?(${NAME}))?)`,
  'giu',
);
const QUALIFIER = new RegExp(`(${NAME})\\.[\\p{L}\\p{N}_$]*$`, 'u');
const EXPECTS_TABLE = new RegExp(`${BEFORE_TABLE}\\s+[\\p{L}\\p{N}_$]*$`, 'iu');
const STRING_OR_COMMENT = /'(?:[^'\\]|\\[^])*(?:'|$)|"(?:[^"\\]|\\[^])*(?:"|$)|(?:--\s|#).*|\/\*[^]*?(?:\*\/|$)/g;

const unquote = (name: string): string => (name.startsWith('`') ? name.slice(1, -1).replaceAll('``', '`') : name);

function suggest(kind: CompletionKind, item: { name: string; sql: string }, detail?: string): Completion {
  return { kind, label: item.name, insert: item.sql, detail };
}

const columnsOf = (table: TableListing): Completion[] =>
  table.columns.map((column) => suggest('column', column, column.type));

/** What may be typed at `offset`, the likeliest first. It reads half-written SQL, so it matches words and parses nothing. */
export function completionsAt(
  text: string,
  offset: number,
  { databases, functions, current }: CompletionScope,
): Completion[] {
  const code = text.replace(STRING_OR_COMMENT, (hidden) => '\0'.repeat(hidden.length));
  if (code[offset - 1] === '\0') return [];
  const start = code.lastIndexOf(';', offset - 1) + 1;
  const statement = code.slice(start).split(';', 1)[0];
  const before = code.slice(Math.max(start, offset - 200), offset);

  const tablesOf = (database: string | null): TableListing[] =>
    databases.find(({ name }) => name === database)?.tables ?? [];
  const mentioned = new Map<string, TableListing>();
  for (const [, database, name, alias] of statement.matchAll(TABLE_MENTION)) {
    const table = tablesOf(database ? unquote(database) : current).find((known) => known.name === unquote(name));
    if (table) mentioned.set(table.name, table).set(unquote(alias ?? name), table);
  }

  const qualifier = QUALIFIER.exec(before)?.[1];
  if (qualifier) {
    const name = unquote(qualifier);
    const table = mentioned.get(name) ?? tablesOf(current).find((known) => known.name === name);
    const isDatabase = EXPECTS_TABLE.test(before.replace(QUALIFIER, '')) || !table;
    return isDatabase ? tablesOf(name).map((known) => suggest('table', known)) : columnsOf(table);
  }
  const tables = tablesOf(current).map((table) => suggest('table', table));
  const names = databases.map((database) => suggest('database', database));
  if (/\buse\s+\S*$/i.test(before)) return names;
  if (EXPECTS_TABLE.test(before) && !/\b(?:for|key)\s+update\s+\S*$/i.test(before)) return [...tables, ...names];
  const columns = [...new Set(mentioned.values())].flatMap(columnsOf);
  const keywords = KEYWORDS.map((word) => suggest('keyword', { name: word, sql: word }));
  const calls = functions.map((name) => suggest('function', { name, sql: name }));
  return [...columns, ...keywords, ...tables, ...names, ...calls];
}
