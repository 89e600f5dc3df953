import fs from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import type { Disk } from '../../../engine/io/disk';
import { simulatedEnvironment } from '../../../engine/io/environment';
import { onceReleased } from '../../../engine/io/held-files';
import { MemoryDisk } from '../../../engine/io/memory-disk';
import { RealDisk } from '../../../engine/io/real-disk';
import { cleanUp, scratchDirectory } from '../../support/server-process';

afterAll(cleanUp);

const DISKS: Record<string, () => Disk> = {
  real: () => new RealDisk(scratchDirectory()),
  memory: () => new MemoryDisk(),
  simulated: () => simulatedEnvironment(1).disk,
};

describe.runIf(process.platform === 'linux')('a large file that is removed', () => {
  const SIZE = 50 << 20;
  const isOpen = (folder: string) =>
    fs.readdirSync('/proc/self/fd').some((descriptor) => {
      const link = `/proc/self/fd/${descriptor}`;
      return fs.existsSync(link) && fs.readlinkSync(link).startsWith(folder);
    });

  function largeFile() {
    const disk = new RealDisk(fs.realpathSync(scratchDirectory()));
    disk.using('t.ibd', 'create', (file) => file.resize(SIZE));
    return { disk, file: path.join(disk.root, 't.ibd') };
  }

  test('loses its name at once, and its room bit by bit afterwards', async () => {
    const { disk, file } = largeFile();
    const watcher = fs.openSync(file, 'r');
    disk.remove('t.ibd');
    expect([disk.exists('t.ibd'), fs.fstatSync(watcher).size]).toEqual([false, SIZE]);
    await vi.waitFor(() => expect(fs.fstatSync(watcher).size).toBe(2 << 20));
    fs.closeSync(watcher);
    await vi.waitFor(() => expect(isOpen(disk.root)).toBe(false));
  });

  test('stays whole under another name', async () => {
    const { disk, file } = largeFile();
    fs.linkSync(file, `${file}.backup`);
    disk.remove('t.ibd');
    await vi.waitFor(() => expect(isOpen(disk.root)).toBe(false));
    expect(fs.statSync(`${file}.backup`).size).toBe(SIZE);
  });
});

describe.each(Object.keys(DISKS))('the %s disk', (kind) => {
  test('keeps files and directories', () => {
    const disk = DISKS[kind]();
    disk.makeDirectory('数据');
    disk.writeFile('数据/a', 'old');
    disk.writeFile('数据/b', 'new');
    disk.rename('数据/b', '数据/a');
    expect(disk.list('数据')).toEqual([{ name: 'a', isDirectory: false }]);
    expect(disk.readFile('数据/a').toString()).toBe('new');
    expect(() => disk.removeDirectory('数据')).toThrow(/ENOTEMPTY/);
    disk.remove('数据/a');
    disk.removeDirectory('数据');
    expect(disk.list('')).toEqual([]);
    expect(() => disk.open('a', 'write')).toThrow("Cannot open 'a': ENOENT");
  });

  test('reads zeros where a file was cut and lengthened again', () => {
    DISKS[kind]().using('f', 'create', (file) => {
      file.write(Buffer.alloc(40_000, 7), 0);
      file.resize(20_000);
      file.resize(30_000, true);
      const bytes = Buffer.alloc(50_000, 1);
      expect(file.read(bytes, 19_999)).toBe(10_001);
      expect(bytes.subarray(0, 10_001)).toEqual(Buffer.concat([Buffer.of(7), Buffer.alloc(10_000)]));
    });
  });

  test.each(['../x', '/x', 'a/../../x', 'a\\b', 'C:x', 'a//b', 'a/.. '])('refuses the path %s', (path) => {
    expect(() => DISKS[kind]().open(path, 'create')).toThrow(/EINVAL/);
  });
});

test('a file that another program holds for a moment is waited for, on Windows only', () => {
  const failing = (code: string, times: number) => () => {
    if (times-- > 0) throw Object.assign(new Error(code), { code });
  };
  expect(() => onceReleased(failing('EPERM', 3), 'win32')).not.toThrow();
  expect(() => onceReleased(failing('ENOENT', 1), 'win32')).toThrow('ENOENT');
  expect(() => onceReleased(failing('EPERM', 1), 'linux')).toThrow('EPERM');
});

describe('a power cut', () => {
  function outcomes(prepare: (disk: Disk) => void, observe: (disk: Disk) => string) {
    const seen = new Set<string>();
    for (let seed = 0; seed < 300; seed++) {
      const { disk } = simulatedEnvironment(seed);
      prepare(disk);
      disk.cutPower();
      seen.add(observe(disk.medium));
    }
    return [...seen].sort();
  }
  const sectorsOf = (disk: Disk) => [...disk.readFile('f')].filter((_, at) => at % 512 === 0).join('');

  test('keeps, loses, tears and reorders the writes since the last sync', () => {
    const seen = outcomes((disk) => {
      disk.writeFile('f', Buffer.alloc(1536, 1));
      const file = disk.open('f', 'write');
      file.write(Buffer.alloc(1024, 2), 0);
      file.write(Buffer.alloc(512, 3), 1024);
    }, sectorsOf);
    expect(seen).toEqual(['111', '113', '121', '123', '211', '213', '221', '223']);
  });

  test('may undo a creation or a rename until the directory is synced, but never half of writeFile', () => {
    const names = (disk: Disk) =>
      disk
        .list('')
        .map(({ name }) => name)
        .join();
    const createAndRename = (disk: Disk) => {
      disk.using('a', 'create', (file) => file.sync());
      disk.rename('a', 'b');
    };
    expect(outcomes(createAndRename, names)).toEqual(['', 'a', 'b']);
    expect(outcomes((disk) => (createAndRename(disk), disk.syncDirectory('')), names)).toEqual(['b']);
    expect(
      outcomes(
        (disk) => (disk.writeFile('f', Buffer.of(4)), disk.remove('f')),
        (disk) => (disk.exists('f') ? sectorsOf(disk) : 'gone'),
      ),
    ).toEqual(['4', 'gone']);
  });

  test('spares what a background sync covered, and no more', () => {
    const { disk, clock } = simulatedEnvironment(1);
    disk.writeFile('f', Buffer.alloc(1024));
    const file = disk.open('f', 'write');
    file.write(Buffer.alloc(512, 1), 0);
    file.syncInBackground(() => {});
    file.write(Buffer.alloc(512, 2), 512);
    clock.advance(10);
    disk.cutPower(() => 'lost');
    expect(sectorsOf(disk.medium)).toBe('10');
    expect(() => file.write(Buffer.of(1), 0)).toThrow();
  });
});
