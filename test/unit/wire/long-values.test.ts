// Long literals and parameters stay bytes, and are unescaped, checked and converted piece by piece.
import { Readable } from 'node:stream';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { runNow } from '../../../engine/common/steps';
import { Random } from '../../../engine/io/random';
import { Lexer } from '../../../engine/sql/syntax/lexer';
import { liftLongLiterals } from '../../../engine/sql/syntax/long-literals';
import { charsetByName, decodeAll } from '../../../engine/values/charset';
import { BINARY_COLLATION } from '../../../engine/values/column-type';
import { LongText } from '../../../engine/values/long-text';
import { startListening } from '../../support/listening';

const [UTF8, LATIN1, GBK] = ['utf8mb4', 'latin1', 'gbk'].map((name) => charsetByName(name)!);

describe('lifting', () => {
  const LONG = 'a'.repeat(70_000);
  const lift = (sql: string, modes: string[] = [], charset = UTF8) =>
    runNow(liftLongLiterals(Buffer.from(sql), charset, new Set(modes)));

  test.each([[[]], [['NO_BACKSLASH_ESCAPES']]])('gives what the lexer does, in mode %j', (modes) => {
    const random = new Random(1);
    const units = ["''", '\\\\', '\\n', '\\0', '\\%', '\\é', '"', '😀', 'x', modes.length > 0 ? '\\' : "\\'"];
    const body = Array.from({ length: 200_000 }, () => random.pick(units)).join('');
    // Each shift puts another byte at the end of a step.
    for (const shift of ['', 'a', 'aa']) {
      const literal = `'${shift}${body}'`;
      const { shape, values } = lift(`UPDATE t SET a = ${literal} WHERE b = 'it''s';`, modes)!;
      expect(shape).toBe("UPDATE t SET a = ? WHERE b = 'it''s';");
      expect(values[0].bytes.toString() === new Lexer(literal, new Set(modes)).next().text).toBe(true);
    }
  });

  test('reads each spelling of bytes', () => {
    const bytes = Buffer.alloc(150_000, '0123456789abcdefABCDEF', 'hex');
    const digits = bytes.toString('hex');
    const spellings = [`0x${digits}`, `0x${digits.slice(1)}`, `X'${digits}'`, `_binary x'${digits}'`];
    const { shape, values } = lift(`/* app */ INSERT t VALUES (${spellings}, _binary"${LONG}")`)!;
    expect(shape).toBe('/* app */ INSERT t VALUES (?,?,?,?, ?)');
    expect(values.map((value) => value.isBinary && value.bytes.equals(bytes))).toEqual([true, true, true, true, false]);
    expect([values[4].isBinary, values[4].bytes.toString() === LONG]).toEqual([true, true]);
  });

  test.each([
    "SELECT ('@')",
    "INSERT t VALUES ('@' 'more')",
    "INSERT t VALUES (_latin1'@')",
    "INSERT t VALUES (not_binary'@')",
    "INSERT t VALUES ('@', ?)",
    "INSERT t VALUES ('@'); DO 1",
    "INSERT t VALUES ('@",
    "INSERT t VALUES (x'@a')",
    "INSERT t VALUES (x'@zz')",
    "INSERT t VALUES (1) /* ('@') */",
    "INSERT t /* it's */ VALUES (@, 'b')",
    "INSERT `('@')` VALUES (1)",
  ])('leaves %s alone', (sql) => {
    const bytes = Buffer.from(sql.replace('@', LONG));
    expect(runNow(liftLongLiterals(bytes, UTF8, new Set()))).toBeUndefined();
    expect(bytes.toString() === sql.replace('@', LONG)).toBe(true);
  });

  test('leaves names alone, and a set whose characters may hold a backslash', () => {
    expect(lift(`INSERT t VALUES ("${LONG}")`, ['ANSI_QUOTES'])).toBeUndefined();
    expect(lift(`INSERT t VALUES ('${LONG}')`, [], GBK)).toBeUndefined();
  });
});

test.each([UTF8, GBK])('converting cuts no character of $name', (from) => {
  const text = 'a汉é'.repeat(30_000);
  for (const to of [UTF8, GBK]) {
    const converted = runNow(new LongText(from.encode(text), from, false).convert(to, 'refused'))!;
    expect(decodeAll(to, converted.bytes) === text).toBe(true);
  }
  const given = new LongText(from.encode(text), from, true);
  expect(runNow(given.convert(LATIN1, 'refused'))).toBeNull();
  expect(runNow(given.convert(LATIN1, 'replaced'))!.decode() === 'a?é'.repeat(30_000)).toBe(true);
});

