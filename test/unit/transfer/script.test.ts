import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { beforeEach, expect, test } from 'vitest';
import { exportRows } from '../../../engine/transfer/export';
import { scriptText } from '../../../engine/transfer/script/script-text';
import { openForTransfer } from '../../support/transfer';

const { server, rows, reset, load } = openForTransfer();
beforeEach(reset);

const script = (text: string) => `-- note\nCREATE TABLE t (s TEXT);\nINSERT INTO t VALUES ('${text};\nend');\n`;

test.each([
  ['utf-8', 'Zoë 🙂', (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['utf-16le', 'Zoë 🙂', (text: string) => iconv.encode(`SET NAMES utf8mb4;\n${text}`, 'utf-16le', { addBOM: true })],
  ['windows-1252', 'Zoë Müller', (text: string) => iconv.encode(text, 'windows-1252')],
  ['gbk', '北京烤鸭，步枪和机枪乗', (text: string) => iconv.encode(text, 'gbk')],
  ['latin1', 'Zoë €', (text: string) => iconv.encode(`/*!40101 SET NAMES latin1 */;\n${text}`, 'windows-1252')],
])('a script in %s gives the same rows', async (encoding, text, save) => {
  expect(await load('a.sql', save(script(text)))).toMatchObject({ outcome: 'done', encoding, rows: 1 });
  expect(await rows('SELECT s FROM t')).toEqual([[`${text};\nend`]]);
});

test('a dump may change its character set, and hold raw bytes', async () => {
  const dump = Buffer.concat([
    Buffer.from(
      "/*!40101 SET NAMES latin1 */;\nSET character_set_client = utf8;\nCREATE TABLE `é` (b BLOB);\nSET NAMES utf8;\nINSERT INTO `é` VALUES ('",
    ),
    Buffer.of(0xff, 0x81, 0xc3),
    Buffer.from("');"),
  ]);
  await load('a.sql', dump);
  expect(await rows('SELECT b FROM `é`')).toEqual([['0xff81c3']]);
});

test('what is not supported is listed, and the rest is imported', async () => {
  const report = await load(
    'a.sql',
    `SET wsrep_on = 0;
CREATE TABLE film (id INT PRIMARY KEY, title VARCHAR(50), FULLTEXT KEY by_title (title), KEY (title))
  COLLATE=utf8mb4_0900_ai_ci /*!50100 PARTITION BY HASH (id) PARTITIONS 4 */;
LOCK TABLES film WRITE; INSERT INTO film VALUES (1, 'a'), (2, 'b'); UNLOCK TABLES;
CREATE TABLE sums (a INT, b INT AS (a + 1));
INSERT INTO sums (a) VALUES (1); CREATE TABLE shapes (at POINT NOT NULL, SPATIAL KEY (at));
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=\`root\`@\`%\`*/ /*!50003 TRIGGER on_film AFTER INSERT ON film FOR EACH ROW BEGIN SET @a = 1; END */;;
CREATE PROCEDURE p() BEGIN SELECT 1; END;;
DELIMITER ;
INSERT INTO film VALUES (3, 'c')`,
  );
  expect(report).toMatchObject({ outcome: 'done', rows: 3, problems: { count: 0 } });
  expect(report.notes.listed.map(({ line, message }) => `${line} ${message}`)).toEqual([
    expect.stringMatching(/^1 SET .*wsrep_on/),
    '2 film: FULLTEXT index by_title left out; partitioning left out: all rows go into one table; collation utf8mb4_0900_ai_ci replaced by utf8mb4_unicode_520_ci',
    '5 Table sums and its rows (not supported: generated columns)',
    '6 shapes: SPATIAL index left out; POINT column at kept as LONGBLOB',
    expect.stringMatching(/^8 CREATE TRIGGER on_film .*triggers/),
    expect.stringMatching(/^9 CREATE PROCEDURE p/),
  ]);
});

test('an error stops a script at its line, unless it is to keep going', async () => {
  const text =
    'CREATE TABLE IF NOT EXISTS t (n INT);\nINSERT INTO t VALUES (1);\nINSERT INTO t\nVALUES (,);\nINSERT INTO t VALUES (2);';
  expect(await load('a.sql', text)).toMatchObject({ outcome: 'stopped', rows: 1, problems: { listed: [{ line: 4 }] } });
  expect(await load('a.sql', text, { keepGoing: true })).toMatchObject({
    outcome: 'done',
    rows: 2,
    problems: { count: 1 },
  });
});

test('an error that a pasted character causes names it', async () => {
  const { problems } = await load('t.sql', "DO 1;\nSELECT '\u00a0',\n1\u00a0FROM\u00a0t ORDER 1;");
  expect(problems.listed).toMatchObject([{ line: 3, message: expect.stringContaining('no-break space') }]);
});

test('a piped script is read as Windows-1252, but not for one stray byte among UTF-8', async () => {
  const piped = async (...parts: Buffer[]) => {
    let text = '';
    for await (const piece of scriptText(Readable.from([Buffer.concat(parts)]))) text += piece;
    return text;
  };
  const western = iconv.encode("DO 'Crème brûlée';", 'windows-1252');
  expect(await piped(western)).toBe("DO 'Crème brûlée';");
  expect(await piped(Buffer.from("DO 'café';\n"), western)).toContain('café');
});

test('a script that forgets to commit is told so', async () => {
  const report = await load('a.sql', 'CREATE TABLE t (n INT); BEGIN; INSERT INTO t VALUES (1);');
  expect(report).toMatchObject({
    outcome: 'stopped',
    problems: { listed: [{ message: expect.stringContaining('without COMMIT') }] },
  });
  expect(await rows('SELECT * FROM t')).toEqual([]);
});

test('an export reads one snapshot, waits for its output, and can change nothing', async () => {
  await load(
    'a.sql',
    `CREATE TABLE a (s TEXT); CREATE TABLE b (n INT); INSERT INTO a VALUES ${Array(9).fill("(REPEAT('x', 60000))")}`,
  );
  const pieces: string[] = [];
  const count = await exportRows(
    server,
    { database: 'd', format: 'sql' },
    (text) => (pieces.push(text), rows('INSERT INTO b VALUES (1)')),
  );
  expect([count, pieces.length]).toEqual([9, 4]);
  expect(pieces.join('')).not.toContain('INSERT INTO `b`');

  const output = () => Promise.reject(new Error('The disk is full'));
  await expect(exportRows(server, { database: 'd', format: 'sql' }, output)).rejects.toThrow('The disk is full');
  await expect(
    exportRows(server, { database: 'd', format: 'csv', query: 'DROP TABLE a' }, output),
  ).rejects.toMatchObject({ errno: 1064 });
});
