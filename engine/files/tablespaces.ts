import { invariant } from '../common/errors';
import { write32 } from '../format/bytes';
import { stampPage } from '../format/checksum';
import { FIL } from '../format/fil-page';
import { SPACE_HEADER } from '../format/space-pages';
import { SYSTEM_SPACE_ID } from '../format/system-pages';
import { directoryOf, type Disk, type DiskFile, type DiskSteps } from '../io/disk';
import type { Fuse } from '../io/fuse';
import { OpenFiles } from './open-files';
import { physicalPageSizeOf, type SpaceIdentity, Tablespace } from './tablespace';

export const SYSTEM_FILE = 'ibdata1';
export const TEMPORARY_FILE = 'ibtmp1';
/** MySQL 5.7 spends a new id at each start. Nothing durable mentions it, so we use 8.0's fixed one. */
export const TEMPORARY_SPACE_ID = 0xffff_fffd;

/** The tablespaces of a directory, and their files. `PageStore` adds the logging that changes to them need. */
export class Tablespaces {
  private readonly byId = new Map<number, Tablespace>();
  private readonly files: OpenFiles;

  constructor(
    private readonly disk: Disk,
    openFileLimit: number,
    fuse: Fuse,
  ) {
    this.files = new OpenFiles(disk, openFileLimit, fuse);
  }

  get system(): Tablespace {
    return this.required(SYSTEM_SPACE_ID);
  }

  get temporary(): Tablespace {
    return this.required(TEMPORARY_SPACE_ID);
  }

  get undo(): Tablespace[] {
    return this.all().filter(({ role }) => role === 'undo');
  }

  get(id: number): Tablespace | undefined {
    return this.byId.get(id);
  }

  atPath(path: string): Tablespace | undefined {
    for (const space of this.byId.values()) if (space.path === path) return space;
    return undefined;
  }

  /** By id. */
  all(): Tablespace[] {
    return [...this.byId.values()].sort((a, b) => a.id - b.id);
  }

  /** Takes a file that is there into use. */
  attach(identity: SpaceIdentity, fileSize: number): Tablespace {
    const space = new Tablespace(identity, Math.floor(fileSize / physicalPageSizeOf(identity.flags)), this.files);
    this.byId.set(space.id, space);
    return space;
  }

  /** Makes a durable file whose first page says whose it is, which is how recovery finds it. */
  *create(identity: SpaceIdentity, pages: number): DiskSteps {
    const { id, path, flags, role } = identity;
    const page = Buffer.alloc(physicalPageSizeOf(flags));
    const space = new Tablespace(identity, pages, this.files);
    write32(page, FIL.spaceId, id);
    write32(page, SPACE_HEADER.spaceId, id);
    write32(page, SPACE_HEADER.flags, flags);
    stampPage(page, space.compressed);
    const fill = (file: DiskFile): void => {
      file.resize(pages * page.length);
      file.write(page, 0);
    };
    if (role === 'temporary') this.disk.using(path, 'create', fill);
    else {
      yield* this.disk.createSynced(path, fill);
      yield this.disk.directory(directoryOf(path));
    }
    this.byId.set(id, space);
  }

  /** Takes it out of use, and leaves its file. */
  detach(space: Tablespace): void {
    this.byId.delete(space.id);
  }

  *remove(space: Tablespace): DiskSteps {
    this.detach(space);
    this.files.close(space.path);
    this.disk.remove(space.path);
    yield this.disk.directory(directoryOf(space.path));
  }

  *rename(space: Tablespace, path: string): DiskSteps {
    const directories = new Set([directoryOf(path), directoryOf(space.path)]);
    this.files.close(space.path);
    this.disk.rename(space.path, path);
    space.path = path;
    for (const directory of directories) yield this.disk.directory(directory);
  }

  close(): void {
    this.files.closeAll();
  }

  required(id: number): Tablespace {
    const space = this.byId.get(id);
    invariant(space, `tablespace ${id} is open`);
    return space;
  }
}
