import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { beforeEach, describe, expect, test } from 'vitest';
import { exportRows } from '../../../engine/transfer/export';
import { previewImport } from '../../../engine/transfer/import';
import { AmbiguousFileError } from '../../../engine/transfer/options';
import { openForTransfer } from '../../support/transfer';
import { SAMPLE_TABLE } from '../../support/typed-columns';

const { server, rows, file, reset, load } = openForTransfer();
beforeEach(reset);

const CLEAN = `id,name,born,price,code
1,Zoë Müller,2025-03-14,1234.50,007
2,"García, ""Pepe""
junior",2025-01-02,-0.25,
`;
const STORED = [
  ['1', 'Zoë Müller', '2025-03-14', '1234.50', '007'],
  ['2', 'García, "Pepe"\njunior', '2025-01-02', '-0.25', null],
];
const EUROPEAN =
  'id;name;born;price;code\n1;Zoë Müller;14.03.2025;1.234,50;007\n2;"García, ""Pepe""\njunior";02.01.2025;-0,25;\n';

const SAVED_AS: Record<string, string | Buffer> = {
  'it is': CLEAN,
  'UTF-8 with a mark': `\ufeff${CLEAN}`,
  'UTF-16 with a mark': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
  'UTF-16 without one': iconv.encode(CLEAN, 'utf-16be'),
  'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
  'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
  'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
  'no last line end': CLEAN.trimEnd(),
  'semicolons, decimal commas and dotted dates': EUROPEAN,
  'a declared separator': `sep=;\n${EUROPEAN}`,
  tabs: EUROPEAN.replaceAll(';', '\t'),
  'American dates and thousands': CLEAN.replace('2025-03-14', '3/14/2025')
    .replace('2025-01-02', '1/2/2025')
    .replace('1234.50', '"1,234.50"'),
  'named months': CLEAN.replace('2025-03-14', '14 Mar 2025').replace('2025-01-02', '"January 2, 2025"'),
  'blank rows': CLEAN.replace('\n1,', '\n\n,,,,\n1,') + '\n\n',
  'a title': `Customers of March,,,,\nExported by Ann\n\n${CLEAN}`,
  'spaces around cells': CLEAN.replace('1,Zoë Müller,', ' 1 , Zoë Müller , '),
  'a delimiter after every row': CLEAN.replace(/(code|007|25,)\n/g, '$1,\n'),
  'quotes on everything':
    '"id","name","born","price","code"\n"1","Zoë Müller","2025-03-14","1234.50","007"\n"2","García, ""Pepe""\njunior","2025-01-02","-0.25",""',
};

describe.each(Object.entries(SAVED_AS))('a file saved with %s', (_, content) => {
  test('makes the same new table', async () => {
    expect(await load('people.csv', content)).toMatchObject({ outcome: 'done', rows: 2, table: 'people' });
    expect(await rows('SELECT * FROM people')).toEqual(STORED);
    const types = (await rows('SHOW COLUMNS FROM people')).map(([name, type, , key]) =>
      `${name} ${type} ${key}`.trim(),
    );
    expect(types).toEqual([
      'id int(11) PRI',
      'name varchar(64)',
      'born date',
      'price decimal(12,2)',
      'code varchar(16)',
    ]);
  });

  test('fills a table whose columns have another order and letter case', async () => {
    await rows(
      'CREATE TABLE t (CODE CHAR(3), Price DECIMAL(8,2), extra INT DEFAULT 7, Born DATE, NAME TEXT, ID INT PRIMARY KEY)',
    );
    await load('people.csv', content, { table: 't' });
    expect(await rows('SELECT id, name, born, price, code FROM t WHERE extra = 7')).toEqual(STORED);
  });
});

test('GBK is recognised, also far into a packed file', async () => {
  const content = `n,name\n${'0,plain\n'.repeat(20_000)}1,步枪\n2,北京烤鸭\n`;
  expect(await load('t.csv.gz', gzipSync(iconv.encode(content, 'gbk')))).toMatchObject({
    encoding: 'gbk',
    rows: 20_002,
  });
  expect(await rows('SELECT name FROM t WHERE n > 0')).toEqual([['步枪'], ['北京烤鸭']]);
});

test.each([
  ['dateOrder', 'n,day\n1,03/04/2025\n', 2, { dateOrder: 'mdy' }, '2025-03-04'],
  ['dateOrder', 'n,day\n1,13/01/2025\n2,01/13/2025\n', 3, { dateOrder: 'dmy', keepGoing: true }, '2025-01-13'],
  ['decimalMark', 'n;size\n1;1.234\n', 2, { decimalMark: ',' }, '1234'],
  ['decimalMark', 'n,size\n1,"1,234"\n', 2, { decimalMark: ',' }, '1.234'],
  ['header', '1,2024\n2,2025\n', 1, { header: false }, '2024'],
  ['delimiter', 'a,b;c\nx,y;z\n', 1, { delimiter: ';' }, 'z'],
  [
    'encoding',
    iconv.encode('n,city\n1,Москва и область\n', 'windows-1251'),
    2,
    { encoding: 'windows-1251' },
    'Москва и область',
  ],
] as const)(
  'an ambiguous %s is asked about, and nothing is made until it is answered',
  async (option, content, line, answer, value) => {
    const error = await load('t.csv', content).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(AmbiguousFileError);
    expect((error as AmbiguousFileError).questions).toMatchObject([{ option, line }]);
    expect((error as AmbiguousFileError).questions[0].choices.map((choice) => choice.answer)).toContain(
      Object.values(answer)[0],
    );
    expect(await rows('SHOW TABLES')).toEqual([]);
    await load('t.csv', content, answer);
    expect((await rows('SELECT * FROM t'))[0][1]).toBe(value);
  },
);

