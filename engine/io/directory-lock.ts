// The lock is something that the system takes back when its holder dies, be that a process or a worker thread. So
// nothing is left on disk, and nothing stale is ever waited for.
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';

export type DirectoryUser = 'Innoscope' | 'MySQL';

export class DirectoryInUseError extends Error {
  override name = 'DirectoryInUseError';

  constructor(
    directory: string,
    readonly user: DirectoryUser,
  ) {
    super(
      `The directory '${directory}' is in use by ${user === 'MySQL' ? 'a running MySQL server' : 'another Innoscope'}: stop that first, or connect to it`,
    );
  }
}

/** Flags of open(2) on macOS and the BSDs, which Node passes on but does not name. */
const SHARED_LOCK = 0x10;
const EXCLUSIVE_LOCK = 0x20;
/** Versions of Node pad a shorter abstract socket name differently. */
const SOCKET_NAME_LENGTH = 108;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** A name that only one listener can have: an abstract socket on Linux, a pipe on Windows. It serves nobody. */
function holdName(directory: string): (() => void) | undefined {
  const { dev, ino } = fs.statSync(directory, { bigint: true });
  const name = `innoscope-${dev}-${ino}`;
  const server = net.createServer((socket) => socket.destroy()).on('error', () => {});
  server.listen({
    path: process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(SOCKET_NAME_LENGTH, '-'),
    exclusive: true,
  });
  if (!server.listening) return undefined;
  server.unref();
  // While it is open, a deleted directory's inode number cannot be given to a new one.
  const descriptor = fs.openSync(directory, 'r');
  return () => {
    server.close();
    fs.closeSync(descriptor);
  };
}

function holdOpen(directory: string): (() => void) | undefined {
  try {
    const descriptor = fs.openSync(directory, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | EXCLUSIVE_LOCK);
    return () => fs.closeSync(descriptor);
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

function isLockedOnLinux(file: string): boolean {
  const { dev, ino } = fs.statSync(file, { bigint: true });
  const hex = (number: bigint): string => number.toString(16).padStart(2, '0');
  const device = `${hex((dev >> 8n) & 0xfffn)}:${hex((dev & 0xffn) | ((dev >> 12n) & 0xfff00n))}`;
  return [...fs.readFileSync('/proc/locks', 'latin1').matchAll(/ WRITE -?\d+ (\w+:\w+):(\d+) /g)].some(
    // Btrfs and overlays list another device than stat gives, and are told by their major number, 0.
    ([, lockedDevice, inode]) => inode === String(ino) && (lockedDevice === device || device.startsWith('00:')),
  );
}

/** mysqld holds a write lock on ibdata1 for as long as it runs. */
function isUsedByMysql(directory: string): boolean {
  const file = path.join(directory, 'ibdata1');
  try {
    if (process.platform === 'linux') return isLockedOnLinux(file);
    const flags = process.platform === 'win32' ? 'r+' : fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | SHARED_LOCK;
    fs.closeSync(fs.openSync(file, flags));
    return false;
  } catch (error) {
    return codeOf(error) === 'EAGAIN' || codeOf(error) === 'EBUSY';
  }
}

export function lockDirectory(directory: string): () => void {
  if (isUsedByMysql(directory)) throw new DirectoryInUseError(directory, 'MySQL');
  const release =
    process.platform === 'linux' || process.platform === 'win32' ? holdName(directory) : holdOpen(directory);
  if (!release) throw new DirectoryInUseError(directory, 'Innoscope');
  return release;
}

/** Who is running in a directory, if that can be told. It finds out by holding the lock for an instant. */
export function directoryUser(directory: string): DirectoryUser | null {
  try {
    lockDirectory(directory)();
    return null;
  } catch (error) {
    return error instanceof DirectoryInUseError ? error.user : null;
  }
}
