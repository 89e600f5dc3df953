import { afterAll, describe, expect, test, vi } from 'vitest';
import { Background } from '../../../engine/background/background';
import { CorruptionError } from '../../../engine/common/errors';
import { PAUSE, toPromise } from '../../../engine/common/steps';
import { realEnvironment } from '../../../engine/io/environment';
import { newPages, openDirectory, setValue } from '../../support/page-store';
import { cleanUp, scratchDirectory } from '../../support/server-process';

afterAll(cleanUp);

function backlog(left: number, error?: Error) {
  return {
    left,
    due() {
      return this.left > 0;
    },
    *round() {
      if (error) throw error;
      this.left--;
      yield PAUSE;
    },
    nibble() {
      if (error) throw error;
      this.left--;
    },
  };
}

function started(purge = backlog(0), overrides = {}) {
  const store = newPages(overrides);
  const background = new Background(store.pages, { purge, merge: backlog(0) });
  background.start();
  return { ...store, background };
}

test('a quiet engine flushes its log and pages, checkpoints, and then writes nothing more', () => {
  const { env, pages, space } = started(backlog(0), { flushLogAtTrxCommit: 0 });
  const lsn = setValue(pages, space, [1, 2], 1);
  env.clock.advance(1100);
  expect(pages.log.flushedLsn).toBeGreaterThanOrEqual(lsn);
  env.clock.advance(3000);
  expect([pages.pool.flushList.length, pages.log.lsn - pages.log.checkpointLsn]).toEqual([0, 9]);
  env.disk.fault = () => 'EIO';
  env.clock.advance(10_000);
  expect(pages.fuse.error).toBeUndefined();
});

test('flushing starts before the ring is three quarters full, so that no writer has to', () => {
  const { env, pages, space } = started(backlog(0), { logFileSize: 4 << 20 });
  let fullest = 0;
  for (let round = 0; round < 2000; round++) {
    setValue(pages, space, [1 + (round % 200)], round, 8000);
    env.clock.advance(1);
    fullest = Math.max(fullest, (pages.log.lsn - pages.log.checkpointLsn) / pages.log.ring.capacity);
  }
  expect(fullest).toBeGreaterThan(0.5);
  expect(fullest).toBeLessThan(0.75);
  expect(pages.logWaits).toBe(0);
});

test('a paused job runs only when stepped', () => {
  const purge = backlog(5);
  const { env, background } = started(purge);
  background.pause('purge');
  env.clock.advance(1000);
  env.clock.run(background.step('purge'));
  expect([purge.left, background.state('purge')]).toEqual([
    4,
    { paused: true, running: false, rounds: 1, error: null },
  ]);
  background.resume('purge');
  env.clock.advance(10);
  expect(purge.left).toBe(0);
});

test('a job that meets a damaged page pauses itself; any other error stops the engine', () => {
  const damaged = started(backlog(1, new CorruptionError('Page 3 is damaged')));
  damaged.env.clock.advance(100);
  expect(damaged.background.state('purge')).toMatchObject({ paused: true, error: 'Page 3 is damaged' });
  expect(damaged.pages.fuse.error).toBeUndefined();

  const broken = started(backlog(1, new TypeError('a bug')));
  broken.env.clock.advance(100);
  expect(broken.pages.fuse.error?.message).toBe('a bug');
});

describe('while a group of commits waits for the disk', () => {
  function commitTogether({ env, pages, space }: ReturnType<typeof started>) {
    const [durable] = [1, 2].map((pageNo) => pages.log.commit(setValue(pages, space, [pageNo], 1)));
    while (!durable.fired) env.clock.step();
  }

  test('purge goes on, and it stops with the wait', () => {
    const purge = backlog(1000);
    const store = started(purge);
    commitTogether(store);
    const { left } = purge;
    expect(left).toBeLessThan(1000);
    store.env.clock.advance(10);
    expect(purge.left).toBe(left);
  });

  test('a paused purge stays paused', () => {
    const purge = backlog(1000);
    const store = started(purge);
    store.background.pause('purge');
    commitTogether(store);
    expect(purge.left).toBe(1000);
  });

  test('a damaged page pauses purge, and the commits go through', () => {
    const store = started(backlog(1, new CorruptionError('Page 3 is damaged')));
    commitTogether(store);
    expect(store.background.state('purge')).toMatchObject({ paused: true, error: 'Page 3 is damaged' });
  });
});

test('under the real clock the jobs run on better-queue', async () => {
  const directory = openDirectory(realEnvironment(scratchDirectory()));
  const purge = backlog(3);
  const background = new Background(directory.pages, { purge, merge: backlog(0) });
  background.start();
  await vi.waitFor(() => expect([purge.left, background.state('purge').running]).toEqual([0, false]));
  await toPromise(background.stop());
  directory.close();
});
