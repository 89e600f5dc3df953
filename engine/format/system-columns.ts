// The hidden columns of a clustered record.
//
//   DB_ROW_ID     6 bytes, only in a table without a usable key
//   DB_TRX_ID     6 bytes, right after the key
//   DB_ROLL_PTR   insert flag (1 bit) | rollback segment (7 bits) | undo page (4 bytes) | offset (2 bytes)
import { read16, read32, write16, write32 } from './bytes';

export const ROW_ID_SIZE = 6;
export const TRX_ID_SIZE = 6;
export const ROLL_POINTER_SIZE = 7;

export interface RollPointer {
  /** The record was inserted, so no older version exists. */
  insert: boolean;
  rollbackSegment: number;
  pageNo: number;
  offset: number;
}

/** Who last changed a clustered record, and where its previous version is. */
export interface VersionStamp {
  trxId: number;
  rollPointer: RollPointer;
}

export function readRollPointer(bytes: Uint8Array, at: number): RollPointer {
  return {
    insert: (bytes[at] & 0x80) !== 0,
    rollbackSegment: bytes[at] & 0x7f,
    pageNo: read32(bytes, at + 1),
    offset: read16(bytes, at + 5),
  };
}

export function writeRollPointer(bytes: Uint8Array, at: number, pointer: RollPointer): void {
  bytes[at] = (pointer.insert ? 0x80 : 0) | pointer.rollbackSegment;
  write32(bytes, at + 1, pointer.pageNo);
  write16(bytes, at + 5, pointer.offset);
}

export function sameRollPointer(a: RollPointer, b: RollPointer): boolean {
  return (
    a.offset === b.offset && a.pageNo === b.pageNo && a.rollbackSegment === b.rollbackSegment && a.insert === b.insert
  );
}
