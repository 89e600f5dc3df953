import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { FIL, NO_PAGE, PageType, pageTypeOf } from '../../../engine/format/fil-page';
import { indexIdOf } from '../../../engine/format/index-page';
import { BLOB_PAGE } from '../../../engine/format/overflow';
import { Dump } from '../../../engine/reader/dump';
import { deletedRows } from '../../../engine/reader/rows/deleted-rows';
import { TablespaceFile } from '../../../engine/reader/tablespace-file';
import type { TextRow } from '../../support/client';
import {
  copyOfTable,
  copyOutTables,
  dumpRows,
  dumpText,
  editPage,
  insertRows,
  pagesWhere,
} from '../../support/dead-files';
import { cleanUp } from '../../support/server-process';
import { openSql } from '../../support/sql';

const ROOT = 3;
const COUNT = 1500;

afterAll(cleanUp);

/** Rows arrive out of order, so that the order of the leaves is not that of the file. */
function fill(options = '') {
  const db = openSql();
  db.run(`CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(180), body MEDIUMTEXT, KEY (name)) ${options}`);
  const body = (id: number) => (id === 700 ? "REPEAT('long', 12000)" : 'NULL');
  db.run(insertRows('t', COUNT, (n) => `${(n * 77) % COUNT}, REPEAT('${n}-', 20), ${body((n * 77) % COUNT)}`));
  return db;
}

describe('a damaged table', () => {
  let original: string;
  let rows: TextRow[];
  let leaves: { pageNo: number; ids: string[] }[];

  beforeAll(() => {
    const db = fill();
    rows = db.rows('SELECT * FROM t ORDER BY id');
    original = path.join(copyOutTables(db), 't.ibd');
    const dump = Dump.open(original);
    leaves = Array.from(dump.batches(), (batch) => ({
      pageNo: batch.leaf.readUInt32BE(FIL.pageNo),
      ids: batch.origins.map((origin) => String(dump.valuesAt(batch, origin)[0])),
    }));
    dump.close();
    expect(leaves.length).toBeGreaterThan(8);
  });

  function spoil(pages: number[], edit: (page: Buffer) => unknown, restamp = false) {
    const file = copyOfTable(original);
    for (const pageNo of pages) editPage(file, pageNo, edit, restamp);
    return file;
  }
  const without = (lost: typeof leaves) => rows.filter(([id]) => !lost.some(({ ids }) => ids.includes(id!)));

  test.each([
    ['its root overwritten', [ROOT], 0xa5],
    ['its root zeroed', [ROOT], 0],
    ['its header, inodes and root zeroed', [0, 1, 2, ROOT], 0],
  ])('with %s gives every row, in order', (_, pages, byte) => {
    const found = dumpRows(spoil(pages, (page) => page.fill(byte)));
    expect(found.rows).toEqual(rows);
    expect(found.problems.map(({ pageNo }) => pageNo)).toContain(ROOT);
  });

  test.each([[[0]], [[3]], [[2, 3, 6]]])('with leaves %j lost gives all other rows, in order', (places) => {
    const lost = places.map((at) => leaves[at]);
    const found = dumpRows(
      spoil(
        lost.map(({ pageNo }) => pageNo),
        (page) => page.fill(0x11),
      ),
    );
    expect(found.rows).toEqual(without(lost));
    expect(found.problems.map(({ pageNo }) => pageNo).sort()).toEqual(lost.map(({ pageNo }) => pageNo).sort());
  });

  test('with one bit flipped gives the rows of that page only when forced, and marks them', () => {
    const file = spoil([leaves[2].pageNo], (page) => (page[16300] ^= 1));
    expect(dumpRows(file).rows).toEqual(without([leaves[2]]));
    expect(dumpRows(file, { force: true }).rows).toEqual(
      rows.map((row) => [...row, leaves[2].ids.includes(row[0]!) ? 'damaged' : null]),
    );
  });

  test('with leaves linked in a circle gives each row once', () => {
    const found = dumpRows(spoil([leaves[4].pageNo], (page) => page.writeUInt32BE(leaves[1].pageNo, FIL.next), true));
    expect(found.rows).toEqual(rows);
    expect(found.problems).not.toEqual([]);
  });

  test('with its chain of leaves cut short gives the rest too', () => {
    const found = dumpRows(spoil([leaves[4].pageNo], (page) => page.writeUInt32BE(NO_PAGE, FIL.next), true));
    expect(found.rows).toEqual(rows);
  });

  test.each([
    ['loops', (page: Buffer) => page.copy(page, BLOB_PAGE.nextPage, FIL.pageNo, FIL.previous), /loops/],
    ['leaves the file', (page: Buffer) => page.writeUInt32BE(9999, BLOB_PAGE.nextPage), /past the end/],
    ['ends early', (page: Buffer) => page.writeUInt32BE(NO_PAGE, BLOB_PAGE.nextPage), /less than its pointer/],
  ])('with an overflow chain that %s keeps the start of that value', (_, edit, reason) => {
    const [first] = pagesWhere(original, (page) => pageTypeOf(page) === PageType.BLOB);
    const found = dumpRows(spoil([first], edit, true));
    expect(found.rows).toEqual(rows.map(([id, name, body]) => [id, name, body && body.slice(0, 16330)]));
    expect(found.problems).toEqual([{ pageNo: expect.any(Number), message: expect.stringMatching(reason) }]);
    expect(found.problems[0].message).toContain('`body` of the row with key "700" is cut');
  });

  test('cut off in the middle gives the rows before the cut', () => {
    const file = copyOfTable(original);
    const kept = leaves.map(({ pageNo }) => pageNo).sort((a, b) => a - b)[5];
    fs.truncateSync(file, kept * 16384 + 100);
    const found = dumpRows(file);
    expect(found.rows.map(([id]) => id)).toEqual(
      without(leaves.filter(({ pageNo }) => pageNo >= kept)).map(([id]) => id),
    );
    expect(found.problems[0].message).toContain('truncated');
  });

  test("with no leaf left does not pass off another index's records as rows", () => {
    const id = TablespaceFile.using(original, (file) => indexIdOf(file.page(ROOT)));
    const pages = pagesWhere(original, (page) => pageTypeOf(page) === PageType.INDEX && indexIdOf(page) === id);
    expect(dumpRows(spoil(pages, (page) => page.fill(0)))).toMatchObject({
      rows: [],
      problems: pages.map((pageNo) => ({ pageNo })),
    });
  });
});

