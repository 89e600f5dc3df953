// A record is addressed by its origin: the data follows it, and the header lies before it, read backwards.
//
//   compact     -5: info bits (4) | n_owned (4)    -4: heap_no (13) | status (3)                    -2: next, relative
//   redundant   -6: info bits (4) | n_owned (4)    -5: heap_no (13) | n_fields (10) | 1-byte ends   -2: next, absolute
import { read16, write16 } from './bytes';

export const headerSizeOf = (compact: boolean): number => (compact ? 5 : 6);

export const InfoBit = { MIN_RECORD: 0x10, DELETED: 0x20 } as const;
export const RecordStatus = { ORDINARY: 0, NODE_POINTER: 1, INFIMUM: 2, SUPREMUM: 3 } as const;

export function infoBitsOf(page: Uint8Array, record: number, compact: boolean): number {
  return page[record - headerSizeOf(compact)] & 0xf0;
}

export function setInfoBits(page: Uint8Array, record: number, compact: boolean, bits: number): void {
  const at = record - headerSizeOf(compact);
  page[at] = (page[at] & 0x0f) | (bits & 0xf0);
}

export function isDeleteMarked(page: Uint8Array, record: number, compact: boolean): boolean {
  return (infoBitsOf(page, record, compact) & InfoBit.DELETED) !== 0;
}

export function setDeleteMark(page: Uint8Array, record: number, compact: boolean, marked: boolean): void {
  const others = infoBitsOf(page, record, compact) & ~InfoBit.DELETED;
  setInfoBits(page, record, compact, marked ? others | InfoBit.DELETED : others);
}

export function ownedCountOf(page: Uint8Array, record: number, compact: boolean): number {
  return page[record - headerSizeOf(compact)] & 0x0f;
}

export function setOwnedCount(page: Uint8Array, record: number, compact: boolean, count: number): void {
  const at = record - headerSizeOf(compact);
  page[at] = (page[at] & 0xf0) | count;
}

export function heapNoOf(page: Uint8Array, record: number, compact: boolean): number {
  return read16(page, record - headerSizeOf(compact) + 1) >> 3;
}

export function setHeapNo(page: Uint8Array, record: number, compact: boolean, heapNo: number): void {
  const at = record - headerSizeOf(compact) + 1;
  write16(page, at, (heapNo << 3) | (page[at + 1] & 7));
}

/** Compact records only. */
export const statusOf = (page: Uint8Array, record: number): number => page[record - 3] & 7;

export function setStatus(page: Uint8Array, record: number, status: number): void {
  page[record - 3] = (page[record - 3] & 0xf8) | status;
}

/** Redundant records only. */
export const fieldCountOf = (page: Uint8Array, record: number): number => (read16(page, record - 4) >> 1) & 0x3ff;
export const hasShortEnds = (page: Uint8Array, record: number): boolean => (page[record - 3] & 1) === 1;

/** The next record in key order (or in the garbage list); 0 at the end. */
export function nextRecord(page: Uint8Array, record: number, compact: boolean): number {
  const next = read16(page, record - 2);
  return compact && next !== 0 ? (record + next) & (page.length - 1) : next;
}

export function setNextRecord(page: Uint8Array, record: number, compact: boolean, next: number): void {
  write16(page, record - 2, compact && next !== 0 ? next - record : next);
}
