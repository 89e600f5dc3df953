import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { splitScript } from '../../engine/sql/syntax/session-script';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { openSql } from '../support/sql';
import { TABLE_DEFINITIONS } from '../support/table-definitions';

const SCRIPTS = new URL('ddl/', import.meta.url);
const scripts = readdirSync(SCRIPTS).map((file) => [
  file,
  splitScript(readFileSync(new URL(file, SCRIPTS), 'utf8')).map(({ sql }) => sql),
]);
const everyType = Object.entries(TABLE_DEFINITIONS).map(([name, body]) => `CREATE TABLE ${name} ${body}`);

/** Warnings about the missing mysql.proc, a temporary table in a rollback, and a deprecated SQL mode. */
const BESIDE_THE_POINT = ['1146', '1751', '3090'];

/** What a statement did: its headings and rows or its count, with the numbers of its warnings; or its error's number. */
async function observe(db, sql) {
  try {
    const { columns, rows, affectedRows } = await db.run(sql);
    const warnings = [...new Set((await db.rows('SHOW WARNINGS')).map(([, code]) => code))]
      .filter((code) => !BESIDE_THE_POINT.includes(code))
      .sort();
    return JSON.stringify({ ...(columns ? { columns, rows } : { affectedRows }), warnings });
  } catch (error) {
    if (!error.sqlState || error.cause) throw error;
    return `error ${error.errno}`;
  }
}

describeWithReference('DDL gives the answers of MySQL', () => {
  let server;
  beforeAll(async () => {
    server = await startReference();
  });
  afterAll(() => server.kill());

  test.each([...scripts, ['every type and option', everyType]])('%s', async (_, statements) => {
    const theirs = await server.connect();
    for (const sql of ['DROP DATABASE IF EXISTS test', 'CREATE DATABASE test', 'USE test']) await theirs.run(sql);
    const ours = openSql();
    const differences = [];
    const compare = async (sql) => {
      const [mysql, innoscope] = [await observe(theirs, sql), await observe(ours, sql)];
      if (mysql !== innoscope) differences.push({ sql, mysql, innoscope });
    };
    for (const sql of statements) await compare(sql);

    ours.restart('kill');
    await compare('SHOW FULL TABLES');
    for (const [name] of ours.rows("SHOW FULL TABLES WHERE Table_type = 'BASE TABLE'")) {
      const table = `\`${name}\``;
      const definition = ours.rows(`SHOW CREATE TABLE ${table}`)[0][1];
      // The counter does not survive the restart.
      const uncounted = (text) => text.replace(/ AUTO_INCREMENT=\d+/, '');
      const expected = (await theirs.outcome(`SHOW CREATE TABLE ${table}`))[0][1] ?? '';
      if (uncounted(definition) !== uncounted(expected))
        differences.push({ sql: name, mysql: expected, innoscope: definition });
      await compare(`SELECT * FROM ${table} ORDER BY 1`);
      await compare(`CHECK TABLE ${table}`);
      await compare(
        `SELECT * FROM information_schema.columns WHERE table_schema = 'test' AND table_name = '${name}' ORDER BY ordinal_position`,
      );
    }
    theirs.close();
    expect(differences).toEqual([]);
  });
});
