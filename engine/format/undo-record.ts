// An undo record, between its two 2-byte links. c: compressed, m: much compressed, u: u64 compressed.
//
//   all        type | flags (1), undo number (m), table id (m)
//   not insert old info bits (1), old DB_TRX_ID (u), old DB_ROLL_PTR (u)
//   all        the clustered key: a value for each field
//   updates    a count (c), then for each changed field its position (c) and old value
//   deletes, and updates of indexed columns
//              a byte count (2), then for each indexed column its position (c) and old value
//
// A value is a length (c) and its bytes. Lengths near 2^32 stand for NULL and for a value with overflow pages.
import { CorruptionError } from '../common/errors';
import { ByteReader, type ByteWriter } from './byte-stream';
import { copyOf, read16, write16 } from './bytes';
import { OVERFLOW_POINTER_SIZE } from './overflow';
import type { Field } from './record';
import type { RollPointer, VersionStamp } from './system-columns';

export const UndoType = { INSERT_REC: 11, UPD_EXIST_REC: 12, UPD_DEL_REC: 13, DEL_MARK_REC: 14 } as const;

const KEEPS_INDEXED_COLUMNS = 0x10;
const REPLACES_OVERFLOW = 0x80;
const NULL_LENGTH = 0xffff_ffff;
const EXTERNAL_LENGTH = NULL_LENGTH - 16384;
/** Bits of an external length that only spatial indexes use. */
const SPATIAL_BITS = 0x3000;
/** Positions from here on name virtual columns. */
const FIRST_VIRTUAL_POSITION = 1023;

export interface UndoField {
  /** In the clustered index. */
  position: number;
  /** As it stood in the record: for an external value, any local prefix and the pointer. */
  value: Field;
  external: boolean;
  /** The start of an external value, where an index needs more of it than the record held. */
  prefix?: Buffer;
  /** Where an external value's pointer ends on the undo page. Purge frees the pages through it. */
  pointerEnd?: number;
}

export interface UndoHeader {
  type: number;
  undoNo: number;
  tableId: number;
  /** An old value has overflow pages, which purge must free. */
  replacesOverflow: boolean;
  /** Whether secondary entries may have been left behind. */
  hasIndexedColumns: boolean;
}

export interface UndoRecord extends UndoHeader {
  key: Field[];
  infoBits: number;
  /** Null for an insert. */
  previous: VersionStamp | null;
  changed: UndoField[];
  indexed: UndoField[];
}

function readHeader(reader: ByteReader): UndoHeader {
  const flags = reader.u8();
  const type = flags & 0x0f;
  if (type < UndoType.INSERT_REC || type > UndoType.DEL_MARK_REC)
    throw new CorruptionError(`Unknown undo record type ${type}`);
  return {
    type,
    undoNo: reader.muchCompressed(),
    tableId: reader.muchCompressed(),
    replacesOverflow: (flags & REPLACES_OVERFLOW) !== 0,
    hasIndexedColumns:
      type === UndoType.DEL_MARK_REC || (type !== UndoType.INSERT_REC && !(flags & KEEPS_INDEXED_COLUMNS)),
  };
}

function readerAt(page: Buffer, offset: number): ByteReader {
  return new ByteReader(page, offset + 2, Math.min(page.length, read16(page, offset) - 2));
}

function copyNext(reader: ByteReader, length: number): Buffer {
  const start = reader.skip(length);
  return copyOf(reader.source, start, start + length);
}

function readField(reader: ByteReader, position: number): UndoField {
  if (position >= FIRST_VIRTUAL_POSITION) throw new CorruptionError('The undo record holds a virtual column');
  const length = reader.compressed();
  if (length === NULL_LENGTH) return { position, value: null, external: false };
  if (length < EXTERNAL_LENGTH) return { position, value: copyNext(reader, length), external: false };
  if (length > EXTERNAL_LENGTH) {
    return {
      position,
      value: copyNext(reader, (length - EXTERNAL_LENGTH) & ~SPATIAL_BITS),
      external: true,
      pointerEnd: reader.at,
    };
  }
  const localLength = reader.compressed() - OVERFLOW_POINTER_SIZE;
  const extended = copyNext(reader, reader.compressed() & ~SPATIAL_BITS);
  const prefix = extended.subarray(0, -OVERFLOW_POINTER_SIZE);
  const value = Buffer.concat([prefix.subarray(0, localLength), extended.subarray(prefix.length)]);
  return { position, value, external: true, prefix, pointerEnd: reader.at };
}

