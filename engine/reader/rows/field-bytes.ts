import { CorruptionError } from '../../common/errors';
import { readOverflow } from '../../format/lob/read-overflow';
import { OVERFLOW_POINTER_SIZE, type OverflowPointer, readOverflowPointer } from '../../format/overflow';
import type { Field, RecordFields } from '../../format/record';
import type { TablespaceFile } from '../tablespace-file';

/** A longer value could not be written as one JavaScript string. */
export const LONGEST_VALUE = 200 * 2 ** 20;

export interface LongValue {
  /** All of it, or as much of its start as could be read. */
  bytes: Buffer;
  problem: string | null;
}

function follow(file: TablespaceFile, prefix: Buffer, pointer: OverflowPointer, purged = false): LongValue {
  const pieces = [prefix];
  let problem: string | null = null;
  try {
    if (pointer.length > LONGEST_VALUE) throw new CorruptionError(`it has over ${LONGEST_VALUE / 2 ** 20} MiB`);
    if (pointer.length === 0) throw new CorruptionError('its overflow pages were freed');
    const readPage = (pageNo: number): Buffer => {
      if (purged && file.isFree(pageNo) === false) throw new CorruptionError(`page ${pageNo} has been used again`);
      return file.page(pageNo);
    };
    readOverflow(pointer, readPage, (piece) => pieces.push(piece), file.traits.pagesAreTyped);
  } catch (error) {
    if (!(error instanceof CorruptionError)) throw error;
    problem = error.message;
  }
  return { bytes: Buffer.concat(pieces), problem };
}

function whole({ bytes, problem }: LongValue): Buffer {
  if (problem) throw new CorruptionError(problem);
  return bytes;
}

/** Of a field that ends in a pointer to overflow pages. If its row was `purged`, pages in use are another row's. */
export function readLongValue(file: TablespaceFile, record: RecordFields, field: number, purged = false): LongValue {
  const prefix = record.page.subarray(record.start(field), record.end(field) - OVERFLOW_POINTER_SIZE);
  return follow(file, prefix, readOverflowPointer(record.page, record.end(field)), purged);
}

/** Throws `CorruptionError` rather than give a part. */
export function wholeField(file: TablespaceFile, record: RecordFields, field: number): Field {
  return record.isExternal(field) ? whole(readLongValue(file, record, field)) : record.copy(field);
}

/** As `wholeField`, for a bare pointer. */
export function wholeValueAt(file: TablespaceFile, page: Buffer, pointerEnd: number): Buffer {
  return whole(follow(file, Buffer.alloc(0), readOverflowPointer(page, pointerEnd)));
}
