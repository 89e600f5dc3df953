// Unfinished transactions are known only after redo, so these refusals come when the directory has been written to.
import { expect, test } from 'vitest';
import { runCommand } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';

const FLAGS = ['--innodb-buffer-pool-size=5M', '--innodb-log-file-size=8M'];
const ROWS = Array.from({ length: 2000 }, (_, id) => `(${id}, REPEAT(MD5(${id}), 5), POINT(${id % 31}, ${id % 47}))`);
const COLUMNS = 'id INT PRIMARY KEY, s VARCHAR(190), p POINT NOT NULL';
const changes = (table: string) => [
  `UPDATE ${table} SET s = REVERSE(s), p = POINT(id, 1)`,
  `DELETE FROM ${table} WHERE id > 1500`,
];

describeWithReference('a directory that is refused after redo', () => {
  test.each([
    ['a prepared XA transaction', '', true],
    ['spatial', ', SPATIAL KEY (p)', false],
    ['generated columns', ', v CHAR(4) AS (LEFT(s, 4)), KEY (v)', false],
  ])('for %s loses nothing to MySQL', async (reason, index, isPrepared) => {
    const writer = await startReference({ flags: FLAGS });
    const [client, ordinary, unfinished] = [await writer.connect(), await writer.connect(), await writer.connect()];
    await client.run('CREATE DATABASE d');
    await client.run(`CREATE TABLE d.t (${COLUMNS}${index})`);
    await client.run('CREATE TABLE d.plain (id INT PRIMARY KEY, n INT)');
    await client.run(`INSERT INTO d.t (id, s, p) VALUES ${ROWS}`);
    await client.run('INSERT INTO d.plain SELECT id, 0 FROM d.t');
    for (const sql of ['BEGIN', 'UPDATE d.plain SET n = 1 WHERE id < 1000']) await ordinary.run(sql);
    for (const sql of [isPrepared ? "XA START 'x'" : 'BEGIN', ...changes('d.t')]) await unfinished.run(sql);
    const rowsOfT = 'SELECT id, s, p FROM d.t ORDER BY id';
    const expected = await (isPrepared ? unfinished : client).rows(rowsOfT);
    if (isPrepared) for (const sql of ["XA END 'x'", "XA PREPARE 'x'"]) await unfinished.run(sql);
    // This commit takes the unfinished transactions' log to the disk with its own.
    await client.run('UPDATE d.plain SET n = 2 WHERE id = 1999');
    await writer.kill();

    for (let attempt = 0; attempt < 2; attempt++) {
      const { status, stderr } = runCommand(['sql', writer.directory, '--adopt', FLAGS[0], '-e', 'DO 1']);
      expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(reason, 'i'))]);
    }

    const reader = await (await startReference({ directory: writer.directory, flags: FLAGS })).connect('d');
    if (isPrepared) await reader.run("XA COMMIT 'x'");
    // Locking reads wait for the rollback, which MySQL does in the background.
    expect(await reader.rows(`${rowsOfT} FOR UPDATE`)).toEqual(expected);
    expect(await reader.rows('SELECT COUNT(*), SUM(n) FROM plain FOR UPDATE')).toEqual([['2000', '2']]);
    expect((await reader.rows('CHECK TABLE t, plain')).map((row) => row[3])).toEqual(['OK', 'OK']);
  });
});
