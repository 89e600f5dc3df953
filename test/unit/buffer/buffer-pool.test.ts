import { expect, test } from 'vitest';
import { CorruptionError, FatalError } from '../../../engine/common/errors';
import { read32, write32 } from '../../../engine/format/bytes';
import { checksumAlgorithmOf, NO_CHECKSUM, stampPage } from '../../../engine/format/checksum';
import { FIL, PAGE_SIZE, pageLsnOf } from '../../../engine/format/fil-page';
import { Random } from '../../../engine/io/random';
import { newPages, patchFile, setValue, SPACE_PAGES, valueOf } from '../../support/page-store';
import { openSql } from '../../support/sql';

const POOL = { bufferPoolSize: 100 * PAGE_SIZE };
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);

test.each([
  { oldBlocksTime: 1000, hotLeft: 40 },
  { oldBlocksTime: 0, hotLeft: 0 },
])('a scan leaves $hotLeft hot pages with innodb_old_blocks_time=$oldBlocksTime', ({ oldBlocksTime, hotLeft }) => {
  const { env, pages, space } = newPages({ ...POOL, oldBlocksTime });
  const { pool } = pages;
  for (const pageNo of range(1, 21)) pool.get(space, pageNo);
  env.clock.advance(1000);
  for (const pageNo of range(1, 41)) pool.get(space, pageNo);
  env.clock.advance(1000);
  for (const pageNo of range(1, 41)) pool.get(space, pageNo);
  for (const pageNo of range(41, SPACE_PAGES)) for (let row = 0; row < 5; row++) pool.get(space, pageNo);

  expect(range(1, 41).filter((pageNo) => pool.resident(space, pageNo))).toHaveLength(hotLeft);
  expect([...pool.lru].map(({ old }) => old)).toEqual([...Array(63).fill(false), ...Array(37).fill(true)]);
});

test('the pool stays within its size, shrinks on request, and spares pinned frames', () => {
  const { pages, space } = newPages(POOL);
  const { pool } = pages;
  const pinned = pool.get(space, 1);
  pinned.pins++;
  let left = 0;
  pool.get(space, 2).watchers.push({ leavePage: () => left++ });
  pages.settings.bufferPoolSize = 20 * PAGE_SIZE;
  for (const pageNo of range(3, SPACE_PAGES)) setValue(pages, space, [pageNo], pageNo);
  expect([pool.lru.length, pool.resident(space, 1), left]).toEqual([20, pinned, 1]);
  expect(range(3, SPACE_PAGES).map((pageNo) => valueOf(pages, pageNo))).toEqual(range(3, SPACE_PAGES));
});

test('a read takes a clean frame near the end of the list rather than wait for a dirty one', () => {
  const { pages, space } = newPages(POOL);
  const { pool } = pages;
  for (const pageNo of range(1, 150)) pool.get(space, pageNo);
  const [last, nextToLast] = [...pool.lru].reverse().map(({ space, pageNo }) => ({ space, pageNo }));
  pages.run((mtr) => mtr.write32(pool.lru.oldest, 100, 7));
  const { waitsForFree } = pool.counters;
  pool.get(space, 150);
  expect([last, nextToLast].map((page) => pool.resident(page.space, page.pageNo)?.dirty)).toEqual([true, undefined]);
  expect(pool.counters.waitsForFree).toBe(waitsForFree);
});

test('a scan reuses its own frames while the end of the list is all dirty', () => {
  const { pages, space } = newPages({ ...POOL, oldBlocksPct: 95, oldBlocksTime: 1e6 });
  const { pool } = pages;
  for (const pageNo of range(1, 150)) pool.get(space, pageNo);
  const oldest = [...pool.lru].slice(-pool.capacity / 2 - 2);
  for (const frame of oldest) pages.run((mtr) => mtr.write32(frame, 100, 7));
  const { waitsForFree, evictions } = pool.counters;
  for (const pageNo of range(150, 190)) pool.get(space, pageNo);
  expect(pool.counters).toMatchObject({ waitsForFree, evictions: evictions + 40 });
  expect(oldest.every(({ dirty }) => dirty)).toBe(true);
});

test('looking at a page changes nothing', () => {
  const { pages, space } = newPages(POOL);
  const { pool } = pages;
  const state = () => JSON.stringify([[...pool.lru].map(({ pageNo }) => pageNo), pool.counters]);
  const before = state();
  for (const pageNo of range(1, SPACE_PAGES)) pool.peek(space, pageNo);
  expect(state()).toBe(before);
});

