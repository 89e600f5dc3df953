// Between a frame and the bytes that its file holds.
import { CorruptionError } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { read32 } from '../format/bytes';
import { checksumAlgorithmOf, isBlankPage, stampPage } from '../format/checksum';
import { FIL, pageNoOf, spaceIdOf } from '../format/fil-page';
import { isTreePage } from '../format/newer-pages';
import { PackedPage } from '../format/zip/packed-page';
import type { Frame } from './frame';

export class DamagedPageError extends CorruptionError {
  constructor(
    readonly space: Tablespace,
    readonly pageNo: number,
    problem: string,
  ) {
    super(`Page ${pageNo} of '${space.path}' (tablespace ${space.id}) is damaged: ${problem}`);
  }
}

/** What is wrong with a page as read from its file, if anything. */
export function problemWith(stored: Buffer, space: Tablespace, pageNo: number): string | undefined {
  if (checksumAlgorithmOf(stored, space.compressed) === undefined) {
    if (isBlankPage(stored)) return pageNo < space.size ? 'it is all zeros' : 'it lies past the end of the file';
    return `its checksum 0x${read32(stored, FIL.checksum).toString(16)} does not match its bytes`;
  }
  if (pageNoOf(stored) === pageNo && spaceIdOf(stored) === space.id) return undefined;
  return `it holds page ${pageNoOf(stored)} of tablespace ${spaceIdOf(stored)}`;
}

/** Makes a frame's bytes from the page as its file holds it, and returns what goes in `Frame.packed`. */
export function unpackPage(space: Tablespace, stored: Buffer, bytes: Buffer): PackedPage | null {
  if (!space.compressed || !isTreePage(stored, false)) {
    bytes.fill(0, stored.copy(bytes));
    return null;
  }
  try {
    return PackedPage.unpack(stored, bytes);
  } catch (error) {
    throw error instanceof CorruptionError ? new DamagedPageError(space, pageNoOf(stored), error.message) : error;
  }
}

/** Reads a page into a frame's bytes, or throws. Returns as `unpackPage`. */
export function loadPage(space: Tablespace, pageNo: number, bytes: Buffer): PackedPage | null {
  const stored = space.readPage(pageNo, space.compressed ? undefined : bytes);
  const problem = problemWith(stored, space, pageNo);
  if (problem) throw new DamagedPageError(space, pageNo, problem);
  return space.compressed ? unpackPage(space, stored, bytes) : null;
}

/** Fills `stored`, which has the physical page size, with the page as it is to be written. */
export function storePage(frame: Frame, stored: Buffer): void {
  (frame.packed?.image().bytes ?? frame.bytes).copy(stored, 0, 0, stored.length);
  stampPage(stored, frame.space.compressed);
}
