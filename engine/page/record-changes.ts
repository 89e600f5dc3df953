// Changes inside one record that leave its size alone; each serves both the change and its redo.
import { write48 } from '../format/bytes';
import { type Field, overwriteField, RecordFields, type RecordShape } from '../format/record';
import { InfoBit, infoBitsOf, setInfoBits } from '../format/record-header';
import { TRX_ID_SIZE, type VersionStamp, writeRollPointer } from '../format/system-columns';

export interface FieldChange {
  position: number;
  value: Field;
}

const located = new RecordFields();

/** Writes DB_TRX_ID, which is the field at `position`, and DB_ROLL_PTR after it. */
export function stampRecord(
  page: Buffer,
  shape: RecordShape,
  record: number,
  position: number,
  stamp: VersionStamp,
): void {
  const at = located.parse(page, record, shape, position).last;
  write48(page, at, stamp.trxId);
  writeRollPointer(page, at + TRX_ID_SIZE, stamp.rollPointer);
}

export function updateRecordInPlace(
  page: Buffer,
  shape: RecordShape,
  record: number,
  infoBits: number,
  changes: readonly FieldChange[],
): void {
  setInfoBits(page, record, shape.compact, infoBits);
  located.parse(page, record, shape);
  for (const { position, value } of changes) overwriteField(located, shape.compact, position, value);
}

/** Marks the first node pointer of a level, which sorts before every key. */
export function markMinRecord(page: Buffer, record: number, compact: boolean): void {
  setInfoBits(page, record, compact, infoBitsOf(page, record, compact) | InfoBit.MIN_RECORD);
}
