import { FatalError } from '../common/errors';

/** A failed file operation. `code` is the system's: ENOENT, EEXIST, ENOTEMPTY, ENOSPC, EIO… */
export class DiskError extends FatalError {
  override name = 'DiskError';

  constructor(
    readonly code: string,
    action: string,
    readonly path: string,
  ) {
    super(`Cannot ${action} '${path || '.'}': ${code}`);
  }
}

export type SyncListener = (error: Error | null) => void;

/** A file, a directory or the log. */
export interface Syncable {
  sync(): void;
  /** As `sync`, for what was written before the call, without holding up the thread. */
  syncInBackground(done: SyncListener): void;
}

/** Writes that must reach the disk in order. They yield what must be synced before they go on. */
export type DiskSteps = Generator<Syncable, void, void>;

export function syncNow(steps: DiskSteps): void {
  for (const awaited of steps) awaited.sync();
}

/** A sync makes its content and size durable. Its name needs a sync of the directory. */
export interface DiskFile extends Syncable {
  size(): number;
  /** Fills `into`, and returns how much it got, which is less only at the end of the file. */
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number, start?: number, end?: number): void;
  /** Cuts the file, or lengthens it with zeros. With `reserve`, the room is taken on the disk now. */
  resize(size: number, reserve?: boolean): void;
  close(): void;
}

/** `create` makes the file, or empties it. */
export type OpenMode = 'read' | 'write' | 'create';

export interface DirectoryEntry {
  name: string;
  isDirectory: boolean;
}

/** The suffix of a file that `replaceFile` has not finished. A crash may leave one behind. */
export const UNFINISHED = '.unfinished';

export const directoryOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Refuses a path that could name anything outside the root, on any system. */
export function checkPath(path: string): string {
  if (path !== '' && path.split('/').some((part) => /^[. ]*$|[\\:\0]/.test(part))) {
    throw new DiskError('EINVAL', 'use the path', path);
  }
  return path;
}

/**
 * The files under a data directory. Paths are relative and '/'-separated; the root is ''. A creation, removal or
 * rename may be undone by a power cut until its directory (for a rename, both) has been synced.
 */
export abstract class Disk {
  abstract open(path: string, mode: OpenMode): DiskFile;
  abstract exists(path: string): boolean;
  /** Sorted by name. */
  abstract list(directory: string): DirectoryEntry[];
  abstract makeDirectory(path: string): void;
  /** The directory must be empty. */
  abstract removeDirectory(path: string): void;
  /** Close the file first, as Windows demands; so too for `rename`. */
  abstract remove(path: string): void;
  /** Replaces a file at `to`. */
  abstract rename(from: string, to: string): void;
  abstract syncDirectory(path: string): void;
  abstract syncDirectoryInBackground(path: string, done: SyncListener): void;
  /** Claims the directory for this engine, creating it if need be, or throws. Returns the way to give it up. */
  abstract lock(): () => void;

  directory(path: string): Syncable {
    return {
      sync: () => this.syncDirectory(path),
      syncInBackground: (done) => this.syncDirectoryInBackground(path, done),
    };
  }

  /** Opens a file for the length of a call. */
  using<T>(path: string, mode: OpenMode, use: (file: DiskFile) => T): T {
    const file = this.open(path, mode);
    try {
      return use(file);
    } finally {
      file.close();
    }
  }

  readFile(path: string): Buffer {
    return this.using(path, 'read', (file) => {
      const bytes = Buffer.allocUnsafe(file.size());
      return bytes.subarray(0, file.read(bytes, 0));
    });
  }

  /** Makes or empties a file, and has it durable but for its name. */
  *createSynced(path: string, fill: (file: DiskFile) => void): DiskSteps {
    const file = this.open(path, 'create');
    try {
      fill(file);
      yield file;
    } finally {
      file.close();
    }
  }

  /** Atomic and durable: after a crash the file is the old one or the new one, and at the end the new one. */
  *replaceFile(path: string, content: Uint8Array): DiskSteps {
    yield* this.createSynced(path + UNFINISHED, (file) => file.write(content, 0));
    this.rename(path + UNFINISHED, path);
    yield this.directory(directoryOf(path));
  }

  /** As `replaceFile`, on this thread. */
  writeFile(path: string, content: Uint8Array | string): void {
    syncNow(this.replaceFile(path, typeof content === 'string' ? Buffer.from(content) : content));
  }
}
