// Files that no server has open, for the reader's tests.
import fs from 'node:fs';
import path from 'node:path';
import { stampPage } from '../../engine/format/checksum';
import { Dump, type DumpOptions, type TextOptions } from '../../engine/reader/dump';
import type { Problem } from '../../engine/reader/rows/leaves';
import { TablespaceFile } from '../../engine/reader/tablespace-file';
import type { TextRow } from './client';
import { scratchDirectory } from './server-process';
import type { TestDatabase } from './sql';

/** Writes out the engine's pages, and copies the files of its database `test`. Returns the folder that has them. */
export function copyOutTables(db: TestDatabase, withSystemTablespace = false) {
  const { disk } = db.env;
  db.server.storage.pages.flushPages();
  const directory = scratchDirectory();
  fs.mkdirSync(path.join(directory, 'test'));
  const names = [...disk.list('test').map(({ name }) => `test/${name}`), ...(withSystemTablespace ? ['ibdata1'] : [])];
  for (const name of names) fs.writeFileSync(path.join(directory, name), disk.readFile(name));
  return path.join(directory, 'test');
}

/** A copy of a table's two files that a test may spoil. */
export function copyOfTable(ibd: string) {
  const copy = path.join(scratchDirectory(), path.basename(ibd));
  fs.copyFileSync(ibd, copy);
  fs.copyFileSync(ibd.replace(/ibd$/, 'frm'), copy.replace(/ibd$/, 'frm'));
  return copy;
}

export function dumpText(file: string, options: DumpOptions & TextOptions) {
  const dump = Dump.open(file, options);
  try {
    return { text: Array.from(dump.text(options), String).join(''), notes: dump.notes };
  } finally {
    dump.close();
  }
}

export function dumpRows(file: string, options: DumpOptions = {}) {
  const problems: Problem[] = [];
  const { text, notes } = dumpText(file, { ...options, format: 'jsonl', onProblem: (found) => problems.push(found) });
  const lines = text.split('\n').slice(0, -1);
  return { rows: lines.map((line) => Object.values(JSON.parse(line)) as TextRow), problems, notes };
}

/** The numbers of the pages that pass a test, in file order. */
export function pagesWhere(file: string, wanted: (page: Buffer) => boolean) {
  return TablespaceFile.using(file, (space) =>
    [...Array(space.pageCount).keys()].filter((pageNo) => wanted(space.examine(pageNo).bytes)),
  );
}

/** Changes a 16 KiB page. With `restamp` its checksum is made right again. */
export function editPage(file: string, pageNo: number, edit: (page: Buffer) => unknown, restamp = false) {
  const bytes = fs.readFileSync(file);
  const page = bytes.subarray(pageNo * 16384, (pageNo + 1) * 16384);
  edit(page);
  if (restamp) stampPage(page);
  fs.writeFileSync(file, bytes);
}

/** A statement that inserts a row for each number below `count`. */
export const insertRows = (table: string, count: number, row: (n: number) => string) =>
  `INSERT INTO ${table} VALUES ${Array.from({ length: count }, (_, n) => `(${row(n)})`)}`;

export const MIXED_COLUMNS = `id INT PRIMARY KEY, amount DECIMAL(12,3), ratio DOUBLE, name VARCHAR(300), code CHAR(6),
  legacy VARCHAR(9) CHARACTER SET gbk, body MEDIUMTEXT, raw VARBINARY(8), at DATETIME(3), took TIME, flags BIT(10),
  colour ENUM('red','green'), doc JSON, KEY (name(20))`;

/** Values for `MIXED_COLUMNS`: some NULL, some awkward, some on overflow pages. */
export function mixedRow(n: number) {
  const values = [
    `${n}.125`,
    `${n} / 8e0`,
    ["''", "'o''k \\\\ \"q\"'", "'=1+1'", "'two\\nlines'", `REPEAT('步🙂', ${n % 140})`][n % 5],
    "'é'",
    "'页'",
    n % 40 === 1
      ? `CONCAT(${Array.from({ length: 60 }, (_, at) => `SHA2(${n + at}, 512)`)}, REPEAT('页', 9000))`
      : `'b${n}'`,
    ["''", '0x00ff27'][n % 2],
    `'2024-02-29 23:59:58.${n % 1000}'`,
    `'-${n % 800}:01:02'`,
    `${n % 1024}`,
    `${1 + (n % 2)}`,
    `'{"n": ${n}, "list": [true, null, "x"]}'`,
  ];
  return [n * 7 - 500, ...values.map((value, at) => ((n + at) % 11 === 0 ? 'NULL' : value))].join();
}