test('a page is written after its log and its doublewrite copy are synced', () => {
  const { env, pages, space } = newPages();
  const lsn = setValue(pages, space, [5, 6], 1);
  const operations: string[] = [];
  env.disk.fault = ({ action, path }) => void operations.push(`${action} ${path}`);
  pages.flushPages();
  expect(operations).toEqual([
    'write ib_logfile0',
    'sync ib_logfile0',
    'write ibdata1',
    'sync ibdata1',
    'write db/t.ibd',
    'sync db/t.ibd',
  ]);
  expect([pageLsnOf(space.readPage(5)), checksumAlgorithmOf(space.readPage(5))]).toEqual([lsn, 'crc32']);
  expect(pages.spaces.system.readPage(64)).toEqual(space.readPage(5));
});

test('a page that changes while it is being written stays dirty, and holds the checkpoint until it is durable', () => {
  const { env, pages, space } = newPages();
  const firstEnd = setValue(pages, space, [5], 1);
  pages.pool.flushOldest();
  setValue(pages, space, [5], 2);
  expect(pages.pagesFlushedLsn).toBeLessThan(firstEnd);
  env.clock.advance(100);
  expect([read32(space.readPage(5), 100), pages.pagesFlushedLsn]).toEqual([1, firstEnd]);
});

test('a page of an open mini-transaction is not written', () => {
  const { pages, space } = newPages();
  setValue(pages, space, [5], 1);
  const mtr = pages.begin();
  mtr.write32(mtr.page(space, 5), 100, 2);
  pages.flushPages();
  expect(read32(space.readPage(5), 100)).toBe(0);
});

test('temporary pages come back from their file, and cost no log', () => {
  const { pages } = newPages(POOL);
  const { temporary } = pages.spaces;
  const { lsn } = pages.log;
  for (const pageNo of range(1, 400)) pages.run((mtr) => mtr.write32(mtr.newPage(temporary, pageNo), 100, pageNo));
  expect(range(1, 400).map((pageNo) => read32(pages.pool.get(temporary, pageNo).bytes, 100))).toEqual(range(1, 400));
  expect([pages.log.lsn, pages.pool.flushList.length]).toEqual([lsn, 0]);
});

test('a damaged page is named and never served', () => {
  const { env, pages, space } = newPages(POOL);
  patchFile(env.disk, space.path, 100 * PAGE_SIZE + 5000, [1]);
  patchFile(env.disk, space.path, 101 * PAGE_SIZE, space.readPage(7));
  patchFile(env.disk, space.path, 102 * PAGE_SIZE, Buffer.alloc(PAGE_SIZE));
  const future = space.readPage(103);
  write32(future, FIL.lsn, 1);
  stampPage(future);
  patchFile(env.disk, space.path, 103 * PAGE_SIZE, future);
  const read = (pageNo: number) => () => pages.run((mtr) => [mtr.page(space, 1), mtr.page(space, pageNo)]);
  expect(read(100)).toThrow(/^Page 100 of 'db\/t.ibd' \(tablespace 9\) is damaged: its checksum/);
  expect(read(100)).toThrow(CorruptionError);
  expect(read(101)).toThrow('it holds page 7 of tablespace 9');
  expect(read(103)).toThrow('past the end of the log');
  expect(read(102)).toThrow('it is all zeros');
  expect([pages.pool.get(space, 1).pins, pages.fuse.error]).toEqual([0, undefined]);

  // Met half-way through a change, it stops the engine.
  expect(() => setValue(pages, space, [1, 100], 1)).toThrow(FatalError);
  expect(pages.fuse.error?.message).toMatch(/Page 100/);
});

test('a page written with innodb_checksum_algorithm=none is accepted', () => {
  const { env, pages, space } = newPages(POOL);
  const page = space.readPage(100);
  for (const at of [0, PAGE_SIZE - 8]) write32(page, at, NO_CHECKSUM);
  patchFile(env.disk, space.path, 100 * PAGE_SIZE, page);
  expect(pages.pool.get(space, 100).bytes).toEqual(page);
});

test('pages of a compressed table pass through the same frames, and a frame that leaves links to no other', () => {
  const db = openSql({ bufferPoolSize: 101 * PAGE_SIZE });
  const { pool } = db.server.storage.pages;
  const frames = new Set();
  pool.observer = (frame) => frames.add(frame);
  db.run('CREATE TABLE t (b LONGBLOB) ROW_FORMAT=COMPRESSED');
  const random = new Random(1);
  db.run(`INSERT INTO t VALUES (0x${Buffer.from(range(0, 3e6).map(() => random.next() * 256)).toString('hex')})`);
  const { reads } = pool.counters;
  db.run('SELECT CRC32(b) FROM t');
  expect(pool.counters.reads - reads).toBeGreaterThan(250);
  expect(frames.size).toBeLessThanOrEqual(pool.capacity + 5);
  db.run('DROP TABLE t');
  const gone = [...frames].filter((frame) => pool.resident(frame.space, frame.pageNo) !== frame);
  expect(new Set(gone.flatMap(({ lruNewer, lruOlder, hashNext }) => [lruNewer, lruOlder, hashNext]))).toEqual(
    new Set([null]),
  );
});
