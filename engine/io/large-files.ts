// Closing a large file, and more so freeing a removed one, can take the system tenths of a second.
import fs from 'node:fs';

const LARGE_FILE = 16 * 1024 * 1024;
/** A sync of any other file may wait while the disk frees room, so it frees this much at a time. */
const FREED_AT_ONCE = 16 * 1024 * 1024;

/** Windows cannot remove or rename a file that is still open. */
const closesSlowly = (stats: fs.Stats): boolean => process.platform !== 'win32' && stats.size > LARGE_FILE;

/** All that matters of a file was synced before, so another thread can close it, and nobody waits for the outcome. */
export function closeDescriptor(descriptor: number): void {
  if (closesSlowly(fs.fstatSync(descriptor))) fs.close(descriptor, () => {});
  else fs.closeSync(descriptor);
}

function shrinkAndClose(descriptor: number, size: number): void {
  const smaller = size - FREED_AT_ONCE;
  if (smaller <= 0) return fs.close(descriptor, () => {});
  fs.ftruncate(descriptor, smaller, (error) => shrinkAndClose(descriptor, error ? 0 : smaller));
}

function openToShrink(path: string): number | undefined {
  try {
    return fs.openSync(path, 'r+');
  } catch {
    // A file that may not be written can still be removed.
    return undefined;
  }
}

/** The room is freed from the next turn on. Until the directory is synced, a power cut may bring the file back cut short. */
export function unlink(path: string): void {
  // A file is freed when its last descriptor closes.
  const descriptor = closesSlowly(fs.lstatSync(path)) ? openToShrink(path) : undefined;
  try {
    fs.unlinkSync(path);
  } finally {
    if (descriptor !== undefined) {
      // Under another name, such as a backup's hard link, the file lives on.
      const { nlink, size } = fs.fstatSync(descriptor);
      setImmediate(shrinkAndClose, descriptor, nlink === 0 ? size : 0);
    }
  }
}
