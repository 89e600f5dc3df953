// The records on an undo page, each told in its table's terms.
import { CorruptionError } from '../common/errors';
import { read16, write16 } from '../format/bytes';
import { OVERFLOW_POINTER_SIZE, readOverflowPointer } from '../format/overflow';
import { InfoBit } from '../format/record-header';
import type { RollPointer } from '../format/system-columns';
import { decodeUndoHeader, decodeUndoRecord, type UndoField, type UndoHeader, UndoType } from '../format/undo-record';
import { type FieldInfo, keyText, valueText } from './index-info';
import { type RowAddress, rowAddress } from './row-address';
import type { Definitions } from './source';

/** The two links and the first three fields. */
const LEAST_RECORD_SIZE = 7;

export interface NamedValue {
  name: string;
  text: string;
}

export interface UndoRecordView {
  page: number;
  offset: number;
  end: number;
  /** TRX_UNDO_… */
  type: string;
  undoNo: number;
  tableId: number;
  /** Null once the table is dropped, or where its definition is unknown; the rest is then not decoded. */
  table: string | null;
  key: string;
  row: RowAddress | null;
  previous: { trxId: number; rollPointer: RollPointer; deleted: boolean } | null;
  changed: NamedValue[];
  indexed: NamedValue[];
  problem: string | null;
}

/** MySQL 8 sets this bit of the type, adds a byte of flags after it, and lays out the old values differently. */
export const isMysql8Record = (page: Buffer, offset: number): boolean => (page[offset + 2] & 0x40) !== 0;

function headerOf(page: Buffer, offset: number): UndoHeader {
  if (!isMysql8Record(page, offset)) return decodeUndoHeader(page, offset);
  const plain = Buffer.concat([page.subarray(offset, offset + 3), page.subarray(offset + 4, read16(page, offset))]);
  write16(plain, 0, plain.length);
  return decodeUndoHeader(plain, 0);
}

export function undoTypeName(type: number): string {
  return `TRX_UNDO_${Object.entries(UndoType).find(([, value]) => value === type)?.[0] ?? type}`;
}

/** A value, of which a record may hold only the start and a pointer. */
export function fieldText(info: FieldInfo | undefined, { value, external }: Omit<UndoField, 'position'>): string {
  if (!external || value === null || value.length < OVERFLOW_POINTER_SIZE) return valueText(info, value);
  const { pageNo, length } = readOverflowPointer(value, value.length);
  const local = value.subarray(0, -OVERFLOW_POINTER_SIZE);
  return `${local.length > 0 ? `${valueText(info, local)} + ` : ''}${length} B → page ${pageNo}`;
}

/** The offsets of the records between `start` and `end`. Each link must lead forwards, so the walk ends. */
export function undoRecordOffsets(page: Buffer, start: number, end: number): number[] {
  const offsets: number[] = [];
  for (let offset = start; offset < Math.min(end, page.length); offset = read16(page, offset)) {
    const next = read16(page, offset);
    if (next < offset + LEAST_RECORD_SIZE || next > Math.min(end, page.length)) break;
    offsets.push(offset);
  }
  return offsets;
}

export function viewUndoRecord(definitions: Definitions, page: Buffer, pageNo: number, offset: number): UndoRecordView {
  const view: UndoRecordView = {
    page: pageNo,
    offset,
    end: read16(page, offset),
    type: '?',
    undoNo: 0,
    tableId: 0,
    table: null,
    key: '',
    row: null,
    previous: null,
    changed: [],
    indexed: [],
    problem: null,
  };
  try {
    const { type, undoNo, tableId } = headerOf(page, offset);
    const index = definitions.tableById(tableId);
    Object.assign(view, { type: undoTypeName(type), undoNo, tableId, table: index?.table ?? null });
    if (!index || isMysql8Record(page, offset)) return view;
    const { key, previous, infoBits, changed, indexed } = decodeUndoRecord(page, offset, index.keyFieldCount);
    const namedValue = (field: UndoField): NamedValue => ({
      name: index.fields[field.position]?.name ?? `#${field.position}`,
      text: fieldText(index.fields[field.position], field),
    });
    return {
      ...view,
      key: keyText(index, key),
      row: rowAddress(index, key),
      previous: previous && { ...previous, deleted: (infoBits & InfoBit.DELETED) !== 0 },
      changed: changed.map(namedValue),
      indexed: indexed.map(namedValue),
    };
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    return { ...view, problem: error.message };
  }
}
