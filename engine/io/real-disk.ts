import fs from 'node:fs';
import nodePath from 'node:path';
import { lockDirectory } from './directory-lock';
import {
  checkPath,
  type DirectoryEntry,
  Disk,
  DiskError,
  type DiskFile,
  type OpenMode,
  type SyncListener,
} from './disk';
import { syncFolder, syncFolderInBackground } from './folder-sync';
import { onceReleased } from './held-files';
import { closeDescriptor, unlink } from './large-files';

const OPEN_FLAGS = { read: 'r', write: 'r+', create: 'w+' } as const;
const ZEROS = Buffer.alloc(256 * 1024);

function failure(error: unknown, action: string, path: string): DiskError {
  return new DiskError((error as NodeJS.ErrnoException).code ?? 'EIO', action, path);
}

function attempt<T>(action: string, path: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw failure(error, action, path);
  }
}

class RealFile implements DiskFile {
  private syncsUnderWay = 0;
  private backgroundDescriptor: number | undefined;

  constructor(
    private descriptor: number,
    private readonly path: string,
    private readonly reopen: () => number,
  ) {}

  size(): number {
    return attempt('measure', this.path, () => fs.fstatSync(this.descriptor).size);
  }

  read(into: Uint8Array, position: number): number {
    let done = 0;
    try {
      for (let got = -1; got !== 0 && done < into.length; done += got) {
        got = fs.readSync(this.descriptor, into, done, into.length - done, position + done);
      }
    } catch (error) {
      throw failure(error, 'read', this.path);
    }
    return done;
  }

  write(bytes: Uint8Array, position: number, start = 0, end = bytes.length): void {
    try {
      for (let at = start; at < end;) at += fs.writeSync(this.descriptor, bytes, at, end - at, position + at - start);
    } catch (error) {
      throw failure(error, 'write', this.path);
    }
  }

  resize(size: number, reserve = false): void {
    if (reserve) {
      for (let at = this.size(); at < size; at += ZEROS.length)
        this.write(ZEROS, at, 0, Math.min(ZEROS.length, size - at));
    }
    attempt('resize', this.path, () => fs.ftruncateSync(this.descriptor, size));
  }

  // On macOS, libuv makes this the F_FULLFSYNC that reaches the medium.
  sync(): void {
    try {
      fs.fdatasyncSync(this.descriptor);
    } catch (error) {
      throw failure(error, 'sync', this.path);
    }
  }

  // The system reports a failed write once to each descriptor. With one of its own, this sync cannot swallow the
  // error that a sync on the engine's thread should get.
  syncInBackground(done: SyncListener): void {
    this.backgroundDescriptor ??= attempt('open', this.path, this.reopen);
    this.syncsUnderWay++;
    fs.fdatasync(this.backgroundDescriptor, (error) => {
      this.syncsUnderWay--;
      if (this.descriptor < 0) this.close();
      done(error && failure(error, 'sync', this.path));
    });
  }

  close(): void {
    const { descriptor, backgroundDescriptor } = this;
    this.descriptor = -1;
    if (descriptor >= 0) attempt('close', this.path, () => closeDescriptor(descriptor));
    // A descriptor that another thread is about to sync must not come to mean another file.
    if (backgroundDescriptor === undefined || this.syncsUnderWay > 0) return;
    this.backgroundDescriptor = undefined;
    attempt('close', this.path, () => closeDescriptor(backgroundDescriptor));
  }
}

export class RealDisk extends Disk {
  readonly root: string;

  constructor(root: string) {
    super();
    this.root = nodePath.resolve(root);
  }

  open(path: string, mode: OpenMode): DiskFile {
    return this.at(
      'open',
      path,
      (full) => new RealFile(fs.openSync(full, OPEN_FLAGS[mode], 0o640), path, () => fs.openSync(full, 'r+')),
    );
  }

  exists(path: string): boolean {
    return this.at('find', path, (full) => fs.existsSync(full));
  }

  list(directory: string): DirectoryEntry[] {
    return this.at('list', directory, (full) =>
      fs
        .readdirSync(full, { withFileTypes: true })
        .map((entry) => ({ name: entry.name, isDirectory: entry.isDirectory() }))
        .sort((a, b) => (a.name < b.name ? -1 : 1)),
    );
  }

  makeDirectory(path: string): void {
    this.at('create', path, (full) => fs.mkdirSync(full, 0o750));
  }

  removeDirectory(path: string): void {
    this.at('remove', path, (full) => onceReleased(() => fs.rmdirSync(full)));
  }

  remove(path: string): void {
    this.at('remove', path, (full) => onceReleased(() => unlink(full)));
  }

  rename(from: string, to: string): void {
    const target = nodePath.join(this.root, checkPath(to));
    this.at('rename', from, (full) => onceReleased(() => fs.renameSync(full, target)));
  }

  syncDirectory(path: string): void {
    this.at('sync', path, syncFolder);
  }

  syncDirectoryInBackground(path: string, done: SyncListener): void {
    this.at('sync', path, (full) =>
      syncFolderInBackground(full, (error) => done(error && failure(error, 'sync', path))),
    );
  }

  lock(): () => void {
    attempt('create', this.root, () => {
      const firstCreated = fs.mkdirSync(this.root, { recursive: true });
      if (firstCreated === undefined) return;
      for (let made = this.root; made.length >= firstCreated.length; made = nodePath.dirname(made)) {
        syncFolder(nodePath.dirname(made));
      }
    });
    return lockDirectory(this.root);
  }

  private at<T>(action: string, path: string, call: (full: string) => T): T {
    const full = nodePath.join(this.root, checkPath(path));
    return attempt(action, path, () => call(full));
  }
}
