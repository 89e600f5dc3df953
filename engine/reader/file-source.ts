import fs from 'node:fs';
import { messageOf } from '../common/errors';
import type { DiskFile } from '../io/disk';
import { UnreadableFileError } from './errors';

const LARGEST_DEFINITION = 64 * 2 ** 20;

/** Bytes that can be read and never written. */
export type FileSource = Pick<DiskFile, 'size' | 'read' | 'close'>;

export function openFileSource(path: string): FileSource {
  let descriptor: number;
  try {
    // Opening a pipe would wait for its writer.
    if (!fs.statSync(path).isFile()) throw new Error('it is not a regular file');
    descriptor = fs.openSync(path, 'r');
  } catch (error) {
    const absent = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new UnreadableFileError('missing', `Cannot read ${path}: ${absent ? 'no such file' : messageOf(error)}`);
  }
  return {
    size: () => fs.fstatSync(descriptor).size,
    read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
    close: () => fs.closeSync(descriptor),
  };
}

/** The files one after the other, as the system tablespace joins ibdata1, ibdata2 and so on. */
export function joinedSource(parts: FileSource[]): FileSource {
  return {
    size: () => parts.reduce((sum, part) => sum + part.size(), 0),
    read(into, position) {
      for (const part of parts) {
        if (position < part.size()) return part.read(into, position);
        position -= part.size();
      }
      return 0;
    },
    close: () => parts.forEach((part) => part.close()),
  };
}

/** Shorter than asked only at the end of the file. */
export function readRange(source: FileSource, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, source.read(bytes, position));
}

/** For a definition, which is read whole. */
export function readSmallFile(path: string): Buffer {
  const source = openFileSource(path);
  try {
    if (source.size() <= LARGEST_DEFINITION) return readRange(source, 0, source.size());
    throw new UnreadableFileError(
      'bad-definition',
      `${path} is too large for a definition: give the table's CREATE TABLE alone`,
    );
  } finally {
    source.close();
  }
}
