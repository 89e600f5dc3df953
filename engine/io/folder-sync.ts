import fs from 'node:fs';
import type { SyncListener } from './disk';

/** Windows cannot flush a directory; NTFS journals names by itself. */
const NEEDS_NO_SYNC = process.platform === 'win32';

/** Nor can some shared and network folders, which say so this way. */
const isUnsupported = (error: unknown): boolean => (error as NodeJS.ErrnoException | null)?.code === 'EINVAL';

export function syncFolder(path: string): void {
  if (NEEDS_NO_SYNC) return;
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!isUnsupported(error)) throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

export function syncFolderInBackground(path: string, done: SyncListener): void {
  if (NEEDS_NO_SYNC) return void setImmediate(done, null);
  const descriptor = fs.openSync(path, 'r');
  fs.fsync(descriptor, (error) => fs.close(descriptor, () => done(isUnsupported(error) ? null : error)));
}
