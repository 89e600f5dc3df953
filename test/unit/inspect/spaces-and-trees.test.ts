import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkSpace } from '../../../engine/inspect/check';
import { extentReader } from '../../../engine/inspect/extents';
import { reportPage } from '../../../engine/inspect/page-report';
import { searchRedo } from '../../../engine/inspect/redo/log-records';
import { segmentLists } from '../../../engine/inspect/segments';
import { requireIndex, requireSpace } from '../../../engine/inspect/source';
import { DeadFiles } from '../../../engine/inspect/sources/dead-files';
import { mapRun, viewSpace } from '../../../engine/inspect/space-view';
import { locateRecord, parseKey, searchTree } from '../../../engine/inspect/tree-search';
import { viewTree } from '../../../engine/inspect/tree-view';
import { viewUndo } from '../../../engine/inspect/undo/undo-overview';
import { finish } from '../../../engine/inspect/work';
import { copyOutTables, insertRows } from '../../support/dead-files';
import { live, rowPage } from '../../support/inspect';
import { cleanUp } from '../../support/server-process';
import { openSql } from '../../support/sql';

const ROWS = 2000;
const db = openSql();
const keyOf = (n: number) => String(2 * n).padStart(600, '0');

beforeAll(() => {
  db.run('CREATE TABLE deep (k VARCHAR(600) PRIMARY KEY, n INT, tag VARCHAR(20), KEY by_n (n), KEY by_tag (tag))');
  db.run(insertRows('deep', ROWS, (n) => `'${keyOf(n)}', ${n % 50}, ${n % 7 ? `'it''s, ${n}'` : 'NULL'}`));
});
afterAll(cleanUp);

describe('a tablespace', () => {
  test('has two segments for each index, which together with its own pages make up the pages in use', () => {
    const source = live(db);
    const space = requireSpace(source, requireIndex(source, 'deep').space);
    const { segments, problems } = viewSpace(source, space.info.id);
    const map = mapRun(space, 0, space.info.pageCount);
    expect(problems).toEqual([]);
    expect(segments.map(({ index, kind }) => `${index?.name} ${kind}`)).toEqual(
      ['PRIMARY', 'by_n', 'by_tag'].flatMap((name) => [`${name} branch`, `${name} leaf`]),
    );
    for (const { id, usedPages, reservedPages, kind } of segments) {
      const owned = map.segments.flatMap((segment, page) => (segment === id ? [page] : []));
      const used = owned.filter((page) => map.used[page]);
      expect([used.length, owned.length]).toEqual([usedPages, reservedPages]);
      expect(new Set(used.map((page) => map.kindNames[map.kinds[page]]))).toEqual(new Set([kind]));
    }
    expect(Object.values(map.usage).reduce((sum, bytes) => sum + bytes)).toBe(space.info.pageCount * 16384);
    expect(map.usage.bookkeeping).toBe(3 * 16384);
  });

  test('gives a segment 32 single pages, and then extents that name it', () => {
    const source = live(db);
    const { report } = rowPage(source, 'deep', keyOf(ROWS - 1));
    const space = requireSpace(source, report.space.id);
    const segment = viewSpace(source, space.info.id).segments.find(({ id }) => id === report.segment)!;
    expect(segment.fragments.filter((page) => page !== null)).toHaveLength(32);
    expect(extentReader(space)(report.extent)).toMatchObject({ state: 'FSEG', segment: segment.id });
    const listed = segmentLists(space, segment.inode).flatMap(({ extents }) => extents.map(({ extent }) => extent));
    expect(listed).toContain(report.extent);
    expect(listed).toHaveLength(segment.extentCount);
  });
});

