import { CorruptionError } from '../../common/errors';
import type {
  ColumnSchema,
  IndexKind,
  IndexPart,
  IndexSchema,
  TableOptions,
  TableSchema,
  ViewSchema,
} from '../../schema/table-schema';
import { charsetOf, collationById } from '../../values/collation';
import { isBlobKind } from '../../values/column-type';
import { LATIN1_SWEDISH_CI, maxByteLength } from '../../values/stored-type';
import { decodeFields } from './decode-fields';
import {
  FORM,
  FRM_MAGIC,
  HEADER,
  INNODB_ENGINE,
  KEY,
  KEY_ALGORITHMS,
  KEY_PART,
  KeyFlag,
  LONG_COMMENT,
  ROW_FORMATS,
  TableOption,
} from './frm-layout';
import { damagedFrm, decodeComment, FrmReader } from './frm-reader';
import { decodeViewFile, isViewFile } from './text-files';

export type FrmContent =
  { kind: 'table'; schema: TableSchema; serverVersion: number } | { kind: 'view'; view: ViewSchema };

const OLDEST_VERSION = 9;
const FORMULA_LIST_VERSION = 11;
const FIRST_MARIADB_10 = 100000;
const FIELD_NUMBER_MASK = 0x3fff;
const DESCENDING = 0x80;
const LONG_HASH_ALGORITHM = 5;
const ENGINE_NAMES: Record<number, string | undefined> = {
  6: 'MEMORY',
  9: 'MyISAM',
  10: 'MRG_MYISAM',
  [INNODB_ENGINE]: 'InnoDB',
};
const Attribute = { FieldFlags: 0x81, PluginTypes: 0x82 } as const;

/** MariaDB's extra attributes, by type. */
function decodeAttributes(bytes: Buffer): Map<number, Buffer> {
  const attributes = new Map<number, Buffer>();
  if (bytes.toString('latin1', 0, 1) === '/') return attributes;
  for (const reader = new FrmReader(bytes); reader.remaining >= 3;) {
    attributes.set(reader.number(1), reader.take(reader.number(1) || reader.number(2)));
  }
  return attributes;
}

function decodePluginTypes(bytes: Buffer = Buffer.alloc(0)): Map<number, string> {
  const types = new Map<number, string>();
  for (const reader = new FrmReader(bytes); reader.remaining > 0;) {
    const first = reader.number(1);
    types.set(first < 251 ? first : reader.number(2), reader.take(reader.number(1)).toString());
  }
  return types;
}

function decodeKeyPart(bytes: Buffer, columns: readonly ColumnSchema[], kind: IndexKind): IndexPart {
  const column = (bytes.readUInt16LE(KEY_PART.field) & FIELD_NUMBER_MASK) - 1;
  const type = columns[column]?.type;
  if (!type) throw damagedFrm('a key names a column that does not exist');
  const length = bytes.readUInt16LE(KEY_PART.length);
  const isString = type.kind === 'char' || type.kind === 'varchar';
  const partial = isBlobKind(type.kind) || type.kind === 'geometry' || (isString && length < maxByteLength(type));
  const ordered = kind !== 'fulltext' && kind !== 'spatial';
  const part: IndexPart = {
    column,
    prefixLength: partial && ordered ? Math.floor(length / charsetOf(type).maxBytes) : 0,
  };
  if (bytes[KEY_PART.order] & DESCENDING) part.descending = true;
  return part;
}

function kindOfKey(key: Buffer, name: string): IndexKind {
  const flags = key.readUInt16LE(KEY.flags);
  if (flags & KeyFlag.Fulltext) return 'fulltext';
  if (flags & KeyFlag.Spatial) return 'spatial';
  // To InnoDB, a key that MariaDB keeps unique by a hash is an ordinary one.
  if (flags & KeyFlag.Repeats || key[KEY.algorithm] === LONG_HASH_ALGORITHM) return 'plain';
  return name === 'PRIMARY' ? 'primary' : 'unique';
}

function decodeKeys(
  reader: FrmReader,
  columns: readonly ColumnSchema[],
  options: TableOptions,
): { indexes: IndexSchema[]; parsers: number } {
  const counts = reader.take(KEY.FIRST);
  const count = counts[0] & 0x80 ? (counts[0] & 0x7f) | (counts[1] << 7) : counts[0];
  const keys = Array.from({ length: count }, () => {
    const key = reader.take(KEY.SIZE);
    return { key, parts: Array.from({ length: key[KEY.partCount] }, () => reader.take(KEY_PART.SIZE)) };
  });
  const names = count > 0 ? reader.nameList() : [];
  if (names.length !== count || keys.some(({ parts }) => parts.length === 0))
    throw damagedFrm('its keys and their names do not agree');
  let parsers = 0;
  const indexes = keys.map(({ key, parts }, at) => {
    const flags = key.readUInt16LE(KEY.flags);
    const name = names[at].toString();
    const kind = kindOfKey(key, name);
    const comment = flags & KeyFlag.Commented ? decodeComment(reader.counted(), options.collationId) : '';
    const index: IndexSchema = { name, kind, parts: parts.map((part) => decodeKeyPart(part, columns, kind)), comment };
    const blockSize = flags & KeyFlag.BlockSize ? key.readUInt16LE(KEY.blockSize) : 0;
    if (KEY_ALGORITHMS[key[KEY.algorithm]]) index.algorithm = KEY_ALGORITHMS[key[KEY.algorithm]];
    if (blockSize && blockSize !== options.keyBlockSize) index.keyBlockSize = blockSize;
    if (flags & KeyFlag.Implicit) index.implicit = true;
    if (flags & KeyFlag.Parser) parsers++;
    return index;
  });
  return { indexes, parsers };
}