describe.each(['ROW_FORMAT=DYNAMIC', 'ROW_FORMAT=REDUNDANT', 'KEY_BLOCK_SIZE=8'])('deleted rows, %s', (options) => {
  test('are found delete-marked, then in garbage and on freed leaves; live rows and old copies never are', () => {
    const db = fill(options);
    db.run("UPDATE t SET name = CONCAT(name, 'grown') WHERE id % 10 = 3");
    const doomed = 'id % 50 = 1 OR id BETWEEN 900 AND 1300';
    const deleted = db.rows(`SELECT * FROM t WHERE ${doomed} ORDER BY id`);
    const reader = db.connect();
    reader.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
    db.run(`DELETE FROM t WHERE ${doomed}`);
    const beforePurge = path.join(copyOutTables(db), 't.ibd');
    expect(dumpRows(beforePurge, { deleted: true }).rows).toEqual(deleted.map((row) => [...row, 'delete-marked']));
    expect(dumpText(beforePurge, { format: 'sql', deleted: true }).text).toContain('NULL) /* delete-marked */,');

    reader.run('COMMIT');
    while (db.server.storage.purge.run(1000) > 0);
    const file = path.join(copyOutTables(db), 't.ibd');
    const { rows, problems } = dumpRows(file, { deleted: true });
    expect(problems).toEqual([]);
    expect(dumpRows(file).rows).toEqual(db.rows('SELECT * FROM t ORDER BY id'));
    expect(new Set(rows.map((row) => row.at(-1)))).toEqual(new Set(['garbage', 'unlinked']));
    expect(deleted).toEqual(expect.arrayContaining(rows.map((row) => row.slice(0, -1))));
    expect(new Set(rows.map(([id]) => id)).size).toBe(rows.length);
    // A merge reorganises its target, which wipes that page's garbage.
    expect(rows.length).toBeGreaterThan(0.6 * deleted.length);

    const dump = Dump.open(file);
    const inRounds = deletedRows({ file: dump.file, decoder: dump.table.clustered, report() {}, force: false }, 100);
    const ids = [...inRounds].flatMap((batch) => batch.origins.map((origin) => `${dump.valuesAt(batch, origin)[0]}`));
    expect(ids.sort()).toEqual(rows.map(([id]) => id).sort());
    dump.close();
  });
});

test('a table dropped from a shared tablespace is found by its index id', () => {
  const db = openSql();
  const ddl = 'CREATE TABLE gone (id INT PRIMARY KEY, name VARCHAR(180))';
  db.run(`${ddl} TABLESPACE innodb_system; ${insertRows('gone', 400, (n) => `${n}, REPEAT('${n}-', 20)`)}`);
  const rows = db.rows('SELECT * FROM gone');
  const indexId = Number(
    db.value("SELECT MAX(index_id) FROM information_schema.INNODB_SYS_INDEXES WHERE name = 'PRIMARY'"),
  );
  db.run('DROP TABLE gone');
  const system = path.join(copyOutTables(db, true), '../ibdata1');
  const found = dumpRows(system, { ddl: Buffer.from(ddl), indexId, deleted: true });
  expect(found.rows.sort(([a], [b]) => Number(a) - Number(b))).toEqual(rows.map((row) => [...row, 'unlinked']));
});
