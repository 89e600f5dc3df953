// Changes to index pages, each made by its function in engine/page and described by one logical redo record.
import type { Frame } from '../buffer/frame';
import { invariant } from '../common/errors';
import { ByteWriter } from '../format/byte-stream';
import { write32 } from '../format/bytes';
import { infimumOf } from '../format/index-page';
import { RecordFields, type RecordImage, type RecordShape } from '../format/record';
import { setDeleteMark } from '../format/record-header';
import { KEEP_SYSTEM_COLUMNS, Mlog } from '../format/redo-types';
import type { VersionStamp } from '../format/system-columns';
import { PackedPage } from '../format/zip/packed-page';
import {
  createIndexPage,
  deleteRecord,
  deleteRecordsBefore,
  deleteRecordsFrom,
  forgetInsertDirection,
  insertRecord,
  reorganizePage,
} from '../page/index-page-changes';
import { writeInsertDelta } from '../page/insert-delta';
import { copyThenTrim, insertPacked, reorganizePacked } from '../page/packed-page-changes';
import { type FieldChange, markMinRecord, stampRecord, updateRecordInPlace } from '../page/record-changes';
import type { MiniTransaction } from './mini-transaction';

const NULL_LENGTH = 0xffff_ffff;
const NO_STAMP: VersionStamp = { trxId: 0, rollPointer: { insert: false, rollbackSegment: 0, pageNo: 0, offset: 0 } };

const describedShapes = new WeakMap<RecordShape, Buffer>();
const copied = new RecordFields();

/** Recovery has no dictionary, so a record about a compact page starts with the shape of its index. */
function describe(shape: RecordShape): Buffer {
  let bytes = describedShapes.get(shape);
  if (!bytes) {
    const writer = new ByteWriter(4 + 2 * shape.fields.length).u16(shape.fields.length).u16(shape.keyFieldCount);
    for (const { fixedLength, long, nullable } of shape.fields) {
      writer.u16((fixedLength || (long ? 0x7fff : 0)) | (nullable ? 0 : 0x8000));
    }
    describedShapes.set(shape, (bytes = writer.buffer));
  }
  return bytes;
}

function writeStamp(writer: ByteWriter, position: number, { trxId, rollPointer }: VersionStamp): void {
  writer.compressed(position).u8((rollPointer.insert ? 0x80 : 0) | rollPointer.rollbackSegment);
  writer.u32(rollPointer.pageNo).u16(rollPointer.offset).u64Compressed(trxId);
}

/** The logged changes to the pages of one index, within one mini-transaction. */
export class IndexChanges {
  constructor(
    private readonly mtr: MiniTransaction,
    private readonly shape: RecordShape,
  ) {}

  create(frame: Frame): void {
    frame.releaseWatchers();
    createIndexPage(frame.bytes, this.shape.compact);
    if (frame.space.compressed) frame.packed = PackedPage.empty(frame.bytes, this.shape, frame.space.physicalPageSize);
    this.mtr.record(this.shape.compact ? Mlog.COMP_PAGE_CREATE : Mlog.PAGE_CREATE, frame);
  }

  /** Returns the new record; 0, with nothing changed, if there is no room. */
  insert(frame: Frame, previous: number, image: RecordImage): number {
    const record = frame.packed
      ? insertPacked(frame.bytes, frame.packed, this.shape, previous, image)
      : insertRecord(frame.bytes, this.shape, previous, image);
    if (record === 0) return 0;
    const writer = this.log(Mlog.COMP_REC_INSERT, Mlog.REC_INSERT, frame).u16(previous);
    writeInsertDelta(writer, frame.bytes, this.shape, previous, image);
    return record;
  }

  /** Copies records of another page into one that was just created. Returns the copies. */
  fill(frame: Frame, source: Frame, records: readonly number[]): readonly number[] {
    const writer = this.log(Mlog.COMP_LIST_END_COPY_CREATED, Mlog.LIST_END_COPY_CREATED, frame);
    const lengthAt = writer.reserve(4);
    let previous = infimumOf(this.shape.compact);
    const copies = records.map((record) => {
      copied.parse(source.bytes, record, this.shape);
      writeInsertDelta(writer, frame.bytes, this.shape, previous, copied);
      previous = insertRecord(frame.bytes, this.shape, previous, copied);
      invariant(previous !== 0, 'the records of one page fit in an empty one');
      return previous;
    });
    write32(writer.buffer, lengthAt, writer.length - lengthAt - 4);
    forgetInsertDirection(frame.bytes);
    if (!frame.packed || frame.packed.repack()) return copies;
    copyThenTrim(frame.bytes, this.shape, source.bytes, records);
    frame.packed.copyFrom(source.packed!);
    return records;
  }

