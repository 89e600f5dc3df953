import { SqlError } from '../../common/errors';
import type { RowFormat } from '../../schema/table-schema';
import type { CharsetChoice, OptionsDefinition } from './ddl-ast';
import { acceptCharsetKeyword } from './ddl-type-parser';
import type { TokenCursor } from './token-cursor';

type OptionReader = (cursor: TokenCursor, options: OptionsDefinition, unsupported: string[]) => void;

const MAX_SAMPLE_PAGES = 0xffff;
const MAX_ROW_HINT = 0xffffffff;

/** Reads `[DEFAULT] CHARACTER SET x` or `[DEFAULT] COLLATE x`, if one comes next. The name `default` stands for DEFAULT. */
export function acceptCharsetOption(cursor: TokenCursor, choice: CharsetChoice): boolean {
  const start = cursor.token;
  cursor.accept('DEFAULT');
  const field = acceptCharsetKeyword(cursor) ? 'charset' : cursor.accept('COLLATE') ? 'collation' : undefined;
  if (!field) {
    cursor.rewind(start);
    return false;
  }
  cursor.accept('=');
  const name = cursor.accept('DEFAULT') ? 'default' : cursor.charsetName();
  if (field === 'charset' && choice.charset && choice.charset !== name) {
    const message = `Conflicting declarations: 'CHARACTER SET ${choice.charset}' and 'CHARACTER SET ${name}'`;
    throw new SqlError(1302, 'HY000', message);
  }
  choice[field] = name;
  return true;
}

function inRange(cursor: TokenCursor, least: number, most: number): number | undefined {
  if (cursor.accept('DEFAULT')) return undefined;
  const value = Number(cursor.token.text);
  if (value < least || value > most) throw cursor.error();
  return cursor.integer();
}

const flag =
  (name: 'packKeys' | 'statsPersistent' | 'statsAutoRecalc'): OptionReader =>
  (cursor, { values }) => {
    const value = inRange(cursor, 0, 1);
    values[name] = value === undefined ? undefined : value === 1;
  };

const toggle =
  (name: 'checksum' | 'delayKeyWrite'): OptionReader =>
  (cursor, { values }) =>
    void (values[name] = cursor.integer() !== 0 || undefined);

const amount =
  (name: 'maxRows' | 'minRows' | 'avgRowLength' | 'keyBlockSize'): OptionReader =>
  (cursor, { values }) =>
    void (values[name] = Math.min(cursor.integer(), MAX_ROW_HINT) || undefined);

const refused =
  (feature: string): OptionReader =>
  (cursor, _options, unsupported) => {
    cursor.advance();
    unsupported.push(feature);
  };

const ignored: OptionReader = (cursor) => void cursor.advance();

const readAutoIncrement: OptionReader = (cursor, options) => {
  if (cursor.token.kind !== 'integer') throw cursor.error();
  options.autoIncrement = BigInt(cursor.advance().text);
};

const readRowFormat: OptionReader = (cursor, options) => {
  const word = cursor.expectOneOf(['DEFAULT', 'DYNAMIC', 'COMPRESSED', 'REDUNDANT', 'COMPACT', 'FIXED', 'PAGE']);
  options.foreignRowFormat = word === 'FIXED' || word === 'PAGE';
  const named = word !== 'DEFAULT' && !options.foreignRowFormat;
  options.values.rowFormat = named ? (word.toLowerCase() as RowFormat) : undefined;
};

const READERS: Record<string, OptionReader | undefined> = {
  ENGINE: (cursor, { values }) => void (values.engine = cursor.identifierOrString()),
  COMMENT: (cursor, { values }) => void (values.comment = cursor.string()),
  TABLESPACE: (cursor, { values }) => void (values.tablespace = cursor.identifier()),
  AUTO_INCREMENT: readAutoIncrement,
  ROW_FORMAT: readRowFormat,
  KEY_BLOCK_SIZE: amount('keyBlockSize'),
  MAX_ROWS: amount('maxRows'),
  MIN_ROWS: amount('minRows'),
  AVG_ROW_LENGTH: amount('avgRowLength'),
  PACK_KEYS: flag('packKeys'),
  STATS_PERSISTENT: flag('statsPersistent'),
  STATS_AUTO_RECALC: flag('statsAutoRecalc'),
  STATS_SAMPLE_PAGES: (cursor, { values }) => void (values.statsSamplePages = inRange(cursor, 1, MAX_SAMPLE_PAGES)),
  CHECKSUM: toggle('checksum'),
  TABLE_CHECKSUM: toggle('checksum'),
  DELAY_KEY_WRITE: toggle('delayKeyWrite'),
  COMPRESSION(cursor, { values }, unsupported) {
    const algorithm = cursor.string();
    if (/^(none)?$/i.test(algorithm)) return;
    values.compression = algorithm;
    unsupported.push('transparent page compression');
  },
  ENCRYPTION(cursor, { values }, unsupported) {
    if (cursor.string().toUpperCase() !== 'Y') return;
    values.encrypted = true;
    unsupported.push('encrypted tables');
  },
  CONNECTION: ignored,
  PASSWORD: ignored,
  INSERT_METHOD: ignored,
  STORAGE: ignored,
  PAGE_CHECKSUM: ignored,
  TRANSACTIONAL: ignored,
  PAGE_COMPRESSED: refused('transparent page compression'),
  PAGE_COMPRESSION_LEVEL: ignored,
  ENCRYPTED: refused('encrypted tables'),
  ENCRYPTION_KEY_ID: ignored,
};

/** Reads one table option into `options`, if one comes next. */
export function acceptTableOption(cursor: TokenCursor, options: OptionsDefinition, unsupported: string[]): boolean {
  if (acceptCharsetOption(cursor, options)) return true;
  const { token } = cursor;
  const directory = cursor.accept('DATA', 'DIRECTORY') || cursor.accept('INDEX', 'DIRECTORY');
  // MariaDB quotes the names of options that an engine defines.
  const reader = directory
    ? refused(`${token.key} DIRECTORY`)
    : READERS[token.kind === 'name' && cursor.peek().key === '=' ? token.text.toUpperCase() : token.key];
  if (!reader) return false;
  if (!directory) cursor.advance();
  cursor.accept('=');
  reader(cursor, options, unsupported);
  return true;
}
