import { describe, expect, test } from 'vitest';
import { makeSettings } from '../../../engine/common/settings';
import { ByteReader } from '../../../engine/format/byte-stream';
import { read16 } from '../../../engine/format/bytes';
import { CorruptionError } from '../../../engine/common/errors';
import {
  blockNumberOf,
  decodeCheckpoints,
  decodeLogHeader,
  FIRST_LSN,
  LOG_BLOCK,
} from '../../../engine/format/redo-blocks';
import { readRedoRecord } from '../../../engine/format/redo-record';
import { simulatedEnvironment } from '../../../engine/io/environment';
import { Random } from '../../../engine/io/random';
import { DataDirectory } from '../../../engine/recovery/data-directory';
import { newPages, openDirectory, setValue, valueOf } from '../../support/page-store';

describe('a new log', () => {
  function workedExample() {
    const env = simulatedEnvironment(1);
    const { pages } = DataDirectory.open(env, makeSettings({ logFileSize: 1 << 20 }));
    const [a, b, c, d] = [10, 11, 12, 13].map((pageNo) => pages.pool.create(pages.spaces.system, pageNo));
    const start = pages.log.lsn;
    // A string record has 7 bytes before its data, and a group of several records ends with one more.
    pages.run((mtr) => mtr.writeBytes(a, 100, Buffer.alloc(193, 1)));
    const afterFirst = pages.log.lsn;
    pages.run((mtr) => {
      mtr.writeBytes(b, 100, Buffer.alloc(500, 2));
      mtr.writeBytes(c, 100, Buffer.alloc(485, 3));
    });
    return { env, pages, a, b, c, d, start, afterFirst };
  }

  test('counts LSNs over block headers: 8704, 8716, 8916, 9948', () => {
    const { env, pages, start, afterFirst } = workedExample();
    expect([FIRST_LSN, start, afterFirst, pages.log.lsn]).toEqual([8704, 8716, 8916, 9948]);
    expect(pages.log.ring.locate(8916)).toEqual({ file: 0, position: 2260 });

    const unwritten = pages.log.peek(8704, 9948);
    pages.log.flushUpTo(9948);
    const file = env.disk.readFile('ib_logfile0');
    expect(file.subarray(2048, 2048 + 1536)).toEqual(unwritten);
    expect(readRedoRecord(new ByteReader(file, 2260))).toMatchObject({
      pageNo: 11,
      single: false,
      body: { offset: 100 },
    });
    const field = (offset: number) => [0, 1, 2].map((block) => read16(file, 2048 + 512 * block + offset));
    expect(field(LOG_BLOCK.dataLength)).toEqual([512, 512, 220]);
    expect(field(LOG_BLOCK.firstGroup)).toEqual([12, 0, 220]);
  });

  test('keeps a page in its place in the flush list, and the checkpoint follows the oldest page', () => {
    const { pages, a, b, c, d } = workedExample();
    pages.run((mtr) => [b, d].forEach((frame) => mtr.write8(frame, 50, 1)));
    expect([...pages.pool.flushList]).toEqual([a, b, c, d]);
    expect([b.oldestModification, b.newestModification, d.oldestModification]).toEqual([8916, pages.log.lsn, 9948]);

    pages.pool.flushBefore(8916);
    pages.checkpoint();
    expect([...pages.pool.flushList]).toEqual([b, c, d]);
    expect(pages.log.checkpointLsn).toBe(8916);
  });
});

test('block numbers wrap at 2^30', () => {
  expect([8704, 2 ** 39 - 1, 2 ** 39].map(blockNumberOf)).toEqual([18, 2 ** 30, 1]);
});

test('the ring wraps, its writer flushing when it is full, and checkpoints alternate', () => {
  const { env, pages, space } = newPages();
  const { log } = pages;
  for (let round = 1; round <= 1000; round++) {
    setValue(pages, space, [1 + (round % 50)], round, 2000);
    expect(log.lsn - log.checkpointLsn).toBeLessThan(log.ring.capacity);
  }
  log.flushUpTo(log.lsn);
  expect(log.lsn).toBeGreaterThan(3 * log.ring.capacity);
  expect(pages.logWaits).toBeGreaterThan(0);
  const [even, odd] = decodeCheckpoints(env.disk.readFile('ib_logfile0'));
  expect([even!.number % 2, odd!.number % 2, Math.abs(even!.number - odd!.number)]).toEqual([0, 1, 1]);
  const { startLsn } = decodeLogHeader(env.disk.readFile('ib_logfile1'));
  expect(log.ring.locate(startLsn)).toEqual({ file: 1, position: 2048 });
  env.disk.cutPower();
  expect(valueOf(openDirectory(env).pages, 1)).toBe(1000);
});

