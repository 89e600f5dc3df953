import { describe, expect, test } from 'vitest';
import { makeSettings } from '../../../engine/common/settings';
import { runNow } from '../../../engine/common/steps';
import { PAGE_SIZE } from '../../../engine/format/fil-page';
import { simulatedEnvironment, type SimulatedEnvironment } from '../../../engine/io/environment';
import type { MemoryDisk } from '../../../engine/io/memory-disk';
import { DataDirectory } from '../../../engine/recovery/data-directory';
import { newPages, openDirectory, patchFile, setValue, SPACE_ID, valueOf } from '../../support/page-store';

/** Cuts the power at each disk operation of some work in turn, on a copy of the directory, and checks what is left. */
function atEveryOperation(
  base: SimulatedEnvironment,
  work: (env: SimulatedEnvironment) => void,
  check: (env: SimulatedEnvironment) => void,
) {
  for (let cutAt = 1; ; cutAt++) {
    const env = simulatedEnvironment(cutAt, (base.disk.medium as MemoryDisk).copy());
    let operations = 0;
    env.disk.fault = () => void (++operations === cutAt && env.disk.cutPower());
    try {
      work(env);
      return expect(cutAt).toBeGreaterThan(5);
    } catch (error) {
      if (operations < cutAt) throw error;
    }
    check(env);
  }
}

function tornPage(doublewrite: boolean) {
  const { env, pages, space } = newPages({ doublewrite });
  pages.log.flushUpTo(setValue(pages, space, [5], 1));
  pages.pool.flushOldest();
  pages.log.flushUpTo(setValue(pages, space, [5, 6], 2));
  if (doublewrite) env.clock.step();
  env.disk.cutPower(() => (sector) => sector < 8);
  return env;
}

test('a torn page is restored from its copy, and redo then skips what the copy has', () => {
  const events = [...DataDirectory.openInSteps(tornPage(true), makeSettings(), { listRecords: true })];
  expect(events).toMatchObject([
    { kind: 'checkpoint-chosen' },
    { kind: 'log-scanned', ending: 'short-block', records: 6 },
    { kind: 'page-restored', path: 'db/t.ibd', pageNo: 5, slot: 0 },
    { kind: 'records-grouped', pages: 2 },
    { kind: 'page-recovered', pageNo: 5, records: [false, false, true, true].map((applied) => ({ applied })) },
    { kind: 'page-recovered', pageNo: 6, applied: 2, skipped: 0 },
  ]);
});

test('without doublewrite a torn page is named, and the directory is refused', () => {
  expect(() => openDirectory(tornPage(false))).toThrow(/page 5 of 'db\/t.ibd' is damaged .* no copy/);
});

test('a copy from before the checkpoint never stands in for a damaged page', () => {
  const { env, pages, space } = newPages();
  setValue(pages, space, [4, 5], 1);
  pages.flushPages();
  setValue(pages, space, [5], 2);
  pages.flushPages();
  setValue(pages, space, [6], 3);
  pages.flushPages();
  pages.checkpoint();
  pages.log.flushUpTo(setValue(pages, space, [7], 4));
  patchFile(env.disk, space.path, 5 * PAGE_SIZE + 300, [1]);
  env.disk.kill();
  expect(() => valueOf(openDirectory(env).pages, 5)).toThrow(/Page 5 .* is damaged/);
});

test('a mini-transaction whose end is missing is dropped whole', () => {
  const { env, pages, space } = newPages();
  const endLsn = setValue(pages, space, [1], 1);
  setValue(pages, space, [2, 3], 2, 700);
  pages.log.write();
  env.disk.cutPower(() => (sector, sectors) => sector < sectors - 1);
  const { pages: after, report } = openDirectory(env);
  expect([1, 2, 3].map((pageNo) => valueOf(after, pageNo))).toEqual([1, 0, 0]);
  expect(report).toMatchObject({ outcome: 'recovered', endLsn, droppedGroup: { startLsn: endLsn } });
});