  /** Returns the record before it. */
  delete(frame: Frame, record: number): number {
    frame.releaseWatchers();
    this.log(Mlog.COMP_REC_DELETE, Mlog.REC_DELETE, frame).u16(record);
    return deleteRecord(frame.bytes, this.shape, record);
  }

  deleteFrom(frame: Frame, record: number): void {
    frame.releaseWatchers();
    this.log(Mlog.COMP_LIST_END_DELETE, Mlog.LIST_END_DELETE, frame).u16(record);
    deleteRecordsFrom(frame.bytes, this.shape, record);
  }

  deleteBefore(frame: Frame, record: number): void {
    frame.releaseWatchers();
    this.log(Mlog.COMP_LIST_START_DELETE, Mlog.LIST_START_DELETE, frame).u16(record);
    deleteRecordsBefore(frame.bytes, this.shape, record);
  }

  /** False, with nothing changed, for a compressed page that would then not fit. */
  reorganize(frame: Frame): boolean {
    frame.releaseWatchers();
    this.log(Mlog.COMP_PAGE_REORGANIZE, Mlog.PAGE_REORGANIZE, frame);
    if (frame.packed) return reorganizePacked(frame.bytes, frame.packed, this.shape);
    reorganizePage(frame.bytes, this.shape);
    return true;
  }

  markMinRecord(frame: Frame, record: number): void {
    this.mtr.record(this.shape.compact ? Mlog.COMP_REC_MIN_MARK : Mlog.REC_MIN_MARK, frame).u16(record);
    markMinRecord(frame.bytes, record, this.shape.compact);
  }

  /** A clustered record takes a stamp; a secondary one has none. */
  setDeleteMark(frame: Frame, record: number, marked: boolean, stamp: VersionStamp | null): void {
    const { shape } = this;
    if (stamp) {
      const writer = this.log(Mlog.COMP_REC_CLUST_DELETE_MARK, Mlog.REC_CLUST_DELETE_MARK, frame);
      writeStamp(writer.u8(0).u8(Number(marked)), shape.keyFieldCount, stamp);
      writer.u16(record);
      stampRecord(frame.bytes, shape, record, shape.keyFieldCount, stamp);
    } else this.mtr.record(Mlog.REC_SEC_DELETE_MARK, frame).u8(Number(marked)).u16(record);
    setDeleteMark(frame.bytes, record, shape.compact, marked);
  }

  updateInPlace(
    frame: Frame,
    record: number,
    infoBits: number,
    changes: readonly FieldChange[],
    stamp: VersionStamp | null,
  ): void {
    const { shape } = this;
    const writer = this.log(Mlog.COMP_REC_UPDATE_IN_PLACE, Mlog.REC_UPDATE_IN_PLACE, frame);
    writeStamp(writer.u8(stamp ? 0 : KEEP_SYSTEM_COLUMNS), stamp ? shape.keyFieldCount : 0, stamp ?? NO_STAMP);
    writer.u16(record).u8(infoBits).compressed(changes.length);
    for (const { position, value } of changes) {
      writer.compressed(position).compressed(value?.length ?? NULL_LENGTH);
      if (value) writer.bytes(value);
    }
    if (stamp) stampRecord(frame.bytes, shape, record, shape.keyFieldCount, stamp);
    updateRecordInPlace(frame.bytes, shape, record, infoBits, changes);
    if (changes.length > 0) frame.packed?.logRecord(record);
  }

  private log(compactType: number, redundantType: number, frame: Frame): ByteWriter {
    if (!this.shape.compact) return this.mtr.record(redundantType, frame);
    return this.mtr.record(compactType, frame).bytes(describe(this.shape));
  }
}
