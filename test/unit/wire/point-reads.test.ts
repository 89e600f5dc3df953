// A plan answers a read by primary key at once from its second run on. Each test therefore asks more than once.
import mysql from 'mysql2';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { connectClient } from '../../support/client';
import { startListening } from '../../support/listening';

let engine, reader, writer;
beforeAll(async () => {
  engine = await startListening();
});
afterAll(() => engine.stop());
beforeEach(async () => {
  writer = await connectClient(engine.port);
  for (const sql of [
    'DROP DATABASE IF EXISTS p',
    'CREATE DATABASE p',
    'USE p',
    'CREATE TABLE t (id TINYINT PRIMARY KEY, v TEXT)',
    "INSERT INTO t VALUES (-128, 'least'), (1, 'one'), (2, NULL), (3, REPEAT('x', 30000)), (127, 'most')",
  ])
    await writer.run(sql);
  reader = await connectClient(engine.port, { database: 'p' });
});
afterEach(() => {
  reader.close();
  writer.close();
  vi.restoreAllMocks();
});

const ways = {
  text: async (sql, values) => (await reader.link.query({ sql, rowsAsArray: true }, values))[0].flat(),
  prepared: async (sql, values) => {
    // The driver would send a number as a double, and a double is not looked up at once.
    const typed = values.map((value) => (Number.isInteger(value) ? mysql.TypedParameter.BIGINT(value) : value));
    return (await reader.link.execute({ sql, rowsAsArray: true }, typed))[0].flat();
  },
};

describe.each(Object.keys(ways))('as %s', (way) => {
  const ask = ways[way];
  const read = (id) => ask('SELECT v FROM t WHERE id = ?', [id]);
  beforeEach(async () => {
    for (const id of [1, 2, 1]) await read(id);
  });

  test('needs no transaction, but for a row with overflow pages', async () => {
    const begin = vi.spyOn(engine.server.storage.transactions, 'begin');
    expect([await read(1), await read(2), await read(4), await read(127)]).toEqual([['one'], [null], [], ['most']]);
    expect(begin).not.toHaveBeenCalled();
    expect(await read(3)).toEqual(['x'.repeat(30000)]);
    expect(begin).toHaveBeenCalledOnce();
  });

  test('finds nothing for a key that the column cannot hold', async () => {
    expect([await read(257), await read(128), await read(null), await read(1.5)]).toEqual([[], [], [], []]);
    expect([await read(-128), await read('1')]).toEqual([['least'], ['one']]);
  });

  test('sees what its isolation level allows', async () => {
    for (const sql of ['BEGIN', "UPDATE t SET v = 'new' WHERE id = 1", 'DELETE FROM t WHERE id = 2'])
      await writer.run(sql);
    await writer.run("INSERT INTO t VALUES (4, 'four')");
    const all = async () => [await read(1), await read(2), await read(4)];
    const [before, after] = [
      [['one'], [null], []],
      [['new'], [], ['four']],
    ];
    expect(await all()).toEqual(before);
    await reader.run('SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED');
    expect([await read(1), await read(1)]).toEqual([['new'], ['one']]);

    await reader.run('BEGIN');
    await read(127);
    await writer.run('COMMIT');
    expect(await all()).toEqual(before);
    await reader.run("UPDATE t SET v = 'mine' WHERE id = 127");
    expect(await read(127)).toEqual(['mine']);
    await reader.run('ROLLBACK');
    expect(await all()).toEqual(after);
  });

  test('locks the row under SERIALIZABLE', async () => {
    await reader.run('SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE');
    for (const id of [1, 1, 1]) await read(id);
    await reader.run('BEGIN');
    await read(1);
    expect(await writer.rows('SELECT trx_rows_locked FROM information_schema.innodb_trx')).toEqual([['1']]);
  });

  test('holds the metadata lock as long as its transaction lasts, and waits for one', async () => {
    const waiting = async () => {
      const sql = "SELECT COUNT(*) FROM information_schema.processlist WHERE state LIKE 'Waiting for table%'";
      await vi.waitFor(async () => expect(await engine.admin.rows(sql)).toEqual([['1']]), 10_000);
    };
    await writer.run('LOCK TABLES t WRITE');
    const answer = read(1);
    await waiting();
    await writer.run('UNLOCK TABLES');
    expect(await answer).toEqual(['one']);

    await reader.run('BEGIN');
    await read(1);
    const dropped = writer.run('DROP TABLE t');
    await waiting();
    await reader.run('COMMIT');
    await dropped;
    await expect(read(1)).rejects.toMatchObject({ errno: 1146 });
  });

  test('fails on a table that LOCK TABLES left out, and goes on afterwards', async () => {
    await writer.run('CREATE TABLE other (id INT)');
    for (const id of [1, 1, 1]) await read(id);
    await reader.run('LOCK TABLES other READ');
    await expect(read(1)).rejects.toMatchObject({ errno: 1100 });
    await reader.run('UNLOCK TABLES');
    expect(await read(1)).toEqual(['one']);
  });

  test('obeys sql_select_limit, and sets FOUND_ROWS', async () => {
    for (const [id, found] of [
      [1, '1'],
      [4, '0'],
    ]) {
      await read(id);
      expect(await reader.rows('SELECT FOUND_ROWS(), ROW_COUNT()')).toEqual([[found, '-1']]);
    }
    await reader.run('SET sql_select_limit = 0');
    expect([await read(1), await read(1), await read(1)]).toEqual([[], [], []]);
  });

  test('matches a key of text and integer by its collation', async () => {
    await writer.run('CREATE TABLE k (name VARCHAR(3), n INT, v INT, PRIMARY KEY (name, n))');
    await writer.run("INSERT INTO k VALUES ('abc', 1, 10), ('é', 1, 20)");
    const found = [];
    for (const name of ['abc', 'abc', 'ABC ', 'abcd', 'E', ''])
      found.push(await ask('SELECT v, name FROM k WHERE name = ? AND n = ?', [name, 1]));
    expect(found).toEqual([[10, 'abc'], [10, 'abc'], [10, 'abc'], [], [20, 'é'], []]);
  });
});