function readOldRollPointer(reader: ByteReader): RollPointer {
  const high = reader.compressed();
  const pageNo = (high & 0xffff) * 0x1_0000 + reader.u16();
  return { insert: high >= 0x80_0000, rollbackSegment: (high >> 16) & 0x7f, pageNo, offset: reader.u16() };
}

/** What can be read without knowing the table. */
export function decodeUndoHeader(page: Buffer, offset: number): UndoHeader {
  return readHeader(readerAt(page, offset));
}

/** The result shares no bytes with the page. */
export function decodeUndoRecord(page: Buffer, offset: number, keyFieldCount: number): UndoRecord {
  const reader = readerAt(page, offset);
  const { type, undoNo, tableId, replacesOverflow, hasIndexedColumns } = readHeader(reader);
  const isInsert = type === UndoType.INSERT_REC;
  const infoBits = isInsert ? 0 : reader.u8();
  const previous = isInsert ? null : { trxId: reader.u64Compressed(), rollPointer: readOldRollPointer(reader) };
  const key: Field[] = [];
  for (let i = 0; i < keyFieldCount; i++) key.push(readField(reader, i).value);
  const changed: UndoField[] = [];
  if (!isInsert && type !== UndoType.DEL_MARK_REC) {
    for (let left = reader.compressed(); left > 0; left--) changed.push(readField(reader, reader.compressed()));
  }
  const indexed: UndoField[] = [];
  if (hasIndexedColumns) {
    const end = reader.at + reader.u16();
    while (reader.at < end) indexed.push(readField(reader, reader.compressed()));
  }
  return { type, undoNo, tableId, replacesOverflow, hasIndexedColumns, key, infoBits, previous, changed, indexed };
}

function writeValue(writer: ByteWriter, value: Field): void {
  if (value === null) writer.compressed(NULL_LENGTH);
  else writer.compressed(value.length).bytes(value);
}

function writeField(writer: ByteWriter, { position, value, external, prefix }: UndoField): void {
  writer.compressed(position);
  if (!external || value === null) writeValue(writer, value);
  else if (prefix === undefined) writer.compressed(EXTERNAL_LENGTH + value.length).bytes(value);
  else {
    writer
      .compressed(EXTERNAL_LENGTH)
      .compressed(value.length)
      .compressed(prefix.length + OVERFLOW_POINTER_SIZE);
    writer.bytes(prefix).bytes(value, value.length - OVERFLOW_POINTER_SIZE);
  }
}

/** Appends the record without its links. */
export function encodeUndoRecord(writer: ByteWriter, record: UndoRecord): void {
  const { type, previous } = record;
  const isUpdate = previous !== null && type !== UndoType.DEL_MARK_REC;
  const keepsIndexed = isUpdate && !record.hasIndexedColumns;
  writer.u8(type | (keepsIndexed ? KEEPS_INDEXED_COLUMNS : 0) | (record.replacesOverflow ? REPLACES_OVERFLOW : 0));
  writer.muchCompressed(record.undoNo).muchCompressed(record.tableId);
  if (previous !== null) {
    const { insert, rollbackSegment, pageNo, offset } = previous.rollPointer;
    writer.u8(record.infoBits).u64Compressed(previous.trxId);
    writer
      .compressed((insert ? 0x80_0000 : 0) | (rollbackSegment << 16) | (pageNo >>> 16))
      .u16(pageNo)
      .u16(offset);
  }
  for (const value of record.key) writeValue(writer, value);
  if (isUpdate) {
    writer.compressed(record.changed.length);
    for (const field of record.changed) writeField(writer, field);
  }
  if (record.hasIndexedColumns) {
    const start = writer.reserve(2);
    for (const field of record.indexed) writeField(writer, field);
    write16(writer.buffer, start, writer.length - start);
  }
}
