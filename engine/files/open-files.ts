import type { Disk, DiskFile } from '../io/disk';
import type { Fuse } from '../io/fuse';

/** Keeps a bounded number of tablespace files open, however many tables there are. */
export class OpenFiles {
  /** Oldest first. */
  private readonly files = new Map<string, DiskFile>();

  constructor(
    private readonly disk: Disk,
    private readonly limit: number,
    private readonly fuse: Fuse,
  ) {}

  get(path: string): DiskFile {
    let file = this.files.get(path);
    if (file) return file;
    if (this.files.size >= this.limit) this.retireOldest();
    file = this.disk.open(path, 'write');
    this.files.set(path, file);
    return file;
  }

  close(path: string): void {
    this.files.get(path)?.close();
    this.files.delete(path);
  }

  closeAll(): void {
    for (const path of this.files.keys()) this.close(path);
  }

  /** The system may forget a write error once a file is closed, so it is synced first. */
  private retireOldest(): void {
    const [[path, file]] = this.files;
    this.fuse.guard(() => file.sync());
    this.close(path);
  }
}