test('log blocks that outlived an earlier one do not come back after the next crash', () => {
  const { env, pages, space } = newPages();
  for (let value = 1; value <= 20; value++) setValue(pages, space, [1], value, 300);
  pages.log.write();
  env.disk.cutPower(() => (sector) => sector !== 2);

  const second = openDirectory(env).pages;
  const kept = valueOf(second, 1);
  for (let value = 1; value <= 5; value++) setValue(second, second.spaces.get(SPACE_ID)!, [2], 99, 333);
  second.log.write();
  env.disk.cutPower(() => (sector, sectors) => sector < sectors - 1);

  const { pages: third, report } = openDirectory(env);
  expect([valueOf(third, 1), valueOf(third, 2)]).toEqual([kept, 99]);
  expect(report.endLsn).toBeLessThan(second.log.lsn);
});

test('what recovery found only in the cache after a kill survives a later power cut', () => {
  const { env, pages, space } = newPages();
  setValue(pages, space, [1], 1);
  pages.pool.writer.write([...pages.pool.flushList], 'placed');
  env.clock.dropTasks();
  env.disk.kill();
  openDirectory(env).pages.checkpoint();
  env.disk.cutPower(() => 'lost');
  expect(valueOf(openDirectory(env).pages, 1)).toBe(1);
});

describe('a power cut at any moment', () => {
  function crashed() {
    const { env, pages, space } = newPages({ logFileSize: 1 << 20 });
    for (let value = 1; value <= 600; value++) setValue(pages, space, [1 + (value % 60)], value, 1000);
    pages.log.flushUpTo(pages.log.lsn);
    env.disk.cutPower();
    return env;
  }
  const expectRecovered = (env: SimulatedEnvironment) => {
    const { pages } = openDirectory(env, { logFileSize: 0 });
    for (let value = 541; value <= 600; value++) expect(valueOf(pages, 1 + (value % 60))).toBe(value);
  };

  test('of creation leaves a directory that opens', () => {
    atEveryOperation(
      simulatedEnvironment(0),
      (env) => openDirectory(env, { undoTablespaces: 2 }),
      (env) => {
        const { pages } = openDirectory(env, { undoTablespaces: 2 });
        expect([pages.spaces.undo.length, pages.pool.writer.doublewrite?.firstPages]).toEqual([2, [64, 128]]);
      },
    );
  });

  test('of a recovery in several batches, with a pool too small for it, loses nothing', () => {
    const batchLimits = { bytes: 100_000, records: 1000, pages: 1000 };
    atEveryOperation(
      crashed(),
      (env) => openDirectory(env, { logFileSize: 0, bufferPoolSize: 40 * PAGE_SIZE }, { batchLimits }),
      expectRecovered,
    );
  });

  test('of resizing the log and shutting down loses nothing', () => {
    atEveryOperation(crashed(), (env) => openDirectory(env, { logFilesInGroup: 3 }).close(), expectRecovered);
  });

  test('of renaming and removing a changed tablespace leaves it whole, or gone', () => {
    const paths = new Set<string | undefined>();
    atEveryOperation(
      crashed(),
      (env) => {
        const { pages } = openDirectory(env, { logFileSize: 0 });
        runNow(pages.renameSpace(pages.spaces.get(SPACE_ID)!, 'u.ibd'));
        pages.checkpoint();
        runNow(pages.removeSpace(pages.spaces.get(SPACE_ID)!));
      },
      (env) => {
        const { pages, report } = openDirectory(env, { logFileSize: 0 });
        const path = report.pagesVisited > 0 ? pages.spaces.get(SPACE_ID)?.path : undefined;
        if (path) expect(valueOf(pages, 1)).toBe(600);
        paths.add(path);
      },
    );
    expect(paths).toEqual(new Set(['db/t.ibd', 'u.ibd', undefined]));
  });
});

test('a clean shutdown leaves nothing to recover, and no temporary file', () => {
  const { env, directory, pages, space } = newPages();
  setValue(pages, space, [1], 1);
  directory.close();
  expect(env.disk.exists('ibtmp1')).toBe(false);
  const { pages: after, report } = openDirectory(env);
  expect([report.outcome, report.groups, valueOf(after, 1)]).toEqual(['clean', 0, 1]);
});
