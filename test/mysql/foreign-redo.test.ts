import { expect, test } from 'vitest';
import type { Client } from '../support/client';
import { startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';

const FLAGS = ['--innodb-buffer-pool-size=8M', '--innodb-log-file-size=16M', '--innodb-undo-tablespaces=2'];
const ORDINARY = ['renamed', 'truncated', 'indexed', 'rebuilt', 'in_system', 'in_general'];
const UNSUPPORTED = ['spatial_keys', 'fulltext_keys', 'partitioned', 'virtual_columns'];

const rows = (count: number) =>
  Array.from({ length: count }, (_, id) => `(${id}, CONCAT(MD5(${id}), ' ', REPEAT('word ', 30)))`);
const create = (name: string, more = '', options = '') =>
  `CREATE TABLE ${name} (id INT PRIMARY KEY, s VARCHAR(190) ${more}) ${options}`;
const fill = (name: string) => `INSERT INTO ${name} (id, s) SELECT * FROM source`;
const churn = (name: string) => [
  `UPDATE ${name} SET s = REVERSE(s) WHERE id % 3 = 0`,
  `DELETE FROM ${name} WHERE id BETWEEN 300 AND 700`,
];

const WORK = [
  'CREATE DATABASE d',
  'USE d',
  "CREATE TABLESPACE general ADD DATAFILE 'general.ibd'",
  create('source'),
  `INSERT INTO source VALUES ${rows(1000)}`,
  ...['old_name', 'truncated', 'indexed', 'rebuilt', 'dropped'].flatMap((name) => [create(name), fill(name)]),
  'TRUNCATE truncated',
  fill('truncated'),
  'RENAME TABLE old_name TO renamed',
  'DROP TABLE dropped',
  'CREATE INDEX by_s ON indexed (s)',
  'ALTER TABLE rebuilt ADD n INT, ROW_FORMAT=REDUNDANT',
  create('in_system', ', KEY (s)', 'TABLESPACE=innodb_system'),
  create('in_general', ', KEY (s)', 'TABLESPACE=general'),
  create('fulltext_keys', ', FULLTEXT (s)'),
  create('partitioned', '', 'PARTITION BY HASH (id) PARTITIONS 2'),
  create('virtual_columns', ', v CHAR(4) AS (LEFT(s, 4)), KEY (v)'),
  ...['in_system', 'in_general', 'fulltext_keys', 'partitioned', 'virtual_columns'].map(fill),
  create('spatial_keys', ', p POINT NOT NULL, SPATIAL KEY (p)'),
  'INSERT INTO spatial_keys SELECT id, s, POINT(id % 31, id % 47) FROM source',
  ...[...ORDINARY, ...UNSUPPORTED].flatMap(churn),
];

async function contentOf(client: Client, tables: string[]) {
  const content = [];
  for (const table of tables) {
    content.push(
      await client.rows(`CHECK TABLE d.${table}`),
      await client.rows(`SELECT id, s FROM d.${table} ORDER BY id`),
    );
  }
  return content;
}

describeWithReference("MySQL's redo", () => {
  test('is replayed across its DDL, and the tables that we do not support come through intact', async () => {
    const writer = await startReference({ flags: FLAGS });
    const client = await writer.connect();
    for (const sql of WORK) await client.run(sql);
    const [ordinary, unsupported] = [await contentOf(client, ORDINARY), await contentOf(client, UNSUPPORTED)];
    await writer.kill();

    const product = await startProduct({ directory: writer.directory, flags: ['--adopt'] });
    const ours = await product.connect();
    expect(await contentOf(ours, ORDINARY)).toEqual(ordinary);
    for (const table of UNSUPPORTED) expect(await ours.outcome(`DELETE FROM d.${table}`)).toBe('error 1235');
    await product.stop();

    const reader = await startReference({ directory: writer.directory, flags: FLAGS });
    expect(await contentOf(await reader.connect(), [...ORDINARY, ...UNSUPPORTED])).toEqual([
      ...ordinary,
      ...unsupported,
    ]);
    await reader.kill();
  });
});
