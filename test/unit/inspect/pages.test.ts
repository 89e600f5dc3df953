import { beforeAll, describe, expect, test } from 'vitest';
import { PAGE_KINDS } from '../../../engine/inspect/page-kind';
import { reportPage } from '../../../engine/inspect/page-report';
import { REDO_TYPE_NAMES } from '../../../engine/inspect/redo/log-records';
import { requireIndex } from '../../../engine/inspect/source';
import { mapRun } from '../../../engine/inspect/space-view';
import { RECORD_NOTES } from '../../../renderer/shared/inspect/glossary/record-notes';
import { REDO_NOTES } from '../../../renderer/shared/inspect/glossary/redo-notes';
import { SPACE_NOTES } from '../../../renderer/shared/inspect/glossary/space-notes';
import { TITLES } from '../../../renderer/shared/inspect/glossary/titles';
import { UNDO_NOTES } from '../../../renderer/shared/inspect/glossary/undo-notes';
import { insertRows } from '../../support/dead-files';
import { allParts, live, partNamed, rowPage } from '../../support/inspect';
import { openSql } from '../../support/sql';

const FORMATS = ['REDUNDANT', 'COMPACT', 'DYNAMIC', 'COMPRESSED'];
const db = openSql();

beforeAll(() => {
  for (const format of FORMATS) {
    db.run(`CREATE TABLE ${format} (id INT PRIMARY KEY, name VARCHAR(300), n INT, body LONGTEXT) ROW_FORMAT=${format}`);
    db.run(`INSERT INTO ${format} VALUES (1, '页', NULL, 'short'), (2, REPEAT('n', 200), -5, REPEAT('b', 48000))`);
  }
});

describe('a record', () => {
  test('in COMPACT has its lengths reversed, and no length or room for a NULL', () => {
    db.run('CREATE TABLE demo (a VARCHAR(9), b VARCHAR(9), c VARCHAR(9), d VARCHAR(9)) ROW_FORMAT=COMPACT');
    db.run("INSERT INTO demo VALUES ('aaaa', 'bbb', NULL, 'd')");
    const source = live(db);
    const { space, rootPage: page } = requireIndex(source, 'demo');
    const { key } = reportPage(source, { space, page }).copies[0].index!.records[1];
    const { hex, part, record } = rowPage(source, 'demo', key);
    expect(hex('lengthList')).toBe('010304');
    expect(part('lengthList').parts!.map(({ label }) => label)).toEqual(['d', 'b', 'a']);
    expect(part('nullBitmap').value).toBe('00000100');
    expect(record.parts!.map(({ name, label }) => label ?? name)).toEqual(
      'lengthList nullBitmap recordHeader DB_ROW_ID DB_TRX_ID DB_ROLL_PTR a b c d'.split(' '),
    );
    expect([part('c').value, hex('c'), hex('a')]).toEqual(['NULL', '', '61616161']);
  });

  test('in REDUNDANT lists where each field ends', () => {
    const { hex, part } = rowPage(live(db), 'REDUNDANT', '1');
    expect(hex('offsetList')).toBe('1d9814110a04');
    expect(part('REC_N_FIELDS').value).toBe('6');
    expect([part('n').value, hex('n')]).toEqual(['NULL', '00000000']);
  });

  test.each(FORMATS)('in %s is covered by its parts, and leads to its overflow pages', (format) => {
    const source = live(db);
    const { record, part, view, report } = rowPage(source, format, '2');
    expect(report.rowFormat).toBe(format);
    expect(record.parts!.map(({ start }) => start)).toEqual([
      record.start,
      ...record.parts!.slice(0, -1).map(({ end }) => end),
    ]);
    expect(record.parts!.at(-1)!.end).toBe(record.end);
    expect([part('id').value, part('n').value]).toEqual(['2', '-5']);
    const prefix = ['REDUNDANT', 'COMPACT'].includes(format) ? 768 : 0;
    expect(part('body').value).toBe(`${prefix} + ${48000 - prefix} B`);
    const [{ pages, problem }] = view.index!.focused!.overflow;
    expect([pages.length, problem]).toEqual([format === 'COMPRESSED' ? 1 : 3, null]);
    for (const page of pages) expect(reportPage(source, { space: view.space, page }).copies[0].kind).toBe('overflow');
  });

  test('is found by its heap number, as a lock names it', () => {
    const { view, report } = rowPage(live(db), 'DYNAMIC', '2');
    expect(reportPage(live(db), { space: view.space, page: view.page, heapNo: 3 }).offset).toBe(report.offset);
  });
});

