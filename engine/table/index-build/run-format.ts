// In a run, each record follows its size (2) and the offset of its origin (2).
import type { ByteWriter } from '../../format/byte-stream';
import { copyBytes, read16, write16 } from '../../format/bytes';
import type { RecordImage } from '../../format/record';

export const FRAME_SIZE = 4;
/** Runs are read and written in pieces of this size, which holds at least two records. */
export const BLOCK_BYTES = 32 * 1024;

export const originAt = (run: Buffer, frame: number): number => frame + FRAME_SIZE + read16(run, frame + 2);
export const endAt = (run: Buffer, frame: number): number => frame + FRAME_SIZE + read16(run, frame);

export function appendRecord(run: ByteWriter, { page, first, origin, last }: RecordImage): void {
  const frame = run.reserve(FRAME_SIZE + last - first);
  write16(run.buffer, frame, last - first);
  write16(run.buffer, frame + 2, origin - first);
  copyBytes(page, first, last, run.buffer, frame + FRAME_SIZE);
}