test.each([
  { mode: 0, kill: 0, powerCut: 0 },
  { mode: 1, kill: 7, powerCut: 7 },
  { mode: 2, kill: 7, powerCut: 0 },
])('what a commit survives at flush mode $mode', ({ mode, kill, powerCut }) => {
  const survivor = (cut: boolean) => {
    const { env, pages, space } = newPages({ flushLogAtTrxCommit: mode });
    expect(pages.log.commit(setValue(pages, space, [1], 7)).fired).toBe(true);
    if (cut) env.disk.cutPower(() => 'lost');
    else env.disk.kill();
    return valueOf(openDirectory(env).pages, 1);
  };
  expect([survivor(false), survivor(true)]).toEqual([kill, powerCut]);
});

describe('group commit', () => {
  test('shares one sync, and a commit that arrives during it waits for the next', () => {
    const { env, pages, space } = newPages();
    const { log } = pages;
    log.canWait = true;
    const syncsBefore = log.counters.syncs;
    const group = [1, 2, 3].map((pageNo) => log.commit(setValue(pages, space, [pageNo], 1)));
    while (log.counters.syncs === syncsBefore) env.clock.step();
    const lateLsn = setValue(pages, space, [4], 1);
    const late = log.commit(lateLsn);
    expect(group.some(({ fired }) => fired)).toBe(false);
    env.clock.step();
    expect([...group, late].map(({ fired }) => fired)).toEqual([true, true, true, false]);
    env.clock.step();
    expect([late.fired, log.flushedLsn, log.counters.syncs - syncsBefore]).toEqual([true, lateLsn, 2]);
  });

  test.each([
    { writingTurns: 3, oneGroup: true },
    { writingTurns: 40, oneGroup: false },
  ])('stays open while others write, but not for ever: $writingTurns turns', ({ writingTurns, oneGroup }) => {
    const { env, pages, space } = newPages();
    const { log } = pages;
    log.canWait = true;
    const syncsBefore = log.counters.syncs;
    const signals = [];
    const commitAgain = () => {
      if (signals.length + 1 < writingTurns) env.clock.soon(commitAgain);
      signals.push(log.commit(setValue(pages, space, [1], signals.length)));
    };
    commitAgain();
    env.clock.advance(100);
    expect(signals.filter(({ fired }) => fired)).toHaveLength(writingTurns);
    expect(new Set(signals).size).toBe(log.counters.syncs - syncsBefore);
    expect(signals[0] === signals.at(-1)).toBe(oneGroup);
  });

  test.each(['write', 'sync'])('acknowledges nothing after a failed %s, even if the disk recovers', (failing) => {
    const { env, pages, space } = newPages();
    pages.log.canWait = true;
    env.disk.fault = ({ action }) => (action === failing ? 'EIO' : undefined);
    const signals = [1, 2].map((pageNo) => pages.log.commit(setValue(pages, space, [pageNo], 1)));
    env.clock.advance(100);
    env.disk.fault = undefined;
    env.clock.advance(100);
    expect(signals.map(({ fired }) => fired)).toEqual([false, false]);
    expect(pages.fuse.blown.fired).toBe(true);
    expect(() => setValue(pages, space, [1], 2)).toThrow(`Cannot ${failing} 'ib_logfile0': EIO`);
    expect(() => pages.flushPages()).toThrow(/EIO/);
  });
});

test('the decoder ends on any bytes, with a record or a corruption error', () => {
  const random = new Random(1);
  const kinds = new Set<string>();
  for (let round = 0; round < 20_000; round++) {
    const bytes = Buffer.from(
      Array.from({ length: 48 }, () => (random.chance(0.6) ? 0 : random.int(0, random.pick([3, 255])))),
    );
    bytes[0] = round % 64;
    try {
      kinds.add(readRedoRecord(new ByteReader(bytes)).body.kind);
    } catch (error) {
      if (!(error instanceof CorruptionError)) throw error;
    }
  }
  expect(kinds.size).toBeGreaterThan(30);
});

test('a long stretch of log leaves in pieces, and a writer far ahead of the disk waits for it', () => {
  const { env, pages, space } = newPages({ logFileSize: 16 << 20, logBufferSize: 16 << 20 });
  const { log } = pages;
  log.canWait = true;
  const writeKib = (count) => {
    for (let done = 0; done < count; done += 10)
      pages.run((mtr) => mtr.writeBytes(mtr.page(space, 1), 100, Buffer.alloc(10 * 1024)));
  };
  const start = log.lsn;
  writeKib(1000);
  expect(log.lsn - log.writtenLsn).toBeLessThan(256 * 1024);
  expect(pages.pause().fired).toBe(true);

  writeKib(2000);
  const pause = pages.pause();
  expect([pause.fired, log.flushedLsn <= start]).toEqual([false, true]);
  env.clock.advance(10);
  expect([pause.fired, log.flushedLsn > start]).toEqual([true, true]);
});