describe('a client', async () => {
  const { admin, connect, stop } = await startListening();
  afterAll(stop);
  beforeEach(async () => {
    await admin.run('DROP TABLE IF EXISTS t, u');
    await admin.run(`CREATE TABLE t (id INT PRIMARY KEY, b LONGBLOB, t LONGTEXT CHARSET utf8mb4,
      l MEDIUMTEXT CHARSET latin1 CHECK (l NOT LIKE 'bad%'), s TEXT, n INT)`);
  });
  const TEXT = 'café €'.repeat(130_000);
  const holds = async (columns: string, table = 't') =>
    (await admin.rows(`SELECT ${columns} FROM ${table}`)).flat().map((value) => value === TEXT);

  test('stores, copies and reads text in two character sets', async () => {
    await admin.run(`INSERT INTO t (id, b, t, l, n) VALUES (1, '${TEXT}', '${TEXT}', '${TEXT}', CHAR_LENGTH(l))`);
    expect(await holds('t, l, CONVERT(b USING utf8mb4)')).toEqual([true, true, true]);
    expect(await admin.rows('SELECT LENGTH(t), LENGTH(l), n FROM t')).toEqual([['1170000', '780000', '780000']]);
    await admin.run('CREATE TABLE u (t LONGTEXT CHARSET utf8mb4, l LONGTEXT CHARSET latin1, s TINYTEXT)');
    await admin.run("UPDATE t SET s = 'short'");
    await admin.run('INSERT INTO u SELECT l, t, s FROM t');
    await admin.run('ALTER TABLE u ADD id INT');
    expect(await holds('t, l', "u WHERE s = 'short'")).toEqual([true, true]);
  });

  test('binds text and bytes, also in an upsert and in expressions', async () => {
    const upsert = 'INSERT INTO t (id, t, l) VALUES (1, ?, ?) ON DUPLICATE KEY UPDATE t = VALUES(l), l = VALUES(t)';
    await admin.link.execute(upsert, ['', '']);
    await admin.link.execute(upsert, [Buffer.from(TEXT), TEXT]);
    expect(await holds('t, l')).toEqual([true, true]);
    const [rows] = await admin.link.execute('SELECT RIGHT(?, 3) AS tail FROM t WHERE t = ?', [TEXT, TEXT]);
    expect(rows).toEqual([{ tail: 'é €' }]);
  });

  test('loads a field that comes in many pieces, which cut its characters', async () => {
    const field = 'a汉😀'.repeat(10_000);
    const file = Buffer.from(`1\t${field}\n`);
    const pieces = Array.from({ length: 20 }, (_, at) => file.subarray(4999 * at, 4999 * (at + 1)));
    await admin.link.query({
      sql: "LOAD DATA LOCAL INFILE 'file' INTO TABLE t CHARACTER SET utf8mb4 (id, t)",
      infileStreamFactory: () => Readable.from(pieces.filter(({ length }) => length > 0)),
    });
    expect((await admin.rows('SELECT t FROM t'))[0][0] === field).toBe(true);
  });

  test.each([
    ['l', `${TEXT}汉`, 1366],
    ['l', `bad${TEXT}`, 3819],
    ['s', TEXT, 1406],
  ])('is told what column %s refuses (%#)', async (column, text, errno) => {
    expect(await admin.outcome(`INSERT INTO t (id, ${column}) VALUES (1, '${text}')`)).toBe(`error ${errno}`);
  });

  test.each([100, 1_100_000])('of utf8 gets back %i bytes that are no text of it', async (length) => {
    const client = await connect({ charset: 'UTF8_GENERAL_CI' });
    client.link.config.charsetNumber = BINARY_COLLATION;
    const bytes = Buffer.alloc(length, Buffer.concat([Buffer.from('😀é'), Buffer.of(0xff, 0xed, 0xa0, 0x80)]));
    for (const [id, introducer] of ['', '_binary '].entries())
      await client.run(`INSERT INTO t (id, b) VALUES (${id}, ${introducer}'${bytes.toString('latin1')}')`);
    const stored = (await admin.rows('SELECT b FROM t')).flat();
    expect(stored.map((value) => value === `0x${bytes.toString('hex')}`)).toEqual([true, true]);
    expect(await client.outcome(`UPDATE t SET t = '${bytes.toString('latin1')}'`)).toBe('error 1366');
    client.close();
  });
});
