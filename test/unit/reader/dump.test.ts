import fs from 'node:fs';
import path from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Dump } from '../../../engine/reader/dump';
import { rowWriter, SQL_PREAMBLE } from '../../../engine/reader/row-writers';
import { tablesAt } from '../../../engine/reader/table-list';
import {
  copyOfTable,
  copyOutTables,
  dumpRows,
  dumpText,
  editPage,
  insertRows,
  MIXED_COLUMNS,
  mixedRow,
} from '../../support/dead-files';
import { cleanUp, scratchDirectory } from '../../support/server-process';
import { openSql, type TestDatabase } from '../../support/sql';

const OPTIONS = {
  redundant: 'ROW_FORMAT=REDUNDANT',
  compact: 'ROW_FORMAT=COMPACT',
  dynamic: 'ROW_FORMAT=DYNAMIC',
  compressed: 'KEY_BLOCK_SIZE=4',
  shared: 'TABLESPACE innodb_system',
};

let db: TestDatabase;
let folder: string;
const fileOf = (table: string, ending = 'ibd') => path.join(folder, `${table}.${ending}`);

beforeAll(() => {
  db = openSql();
  for (const [table, option] of Object.entries(OPTIONS)) {
    db.run(`CREATE TABLE ${table} (${MIXED_COLUMNS}) ${option}; ${insertRows(table, 250, mixedRow)}`);
    db.run(`DELETE FROM ${table} WHERE id % 5 = 0; UPDATE ${table} SET name = 'longer than before' WHERE id % 3 = 0`);
  }
  db.run(`CREATE TABLE plain (id INT PRIMARY KEY, n BIGINT NOT NULL, name VARCHAR(20)) CHARSET latin1;
    INSERT INTO plain VALUES (1, -5, 'café'), (2, 900000000000000000, NULL), (3, 7, '');
    CREATE TABLE keyless (b INT, a VARCHAR(5)); INSERT INTO keyless VALUES (2, 'x'), (1, NULL);
    CREATE TABLE prefixed (a VARCHAR(30), b INT, PRIMARY KEY (a(2))); INSERT INTO prefixed VALUES ('whole value', 1);
    CREATE TABLE old (id INT PRIMARY KEY, at BIGINT, took MEDIUMINT); INSERT INTO old VALUES (1, 20040229235958, -1234556)`);
  db.run(`SET sql_mode = ''; CREATE TABLE edges (n BIGINT, d DECIMAL(15,4), whole DECIMAL(9), day DATE, at TIMESTAMP(2) NULL, s VARCHAR(9));
    INSERT INTO edges VALUES (0, -0.0001, 0, '0000-00-00', 0, 'null'), (-9007199254740991, -99999999999.9999, -10, '0099-01-02', '2001-02-03 04:05:06.07', 'ends in '),
      (9223372036854775807, 10, 999999999, NULL, NULL, '\u3000wide one'), (2147483648, 0.5, 1, '9999-12-31', NULL, '-formula'), (1000, 0, 100, NULL, NULL, 'a;b\x7f, c')`);
  folder = copyOutTables(db, true);
});
afterAll(cleanUp);

test.each([...Object.keys(OPTIONS), 'keyless', 'prefixed'])('%s gives the rows that SELECT does', (table) => {
  expect(dumpRows(fileOf(table, 'frm'))).toEqual({ rows: db.rows(`SELECT * FROM ${table}`), problems: [], notes: [] });
});

test('the SQL loads back as the same table, and the file is left as it was', () => {
  const before = fs.readFileSync(fileOf('dynamic'));
  const copy = openSql();
  copy.run(dumpText(fileOf('dynamic'), { format: 'sql' }).text);
  for (const query of ['SELECT * FROM dynamic', 'SHOW CREATE TABLE dynamic'])
    expect(copy.rows(query)).toEqual(db.rows(query));
  expect(fs.readFileSync(fileOf('dynamic')).equals(before)).toBe(true);
});

test.each(['sql', 'csv', 'jsonl'] as const)('%s written from stored bytes is what the values would give', (format) => {
  for (const table of ['redundant', 'edges']) {
    const dump = Dump.open(fileOf(table));
    const writer = rowWriter(format, { table, columns: dump.columns });
    const rows = [...dump.batches()].flatMap((batch) =>
      batch.origins.map((at) => writer.row(dump.valuesAt(batch, at))),
    );
    dump.close();
    const { text } = dumpText(fileOf(table), { format, definition: false });
    // Statements are cut by bytes here, and by characters there.
    const joined = (script: string) => script.replace(/;\nINSERT .*\n/g, ',\n');
    expect(joined(text)).toBe(
      joined((format === 'sql' ? `${SQL_PREAMBLE}\n` : writer.start()) + rows.join('') + writer.end()),
    );
  }
});

test('CSV tells NULL from the empty string, and no text in it can run as a formula', () => {
  expect(dumpText(fileOf('plain'), { format: 'csv' }).text).toBe(
    'id,n,name\n1,-5,café\n2,900000000000000000,\n3,7,""\n',
  );
  const records: Record<string, string>[] = parseCsv(dumpText(fileOf('dynamic'), { format: 'csv' }).text, {
    columns: true,
  });
  expect(records.map(({ name }) => name)).toEqual(
    db.column('SELECT name FROM dynamic ORDER BY id').map((name) => (name ?? '').replace(/^=/, "'=")),
  );
});