test('an index page shows its chain, its directory groups and its garbage', () => {
  db.run('CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(20))');
  db.run(insertRows('t', 16, (n) => `${n}, 'v'`));
  expect(rowPage(live(db), 't', '0').view.index!.slots).toHaveLength(5);
  const reader = db.connect();
  reader.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  db.run("DELETE FROM t WHERE id = 3; UPDATE t SET v = 'much longer' WHERE id = 5");
  const { records, garbage, slots } = rowPage(live(db), 't', '0').view.index!;
  reader.close();
  expect(records.map(({ key }) => key)).toEqual([
    'infimum',
    ...Array.from({ length: 16 }, (_, n) => `${n}`),
    'supremum',
  ]);
  expect(records.filter(({ deleted }) => deleted).map(({ key }) => key)).toEqual(['3']);
  expect(garbage.map(({ key }) => key)).toEqual(['5']);

  expect(records.filter(({ owned }) => owned > 0).map(({ origin }) => origin)).toEqual(slots);
});

test('the copy in memory is shown beside the copy on disk', () => {
  db.server.storage.pages.flushPages();
  db.server.storage.background.pause('flush');
  db.run('UPDATE DYNAMIC SET n = 77 WHERE id = 2');
  const { view, report } = rowPage(live(db), 'DYNAMIC', '2');
  const { copies, residence, lsn } = reportPage(live(db), {
    ...view,
    offset: report.offset!,
    copies: ['newest', 'disk'],
  });
  db.server.storage.background.resume('flush');
  expect(copies.map(({ parts }) => partNamed(parts, 'n').value)).toEqual(['77', '-5']);
  expect(residence?.dirty).toBe(true);
  expect(lsn).toBeGreaterThan(copies[1].lsn);
});

test('a compressed page is shown as it is stored, too', () => {
  db.server.storage.pages.flushPages();
  const { view } = rowPage(live(db), 'COMPRESSED', '1');
  const [stored] = reportPage(live(db), { ...view, copies: ['stored'] }).copies;
  expect([view.bytes.length, stored.bytes.length, stored.problems]).toEqual([16384, 8192, []]);
  expect(partNamed(stored.parts, 'denseDirectory').parts).toHaveLength(2);
  expect(stored.bytes[partNamed(stored.parts, 'zlibStream').start] & 0x0f).toBe(8);
});

test('a doublewrite slot is decoded as the page that it is a copy of', () => {
  db.run('UPDATE DYNAMIC SET n = 78 WHERE id = 2');
  db.server.storage.pages.flushPages();
  const source = live(db);
  const { space, rootPage } = requireIndex(source, 'DYNAMIC');
  const slots = Array.from({ length: 128 }, (_, slot) => reportPage(source, { space: 0, page: 64 + slot }));
  const copy = slots.find(({ copies: [view] }) => view.space === space && view.page === rootPage)!;
  expect([copy.doublewrite, copy.copies[0].index?.index?.table, copy.copies[0].problems]).toEqual([
    true,
    'test.DYNAMIC',
    [],
  ]);
});

test('every page in use is covered by parts, each of which has its sentence in both languages', () => {
  db.run(
    "CREATE TEMPORARY TABLE scratch (id INT PRIMARY KEY); BEGIN; INSERT INTO scratch VALUES (1); UPDATE t SET v = 'w'",
  );
  db.run(insertRows('COMPACT', 300, (n) => `${n + 10}, REPEAT('x', 99), 0, NULL`));
  const source = live(db);
  const names = new Set(REDO_TYPE_NAMES.map((name) => name.replace('MLOG_COMP_', 'MLOG_')));
  const kinds = new Set<string>();
  for (const space of source.spaces()) {
    const map = mapRun(space, 0, space.info.pageCount);
    map.used.forEach((used, page) => {
      const kind = PAGE_KINDS[map.kinds[page]];
      if (!used || (kinds.has(kind) && ['rollbackSegment', 'doublewrite', 'unused'].includes(kind))) return;
      kinds.add(kind);
      for (const offset of [100, 160, 280]) {
        const [{ parts, problems, bytes }] = reportPage(source, { space: space.info.id, page, offset }).copies;
        expect(problems).toEqual([]);
        expect([...parts.map(({ start }) => start), bytes.length]).toEqual([0, ...parts.map(({ end }) => end)]);
        for (const { name } of allParts(parts)) names.add(name);
      }
    });
  }
  db.run('ROLLBACK');
  expect(PAGE_KINDS.filter((kind) => !kinds.has(kind))).toEqual(['definition', 'descriptors', 'encrypted', 'unknown']);
  const notes = { ...RECORD_NOTES, ...REDO_NOTES, ...SPACE_NOTES, ...UNDO_NOTES };
  expect([...names].filter((name) => !/\p{Script=Han}/u.test(notes[name]?.[1] ?? ''))).toEqual([]);
  expect([...names].filter((name) => /^[a-z]/.test(name) && !TITLES[name])).toEqual([]);
});
