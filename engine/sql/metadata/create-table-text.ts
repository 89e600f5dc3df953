// A table's definition as SHOW CREATE TABLE prints it.
import { quoteName } from '../../schema/quote-name';
import { foreignKeyText } from '../../schema/foreign-key-text';
import type { ColumnSchema, IndexSchema, TableOptions, TableSchema } from '../../schema/table-schema';
import { codecFor } from '../../values/codec';
import { collationOf } from '../../values/collation';
import { isBlobKind, isText } from '../../values/column-type';
import { QUIET_CONTEXT, type ValueContext } from '../../values/context';
import { toText } from '../../values/text';
import type { Integer } from '../../values/value';
import { typeName } from '../../values/type-name';

export interface TableTextOptions {
  /** The table's own, which its foreign keys need not name. */
  database?: string;
  temporary?: boolean;
  autoIncrement?: bigint;
  /** Gives the time zone of TIMESTAMP defaults. */
  context?: ValueContext;
  quote?: (name: string) => string;
}

const ESCAPES: Record<string, string> = { "'": "''", '\\': '\\\\', '\0': '\\0', '\n': '\\n', '\r': '\\r' };
const KEY_WORDS = {
  primary: 'PRIMARY KEY',
  unique: 'UNIQUE KEY',
  plain: 'KEY',
  fulltext: 'FULLTEXT KEY',
  spatial: 'SPATIAL KEY',
};

const quoteText = (text: string): string => `'${text.replace(/['\\\0\n\r]/g, (char) => ESCAPES[char])}'`;
const joinPresent = (parts: (string | number | boolean | undefined)[]): string =>
  parts.filter((part) => part).join(' ');
const nowText = ({ type }: ColumnSchema): string => `CURRENT_TIMESTAMP${type.scale > 0 ? `(${type.scale})` : ''}`;

/** A column's default as SHOW COLUMNS has it: unquoted, and null if there is none. */
export function defaultText(column: ColumnSchema, session: ValueContext): string | Buffer | null {
  const { type, default: fallback } = column;
  if (fallback.kind !== 'constant') return fallback.kind === 'now' ? nowText(column) : null;
  const value = codecFor(type, { session }).decode(fallback.stored, 0, fallback.stored.length);
  return type.kind === 'bit' ? `b'${(value as Integer).toString(2)}'` : toText(value, type);
}

export const onUpdateText = (column: ColumnSchema): string =>
  column.onUpdateNow ? `ON UPDATE ${nowText(column)}` : '';

function defaultClause(column: ColumnSchema, session: ValueContext): string {
  const { type, default: fallback } = column;
  if (fallback.kind === 'none' || column.autoIncrement || column.generated || isBlobKind(type.kind)) return '';
  const text = defaultText(column, session) ?? 'NULL';
  // MySQL prints bytes that are not text as they are, which no client can send back.
  if (typeof text !== 'string')
    return `DEFAULT ${text.every((byte) => byte < 0x80) ? quoteText(text.toString()) : `0x${text.toString('hex').toUpperCase()}`}`;
  return `DEFAULT ${fallback.kind === 'constant' && type.kind !== 'bit' ? quoteText(text) : text}`;
}

function columnText(column: ColumnSchema, tableCollation: number, session: ValueContext): string {
  const { type, generated } = column;
  const collation = isText(type) ? collationOf(type) : undefined;
  return joinPresent([
    column.storedAs && column.storedAs !== 'compressed' ? column.storedAs : typeName(type),
    collation && collation.id !== tableCollation && `CHARACTER SET ${collation.charset.name}`,
    collation && !collation.isDefault && `COLLATE ${collation.name}`,
    generated && `GENERATED ALWAYS AS (${generated.expression}) ${generated.stored ? 'STORED' : 'VIRTUAL'}`,
    column.nullable ? type.kind === 'timestamp' && 'NULL' : 'NOT NULL',
    defaultClause(column, session),
    onUpdateText(column),
    column.autoIncrement && 'AUTO_INCREMENT',
    column.invisible && '/*!80023 INVISIBLE */',
    column.comment && `COMMENT ${quoteText(column.comment)}`,
  ]);
}

