import fs from 'node:fs';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { stampPage } from '../../../engine/format/checksum';
import { checkSpace } from '../../../engine/inspect/check';
import { reportPage } from '../../../engine/inspect/page-report';
import { viewRedo } from '../../../engine/inspect/redo/log-headers';
import { redoAround, searchRedo } from '../../../engine/inspect/redo/log-records';
import { segmentLists } from '../../../engine/inspect/segments';
import { requireIndex, type Source } from '../../../engine/inspect/source';
import { DeadFiles } from '../../../engine/inspect/sources/dead-files';
import { mapRun, viewSpace } from '../../../engine/inspect/space-view';
import { parseKey } from '../../../engine/inspect/tree-search';
import { viewTree } from '../../../engine/inspect/tree-view';
import { viewUndoLog } from '../../../engine/inspect/undo/undo-logs';
import { viewUndo } from '../../../engine/inspect/undo/undo-overview';
import { versionChain } from '../../../engine/inspect/undo/version-chain';
import { finish } from '../../../engine/inspect/work';
import { insertRows } from '../../support/dead-files';
import { allParts, copyOutDirectory, live, rowPage } from '../../support/inspect';
import { cleanUp } from '../../support/server-process';
import { openSql } from '../../support/sql';

afterAll(cleanUp);

const db = openSql({ logFileSize: 1024 * 1024 });
db.run('CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(300), body LONGTEXT)');
db.run(insertRows('t', 300, (n) => `${n}, REPEAT('v', 200), ${n === 1 ? "REPEAT('b', 48000)" : 'NULL'}`));
db.run("BEGIN; UPDATE t SET v = REPEAT('w', 200) WHERE id < 100; UPDATE t SET v = REPEAT('x', 200) WHERE id = 1");
db.server.storage.pages.flushPages();
db.server.storage.pages.checkpoint();
const directory = copyOutDirectory(db);
const { view: leaf, report, part } = rowPage(live(db), 't', '1');
const { space, page } = leaf;
const origin = report.offset!;
const undo = chainOf(live(db)).versions[1].at;

function chainOf(source: Source) {
  const index = requireIndex(source, 't');
  return versionChain(source, index, parseKey(index, '1'));
}

/** Looks at the directory with some bytes of one file changed, and puts them back. */
function withBytes<T>(
  name: string,
  position: number,
  length: number,
  edit: (bytes: Buffer) => unknown,
  look: (source: Source) => T,
) {
  const file = fs.openSync(`${directory}/${name}`, 'r+');
  const original = Buffer.alloc(length);
  fs.readSync(file, original, 0, length, position);
  const changed = Buffer.from(original);
  edit(changed);
  fs.writeSync(file, changed, 0, length, position);
  const source = DeadFiles.open(directory);
  try {
    return look(source);
  } finally {
    source.close();
    fs.writeSync(file, original, 0, length, position);
    fs.closeSync(file);
  }
}

/** The checksum stays right, so that the decoders must cope by themselves. */
function withPage<T>(
  at: { space: number; page: number },
  edit: (bytes: Buffer) => unknown,
  look: (source: Source) => T,
) {
  const name = at.space === 0 ? 'ibdata1' : 'test/t.ibd';
  return withBytes(name, at.page * 16384, 16384, (bytes) => (edit(bytes), stampPage(bytes)), look);
}

const findings = (source: Source) => finish(checkSpace(source, space)).findings;

test('sound files have no findings, and their tree is walked', () => {
  withPage(
    leaf,
    () => {},
    (source) => expect(finish(checkSpace(source, space))).toMatchObject({ findings: [], treeCount: 1, omission: null }),
  );
});

test('a page with a wrong checksum is named, and still shows its bytes and records', () => {
  withBytes(
    'test/t.ibd',
    page * 16384 + part('v').start,
    1,
    (bytes) => bytes.write('!'),
    (source) => {
      const [view] = reportPage(source, { space, page }).copies;
      expect(view.problems).toEqual(['its checksum is wrong']);
      expect([view.bytes[part('v').start], view.index!.records.length]).toEqual([0x21, leaf.index!.records.length]);
      expect(findings(source)).toEqual([{ page, message: 'its checksum is wrong' }]);
    },
  );
});

test('keys out of order are found', () => {
  const misorder = (bytes: Buffer) => bytes.writeUInt8(9, origin + 3);
  expect(withPage(leaf, misorder, findings)).toEqual([{ page, message: expect.stringMatching(/out of key order/) }]);
});

