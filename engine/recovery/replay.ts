// Redo: each kind of record is played by the very function that made the change.
import { CorruptionError } from '../common/errors';
import { copyBytes, write16, write32 } from '../format/bytes';
import { FIL, PageType } from '../format/fil-page';
import { isCompact } from '../format/index-page';
import type { RecordShape } from '../format/record';
import { setDeleteMark } from '../format/record-header';
import type { LoggedInsert, PageChange, RedoRecord } from '../format/redo-record';
import { initChangeBufferBitmap } from '../page/bitmap-page-changes';
import {
  createIndexPage,
  deleteRecord,
  deleteRecordsBefore,
  deleteRecordsFrom,
  forgetInsertDirection,
  insertRecord,
  lastRecord,
  reorganizePage,
} from '../page/index-page-changes';
import { recordFromDelta } from '../page/insert-delta';
import { markMinRecord, stampRecord, updateRecordInPlace } from '../page/record-changes';
import {
  appendUndoRecord,
  createUndoLogHeader,
  discardUndoLogHeader,
  eraseUndoPageEnd,
  initUndoPage,
  reuseUndoLogHeader,
} from '../page/undo-page-changes';

function insert(page: Buffer, shape: RecordShape, previous: number, delta: LoggedInsert): number {
  const record = insertRecord(page, shape, previous, recordFromDelta(page, shape, previous, delta));
  if (record === 0) throw new CorruptionError('A logged insert does not fit in its page');
  return record;
}

function writeNumber(page: Buffer, { offset, size, high, value }: PageChange & { kind: 'write-number' }): void {
  if (size === 1) page[offset] = value;
  else if (size === 2) write16(page, offset, value);
  else write32(page, offset + size - 4, value);
  if (size === 8) write32(page, offset, high);
}

/** Applies a record to a page as its file holds it, so of the physical size. It leaves the page's LSN alone. */
export function replayRecord(page: Buffer, record: RedoRecord): void {
  if (!record.changesPage) return;
  const { body } = record;
  switch (body.kind) {
    case 'write-number':
      return writeNumber(page, body);
    case 'write-bytes':
      return copyBytes(body.bytes, 0, body.bytes.length, page, body.offset);
    case 'init-page':
      page.fill(0);
      write32(page, FIL.pageNo, record.pageNo);
      return write32(page, FIL.spaceId, record.spaceId);
    case 'init-bitmap':
      return initChangeBufferBitmap(page, page.length);
    case 'create-page':
      createIndexPage(page, body.compact);
      if (body.spatial) write16(page, FIL.type, PageType.RTREE);
      return;
    case 'insert':
      return void insert(page, body.shape, body.previous, body.delta);
    case 'copy-records':
      body.deltas.reduce((last, delta) => insert(page, body.shape, last, delta), lastRecord(page, body.shape.compact));
      return forgetInsertDirection(page);
    case 'delete':
      return void deleteRecord(page, body.shape, body.record);
    case 'delete-from':
      return deleteRecordsFrom(page, body.shape, body.record);
    case 'delete-before':
      return deleteRecordsBefore(page, body.shape, body.record);
    case 'reorganize':
      return reorganizePage(page, body.shape);
    case 'delete-mark':
      setDeleteMark(page, body.record, isCompact(page), body.marked);
      if (body.stamp && body.shape) stampRecord(page, body.shape, body.record, body.stamp.position, body.stamp);
      return;
    case 'update':
      if (body.stamp) stampRecord(page, body.shape, body.record, body.stamp.position, body.stamp);
      return updateRecordInPlace(page, body.shape, body.record, body.infoBits, body.changes);
    case 'mark-min-record':
      return markMinRecord(page, body.record, body.compact);
    case 'init-undo-page':
      return initUndoPage(page, body.undoKind);
    case 'append-undo':
      return void appendUndoRecord(page, body.bytes);
    case 'erase-undo-end':
      return eraseUndoPageEnd(page);
    case 'create-undo-header':
      return void createUndoLogHeader(page, body.trxId);
    case 'reuse-undo-header':
      return void reuseUndoLogHeader(page, body.trxId);
    case 'discard-undo-header':
      return discardUndoLogHeader(page);
    case 'zip-write':
      return copyBytes(body.bytes, 0, body.bytes.length, page, body.zipOffset);
    case 'zip-image':
      page.set(body.links, FIL.previous);
      page.fill(0, FIL.type).set(body.head, FIL.type);
      return page.set(body.tail, page.length - body.tail.length);
    case 'zip-compress':
    case 'zip-reorganize':
      throw new CorruptionError('A logged compression cannot be repeated');
  }
}
