import { readdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { splitScript } from '../../engine/sql/syntax/session-script';
import { RandomQueries, sortedRows } from '../support/random-queries';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { openSql } from '../support/sql';

const SCRIPTS = new URL('queries/', import.meta.url);
/** `QUERY_SEEDS=200` runs more schemas. A few of them meet bugs of MySQL's own. */
const SEEDS = Array.from({ length: Number(process.env.QUERY_SEEDS ?? 2) }, (_, at) => at + 1);

const warningsOf = async (db) =>
  (await db.rows('SHOW WARNINGS')).map(([, code]) => code).filter((code) => code !== '1003');

async function changeOnMysql(client, sql, file = '') {
  const [result] = await client.link.query({ sql, infileStreamFactory: () => Readable.from([Buffer.from(file)]) });
  return { affectedRows: result.affectedRows, insertId: result.insertId, info: result.info };
}

/** Headings and rows, or counts, id and summary, with the numbers of the warnings; or the error's number and text. */
async function observe(db, sql, file = undefined) {
  try {
    const changes = /^(INSERT|REPLACE|UPDATE|DELETE|LOAD)/.test(sql);
    const { columns, rows, affectedRows, insertId, info } = await (changes && db.link
      ? changeOnMysql(db, sql, file)
      : db.run(sql));
    return { ...(changes ? { affectedRows, insertId, info } : { columns, rows }), warnings: await warningsOf(db) };
  } catch (error) {
    if (!error.sqlState || error.cause) throw error;
    return `error ${error.errno}: ${error.message}`;
  }
}

describeWithReference('queries and changes give the answers of MySQL', () => {
  let server;
  beforeAll(async () => {
    server = await startReference();
  });
  afterAll(() => server.kill());

  async function bothServers() {
    const theirs = await server.connect();
    for (const sql of ['DROP DATABASE IF EXISTS test', 'CREATE DATABASE test', 'USE test']) await theirs.run(sql);
    return { theirs, ours: openSql() };
  }

  test.each(readdirSync(SCRIPTS))('%s', async (name) => {
    const { theirs, ours } = await bothServers();
    for (const { sql } of splitScript(readFileSync(new URL(name, SCRIPTS), 'utf8').replace(/^--.*$/gm, ''))) {
      expect.soft(await observe(ours, sql), sql).toEqual(await observe(theirs, sql));
    }
  });

  test.each([
    "(-9, -1.005, 'it''s \\'a\\n', 0x41), (18446744073709551, 2, _binary 'x', NULL), ('7', '0.5', -0.50, 12)",
    "(-7,-0,'',''),(999999999999999,007,'a''','''b'),(-9999999999999999 ,NULL,'(1,\\\\','),'),(3,0,'after',0)",
    "(1, 1, 'a', 'b'), (2, 2, 'b')",
    "(1, 1, 'a', 'b'), (2, 99999, 'b', 'c')",
    "(1, 1, 'a', 'b') /* more */, (1 + 1, 2, 'b', DEFAULT)",
    "(0, 1, 'a', 'b') ON DUPLICATE KEY UPDATE s = VALUES(b)",
  ])('a bulk INSERT that ends with %s', async (rows) => {
    const { theirs, ours } = await bothServers();
    for (const sql of [
      'CREATE TABLE t (id BIGINT PRIMARY KEY, d DECIMAL(6,2), s TEXT, b VARBINARY(4))',
      `INSERT INTO t VALUES (0, 0, '${'long '.repeat(500)}', ''),\n${rows}`,
      'SELECT * FROM t',
    ]) {
      expect(await observe(ours, sql), sql).toEqual(await observe(theirs, sql));
    }
  });

  test.each(SEEDS)('random statements, seed %i', async (seed) => {
    const { theirs, ours } = await bothServers();
    const random = new RandomQueries(seed);
    const compare = async (sql, ordered = true) => {
      const [actual, expected] = [ours.outcome(sql), await theirs.outcome(sql)].map((it) =>
        ordered ? it : sortedRows(it),
      );
      expect(actual, sql).toEqual(expected);
    };
    for (const sql of random.schema()) await compare(sql);
    for (let round = 0; round < 10; round++) {
      for (const { sql, ordered } of Array.from({ length: 5 }, () => random.query())) await compare(sql, ordered);
      const { sql, check } = random.change();
      await compare(sql);
      await compare(check);
    }
  });

  test.each([
    ['', '1\ta\t5\n2\t\\N\t\\N\n3\tshort\n4\tlong\t1\textra\n1\ttaken\t0\nx\tb\t2.6'],
    [
      "FIELDS TERMINATED BY ',' ENCLOSED BY '\"' LINES TERMINATED BY '\\r\\n' IGNORE 1 LINES",
      'id,s,n\r\n1,"a,""b",2\r\n2,NULL,3\r\n',
    ],
    ['(s, @half) SET n = @half * 2', '步枪\t2\nb\t\\N\n'],
  ])('LOAD DATA LOCAL %s', async (clauses, file) => {
    const { theirs, ours } = await bothServers();
    // One byte at a time, so that every character and terminator is cut somewhere.
    const bytes = [...Buffer.from(file)];
    // eslint-disable-next-line require-yield
    ours.session.client.readLocalFile = function* () {
      return bytes.length > 0 ? Buffer.from(bytes.splice(0, 1)) : null;
    };
    for (const sql of [
      'CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, s VARCHAR(9), n INT NOT NULL DEFAULT 7)',
      `LOAD DATA LOCAL INFILE 'rows' INTO TABLE t ${clauses}`,
      'SELECT * FROM t',
    ]) {
      expect(await observe(ours, sql), sql).toEqual(await observe(theirs, sql, file));
    }
  });
});
