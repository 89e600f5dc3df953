import { PAGE_SIZE } from '../format/fil-page';
import { SpaceFlag } from '../format/space-pages';
import type { DiskFile, DiskSteps, Syncable, SyncListener } from '../io/disk';
import type { OpenFiles } from './open-files';

export type SpaceRole = 'system' | 'undo' | 'temporary' | 'user';

export interface SpaceIdentity {
  id: number;
  /** Relative to the data directory. */
  path: string;
  /** FSP_SPACE_FLAGS */
  flags: number;
  role: SpaceRole;
}

export function physicalPageSizeOf(flags: number): number {
  const shift = (flags >> SpaceFlag.ZIP_SHIFT) & 15;
  return shift === 0 ? PAGE_SIZE : 512 << shift;
}

/** One file of pages. What the pages mean is the business of higher layers. */
export class Tablespace implements Syncable {
  readonly id: number;
  readonly flags: number;
  readonly role: SpaceRole;
  readonly physicalPageSize: number;
  /** ROW_FORMAT=COMPRESSED, whose pages may also be 16 KiB. */
  readonly compressed: boolean;
  /** Its pages are never logged, and mean nothing after a restart. */
  readonly temporary: boolean;
  path: string;
  /** The end of its last logged change; 0 if the log has not named its file since the last checkpoint. */
  lastChangeLsn = 0;

  constructor(
    { id, path, flags, role }: SpaceIdentity,
    /** The pages in the file. */
    public size: number,
    private readonly files: OpenFiles,
  ) {
    this.id = id;
    this.path = path;
    this.flags = flags;
    this.role = role;
    this.physicalPageSize = physicalPageSizeOf(flags);
    this.compressed = ((flags >> SpaceFlag.ZIP_SHIFT) & 15) !== 0;
    this.temporary = role === 'temporary';
  }

  /** `db/t` for a table's own file. */
  get name(): string {
    if (this.role === 'system' || this.role === 'temporary') return `innodb_${this.role}`;
    return this.role === 'undo' ? `innodb_${this.path}` : this.path.replace(/\.ibd$/, '');
  }

  /** Not to be kept: it may be closed to make room for another. */
  get file(): DiskFile {
    return this.files.get(this.path);
  }

  /** The page as it is on disk, unchecked; zeros past the end of the file. */
  readPage(pageNo: number, into: Buffer = Buffer.allocUnsafe(this.physicalPageSize)): Buffer {
    const got = this.file.read(into, pageNo * this.physicalPageSize);
    return got < into.length ? into.fill(0, got) : into;
  }

  sync(): void {
    this.file.sync();
  }

  syncInBackground(done: SyncListener): void {
    this.file.syncInBackground(done);
  }

  *extendTo(pages: number): DiskSteps {
    if (pages <= this.size) return;
    this.file.resize(pages * this.physicalPageSize);
    this.size = pages;
    if (!this.temporary) yield this;
  }
}
