// A redo record is its type (1), space id (c), page number (c) and a body; (c) is a compressed integer. A stamp is the
// position of DB_TRX_ID (c), a roll pointer (7) and a transaction id. Index records on compact pages start with a shape.
//
//   1BYTE, 2BYTES, 4BYTES, 8BYTES   offset (2), value (c)
//   WRITE_STRING                    offset (2), length (2), bytes
//   REC_INSERT                      the record before (2), the difference from it
//   LIST_END_COPY_CREATED           length (4), differences
//   REC_CLUST_DELETE_MARK           flags (1), mark (1), stamp, record (2)
//   REC_SEC_DELETE_MARK             mark (1), record (2)
//   REC_UPDATE_IN_PLACE             flags (1), stamp, record (2), info bits (1), count (c), each: field (c), length (c), bytes
//   FILE_…                          for a creation, space flags (4); length (2), path and NUL; for a rename, another
//
// MULTI_REC_END and DUMMY_RECORD are the type alone, and CHECKPOINT is the type and an LSN (8).
import { CorruptionError } from '../common/errors';
import { ByteReader, TruncatedError } from './byte-stream';
import { read64 } from './bytes';
import type { Field, RecordShape } from './record';
import { readShape, REDUNDANT_SHAPE } from './redo-shape';
import { KEEP_SYSTEM_COLUMNS, Mlog, redoTypeName, SINGLE_RECORD } from './redo-types';
import { readRollPointer, ROLL_POINTER_SIZE, type VersionStamp } from './system-columns';

/** A record as its difference from the one before it. */
export interface LoggedInsert {
  header: { infoAndStatus: number; origin: number; sharedLength: number } | null;
  tail: Buffer;
}

export interface LoggedStamp extends VersionStamp {
  /** Of DB_TRX_ID among the fields. */
  position: number;
}

/** What a record does to its page. Byte fields are views of the log. */
export type PageChange =
  /** `high` is the upper half of an 8-byte value, which a number could not always hold whole. */
  | { kind: 'write-number'; offset: number; size: number; high: number; value: number }
  | { kind: 'write-bytes'; offset: number; bytes: Buffer }
  | { kind: 'init-page' | 'init-bitmap' | 'erase-undo-end' | 'discard-undo-header' }
  | { kind: 'create-page'; compact: boolean; spatial: boolean }
  | { kind: 'insert'; shape: RecordShape; previous: number; delta: LoggedInsert }
  | { kind: 'copy-records'; shape: RecordShape; deltas: LoggedInsert[] }
  | { kind: 'delete' | 'delete-from' | 'delete-before'; shape: RecordShape; record: number }
  | { kind: 'reorganize'; shape: RecordShape }
  /** Without a shape, the page says which format it has. */
  | { kind: 'delete-mark'; shape: RecordShape | null; record: number; marked: boolean; stamp: LoggedStamp | null }
  | {
      kind: 'update';
      shape: RecordShape;
      record: number;
      infoBits: number;
      stamp: LoggedStamp | null;
      changes: { position: number; value: Field }[];
    }
  | { kind: 'mark-min-record'; compact: boolean; record: number }
  | { kind: 'init-undo-page'; undoKind: number }
  | { kind: 'append-undo'; bytes: Buffer }
  | { kind: 'create-undo-header' | 'reuse-undo-header'; trxId: number }
  /** The same bytes go into the page and into its compressed form. */
  | { kind: 'zip-write'; offset: number; zipOffset: number; bytes: Buffer }
  /** `links` is FIL_PAGE_PREV and FIL_PAGE_NEXT; `head` starts at FIL_PAGE_TYPE; `tail` ends the page; the rest is 0. */
  | { kind: 'zip-image'; links: Buffer; head: Buffer; tail: Buffer }
  | { kind: 'zip-compress' | 'zip-reorganize'; shape: RecordShape; level: number };

/** The records that change no page. */
export type LogNote =
  | { kind: 'group-end' | 'padding' }
  | { kind: 'checkpoint' | 'truncate'; lsn: number }
  | { kind: 'file-name' | 'file-delete'; path: string }
  | { kind: 'file-create'; path: string; flags: number }
  | { kind: 'file-rename'; path: string; newPath: string }
  | { kind: 'index-load'; indexId: number };

interface RecordHead {
  type: number;
  /** It is a whole mini-transaction by itself. */
  single: boolean;
  /** 0 in the records that have neither. */
  spaceId: number;
  pageNo: number;
}

export type RedoRecord = RecordHead & ({ changesPage: true; body: PageChange } | { changesPage: false; body: LogNote });

export const endsGroup = (record: RedoRecord): boolean => record.single || record.type === Mlog.MULTI_REC_END;