describe('a cycle ends, and is reported, in', () => {
  test('the record chain', () => {
    const next = leaf.index!.records.find((record) => record.origin === origin)!.next;
    const loop = (bytes: Buffer) => bytes.writeInt16BE(origin - next, next - 2);
    const [view] = withPage(leaf, loop, (source) => reportPage(source, { space, page })).copies;
    expect(view.problems).toEqual([`The record chain leads from the record at ${next} back to ${origin}`]);
    expect(view.index!.records.map(({ key }) => key)).toEqual(['infimum', '0', '1', '2', 'supremum']);
  });

  test('an overflow chain', () => {
    const [first, second] = leaf.index!.focused!.overflow[0].pages;
    const loop = (bytes: Buffer) => bytes.writeUInt32BE(first, 42);
    const [view] = withPage({ space, page: second }, loop, (source) =>
      reportPage(source, { space, page, offset: origin }),
    ).copies;
    expect(view.index!.focused!.overflow[0]).toMatchObject({ pages: [first, second], problem: `page ${first} loops` });
  });

  test('a list of extents', () => {
    const loop = (bytes: Buffer) => bytes.fill(0, 164, 170).writeUInt16BE(158, 168);
    withPage({ space, page: 0 }, loop, (source) => {
      expect(viewSpace(source, space).lists.map(({ problem }) => problem)).toContain('The list comes back to 0:158');
      expect(findings(source)).toEqual([{ page: 0, message: expect.stringMatching(/not linked/) }]);
    });
  });

  test('the tree', () => {
    const [, pointer] = reportPage(live(db), { space, page: 3 }).copies[0].index!.records;
    withPage(
      { space, page: 3 },
      (bytes) => bytes.writeUInt32BE(3, pointer.end - 4),
      (source) => {
        expect(viewTree(source, { space, page: 3, breadth: 9 }).levels[1].nodes[0].problem).toMatch(
          /Page 3 .* is not on level 0/,
        );
        expect(() => chainOf(source)).toThrow(/Page 3 .* is not on level 0/);
      },
    );
  });

  test('a version chain', () => {
    const [view] = reportPage(live(db), undo).copies;
    const { end } = allParts(view.parts).find(({ name }) => name === 'undoOldRollPointer')!;
    const loop = (bytes: Buffer) => (
      bytes.writeUInt16BE(undo.page, end - 4),
      bytes.writeUInt16BE(undo.offset, end - 2)
    );
    expect(withPage(undo, loop, chainOf)).toMatchObject({ end: 'gone', versions: { length: 2 } });
  });

  test("an undo log's pages", () => {
    const loop = (bytes: Buffer) => bytes.writeUInt32BE(undo.page, 50);
    const { pages } = withPage(undo, loop, (source) => viewUndoLog(source, undo));
    expect(pages.at(-1)!.page).toBe(undo.page);
  });
});

/** A refusal with a message is an answer; a TypeError or a RangeError is a fault of ours. */
function attempt(look: () => unknown) {
  try {
    look();
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) throw error;
  }
}

const RUNS = Number(process.env.FUZZ_RUNS ?? 120);
const mutations = (positions: fc.Arbitrary<number>) =>
  fc.array(fc.tuple(positions, fc.oneof(fc.constantFrom(0, 0xff), fc.nat(255))), { minLength: 1, maxLength: 24 });

test('no mutation of a page makes a view fail or hang', () => {
  const [firstUndo] = viewUndo(live(db)).active;
  const rollbackSegment = viewUndo(live(db)).segments.find(({ active }) => active > 0)!;
  const targets = [
    ...[0, 1, 2, 3, page, leaf.index!.focused!.overflow[0].pages[0]].map((no) => ({ space, page: no })),
    undo,
    firstUndo,
    rollbackSegment,
    ...[4, 5, 7, 8].map((no) => ({ space: 0, page: no })),
  ];
  const positions = fc.oneof(
    fc.integer({ min: 24, max: 130 }),
    fc.integer({ min: 24, max: 700 }),
    fc.integer({ min: 16100, max: 16375 }),
  );
  const property = fc.property(
    fc.constantFrom(...targets),
    mutations(positions),
    positions,
    (target, changes, offset) => {
      withPage(
        target,
        (bytes) => changes.forEach(([at, value]) => (bytes[at] = value)),
        (source) => {
          const found = source.space(target.space);
          if (!found) return;
          const [view] = reportPage(source, { space: target.space, page: target.page, offset }).copies;
          expect(view.problems.join()).not.toMatch(/cannot be decoded/);
          for (const { inode } of viewSpace(source, target.space).segments.slice(0, 4)) segmentLists(found, inode);
          mapRun(found, 0, 64);
          viewUndo(source);
          if (target.space === space) findings(source);
          attempt(() => viewTree(source, { space: target.space, page: target.page, breadth: 6 }));
          attempt(() => viewUndoLog(source, { space: target.space, page: target.page, offset }));
          attempt(() => chainOf(source));
        },
      );
    },
  );
  fc.assert(property, { seed: 5, numRuns: RUNS, endOnFailure: true });
});

test('no mutation of the log does either', () => {
  const { current } = live(db).log()!.readable!.positions();
  const tail = current - 8704 + 2048 - (current % 512) - 4 * 512;
  const property = fc.property(fc.constantFrom(0, tail), mutations(fc.nat(2047)), (position, changes) => {
    const edit = (bytes: Buffer) => {
      for (const [at, value] of changes) bytes[at] = value;
      for (let end = 508; end < bytes.length; end += 512) bytes.writeUInt32BE(0xdeadbeef, end);
    };
    withBytes('ib_logfile0', position, 2048, edit, (source) => {
      const log = source.log()!;
      viewRedo(log);
      if (!log.readable) return;
      finish(
        searchRedo(source, log.readable, {
          from: current,
          until: current - 4096,
          limit: 500,
          effort: 'all',
          filter: {},
        }),
      );
      redoAround(source, log.readable, current - 1500);
    });
  });
  fc.assert(property, { seed: 6, numRuns: RUNS, endOnFailure: true });
});
