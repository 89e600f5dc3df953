// The records by which recovery finds a tablespace's file without the dictionary. mysqld refuses a log unless every
// user tablespace that it changes after the checkpoint is named after the checkpoint, and MLOG_CHECKPOINT says that
// the names are complete.
import type { Tablespace } from '../files/tablespace';
import { ByteWriter } from '../format/byte-stream';
import { write64 } from '../format/bytes';
import { Mlog, SINGLE_RECORD } from '../format/redo-types';
import type { RedoLog } from './redo-log';

export const CHECKPOINT_RECORD_SIZE = 9;

export class FileRecords {
  private readonly named = new Set<Tablespace>();
  private readonly writer = new ByteWriter();

  constructor(private readonly log: RedoLog) {}

  /** Comes before a tablespace's first change since the last checkpoint. */
  name(space: Tablespace): void {
    this.start(Mlog.FILE_NAME, space);
    space.lastChangeLsn = this.finish(space.path);
    this.named.add(space);
  }

  created(space: Tablespace): void {
    this.start(Mlog.FILE_CREATE2, space).u32(space.flags);
    this.finish(space.path);
  }

  /** Must be durable before the file goes, or recovery would miss it. */
  deleting(space: Tablespace): void {
    this.start(Mlog.FILE_DELETE, space);
    this.named.delete(space);
    this.finish(space.path);
  }

  /** Must be durable before the file moves. */
  renaming(space: Tablespace, path: string): void {
    this.start(Mlog.FILE_RENAME2, space);
    this.finish(space.path, path);
  }

  /** Names again the tablespaces that changed after a coming checkpoint, as their first names may lie before it. */
  markCheckpoint(lsn: number): void {
    for (const space of this.named) {
      if (space.lastChangeLsn > lsn) {
        this.start(Mlog.FILE_NAME, space);
        this.finish(space.path);
      } else {
        space.lastChangeLsn = 0;
        this.named.delete(space);
      }
    }
    const marker = Buffer.alloc(CHECKPOINT_RECORD_SIZE, Mlog.CHECKPOINT);
    write64(marker, 1, lsn);
    this.log.append(marker);
  }

  private start(type: number, space: Tablespace): ByteWriter {
    this.writer.length = 0;
    return this.writer
      .u8(type | SINGLE_RECORD)
      .compressed(space.id)
      .compressed(0);
  }

  private finish(...paths: string[]): number {
    for (const path of paths) {
      const bytes = Buffer.from(`./${path}\0`);
      this.writer.u16(bytes.length).bytes(bytes);
    }
    return this.log.append(this.writer.written);
  }
}
