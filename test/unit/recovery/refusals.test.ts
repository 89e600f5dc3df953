import { expect, test } from 'vitest';
import { encodeLogHeader } from '../../../engine/format/redo-blocks';
import { crc32c } from '../../../engine/format/checksum';
import { Mlog } from '../../../engine/format/redo-types';
import { SPACE_HEADER } from '../../../engine/format/space-pages';
import type { Disk } from '../../../engine/io/disk';
import { simulatedEnvironment } from '../../../engine/io/environment';
import type { MemoryDisk } from '../../../engine/io/memory-disk';
import { directoryKind, MARKER_FILE } from '../../../engine/recovery/directory-marker';
import { digestOf, newPages, openDirectory, patchFile, setValue, valueOf } from '../../support/page-store';

const base = newPages();
setValue(base.pages, base.space, [1], 7);
base.pages.run((mtr) => mtr.record(Mlog.COMP_PAGE_CREATE, mtr.page(base.space, 2)));
base.pages.log.flushUpTo(base.pages.log.lsn);
base.env.disk.kill();

/** A killed directory that is not ours, so that even adopting it would be a write. */
function foreign() {
  const env = simulatedEnvironment(1, (base.env.disk.medium as MemoryDisk).copy());
  env.disk.remove(MARKER_FILE);
  return env;
}

function logFormat(disk: Disk, format: number, creator: string) {
  const header = encodeLogHeader(8704);
  header.writeUInt32BE(format);
  header.write(`${creator}\0`, 16);
  header.writeUInt32BE(crc32c(header.subarray(0, 508)), 508);
  patchFile(disk, 'ib_logfile0', 0, header);
}

const spaceFlags = (disk: Disk, path: string, flags: number) =>
  patchFile(disk, path, SPACE_HEADER.flags + 2, [flags >> 8, flags & 255]);

test.each<[RegExp, (disk: Disk) => void]>([
  [/a page size of 8 KiB/, (disk) => spaceFlags(disk, 'ibdata1', 4 << 6)],
  [/the encrypted tablespace 'db\/t.ibd'/, (disk) => spaceFlags(disk, 'db/t.ibd', 1 << 13)],
  [/COMPRESSED table 'db\/t.ibd' that needs MySQL's exact zlib output/, (disk) => spaceFlags(disk, 'db/t.ibd', 0x2b)],
  [/uses page compression/, (disk) => patchFile(disk, 'db/t.ibd', 16384 + 24, [0, 14])],
  [/newer redo log format, written by MySQL 8.0.11/, (disk) => logFormat(disk, 3, 'MySQL 8.0.11')],
  [/from before MySQL 5.7.9/, (disk) => logFormat(disk, 0, '')],
  [/the files of MySQL 8.0/, (disk) => disk.writeFile('mysql.ibd', '')],
  [/a system tablespace of several files/, (disk) => disk.writeFile('ibdata2', '')],
  [/an unfinished truncation/, (disk) => disk.writeFile('ib_9_40_trunc.log', '')],
  [/newer version of Innoscope/, (disk) => disk.writeFile(MARKER_FILE, '{"formatVersion":99}')],
  [/does not give a format version/, (disk) => disk.writeFile(MARKER_FILE, 'hello')],
  [/tablespace 9 \('db\/t.ibd'\), whose file is missing/, (disk) => disk.remove('db/t.ibd')],
  [/db\/copy.ibd and db\/t.ibd both claim/, (disk) => disk.writeFile('db/copy.ibd', disk.readFile('db/t.ibd'))],
  [/ib_logfile0 is missing/, (disk) => disk.remove('ib_logfile0')],
  [/cut short/, (disk) => disk.using('ib_logfile1', 'write', (file) => file.resize(5120))],
  [/both checkpoints/, (disk) => patchFile(disk, 'ib_logfile0', 512, Buffer.alloc(1536, 1))],
  [/ibdata1 is not a system tablespace/, (disk) => disk.writeFile('ibdata1', 'text')],
])('refused before any byte is written: %s', (message, spoil) => {
  const env = foreign();
  spoil(env.disk);
  const writes: unknown[] = [];
  env.disk.fault = (operation) => void writes.push(operation);
  expect(() => openDirectory(env, {}, { adopt: true })).toThrow(message);
  expect(writes).toEqual([]);
  env.disk.lock();
});

test('a directory that we did not create is written only once it is adopted', () => {
  const env = foreign();
  const before = digestOf(env.disk);
  expect(() => openDirectory(env)).toThrow(/did not create this directory.*--adopt/);
  expect([directoryKind(env.disk), digestOf(env.disk)]).toEqual(['foreign', before]);
  openDirectory(env, {}, { adopt: true }).close();
  expect(valueOf(openDirectory(env).pages, 1)).toBe(7);
});

test('a directory of other things is left alone', () => {
  const env = simulatedEnvironment(1);
  env.disk.writeFile('.DS_Store', '');
  expect(directoryKind(env.disk)).toBe('empty');
  env.disk.writeFile('thesis.txt', 'years of work');
  expect(() => openDirectory(env, {}, { adopt: true })).toThrow('not empty, and has no ibdata1');
  expect(env.disk.list('')).toHaveLength(2);
});

test('a copy of a table file is told from the original by its missing .frm', () => {
  const env = foreign();
  env.disk.writeFile('db/a.ibd', env.disk.readFile('db/t.ibd'));
  env.disk.writeFile('db/t.frm', '');
  expect(openDirectory(env, {}, { adopt: true }).pages.spaces.get(9)?.path).toBe('db/t.ibd');
});
