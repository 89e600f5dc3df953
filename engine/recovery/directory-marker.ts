// A small file, which mysqld ignores, says that a directory is ours to write and which version of our own data it has.
import { SYSTEM_FILE } from '../files/tablespaces';
import { type Disk, UNFINISHED } from '../io/disk';
import { damaged, unsupported } from './errors';

export const MARKER_FILE = 'innoscope.json';
/** Covers what we keep beside MySQL's formats, such as CHECK constraints and the DDL journal. */
export const FORMAT_VERSION = 1;

export interface Marker {
  formatVersion: number;
  /** While it is `creating`, the files hold nothing of value, and the next start makes them anew. */
  state: 'creating' | 'created' | 'adopted';
}

export type DirectoryKind = 'empty' | 'ours' | 'foreign' | 'not-innodb';

/** What systems put into a directory unasked. */
const CLUTTER = new Set(['lost+found', '.DS_Store', 'desktop.ini', 'Thumbs.db', MARKER_FILE + UNFINISHED]);

/** A missing directory is empty. It reads no more than the listing. */
export function directoryKind(disk: Disk): DirectoryKind {
  const names = disk.exists('') ? disk.list('').map(({ name }) => name) : [];
  if (names.includes(MARKER_FILE)) return 'ours';
  if (names.includes(SYSTEM_FILE)) return 'foreign';
  return names.every((name) => CLUTTER.has(name)) ? 'empty' : 'not-innodb';
}

export function readMarker(disk: Disk): Marker {
  const text = disk.readFile(MARKER_FILE).toString();
  let marker: Partial<Marker> | null = null;
  try {
    marker = JSON.parse(text);
  } catch {
    // Reported below, with any other content that is not a marker.
  }
  if (typeof marker?.formatVersion !== 'number') throw damaged(`${MARKER_FILE} does not give a format version`);
  if (marker.formatVersion > FORMAT_VERSION) {
    throw unsupported(`data format ${marker.formatVersion}`, 'It was written by a newer version of Innoscope.');
  }
  return marker as Marker;
}

export function writeMarker(disk: Disk, state: Marker['state']): void {
  const marker: Marker = { formatVersion: FORMAT_VERSION, state };
  disk.writeFile(MARKER_FILE, `${JSON.stringify(marker)}\n`);
}