describe('a search', () => {
  test('finds every key that is there, and none that is not, in few comparisons', () => {
    const source = live(db);
    const index = requireIndex(source, 'deep');
    for (let n = 0; n < ROWS; n += 7) {
      const { steps, match } = searchTree(source, index, parseKey(index, keyOf(n)));
      expect(steps.map(({ level }) => level)).toEqual([2, 1, 0]);
      expect(steps.flatMap(({ comparisons }) => comparisons).length).toBeLessThan(30);
      expect(
        Buffer.from(requireSpace(source, index.space).newest(match!.page).bytes).toString(
          'latin1',
          match!.offset,
          match!.offset + 600,
        ),
      ).toBe(keyOf(n));
      expect(locateRecord(source, index, parseKey(index, keyOf(n + 0.5)))).toBeNull();
    }
  });

  test('by the start of a key finds its first record, even at the start of the next page', () => {
    const source = live(db);
    const index = requireIndex(source, 'deep', 'by_n');
    for (let n = 0; n < 50; n++) {
      const { page, offset } = locateRecord(source, index, parseKey(index, `${n}`))!;
      const { bytes } = requireSpace(source, index.space).newest(page);
      expect([bytes.readUInt32BE(offset) - 2 ** 31, bytes.toString('latin1', offset + 4, offset + 604)]).toEqual([
        n,
        keyOf(n),
      ]);
    }
  });

  test('takes quoted text and NULL, compares by collation, and refuses what is no key', () => {
    const source = live(db);
    const [byTag, byN] = ['by_tag', 'by_n'].map((name) => requireIndex(source, 'deep', name));
    expect(locateRecord(source, byTag, parseKey(byTag, "'IT''S, 8'"))).not.toBeNull();
    expect(locateRecord(source, byTag, parseKey(byTag, `null, ${keyOf(7)}`))).not.toBeNull();
    expect(() => parseKey(byN, 'many')).toThrow(/Incorrect integer value/);
    expect(() => parseKey(byN, '1, 2, 3')).toThrow('The key of by_n has only these fields: n, k');
  });
});

test('the tree is drawn around the way to a page, and the same without a definition', () => {
  const { view } = rowPage(live(db), 'deep', keyOf(1234));
  const request = { space: view.space, page: view.page, breadth: 5 };
  const tree = viewTree(live(db), request);
  expect(tree.levels.map(({ level }) => level)).toEqual([2, 1, 0]);
  expect(tree.path).toEqual([3, expect.any(Number), view.page]);
  const [, middle, leaves] = tree.levels;
  const parent = middle.nodes.find(({ page }) => page === tree.path[1])!;
  expect((leaves.before?.count ?? 0) + leaves.nodes.length + (leaves.after?.count ?? 0)).toBe(parent.records);

  const folder = copyOutTables(db);
  fs.rmSync(`${folder}/deep.frm`);
  const bare = DeadFiles.open(`${folder}/deep.ibd`);
  const pagesOf = ({ levels }: typeof tree) => levels.map(({ nodes }) => nodes.map(({ page }) => page));
  expect(pagesOf(viewTree(bare, request))).toEqual(pagesOf(tree));
  expect(reportPage(bare, request).definitionProblem).toMatch(/deep\.frm is not beside it/);
  bare.define(view.space, Buffer.from(db.rows('SHOW CREATE TABLE deep')[0][1]!));
  expect(rowPage(bare, 'deep', keyOf(1234)).part('n').value).toBe('34');
  bare.close();
});

test('looking changes nothing: no page is read in or moved, and nothing is logged', () => {
  db.run('CREATE TABLE unopened (id INT AUTO_INCREMENT PRIMARY KEY); INSERT INTO unopened VALUES ()');
  db.restart();
  db.run(`SELECT n FROM deep WHERE k = '${keyOf(5)}'`);
  const { pool, log } = db.server.storage.pages;
  const state = () => [
    [...pool.lru].map(({ space, pageNo }) => `${space.id}:${pageNo}`),
    { ...pool.counters },
    log.lsn,
  ];
  const before = state();
  const source = live(db);
  for (const space of source.spaces()) {
    viewSpace(source, space.info.id);
    mapRun(space, 0, space.info.pageCount);
    expect(finish(checkSpace(source, space.info.id)).findings).toEqual([]);
  }
  viewTree(source, { ...rowPage(source, 'deep', keyOf(1900)).view, breadth: 9 });
  viewUndo(source);
  finish(
    searchRedo(source, source.log()!.readable!, { from: log.lsn, until: 0, limit: 500, effort: 'all', filter: {} }),
  );
  expect(state()).toEqual(before);
});