describe('bad rows', () => {
  const content =
    'id,qty,day\n1,5,2025-01-01\n2,"many\nmore",2025-01-02\n\n3,300,2025-01-03\n1,1,2025-01-04\n4,1,2025-02-30\n5,1\n6,,\n7,2,\n';
  const places = [
    [3, 'qty'],
    [6, 'qty'],
    [7, null],
    [8, 'day'],
    [9, 'day'],
    [10, 'qty'],
  ];
  beforeEach(() => rows('CREATE TABLE t (id INT PRIMARY KEY, qty TINYINT NOT NULL, day DATE)').then(() => {}));

  test('are named by line and column, and nothing is imported', async () => {
    const { outcome, problems } = await load('t.csv', content);
    expect(outcome).toBe('stopped');
    expect(problems.listed.map(({ line, column }) => [line, column])).toEqual(places);
    expect(problems.listed[1].message).toBe('"300" does not fit: Out of range value');
    expect(await rows('SELECT * FROM t')).toEqual([]);
  });

  test('are skipped on request', async () => {
    expect(await load('t.csv', content, { keepGoing: true })).toMatchObject({
      outcome: 'done',
      rows: 2,
      problems: { count: 6 },
    });
    expect(await rows('SELECT id FROM t')).toEqual([['1'], ['7']]);
  });

  test('show in a preview, which changes nothing', async () => {
    const preview = await previewImport(server, file('t.csv', content), { database: 'd' });
    expect(preview).toMatchObject({
      createsTable: false,
      problems: { count: 5 },
      rows: [{ line: 2, cells: ['1', '5', '2025-01-01'] }, {}, {}],
    });
    expect(await rows('SELECT * FROM t')).toEqual([]);
  });
});

test.each([
  ['n,x\n1,a\n2,b\n3,c\nn/a,d\n', 5, /"n\/a" is not a number/],
  ['n,x\n$1.50,a\n-$2,b\n', 2, /"\$1.50" has a unit/],
  ['n,x\n45730,a\n45679.5,b\n', 2, /number for 2025-03-14/],
])('a cell that may have given its column the wrong type is pointed out: %j', async (content, line, message) => {
  const { notes } = await load('t.csv', content);
  expect(notes.listed).toEqual([{ line, column: 'n', message: expect.stringMatching(message) }]);
});

describe('rows of units and totals', () => {
  const content = 'item;weight;price\n;kg;€\nnut;1,5;0,10\nTotal;2;0,20\nbolt;3;1.000,00\nTotal;;1.000,30\n';

  test('are left out and reported, though not a row of data with such a name', async () => {
    const { notes } = await load('t.csv', content);
    expect(notes.listed.map(({ line }) => line)).toEqual([2, 6]);
    expect(await rows('SELECT GROUP_CONCAT(item), SUM(weight), SUM(price) FROM t')).toEqual([
      ['nut,Total,bolt', '6.5', '1000.30'],
    ]);
  });

  test('are kept by a verbatim import', async () => {
    expect(await load('t.csv', content, { verbatim: true })).toMatchObject({ rows: 5 });
  });

  test.each(['name,n\nShell,1\nEni,2\nTotal,7\n', 'name,n\nAnn,kg\nBob,1\nEve,2\n', 'n\nfree\n1\n2\n'])(
    'are not found in %j',
    async (text) => expect(await load('t.csv', text)).toMatchObject({ rows: 3, notes: { count: 1 } }),
  );
});

test.each([
  ['', /is empty/],
  ['a,b\n1,2\n3,"open\n4,5\n', /Line 3: a quote is opened and never closed/],
  [Buffer.from('PK\x03\x04 and so on'), /spreadsheet/],
  [Buffer.from(Array.from({ length: 900 }, (_, at) => (at % 3 ? at : 0))), /not a text file/],
  [Buffer.concat([Buffer.from('\ufeffa\nb\n'), Buffer.of(0xe9)]), /Line 3 is not valid UTF-8/],
])('what cannot be read is refused by its cause (%#)', async (content, message) => {
  await expect(load('t.csv', content)).rejects.toThrow(message);
  expect(await rows('SHOW TABLES')).toEqual([]);
});

test('a cancel takes back the rows and the table made for them', async () => {
  const request = new AbortController();
  const onProgress = ({ phase, rows }: { phase: string; rows: number }) =>
    phase === 'importing' && rows > 0 && request.abort();
  const report = await load(
    't.csv',
    `n,text\n${'1,some text to fill the file\n'.repeat(10_000)}`,
    {},
    { signal: request.signal, onProgress },
  );
  expect(report).toMatchObject({ outcome: 'cancelled', rows: 0 });
  expect(await rows('SHOW TABLES')).toEqual([]);
});

test('an exported table of every type comes back, and holds no formula', async () => {
  for (const sql of [...SAMPLE_TABLE, "UPDATE sample SET vc = '=1+1' WHERE id = 0", 'CREATE TABLE copy LIKE sample'])
    await rows(sql);
  let text = '';
  await exportRows(server, { database: 'd', tables: ['sample'], format: 'csv' }, async (piece) => (text += piece));
  expect(text).toContain(",'=1+1,");
  expect(await load('copy.csv', text)).toMatchObject({ outcome: 'done', problems: { listed: [] } });
  expect(await rows('SELECT * FROM copy')).toEqual(await rows('SELECT * FROM sample'));
});
