// An index page of a COMPRESSED table, from its first byte to its last:
//
//   the file and page headers, as on the uncompressed page (94 bytes)
//   one zlib stream: a description of the index's fields, a full flush, then the heap without what is listed below
//   the modification log: records written since the stream was made, ended by a zero byte
//   free room
//   the overflow pointers of live records, in heap order, growing down
//   a slot for each record, in heap order, growing down: DB_TRX_ID and DB_ROLL_PTR, or the child page number
//   the dense directory, growing down: live records in key order, then the garbage list
//
// Record headers, the infimum, the supremum and the sparse directory all follow from the dense directory.
import { OVERFLOW_POINTER_SIZE } from '../overflow';
import { CHILD_POINTER_SIZE, type RecordFields, type RecordShape } from '../record';
import { ROLL_POINTER_SIZE, TRX_ID_SIZE } from '../system-columns';

export const DENSE_SLOT_SIZE = 2;
export const DenseSlot = { OFFSET: 0x3fff, OWNS_GROUP: 0x4000, DELETED: 0x8000 } as const;

const VERSION_STAMP_SIZE = TRX_ID_SIZE + ROLL_POINTER_SIZE;

/** What the codec needs to know of an index. */
export interface ZipIndex {
  shape: RecordShape;
  /** The position of DB_TRX_ID; 0 in a secondary index. */
  trxIdField: number;
}

/** Where the parts of a compressed page meet. */
export interface ZipSections {
  streamEnd: number;
  /** Of the modification log, without its end marker. */
  logEnd: number;
  /** Where the uncompressed pointers, slots and directory start. */
  trailerStart: number;
}

export const denseSlotOffset = (zip: Uint8Array, slot: number): number => zip.length - DENSE_SLOT_SIZE * (slot + 1);

/** The bytes of each record that are kept uncompressed in its slot. */
export function slotSizeOf(index: ZipIndex, leaf: boolean): number {
  if (!leaf) return CHILD_POINTER_SIZE;
  return index.trxIdField > 0 ? VERSION_STAMP_SIZE : 0;
}

/** Where in a record the bytes of its slot belong. */
export function slotPositionIn(record: RecordFields, index: ZipIndex, leaf: boolean): number {
  return leaf ? record.start(index.trxIdField) : record.last - CHILD_POINTER_SIZE;
}

/** Where in a record its overflow pointers lie. */
export function pointerPositionsIn(record: RecordFields): number[] {
  const positions: number[] = [];
  for (let field = 0; field < record.count; field++) {
    if (record.isExternal(field)) positions.push(record.end(field) - OVERFLOW_POINTER_SIZE);
  }
  return positions;
}

/** Visits the runs of a record's data that the stream and the log hold: all but the slot and the overflow pointers. */
export function forEachPackedRun(
  record: RecordFields,
  index: ZipIndex,
  leaf: boolean,
  visit: (start: number, end: number) => void,
): void {
  const slotSize = slotSizeOf(index, leaf);
  let start = record.origin;
  if (slotSize > 0) {
    const slot = slotPositionIn(record, index, leaf);
    visit(start, slot);
    start = slot + slotSize;
  }
  // Key fields are never stored outside, so every pointer follows the slot.
  if (record.anyExternal) {
    for (const pointer of pointerPositionsIn(record)) {
      visit(start, pointer);
      start = pointer + OVERFLOW_POINTER_SIZE;
    }
  }
  visit(start, record.last);
}