/** Throws TruncatedError where the bytes end inside the record, and CorruptionError where they are no record. */
export function readRedoRecord(reader: ByteReader): RedoRecord {
  const first = reader.u8();
  const type = first & ~SINGLE_RECORD;
  if (type === Mlog.MULTI_REC_END) return note(type, false, 0, 0, { kind: 'group-end' });
  if (type === Mlog.DUMMY_RECORD) return note(type, true, 0, 0, { kind: 'padding' });
  if (type === Mlog.CHECKPOINT) return note(type, true, 0, 0, { kind: 'checkpoint', lsn: readLong(reader) });
  const single = first !== type;
  const spaceId = reader.compressed();
  const pageNo = reader.compressed();
  const change = readPageChange(type, reader);
  if (change) return { type, single, spaceId, pageNo, changesPage: true, body: change };
  return note(type, single, spaceId, pageNo, readFileNote(type, reader));
}

function note(type: number, single: boolean, spaceId: number, pageNo: number, body: LogNote): RedoRecord {
  return { type, single, spaceId, pageNo, changesPage: false, body };
}

const SQL_NULL = 0xffff_ffff;
/** An update may list virtual columns, from this position on. They are not in the record. */
const FIRST_VIRTUAL_POSITION = 1023;
/** No length in a record exceeds the largest page. */
const LONGEST = 65536;

const readLong = (reader: ByteReader): number => read64(reader.source, reader.skip(8));

function plausible(length: number, limit = LONGEST): number {
  if (length > limit) throw new CorruptionError(`A redo record has the impossible length ${length}`);
  return length;
}

function readPath(reader: ByteReader): string {
  return reader.source.toString('utf8', reader.skip(reader.u16()), reader.at).replace(/\0$/, '');
}

function readFileNote(type: number, reader: ByteReader): LogNote {
  switch (type) {
    case Mlog.FILE_NAME:
      return { kind: 'file-name', path: readPath(reader) };
    case Mlog.FILE_DELETE:
      return { kind: 'file-delete', path: readPath(reader) };
    case Mlog.FILE_CREATE2:
      return { kind: 'file-create', flags: reader.u32(), path: readPath(reader) };
    case Mlog.FILE_RENAME2:
      return { kind: 'file-rename', path: readPath(reader), newPath: readPath(reader) };
    case Mlog.TRUNCATE:
      return { kind: 'truncate', lsn: readLong(reader) };
    case Mlog.INDEX_LOAD:
      return { kind: 'index-load', indexId: readLong(reader) };
    default:
      throw new CorruptionError(`A redo record has the ${redoTypeName(type)}`);
  }
}

function readInsert(reader: ByteReader): LoggedInsert {
  const size = reader.compressed();
  const header =
    size & 1 ? { infoAndStatus: reader.u8(), origin: reader.compressed(), sharedLength: reader.compressed() } : null;
  return { header, tail: reader.bytes(plausible(size >>> 1)) };
}

function readInserts(reader: ByteReader): LoggedInsert[] {
  const list = new ByteReader(reader.source, reader.skip(plausible(reader.u32(), 4 * LONGEST)), reader.at);
  const inserts: LoggedInsert[] = [];
  try {
    while (list.at < list.end) inserts.push(readInsert(list));
  } catch (error) {
    throw error instanceof TruncatedError ? new CorruptionError('A logged list of records overruns its length') : error;
  }
  return inserts;
}

function readStamp(reader: ByteReader, flags: number): LoggedStamp | null {
  const position = reader.compressed();
  const rollPointer = readRollPointer(reader.source, reader.skip(ROLL_POINTER_SIZE));
  const trxId = reader.u64Compressed();
  return flags & KEEP_SYSTEM_COLUMNS ? null : { position, rollPointer, trxId };
}

function readClusteredMark(reader: ByteReader, shape: RecordShape): PageChange {
  const flags = reader.u8();
  const marked = reader.u8() !== 0;
  const stamp = readStamp(reader, flags);
  return { kind: 'delete-mark', shape, marked, stamp, record: reader.u16() };
}

function readUpdate(reader: ByteReader, shape: RecordShape): PageChange {
  const stamp = readStamp(reader, reader.u8());
  const record = reader.u16();
  const infoBits = reader.u8();
  const changes = [];
  for (let left = plausible(reader.compressed()); left > 0; left--) {
    const position = reader.compressed();
    const length = reader.compressed();
    const value = length === SQL_NULL ? null : reader.bytes(plausible(length));
    if (position < FIRST_VIRTUAL_POSITION) changes.push({ position, value });
  }
  return { kind: 'update', shape, record, infoBits, stamp, changes };
}

function readZipImage(reader: ByteReader): PageChange {
  const headLength = reader.u16();
  const tailLength = reader.u16();
  return { kind: 'zip-image', links: reader.bytes(8), head: reader.bytes(headLength), tail: reader.bytes(tailLength) };
}

/** Each compact type has a higher number than every redundant one. */
const shapeFor = (type: number, reader: ByteReader): RecordShape =>
  type >= Mlog.COMP_REC_INSERT ? readShape(reader) : REDUNDANT_SHAPE;

