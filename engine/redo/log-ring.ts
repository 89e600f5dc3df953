import {
  type Checkpoint,
  CHECKPOINT_POSITIONS,
  encodeCheckpoint,
  encodeLogHeader,
  locateLsn,
  LOG_FILE_HEADER_SIZE,
  ringCapacity,
  type RingSize,
} from '../format/redo-blocks';
import type { DiskFile } from '../io/disk';

/** The ib_logfile files as one ring of blocks, addressed by LSN. */
export class LogRing implements RingSize {
  readonly fileCount: number;
  readonly capacity: number;

  constructor(
    readonly files: readonly DiskFile[],
    readonly fileSize: number,
    private readonly anchor: Pick<Checkpoint, 'lsn' | 'offset'>,
  ) {
    this.fileCount = files.length;
    this.capacity = ringCapacity(this);
  }

  locate(lsn: number): { file: number; position: number } {
    return locateLsn(this, this.anchor, lsn);
  }

  read(into: Buffer, lsn: number): Buffer {
    for (let done = 0; done < into.length;) {
      const { file, position } = this.locate(lsn + done);
      const part = into.subarray(done, done + this.fileSize - position);
      part.fill(0, this.files[file].read(part, position));
      done += part.length;
    }
    return into;
  }

  /** Writes `bytes[start…end]`, whole blocks of which the first belongs at `lsn`. */
  write(bytes: Buffer, start: number, end: number, lsn: number): void {
    while (start < end) {
      const { file, position } = this.locate(lsn);
      const length = Math.min(end - start, this.fileSize - position);
      if (position === LOG_FILE_HEADER_SIZE) this.files[file].write(encodeLogHeader(lsn), 0);
      this.files[file].write(bytes, position, start, start + length);
      start += length;
      lsn += length;
    }
  }

  /** The files that hold a stretch of the log: nearly always one. */
  filesBetween(startLsn: number, endLsn: number): DiskFile[] {
    const { file, position } = this.locate(startLsn);
    const further = Math.floor(
      (position - LOG_FILE_HEADER_SIZE + endLsn - startLsn) / (this.capacity / this.fileCount),
    );
    if (further === 0) return [this.files[file]];
    return Array.from(
      { length: Math.min(further + 1, this.fileCount) },
      (_, i) => this.files[(file + i) % this.fileCount],
    );
  }

  /** Writes over the older of the two checkpoints. The caller syncs the first file. */
  writeCheckpoint(number: number, lsn: number, bufferSize: number): void {
    const { file, position } = this.locate(lsn);
    const offset = file * this.fileSize + position;
    this.files[0].write(encodeCheckpoint({ number, lsn, offset, bufferSize }), CHECKPOINT_POSITIONS[number % 2]);
  }

  close(): void {
    for (const file of this.files) file.close();
  }
}
