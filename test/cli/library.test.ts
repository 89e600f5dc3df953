import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { isSqlError, open } from '../../main/library/index';
import { cleanUp, scratchDirectory } from '../support/server-process';

const SETTINGS = { innodb_log_file_size: '2M', innodb_flush_log_at_trx_commit: 2 };
afterAll(cleanUp);

describe('the library', () => {
  let engine;
  let db;
  beforeAll(async () => {
    engine = await open(scratchDirectory(), { settings: SETTINGS });
    await engine.connect().query('CREATE DATABASE d');
    db = engine.connect({ database: 'd' });
  });
  afterAll(() => engine.close());

  it('takes and gives values without losing anything', async () => {
    await db.query("SET time_zone = '+02:00'");
    await db.query(
      'CREATE TABLE t (id SERIAL, n BIGINT, d DECIMAL(30,2), f FLOAT, s TEXT, b BLOB, at DATETIME(3), ok BOOL)',
    );
    const values = [
      -(2n ** 63n),
      10n ** 25n,
      1.1,
      "'; DROP TABLE t; --",
      new Uint8Array([0, 255]),
      new Date(1500),
      true,
    ];
    expect(await db.query('INSERT INTO t VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)', values)).toMatchObject({
      affectedRows: 1,
      insertId: 1,
    });
    const { rows, columns } = await db.query('SELECT *, NULL AS __proto__ FROM t WHERE id = ?', [1]);
    expect(Object.values(rows[0])).toEqual([
      1,
      values[0],
      `${values[1]}.00`,
      1.1,
      values[3],
      Buffer.from([0, 255]),
      '1970-01-01 02:00:01.500',
      1,
      null,
    ]);
    expect(columns[2]).toEqual({ name: 'd', type: 'decimal(30,2)', nullable: true });
  });

  it('reports errors, warnings and misuse', async () => {
    const error = await db.query('SELECT FROM').catch((thrown) => thrown);
    expect([isSqlError(error), error.errno, error.sqlState, error.position]).toEqual([true, 1064, '42000', 7]);
    expect((await db.query('SELECT 1 / 0')).warnings).toMatchObject([{ level: 'Warning', errno: 1365 }]);
    await expect(db.query('SELECT ?, ?', [1])).rejects.toThrow(/2 placeholders: 1 values/);
    await expect(db.query('SELECT ?', [undefined])).rejects.toThrow(/undefined cannot be a parameter/);
    expect(() => engine.connect({ database: 'missing' })).toThrow(/Unknown database/);
    await expect(open(scratchDirectory(), { settings: { innodb_nonsense: 1 } })).rejects.toThrow(/innodb_nonsense/);
  });

  it("runs a connection's statements in order, and lets connections wait for each other", async () => {
    const other = engine.connect({ database: 'd' });
    await Promise.all(['CREATE TABLE c (n INT)', 'BEGIN', 'INSERT INTO c VALUES (1)'].map((sql) => db.query(sql)));
    const cancelled = expect(other.query('DELETE FROM c')).rejects.toMatchObject({ errno: 1317 });
    const update = other.query('UPDATE c SET n = n + 1');
    const closed = other.close();
    while ((await db.query('SELECT 1 FROM information_schema.INNODB_LOCK_WAITS')).rows.length === 0);
    other.cancel();
    await cancelled;
    await db.query('COMMIT');
    expect((await update).affectedRows).toBe(1);
    await closed;
    await expect(other.query('DO 1')).rejects.toThrow(/closed/);
  });

  it('streams rows, and stops reading when the loop is left', async () => {
    await db.query('CREATE TABLE n (n INT PRIMARY KEY)');
    await db.query(`INSERT INTO n VALUES ${Array.from({ length: 100 }, (_, n) => `(${n})`)}`);
    let count = 0;
    for await (const { n } of db.stream('SELECT a.n FROM n a, n b WHERE b.n < ?', [25])) count += n;
    expect(count).toBe(25 * 4950);
    for await (const row of db.stream('SELECT 1 AS one FROM n a, n b, n c, n d, n e')) {
      expect(row).toEqual({ one: 1 });
      break;
    }
    await expect(db.stream('SELECT * FROM missing')[Symbol.asyncIterator]().next()).rejects.toMatchObject({
      errno: 1146,
    });
  });
});

it('an engine owns its directory until it closes, and keeps only what was committed', async () => {
  const directory = scratchDirectory();
  const first = await open(directory, { settings: SETTINGS });
  const db = first.connect();
  for (const sql of ['CREATE DATABASE d', 'CREATE TABLE d.t SELECT 1 AS n', 'BEGIN', 'DELETE FROM d.t'])
    await db.query(sql);
  await expect(open(directory)).rejects.toThrow(/in use/);
  await first.close();
  await expect(db.query('COMMIT')).rejects.toThrow(/closed/);
  const second = await open(directory);
  expect((await second.connect().query('SELECT * FROM d.t')).rows).toEqual([{ n: 1 }]);
  await second.close();
});