function readPageChange(type: number, reader: ByteReader): PageChange | undefined {
  switch (type) {
    case Mlog['1BYTE']:
    case Mlog['2BYTES']:
    case Mlog['4BYTES']:
      return { kind: 'write-number', offset: reader.u16(), size: type, high: 0, value: reader.compressed() };
    case Mlog['8BYTES']:
      return { kind: 'write-number', offset: reader.u16(), size: type, high: reader.compressed(), value: reader.u32() };
    case Mlog.WRITE_STRING:
      return { kind: 'write-bytes', offset: reader.u16(), bytes: reader.bytes(reader.u16()) };
    case Mlog.UNDO_INSERT:
      return { kind: 'append-undo', bytes: reader.bytes(reader.u16()) };
    case Mlog.REC_INSERT:
    case Mlog.COMP_REC_INSERT:
      return { kind: 'insert', shape: shapeFor(type, reader), previous: reader.u16(), delta: readInsert(reader) };
    case Mlog.REC_DELETE:
    case Mlog.COMP_REC_DELETE:
      return { kind: 'delete', shape: shapeFor(type, reader), record: reader.u16() };
    case Mlog.REC_UPDATE_IN_PLACE:
    case Mlog.COMP_REC_UPDATE_IN_PLACE:
      return readUpdate(reader, shapeFor(type, reader));
    case Mlog.REC_CLUST_DELETE_MARK:
    case Mlog.COMP_REC_CLUST_DELETE_MARK:
      return readClusteredMark(reader, shapeFor(type, reader));
    case Mlog.REC_SEC_DELETE_MARK:
    case Mlog.COMP_REC_SEC_DELETE_MARK: {
      const shape = type === Mlog.REC_SEC_DELETE_MARK ? null : readShape(reader);
      return { kind: 'delete-mark', shape, marked: reader.u8() !== 0, stamp: null, record: reader.u16() };
    }
    case Mlog.LIST_END_DELETE:
    case Mlog.COMP_LIST_END_DELETE:
      return { kind: 'delete-from', shape: shapeFor(type, reader), record: reader.u16() };
    case Mlog.LIST_START_DELETE:
    case Mlog.COMP_LIST_START_DELETE:
      return { kind: 'delete-before', shape: shapeFor(type, reader), record: reader.u16() };
    case Mlog.LIST_END_COPY_CREATED:
    case Mlog.COMP_LIST_END_COPY_CREATED:
      return { kind: 'copy-records', shape: shapeFor(type, reader), deltas: readInserts(reader) };
    case Mlog.PAGE_REORGANIZE:
    case Mlog.COMP_PAGE_REORGANIZE:
      return { kind: 'reorganize', shape: shapeFor(type, reader) };
    case Mlog.PAGE_CREATE:
    case Mlog.COMP_PAGE_CREATE:
      return { kind: 'create-page', compact: type === Mlog.COMP_PAGE_CREATE, spatial: false };
    case Mlog.PAGE_CREATE_RTREE:
    case Mlog.COMP_PAGE_CREATE_RTREE:
      return { kind: 'create-page', compact: type === Mlog.COMP_PAGE_CREATE_RTREE, spatial: true };
    case Mlog.REC_MIN_MARK:
    case Mlog.COMP_REC_MIN_MARK:
      return { kind: 'mark-min-record', compact: type === Mlog.COMP_REC_MIN_MARK, record: reader.u16() };
    case Mlog.UNDO_INIT:
      return { kind: 'init-undo-page', undoKind: reader.compressed() };
    case Mlog.UNDO_HDR_CREATE:
      return { kind: 'create-undo-header', trxId: reader.u64Compressed() };
    case Mlog.UNDO_HDR_REUSE:
      return { kind: 'reuse-undo-header', trxId: reader.u64Compressed() };
    case Mlog.UNDO_HDR_DISCARD:
      return { kind: 'discard-undo-header' };
    case Mlog.UNDO_ERASE_END:
      return { kind: 'erase-undo-end' };
    case Mlog.IBUF_BITMAP_INIT:
      return { kind: 'init-bitmap' };
    case Mlog.INIT_FILE_PAGE:
    case Mlog.INIT_FILE_PAGE2:
      return { kind: 'init-page' };
    case Mlog.ZIP_WRITE_NODE_PTR:
    case Mlog.ZIP_WRITE_BLOB_PTR: {
      const length = type === Mlog.ZIP_WRITE_NODE_PTR ? 4 : 20;
      return { kind: 'zip-write', offset: reader.u16(), zipOffset: reader.u16(), bytes: reader.bytes(length) };
    }
    case Mlog.ZIP_WRITE_HEADER: {
      const offset = reader.u8();
      return { kind: 'zip-write', offset, zipOffset: offset, bytes: reader.bytes(reader.u8()) };
    }
    case Mlog.ZIP_PAGE_COMPRESS:
      return readZipImage(reader);
    case Mlog.ZIP_PAGE_COMPRESS_NO_DATA:
      return { kind: 'zip-compress', shape: readShape(reader), level: reader.u8() };
    case Mlog.ZIP_PAGE_REORGANIZE:
      return { kind: 'zip-reorganize', shape: readShape(reader), level: reader.u8() };
    default:
      return undefined;
  }
}