function indexText(index: IndexSchema, { columns }: TableSchema, quote: (name: string) => string): string {
  const parts = index.parts.map(
    ({ column, prefixLength, descending }) =>
      `${quote(columns[column].name)}${prefixLength ? `(${prefixLength})` : ''}${descending ? ' DESC' : ''}`,
  );
  return joinPresent([
    KEY_WORDS[index.kind],
    index.kind !== 'primary' && quote(index.name),
    `(${parts.join(',')})`,
    index.algorithm && `USING ${index.algorithm}`,
    index.keyBlockSize && `KEY_BLOCK_SIZE=${index.keyBlockSize}`,
    index.comment && `COMMENT ${quoteText(index.comment)}`,
  ]);
}

const setting = (name: string, value: string | number | boolean | undefined): string =>
  value === undefined ? '' : `${name}=${typeof value === 'boolean' ? Number(value) : value}`;

/** The options that SHOW TABLE STATUS lists too. */
export function tuningOptions(options: TableOptions): string[] {
  return [
    setting('MIN_ROWS', options.minRows),
    setting('MAX_ROWS', options.maxRows),
    setting('AVG_ROW_LENGTH', options.avgRowLength),
    setting('PACK_KEYS', options.packKeys),
    setting('STATS_PERSISTENT', options.statsPersistent),
    setting('STATS_AUTO_RECALC', options.statsAutoRecalc),
    setting('STATS_SAMPLE_PAGES', options.statsSamplePages),
    setting('CHECKSUM', options.checksum),
    setting('DELAY_KEY_WRITE', options.delayKeyWrite),
    setting('ROW_FORMAT', options.rowFormat?.toUpperCase()),
    setting('KEY_BLOCK_SIZE', options.keyBlockSize),
  ].filter((text) => text);
}

function optionsText(options: TableOptions, autoIncrement: bigint, quote: (name: string) => string): string {
  const collation = collationOf({ collation: options.collationId });
  return joinPresent([
    options.tablespace && `/*!50100 TABLESPACE ${quote(options.tablespace)} */`,
    `ENGINE=${options.engine}`,
    autoIncrement > 1n && `AUTO_INCREMENT=${autoIncrement}`,
    `DEFAULT CHARSET=${collation.charset.name}`,
    !collation.isDefault && `COLLATE=${collation.name}`,
    ...tuningOptions(options),
    options.compression && `COMPRESSION=${quoteText(options.compression)}`,
    options.encrypted && "ENCRYPTION='Y'",
    options.comment && `COMMENT=${quoteText(options.comment)}`,
  ]);
}

export function createTableText(name: string, schema: TableSchema, how: TableTextOptions = {}): string {
  const { context = QUIET_CONTEXT, quote = quoteName, autoIncrement = 0n } = how;
  const { options } = schema;
  const lines = [
    ...schema.columns.map((column) => `${quote(column.name)} ${columnText(column, options.collationId, context)}`),
    ...schema.indexes.map((index) => indexText(index, schema, quote)),
    ...schema.foreignKeys.map((key) => foreignKeyText(key, how.database, quote)),
    ...schema.checks.map(
      (check) =>
        `CONSTRAINT ${quote(check.name)} CHECK (${check.expression})${check.enforced ? '' : ' /*!80016 NOT ENFORCED */'}`,
    ),
  ];
  const tail =
    context.sqlMode.has('NO_TABLE_OPTIONS') || context.sqlMode.has('ANSI')
      ? ''
      : ` ${optionsText(options, autoIncrement, quote)}`;
  const partitioning = options.partitionClause ? `\n/*!50100 ${options.partitionClause} */` : '';
  return `CREATE ${how.temporary ? 'TEMPORARY ' : ''}TABLE ${quote(name)} (\n  ${lines.join(',\n  ')}\n)${tail}${partitioning}`;
}
