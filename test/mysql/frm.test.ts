import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { decodeFrm } from '../../engine/format/frm/decode-frm';
import { encodeFrm } from '../../engine/format/frm/encode-frm';
import { decodeFileName, encodeFileName } from '../../engine/schema/file-names';
import { storedDefinitionOf } from '../../engine/schema/stored-definition';
import { schemasFromSql } from '../../engine/sql/ddl/schema-from-sql';
import { createTableText } from '../../engine/sql/metadata/create-table-text';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { TABLE_DEFINITIONS } from '../support/table-definitions';

describeWithReference('table definitions', () => {
  let server;
  let db;
  beforeAll(async () => {
    server = await startReference();
    db = await server.connect();
    await db.rows('CREATE DATABASE d');
  });
  afterAll(() => server.kill());

  const lines = (bytes) =>
    bytes
      .toString('hex')
      .match(/.{1,32}/g)
      .map((line, at) => `${(at * 16).toString(16)}: ${line}`);

  test.each(Object.entries(TABLE_DEFINITIONS))('%s is written, read and shown as MySQL does it', async (name, body) => {
    await db.rows(`CREATE TABLE d.${name} ${body}`);
    const theirs = readFileSync(`${server.directory}/d/${name}.frm`);
    const [{ schema }] = schemasFromSql(`CREATE TABLE ${name} ${body}`);
    expect(lines(encodeFrm(schema))).toEqual(lines(theirs));

    const decoded = decodeFrm(theirs).schema;
    expect(decoded).toEqual(schema);
    expect(createTableText(name, decoded)).toBe((await db.rows(`SHOW CREATE TABLE d.${name}`))[0][1]);

    const stored = await db.rows(`SELECT c.name, mtype, prtype, len FROM information_schema.innodb_sys_columns c
      JOIN information_schema.innodb_sys_tables t USING (table_id) WHERE t.name = 'd/${name}' ORDER BY pos`);
    expect(storedDefinitionOf(schema).columns.map((column) => Object.values(column).map(String))).toEqual(stored);
  });

  test('names become the file names that MySQL gives them', async () => {
    const names = ['plain_1', 'a-b.c/d\\e', '..', 'naïve Ωμέγα Привет', '表', 'CON', 'lpt1', 'Ⅻⓐｚ', '@0p', '#sql-1'];
    await db.rows('CREATE DATABASE names');
    for (const name of names) await db.rows(`CREATE TABLE names.\`${name}\` (a INT)`);
    const files = readdirSync(`${server.directory}/names`).flatMap((file) => /^(.*)\.frm$/.exec(file)?.[1] ?? []);
    expect(names.map(encodeFileName).sort()).toEqual(files.sort());
    expect(files.map(decodeFileName).sort()).toEqual(names.sort());
  });
});
