import { SqlError } from '../../common/errors';
import { keyPartBytes } from '../../schema/stored-definition';
import type { ColumnSchema, IndexSchema, TableOptions, TableSchema } from '../../schema/table-schema';
import {
  type DefaultRow,
  displayLengthOf,
  encodeDefaultRow,
  encodeMemberLists,
  encodeNameList,
  fieldFlagsOf,
  recordedCollationOf,
  roleOf,
  typeCodeOf,
} from './encode-fields';
import {
  FIELD,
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

const SERVER_VERSION = 50729;
const BLOCK = 4096;
const MAX_SECTION = 0xffff;
const MAX_INLINE_COMMENT = 180;
/** Room is kept for each key to have 16 parts and a name of 64 three-byte characters. */
const ROOM_PER_KEY = KEY.SIZE + 16 * KEY_PART.SIZE + 64 * 3 + 1;
const NAMED_FIELD = 0x8000;
/** The terminal on which MySQL's ancestor showed a row as a form. The file still lays it out. */
const SCREEN = { width: 80, height: 22, firstRow: 4, rows: 19 } as const;

const roundUp = (length: number): number => Math.ceil(length / BLOCK) * BLOCK;

function counted(text: string): Buffer {
  const bytes = Buffer.from(`  ${text}`);
  bytes.writeUInt16LE(bytes.length - 2);
  return bytes;
}

function keyFlagsOf({ columns, options }: TableSchema, index: IndexSchema): number {
  let flags = index.kind === 'plain' ? KeyFlag.Repeats : 0;
  if (index.comment) flags |= KeyFlag.Commented;
  if (index.implicit) flags |= KeyFlag.Implicit;
  if (index.keyBlockSize ?? options.keyBlockSize) flags |= KeyFlag.BlockSize;
  if (index.parts.some(({ column }) => columns[column].nullable)) flags |= KeyFlag.Nullable;
  return flags;
}

function encodeKey(schema: TableSchema, index: IndexSchema, row: DefaultRow): Buffer {
  const bytes = Buffer.alloc(KEY.SIZE + index.parts.length * KEY_PART.SIZE);
  const lengths = index.parts.map((part) => keyPartBytes(schema.columns, part));
  bytes.writeUInt16LE(keyFlagsOf(schema, index), KEY.flags);
  bytes.writeUInt16LE(
    lengths.reduce((a, b) => a + b),
    KEY.length,
  );
  bytes[KEY.partCount] = index.parts.length;
  bytes[KEY.algorithm] = KEY_ALGORITHMS.indexOf(index.algorithm);
  bytes.writeUInt16LE((index.keyBlockSize ?? schema.options.keyBlockSize ?? 0) & 0xffff, KEY.blockSize);
  index.parts.forEach(({ column }, at) => {
    const part = bytes.subarray(KEY.SIZE + at * KEY_PART.SIZE);
    part.writeUInt16LE((column + 1) | NAMED_FIELD, KEY_PART.field);
    part.writeUInt16LE(row.offsets[column] + 1, KEY_PART.rowOffset);
    part.writeUInt16LE(fieldFlagsOf(schema.columns[column]), KEY_PART.fieldFlags);
    part.writeUInt16LE(lengths[at], KEY_PART.length);
  });
  return bytes;
}

function encodeKeys(schema: TableSchema, row: DefaultRow): { bytes: Buffer; room: number } {
  const { indexes } = schema;
  const comments = Buffer.concat(indexes.filter((index) => index.comment).map((index) => counted(index.comment)));
  const names = encodeNameList(indexes.map((index) => Buffer.from(index.name)));
  const partCount = indexes.reduce((sum, index) => sum + index.parts.length, 0);
  const counts = Buffer.of(indexes.length, partCount, 0, 0, 0, 0);
  if (partCount > 127) {
    counts.writeUInt16LE(indexes.length | 0x80);
    counts.writeUInt16LE(partCount, 2);
  }
  counts.writeUInt16LE((names.length + comments.length) & 0xffff, 4);
  const bytes = Buffer.concat([counts, ...indexes.map((index) => encodeKey(schema, index, row)), names, comments]);
  if (bytes.length > MAX_SECTION)
    throw new SqlError(1105, 'HY000', 'Index information size for the table exceeds the maximum limit');
  return { bytes, room: indexes.length * ROOM_PER_KEY + 16 + comments.length };
}

const labelOf = (column: ColumnSchema): Buffer => Buffer.from(column.name).subarray(0, SCREEN.width - 3);

/** A file that would be too long goes without labels. */
function encodeScreens(columns: readonly ColumnSchema[], labelled: boolean): Buffer[] {
  const text = (row: number, column: number, bytes: Buffer): Buffer =>
    Buffer.of(row, column, bytes.length + 1, ...bytes, 0);
  return Array.from({ length: Math.ceil(columns.length / SCREEN.rows) }, (_, screen) => {
    const shown = columns.slice(screen * SCREEN.rows, (screen + 1) * SCREEN.rows);
    const bytes = Buffer.concat([
      Buffer.of(0, 0, shown.length + 1, shown.length),
      text(SCREEN.firstRow - 2, SCREEN.width / 4, Buffer.alloc(SCREEN.width / 2, ' ')),
      ...(labelled ? shown.map((column, row) => text(SCREEN.firstRow + row, 0, labelOf(column))) : []),
    ]);
    bytes.writeUInt16LE(bytes.length);
    return bytes;
  });
}

function encodeField({ columns, options }: TableSchema, at: number, row: DefaultRow, memberList: number): Buffer {
  const column = columns[at];
  const bytes = Buffer.alloc(FIELD.SIZE);
  const length = displayLengthOf(column.type);
  const collation = recordedCollationOf(column.type, options.collationId);
  bytes[FIELD.screenRow] = SCREEN.firstRow + (at % SCREEN.rows);
  bytes[FIELD.screenColumn] = labelOf(column).length + 1;
  bytes[FIELD.screenWidth] = Math.min(length & 0xff, SCREEN.width - labelOf(column).length - 2);
  bytes.writeUInt16LE(length, FIELD.length);
  bytes.writeUIntLE(row.offsets[at] + 1, FIELD.rowOffset, 3);
  bytes.writeUInt16LE(fieldFlagsOf(column), FIELD.flags);
  bytes[FIELD.role] = roleOf(column);
  bytes[FIELD.collationHigh] = collation >> 8;
  bytes[FIELD.collationLow] = collation & 0xff;
  bytes[FIELD.memberList] = memberList;
  bytes[FIELD.type] = typeCodeOf(column.type);
  bytes.writeUInt16LE(Buffer.byteLength(column.comment), FIELD.commentLength);
  return bytes;
}

function encodeForm(schema: TableSchema, row: DefaultRow, labelled = true): Buffer {
  const { columns, options } = schema;
  const screens = encodeScreens(columns, labelled);
  const names = encodeNameList(columns.map((column) => Buffer.from(column.name)));
  const members = encodeMemberLists(columns);
  const comments = Buffer.from(columns.map((column) => column.comment).join(''));
  const fields = columns.map((_, at) => encodeField(schema, at, row, members.numbers[at]));
  const form = Buffer.concat([Buffer.alloc(FORM.SIZE), ...screens, ...fields, names, ...members.lists, comments]);
  if (form.length > MAX_SECTION && labelled) return encodeForm(schema, row, false);
  if (form.length > MAX_SECTION || members.lists.length > 255) throw new SqlError(1117, 'HY000', 'Too many columns');

  const put = (offset: number, value: number): number => form.writeUInt16LE(value & 0xffff, offset);
  put(FORM.length, form.length);
  put(FORM.reservedLength, roundUp(form.length + 1000));
  const longComment = Buffer.byteLength(options.comment) > MAX_INLINE_COMMENT;
  form[FORM.commentLength] = longComment ? LONG_COMMENT : form.write(options.comment, FORM.comment);
  form[FORM.screenCount] = screens.length;
  put(FORM.fieldCount, columns.length);
  put(FORM.screensLength, Buffer.concat(screens).length);
  put(
    FORM.displayLength,
    columns.reduce((sum, { type }) => sum + displayLengthOf(type), 0),
  );
  put(FORM.rowLength, row.bytes.length);
  put(FORM.namesLength, names.length);
  put(FORM.memberListCount, members.lists.length);
  put(FORM.memberCount, members.count);
  put(FORM.membersLength, Buffer.concat(members.lists).length);
  put(FORM.screenWidth, SCREEN.width);
  put(FORM.screenHeight, SCREEN.height);
  put(FORM.nullableCount, columns.filter((column) => column.nullable).length);
  put(FORM.commentsLength, comments.length);
  return form;
}

function encodeExtra({ columns, options }: TableSchema, longComment: boolean): Buffer {
  const [connection, compression, encryption] = ['', '', ''].map(counted);
  const noPartitions = Buffer.alloc(6);
  // A length, six bytes of flags, the tablespace's name, and a byte of flags for each column.
  const placement = Buffer.concat([
    Buffer.alloc(8),
    Buffer.from(`${options.tablespace ?? ''}\0`),
    Buffer.alloc(columns.length),
  ]);
  placement.writeUInt16LE(placement.length);
  const comment = longComment ? [counted(options.comment)] : [];
  return Buffer.concat([connection, counted('InnoDB'), noPartitions, ...comment, placement, compression, encryption]);
}

function optionBitsOf(options: TableOptions, row: DefaultRow): number {
  const either = (choice: boolean | undefined, on: number, off = 0): number =>
    choice === undefined ? 0 : choice ? on : off;
  return (
    TableOption.LongBlobPointers |
    either(row.variable, TableOption.VariableRows) |
    either(options.packKeys, TableOption.PackKeys, TableOption.NoPackKeys) |
    either(options.statsPersistent, TableOption.StatsPersistent, TableOption.NoStatsPersistent) |
    either(options.checksum, TableOption.Checksum) |
    either(options.delayKeyWrite, TableOption.DelayKeyWrite)
  );
}

function writeOptions(file: Buffer, options: TableOptions): void {
  file.writeUInt32LE(options.maxRows ?? 0, HEADER.maxRows);
  file.writeUInt32LE(options.minRows ?? 0, HEADER.minRows);
  file.writeUInt32LE(options.avgRowLength ?? 0, HEADER.avgRowLength);
  file[HEADER.collationLow] = options.collationId & 0xff;
  file[HEADER.collationHigh] = options.collationId >> 8;
  file[HEADER.rowFormat] = ROW_FORMATS.indexOf(options.rowFormat);
  file.writeUInt16LE(options.statsSamplePages ?? 0, HEADER.statsSamplePages);
  file[HEADER.statsAutoRecalc] = [undefined, true, false].indexOf(options.statsAutoRecalc);
  file.writeUInt16LE((options.keyBlockSize ?? 0) & 0xffff, HEADER.keyBlockSize);
}

/** The file that MySQL 5.7.29 writes for this table. Foreign keys and checks are no part of it. */
export function encodeFrm(schema: TableSchema): Buffer {
  const row = encodeDefaultRow(schema.columns);
  const keys = encodeKeys(schema, row);
  const form = encodeForm(schema, row);
  const extra = encodeExtra(schema, form[FORM.commentLength] === LONG_COMMENT);
  const rowAt = BLOCK + keys.room;
  const formAt = roundUp(rowAt + row.bytes.length + extra.length);

  const file = Buffer.concat([Buffer.alloc(formAt), form]);
  file.writeUInt16LE(FRM_MAGIC);
  file[HEADER.version] = schema.columns.some(({ type }) => type.kind === 'varchar') ? 10 : 9;
  file[HEADER.engine] = INNODB_ENGINE;
  const attributesLength = file.write('//\0', HEADER.SIZE);
  file.writeUInt16LE(attributesLength, HEADER.attributesLength);
  file.writeUInt32LE(formAt, HEADER.SIZE + attributesLength);
  file.writeUInt16LE(BLOCK, HEADER.keysAt);
  file.writeUInt16LE(1, HEADER.formCount);
  file.writeUInt32LE(formAt + roundUp(form.length + 1000), HEADER.reservedLength);
  file.writeUInt16LE(Math.min(keys.room, 0xffff), HEADER.shortKeysRoom);
  file.writeUInt16LE(row.bytes.length, HEADER.rowLength);
  file[HEADER.packing] = 2;
  file.writeUInt16LE(keys.bytes.length, HEADER.keysLength);
  file.writeUInt16LE(optionBitsOf(schema.options, row), HEADER.options);
  file[HEADER.generation] = 5;
  file.writeUInt32LE(keys.room, HEADER.keysRoom);
  file.writeUInt32LE(SERVER_VERSION, HEADER.serverVersion);
  file.writeUInt32LE(extra.length, HEADER.extraLength);
  writeOptions(file, schema.options);
  keys.bytes.copy(file, BLOCK);
  row.bytes.copy(file, rowAt);
  extra.copy(file, rowAt + row.bytes.length);
  return file;
}
