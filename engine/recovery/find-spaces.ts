// The files say which tablespaces there are: each has its id and flags in its first sector, which is never torn.
import type { SpaceIdentity, SpaceRole } from '../files/tablespace';
import { SYSTEM_FILE } from '../files/tablespaces';
import { read32 } from '../format/bytes';
import { FIL, pageNoOf, PAGE_SIZE } from '../format/fil-page';
import { SPACE_HEADER, SpaceFlag } from '../format/space-pages';
import { SYSTEM_SPACE_ID } from '../format/system-pages';
import { type Disk, DiskError } from '../io/disk';
import { damaged, needsMysql, unsupported } from './errors';

export interface FoundSpace extends SpaceIdentity {
  fileSize: number;
}

export interface FoundFiles {
  spaces: FoundSpace[];
  /** The root, and those of the databases. */
  directories: string[];
}

const KNOWN_FLAGS = 2 * SpaceFlag.ENCRYPTED - 1;

function identify(disk: Disk, path: string, role: SpaceRole): FoundSpace | undefined {
  return disk.using(path, 'read', (file) => {
    const head = Buffer.alloc(SPACE_HEADER.flags + 4);
    const whole = file.read(head, 0) === head.length;
    const id = read32(head, FIL.spaceId);
    if (!whole || pageNoOf(head) !== 0 || id !== read32(head, SPACE_HEADER.spaceId)) return undefined;
    if ((id === SYSTEM_SPACE_ID) !== (role === 'system')) return undefined;
    return { id, path, role, flags: read32(head, SPACE_HEADER.flags), fileSize: file.size() };
  });
}

/** Refuses the directories whose log and system tablespace we could not even read. */
export function refuseOtherLayouts(disk: Disk): void {
  if (disk.exists('mysql.ibd') || disk.exists('#innodb_redo')) throw unsupported('the files of MySQL 8.0 or later');
  if (disk.exists('aria_log_control')) throw unsupported('the files of MariaDB');
  if (disk.exists('ibdata2')) throw unsupported('a system tablespace of several files');
  if (!disk.exists(SYSTEM_FILE)) throw damaged(`${SYSTEM_FILE} is missing`);
  const system = identify(disk, SYSTEM_FILE, 'system');
  if (!system || system.fileSize < 8 * PAGE_SIZE) throw damaged(`${SYSTEM_FILE} is not a system tablespace`);
  const sizeShift = (system.flags >> SpaceFlag.PAGE_SIZE_SHIFT) & 15;
  if (system.flags > KNOWN_FLAGS) throw unsupported('a system tablespace from a newer version');
  if (sizeShift !== 0 && 512 << sizeShift !== PAGE_SIZE)
    throw unsupported(`a page size of ${2 ** (sizeShift - 1)} KiB`);
  const truncation = disk.list('').find(({ name }) => name.endsWith('_trunc.log'));
  if (truncation) throw needsMysql(`an unfinished truncation (${truncation.name})`);
}

function roleOf(path: string): SpaceRole | undefined {
  if (path === SYSTEM_FILE) return 'system';
  if (/^undo\d{3}$/.test(path)) return 'undo';
  return path.endsWith('.ibd') ? 'user' : undefined;
}

/** A directory that cannot be listed, such as lost+found, is no database. */
function filesIn(disk: Disk, directory: string): string[] | undefined {
  try {
    return disk.list(directory).flatMap(({ name, isDirectory }) => (isDirectory ? [] : `${directory}/${name}`));
  } catch (error) {
    if (error instanceof DiskError && (error.code === 'EACCES' || error.code === 'EINVAL')) return undefined;
    throw error;
  }
}

/** Files that are no tablespace, such as one whose creation a crash cut short, are passed over. */
export function findSpaces(disk: Disk): FoundFiles {
  const found: FoundFiles = { spaces: [], directories: [''] };
  for (const { name, isDirectory } of disk.list('')) {
    const paths = isDirectory ? filesIn(disk, name) : [name];
    if (paths && isDirectory) found.directories.push(name);
    for (const path of paths ?? []) {
      const role = roleOf(path);
      const space = role && identify(disk, path, role);
      if (space) found.spaces.push(space);
    }
  }
  return found;
}

/** A copy of a table's file has the same id. The real one is the one with a .frm beside it. */
export function withoutCopies(disk: Disk, spaces: FoundSpace[]): FoundSpace[] {
  const byId = new Map<number, FoundSpace[]>();
  for (const space of spaces) byId.set(space.id, [...(byId.get(space.id) ?? []), space]);
  return [...byId.values()].map((rivals) => {
    const real =
      rivals.length === 1 ? rivals : rivals.filter(({ path }) => disk.exists(path.replace(/\.ibd$/, '.frm')));
    if (real.length === 1) return real[0];
    throw damaged(
      `${rivals.map(({ path }) => path).join(' and ')} both claim to be tablespace ${rivals[0].id}; move the copy away`,
    );
  });
}
