import { DirectoryInUseError } from './directory-lock';
import {
  checkPath,
  type DirectoryEntry,
  directoryOf,
  Disk,
  DiskError,
  type DiskFile,
  type OpenMode,
  type SyncListener,
} from './disk';

const CHUNK = 16384;

/** A file's bytes. Chunks that were never written take no memory. */
class Content {
  size = 0;
  handles = 0;
  private chunks: (Buffer | undefined)[] = [];

  read(into: Uint8Array, position: number): number {
    const length = Math.max(0, Math.min(into.length, this.size - position));
    for (let done = 0; done < length;) {
      const offset = (position + done) % CHUNK;
      const part = Math.min(length - done, CHUNK - offset);
      const chunk = this.chunks[Math.floor((position + done) / CHUNK)];
      if (chunk) chunk.copy(into, done, offset, offset + part);
      else into.fill(0, done, done + part);
      done += part;
    }
    return length;
  }

  write(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length;) {
      const offset = (position + done) % CHUNK;
      const part = Math.min(bytes.length - done, CHUNK - offset);
      (this.chunks[Math.floor((position + done) / CHUNK)] ??= Buffer.alloc(CHUNK)).set(
        bytes.subarray(done, done + part),
        offset,
      );
      done += part;
    }
    this.size = Math.max(this.size, position + bytes.length);
  }

  resize(size: number): void {
    if (size < this.size) {
      this.chunks.length = Math.ceil(size / CHUNK);
      if (size % CHUNK !== 0) this.chunks.at(-1)?.fill(0, size % CHUNK);
    }
    this.size = size;
  }

  copy(): Content {
    const copy = new Content();
    copy.size = this.size;
    copy.chunks = this.chunks.map((chunk) => chunk && Buffer.from(chunk));
    return copy;
  }
}

/** A disk that never fails and forgets nothing. Like Windows, it will not remove or rename an open file. */
export class MemoryDisk extends Disk {
  private readonly files = new Map<string, Content>();
  private readonly directories = new Set(['']);
  private locked = false;

  open(path: string, mode: OpenMode): DiskFile {
    if (mode === 'create' && !this.exists(path) && this.directories.has(directoryOf(path)))
      this.files.set(path, new Content());
    const content = this.contentOf('open', path);
    if (mode === 'create') content.resize(0);
    let open = true;
    const use = (action: string): Content => {
      if (!open || (mode === 'read' && action !== 'read')) throw new DiskError('EBADF', action, path);
      return content;
    };
    content.handles++;
    return {
      size: () => use('read').size,
      read: (into, position) => use('read').read(into, position),
      write: (bytes, position, start, end) => use('write').write(bytes.subarray(start, end), position),
      resize: (size) => use('resize').resize(size),
      sync: () => void use('sync'),
      syncInBackground: (done) => queueMicrotask(() => done(null)),
      close() {
        if (open) content.handles--;
        open = false;
      },
    };
  }

  exists(path: string): boolean {
    return this.files.has(checkPath(path)) || this.directories.has(path);
  }

  list(directory: string): DirectoryEntry[] {
    this.syncDirectory(directory);
    return [...this.directories, ...this.files.keys()]
      .filter((path) => path !== '' && directoryOf(path) === directory)
      .sort()
      .map((path) => ({ name: path.slice(path.lastIndexOf('/') + 1), isDirectory: this.directories.has(path) }));
  }

  makeDirectory(path: string): void {
    if (this.exists(path)) throw new DiskError('EEXIST', 'create', path);
    this.syncDirectory(directoryOf(path));
    this.directories.add(path);
  }

  removeDirectory(path: string): void {
    if (this.list(path).length > 0) throw new DiskError('ENOTEMPTY', 'remove', path);
    this.directories.delete(path);
  }

  remove(path: string): void {
    if (this.contentOf('remove', path).handles > 0) throw new DiskError('EBUSY', 'remove', path);
    this.files.delete(path);
  }

  rename(from: string, to: string): void {
    const content = this.contentOf('rename', from);
    this.syncDirectory(directoryOf(to));
    if (this.exists(to) && to !== from) this.remove(to);
    this.remove(from);
    this.files.set(to, content);
  }

  /** There is nothing to do but to see that the directory is there. */
  syncDirectory(path: string): void {
    if (!this.directories.has(checkPath(path))) throw new DiskError('ENOENT', 'open', path);
  }

  syncDirectoryInBackground(path: string, done: SyncListener): void {
    this.syncDirectory(path);
    queueMicrotask(() => done(null));
  }

  lock(): () => void {
    if (this.locked) throw new DirectoryInUseError('in memory', 'Innoscope');
    this.locked = true;
    return () => (this.locked = false);
  }

  copy(): MemoryDisk {
    const copy = new MemoryDisk();
    for (const path of this.directories) copy.directories.add(path);
    for (const [path, content] of this.files) copy.files.set(path, content.copy());
    return copy;
  }

  private contentOf(action: string, path: string): Content {
    const content = this.files.get(checkPath(path));
    if (!content) throw new DiskError('ENOENT', action, path);
    return content;
  }
}
