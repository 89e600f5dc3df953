import { deflateSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { readOverflow } from '../../../engine/format/lob/read-overflow';
import { TablespaceFile } from '../../../engine/reader/tablespace-file';
import { dumpRows, dumpText, editPage } from '../../support/dead-files';
import {
  blankPage,
  column,
  fixed,
  int,
  sdiDocument,
  SPACE_ID,
  type StoredRow,
  u32,
  variable,
  writeMysql8File,
} from '../../support/mysql8-file';
import { cleanUp } from '../../support/server-process';

afterAll(cleanUp);

const number = (value: number | null): StoredRow['fields'][0] => [fixed(4, true), value === null ? null : int(value)];
const text = (value: string): StoredRow['fields'][0] => [variable(), Buffer.from(value)];
const noted = (se_private_data: string, more = {}) => ({ se_private_data, ...more });
const NONE = Buffer.from('ffffffff0000', 'hex');
const address = (pageNo: number, offset: number) => Buffer.concat([u32(pageNo), u32(offset).subarray(2)]);

test('the definition comes from the file, with its defaults and generated columns', () => {
  const formula = "concat(`name`,_utf8mb4\\'!\\')";
  const sdi = sdiDocument([
    column('name', 16, 40, {
      default_value_null: false,
      default_value: Buffer.from('\x02hi'.padEnd(41)).toString('base64'),
    }),
    column('loud', 16, 80, { is_virtual: true, generation_expression_utf8: formula }),
    column('odd', 4, 11, { is_virtual: true, generation_expression_utf8: 'no_such_function(`id`)' }),
    column('!hidden!key!0!0', 4, 11, { is_virtual: true, hidden: 3 }),
  ]);
  const file = writeMysql8File(sdi, [{ fields: [text('页')] }]);
  expect(TablespaceFile.using(file, ({ traits }) => traits)).toMatchObject({ version: 'MySQL 8.0.30', hasSdi: true });
  expect(dumpRows(file)).toEqual({
    rows: [['1', '页', '页!']],
    problems: [],
    notes: [expect.stringContaining('`odd` is left out')],
  });
  const script = dumpText(file, { format: 'sql' }).text;
  expect(script).toMatch(/`name` varchar\(10\).* DEFAULT 'hi'/);
  expect(script).toContain("INSERT INTO `t` (`id`, `name`) VALUES\n(1,'页');");

  editPage(file, 3, (page) => page.fill(0xaa));
  expect(() => dumpRows(file)).toThrow('the copy that it carries is lost');
  expect(dumpRows(file, { ddl: Buffer.from(`["ibd2sdi", {"object": ${sdi}}]`) }).rows).toEqual([['1', '页', '页!']]);
});

const ADDED_EARLY = [
  column('a', 4, 11),
  column('b', 16, 40, noted('default=6f6c64;')),
  column('c', 4, 11, noted('default_null=1;')),
];
const COUNTED_ROWS: StoredRow[] = [
  { fields: [number(10)] },
  { fields: [number(null), text('b')], instant: [0x80, 5] },
  { fields: [number(30), text('bb'), number(3)], instant: [0x80, 6] },
];
const COUNTED_VALUES = [
  ['1', '10', 'old', null],
  ['2', null, 'b', null],
  ['3', '30', 'bb', '3'],
];

test('columns added instantly by 8.0.12 to 8.0.28', () => {
  const file = writeMysql8File(sdiDocument(ADDED_EARLY, noted('instant_col=2;')), COUNTED_ROWS);
  expect(dumpRows(file).rows).toEqual(COUNTED_VALUES);
  const ddl = Buffer.from("CREATE TABLE t (id INT PRIMARY KEY, a INT, b VARCHAR(10) DEFAULT 'old', c INT)");
  expect(dumpRows(file, { ddl })).toMatchObject({
    rows: COUNTED_VALUES,
    notes: [expect.stringContaining('instantly')],
  });
});

test('columns added and dropped by 8.0.29 on, over rows of the earlier scheme', () => {
  const sdi = sdiDocument(
    [
      column('first', 4, 11, noted('default=80000009;physical_pos=5;version_added=1;')),
      column('b', 16, 40, noted('default=6f6c64;physical_pos=4;')),
      column('!hidden!_dropped_v2_p3_a', 4, 11, noted('physical_pos=3;version_dropped=2;', { hidden: 2 })),
    ],
    noted('instant_col=2;'),
  );
  const file = writeMysql8File(sdi, [
    ...COUNTED_ROWS.slice(0, 2),
    { fields: [number(0), text('v0')], instant: [0x40, 0] },
    { fields: [number(0), text('v1'), number(1)], instant: [0x40, 1] },
    { fields: [text('v2'), number(null)], instant: [0x40, 2] },
  ]);
  expect(dumpRows(file).rows).toEqual([
    ['1', '9', 'old'],
    ['2', '9', 'b'],
    ['3', '9', 'v0'],
    ['4', '1', 'v1'],
    ['5', null, 'v2'],
  ]);
});

test("a partition takes the first one's definition, but its own instant history", () => {
  const partition = (name: string, space: number, history: string) => ({
    name,
    ...noted(history),
    indexes: [{ index_opx: 0, ...noted(`id=90;root=4;space_id=${space};`) }],
  });
  const partitions = [partition('p0', 1, ''), partition('p1', SPACE_ID, 'instant_col=2;')];
  const first = writeMysql8File(sdiDocument(ADDED_EARLY, { partitions }), []);
  const second = writeMysql8File(null, COUNTED_ROWS, [], first.replace('t.ibd', 't#p#p1.ibd'));
  expect(dumpRows(second).rows).toEqual(COUNTED_VALUES);
  expect(() => dumpRows(writeMysql8File(null, [], [], first.replace('t.ibd', 'u#p#p1.ibd')))).toThrow(
    'first partition',
  );
});

test.each([
  [2, 'start-new'],
  [1, 'start-old'],
])('a LOB is read at the version that its pointer names: %i', (version, expected) => {
  const first = blankPage(24);
  const entry = (at: number, pageNo: number, entryVersion: number, next: Buffer, older: Buffer) => {
    first.set(next, at + 6);
    first.set(older, at + 16);
    first.writeUInt32BE(pageNo, at + 48);
    first.writeUInt32BE(entryVersion, at + 56);
  };
  first.set(address(5, 96), 68);
  entry(96, 5, 1, address(5, 156), NONE);
  entry(156, 7, 2, NONE, address(5, 216));
  entry(216, 6, 1, NONE, NONE);
  first.writeUInt32BE(first.write('start-', 696), 54);
  const data = ['old', 'new'].map((piece) => {
    const page = blankPage(23);
    page.writeUInt32BE(page.write(piece, 49), 39);
    return page;
  });
  const pointer = Buffer.concat([SPACE_ID, 5, version, 0, expected.length].map(u32));
  const rows: StoredRow[] = [{ fields: [[variable(true), pointer]], external: [0] }];
  const file = writeMysql8File(sdiDocument([column('body', 26, 0)]), rows, [first, ...data]);
  expect(dumpRows(file)).toMatchObject({ rows: [['1', expected]], problems: [] });
});

test('a compressed LOB runs from its first page through data pages into a fragment', () => {
  const value = Buffer.from(Array.from({ length: 300 }, (_, at) => at * at).join());
  const stream = deflateSync(value);
  const [first, data, fragments] = [25, 26, 28].map((type) => blankPage(type).subarray(0, 1024));
  first.set(address(0, 136), 92);
  first.set(NONE, 136 + 6);
  first.writeUInt32BE(1, 136 + 48);
  first.writeUInt16BE(1, 136 + 52);
  first.writeUInt32BE(stream.length, 136 + 58);
  first.writeUInt32BE(stream.copy(first, 586, 0, 400), 54);
  first.writeUInt32BE(2, 12);
  data.writeUInt32BE(stream.copy(data, 49, 400, 600), 39);
  data.writeUInt32BE(3, 12);
  fragments.writeUInt16BE(200, 1024 - 14);
  fragments.writeUInt16BE(8 + stream.copy(fragments, 208, 600), 204);
  const pieces: Buffer[] = [];
  const pointer = { spaceId: 0, pageNo: 1, offset: 1, flags: 0, length: value.length };
  readOverflow(
    pointer,
    (pageNo) => [first, first, data, fragments][pageNo],
    (piece) => pieces.push(piece),
  );
  expect(Buffer.concat(pieces)).toEqual(value);
});