describe('a definition given by the user', () => {
  const withDdl = (table: string, ddl: string | Buffer) => dumpRows(fileOf(table), { ddl: Buffer.from(ddl) });

  test('may be a whole script in any encoding, or a .frm file', () => {
    const script = `CREATE TABLE other (x INT);\r\nDROP TABLE IF EXISTS plain;\r\n${db.rows('SHOW CREATE TABLE plain')[0][1]};`;
    for (const ddl of [
      `\ufeff${script}`,
      Buffer.from(`\ufeff${script}`, 'utf16le'),
      fs.readFileSync(fileOf('plain', 'frm')),
    ]) {
      expect(withDdl('plain', ddl).rows).toEqual(db.rows('SELECT * FROM plain'));
    }
  });

  test('has what it leaves unsaid inferred, and said', () => {
    expect(withDdl('plain', 'CREATE TABLE t (id INT PRIMARY KEY, n BIGINT NOT NULL, name VARCHAR(20))')).toMatchObject({
      rows: db.rows('SELECT * FROM plain'),
      notes: [expect.stringContaining('latin1')],
    });
    // Before MySQL 5.6.4, DATETIME and TIME were stored as just such integers.
    expect(withDdl('old', 'CREATE TABLE t (id INT PRIMARY KEY, at DATETIME, took TIME)')).toMatchObject({
      rows: [['1', '2004-02-29 23:59:58', '-123:45:56']],
      notes: [expect.stringContaining('5.6.4')],
    });
  });

  test.each([
    ['a missing column', '(id INT PRIMARY KEY, n BIGINT NOT NULL)'],
    ['an extra column', '(id INT PRIMARY KEY, n BIGINT NOT NULL, name VARCHAR(20), more INT NOT NULL)'],
    ['no key', '(id INT NOT NULL, n BIGINT NOT NULL, name VARCHAR(20))'],
    ['sizes swapped', '(id BIGINT PRIMARY KEY, n INT NOT NULL, name VARCHAR(20))'],
    ['a string too short', '(id INT PRIMARY KEY, n BIGINT NOT NULL, name VARCHAR(2)) CHARSET latin1'],
    ['the wrong character set', '(id INT PRIMARY KEY, n BIGINT NOT NULL, name VARCHAR(20)) CHARSET utf8mb4'],
    ['another type of the same size', '(id INT PRIMARY KEY, n DATETIME(6) NOT NULL, name VARCHAR(20))'],
  ])('is refused with %s', (_, columns) => {
    expect(() => withDdl('plain', `CREATE TABLE plain ${columns}`)).toThrow('does not fit the records');
  });

  test('is refused with its fault if it is no SQL', () => {
    expect(() => withDdl('plain', 'CREATE TABLE plain (id INT,,)')).toThrow(/definition cannot be used.*syntax/);
    expect(() => withDdl('plain', 'SELECT 1')).toThrow('has no tables');
  });
});

test('a table in the system tablespace is chosen by name, or by what fits', () => {
  const system = path.join(folder, '../ibdata1');
  const rows = db.rows('SELECT * FROM shared');
  expect(dumpRows(system, { table: 'test.shared' }).rows).toEqual(rows);
  const before = process.cwd();
  process.chdir(folder);
  try {
    expect(dumpRows('shared.frm').rows).toEqual(rows);
  } finally {
    process.chdir(before);
  }
  expect(
    dumpRows(system, { ddl: Buffer.from(`CREATE TABLE renamed (${MIXED_COLUMNS})`), table: 'renamed' }).rows,
  ).toEqual(rows);
  expect(() => dumpRows(system, { table: 'absent' })).toThrow(
    'has no table named absent. Name one with --table: test.shared',
  );
  expect(tablesAt(path.dirname(folder)).map(({ label }) => label)).toEqual(
    db.column('SHOW TABLES').map((name) => `test.${name}`),
  );
});

describe('a file that cannot be read says why', () => {
  const fileWith = (bytes: Buffer | string, name = 't.ibd') => {
    const file = path.join(scratchDirectory(), name);
    fs.writeFileSync(file, bytes);
    return file;
  };
  const edited = (pages: number[], edit: (page: Buffer) => unknown) => {
    const file = copyOfTable(fileOf('plain'));
    for (const pageNo of pages) editPage(file, pageNo, edit, pageNo === 0);
    return file;
  };

  test.each([
    ['no such file', () => fileOf('absent')],
    ['not a regular file', () => folder],
    ['is empty', () => fileWith('')],
    ['only zeros', () => fileWith(Buffer.alloc(98304))],
    ['not an InnoDB tablespace', () => fileWith('id,name\n'.repeat(20_000))],
    ['a table definition', () => fileWith(fs.readFileSync(fileOf('plain', 'frm')))],
    ['a redo log', () => fileWith(db.env.disk.readFile('ib_logfile0'), 'copy')],
    ['truncated', () => fileWith(fs.readFileSync(fileOf('plain')).subarray(0, 5000))],
    ['truncated', () => fileWith(fs.readFileSync(fileOf('plain')).subarray(0, 40_000))],
    ['encrypted', () => edited([0], (page) => (page[56] |= 0x20))],
    ['encrypted', () => edited([1, 2, 3], (page) => page.fill(0x5a, 38).writeUInt16BE(15, 24))],
    ['t.frm is not beside it', () => fileWith(fs.readFileSync(fileOf('plain')))],
  ])('%s', (words, file) => {
    expect(() => dumpRows(file())).toThrow(words);
  });
});