function decodeOptions(header: Buffer, form: Buffer): TableOptions {
  const bits = header.readUInt16LE(HEADER.options);
  const either = (on: number, off = 0): boolean | undefined => (bits & on ? true : bits & off ? false : undefined);
  const recorded = (header[HEADER.collationHigh] << 8) | header[HEADER.collationLow];
  const collationId = collationById(recorded)
    ? recorded
    : collationById(recorded & 0xff)
      ? recorded & 0xff
      : LATIN1_SWEDISH_CI;
  return {
    engine: ENGINE_NAMES[header[HEADER.partitionEngine] || header[HEADER.engine]] ?? 'unknown',
    collationId,
    comment: decodeComment(
      form.subarray(FORM.comment, FORM.comment + (form[FORM.commentLength] % LONG_COMMENT)),
      collationId,
    ),
    rowFormat: ROW_FORMATS[header[HEADER.rowFormat]],
    keyBlockSize: header.readUInt16LE(HEADER.keyBlockSize) || undefined,
    maxRows: header.readUInt32LE(HEADER.maxRows) || undefined,
    minRows: header.readUInt32LE(HEADER.minRows) || undefined,
    avgRowLength: header.readUInt32LE(HEADER.avgRowLength) || undefined,
    packKeys: either(TableOption.PackKeys, TableOption.NoPackKeys),
    checksum: either(TableOption.Checksum),
    delayKeyWrite: either(TableOption.DelayKeyWrite),
    statsPersistent: either(TableOption.StatsPersistent, TableOption.NoStatsPersistent),
    statsAutoRecalc: [undefined, true, false][header[HEADER.statsAutoRecalc]],
    statsSamplePages: header.readUInt16LE(HEADER.statsSamplePages) || undefined,
  };
}

/** Each release added to this section, so it may end after any item. */
function decodeExtra(
  extra: FrmReader,
  options: TableOptions,
  parsers: number,
  longComment: boolean,
  isMysql: boolean,
): void {
  if (extra.remaining >= 2) extra.counted();
  const engine = extra.remaining > 2 ? extra.counted().toString() : '';
  if (engine && engine !== 'partition') options.engine = engine;
  if (extra.remaining < 6) return;
  const partitioning = extra.take(extra.number(4)).toString().trim();
  if (partitioning) options.partitionClause = partitioning;
  extra.take(Math.min(extra.remaining, 2));
  for (let parser = 0; parser < parsers; parser++) extra.until(0);
  if (longComment) options.comment = decodeComment(extra.counted(), options.collationId);
  if (!isMysql || extra.remaining <= 8) return;
  const placement = new FrmReader(extra.take(extra.number(2) - 2), 6);
  options.tablespace = placement.until(0).toString() || undefined;
  const compression = extra.remaining >= 2 ? extra.counted().toString() : '';
  if (!/^(none)?$/i.test(compression)) options.compression = compression;
  if (extra.remaining >= 2 && extra.counted().toString().toUpperCase() === 'Y') options.encrypted = true;
}

/** Reads the .frm files of MySQL 5.0 to 5.7 and of MariaDB. Anything else is a `CorruptionError`. */
export function decodeFrm(file: Buffer): FrmContent {
  if (isViewFile(file)) return { kind: 'view', view: decodeViewFile(file) };
  if (file.length < HEADER.SIZE || file.readUInt16LE() !== FRM_MAGIC)
    throw new CorruptionError('This is not a .frm file');
  if (file[HEADER.version] < OLDEST_VERSION) throw new CorruptionError('This .frm file is older than MySQL 4.1');
  const start = new FrmReader(file);
  const header = start.take(HEADER.SIZE);
  const attributes = decodeAttributes(start.take(header.readUInt16LE(HEADER.attributesLength)));
  const body = new FrmReader(file, start.number(4));
  const form = body.take(FORM.SIZE);

  const keysAt = header.readUInt16LE(HEADER.keysAt);
  const shortRoom = header.readUInt16LE(HEADER.shortKeysRoom);
  const middle = new FrmReader(
    file,
    keysAt + (shortRoom === 0xffff ? header.readUInt32LE(HEADER.keysRoom) : shortRoom),
  );
  const serverVersion = header.readUInt32LE(HEADER.serverVersion);
  const options = decodeOptions(header, form);
  const columns = decodeFields(form, body, {
    serverVersion,
    listsFormulas: header[HEADER.version] >= FORMULA_LIST_VERSION,
    collation: options.collationId,
    defaults: middle.take(header.readUInt16LE(HEADER.rowLength)),
    variableRows: (header.readUInt16LE(HEADER.options) & TableOption.VariableRows) !== 0,
    flags: attributes.get(Attribute.FieldFlags),
    pluginTypes: decodePluginTypes(attributes.get(Attribute.PluginTypes)),
  });
  const { indexes, parsers } = decodeKeys(new FrmReader(file, keysAt), columns, options);
  const extra = new FrmReader(middle.take(header.readUInt32LE(HEADER.extraLength)));
  const isMysql = serverVersion >= 50600 && serverVersion < FIRST_MARIADB_10;
  decodeExtra(extra, options, parsers, form[FORM.commentLength] === LONG_COMMENT, isMysql);
  return { kind: 'table', schema: { columns, indexes, foreignKeys: [], checks: [], options }, serverVersion };
}
