import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { splitScript } from '../../engine/sql/syntax/session-script';
import { type Client, PASSWORD } from '../support/client';
import { runCommand, startProduct } from '../support/product-server';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { scratchDirectory } from '../support/server-process';
import { SAMPLE_TABLE } from '../support/typed-columns';

const DUMPER = ['mariadb-dump', 'mysqldump'].find((name) => spawnSync(name, ['--version']).status === 0);
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)).toString('hex');

const SOURCE = [
  ...SAMPLE_TABLE,
  // The dump tool prints a FLOAT in six digits, so only such values can come back.
  'UPDATE sample SET fl = 2.5 WHERE fl > 1000',
  `CREATE TABLE \`odd 名\` (id INT AUTO_INCREMENT PRIMARY KEY, parent INT, raw LONGBLOB, name VARCHAR(40) CHARSET gbk DEFAULT '默认',
    FOREIGN KEY (parent) REFERENCES sample (id))`,
  `INSERT INTO \`odd 名\` (parent, raw, name) VALUES (1, REPEAT(0x${EVERY_BYTE}, 900), '乗\\\\\\'; -- \\r\\n'), (NULL, '', DEFAULT)`,
  'CREATE VIEW z_inner AS SELECT id, de * 2 AS twice FROM sample',
  'CREATE VIEW a_outer AS SELECT twice FROM z_inner WHERE id < 3',
];

function dump(port: number): string {
  const file = path.join(scratchDirectory(), 'dump.sql');
  const login = [
    '--no-defaults',
    '-h127.0.0.1',
    `-P${port}`,
    '-uroot',
    `-p${PASSWORD}`,
    '--default-character-set=utf8mb4',
  ];
  execFileSync(DUMPER!, [...login, `--result-file=${file}`, 'shop']);
  return file;
}

const contents = (db: Client) =>
  Promise.all(['sample', '`odd 名`', 'a_outer'].map((table) => db.rows(`SELECT * FROM ${table} ORDER BY 1`)));

describeWithReference('a dump of the real server', () => {
  test.skipIf(!DUMPER)('loads here, and our export and a dump of us load back with the same rows', async () => {
    const reference = await startReference();
    const mysql = await reference.connect();
    for (const sql of ['CREATE DATABASE shop', 'USE shop', ...SOURCE]) await mysql.run(sql);
    const original = await contents(mysql);

    const directory = scratchDirectory();
    expect(runCommand(['import', directory, dump(reference.port), '-D', 'shop'])).toMatchObject({
      status: 0,
      stderr: '',
    });

    const exported = runCommand(['export', directory, 'shop']).stdout;
    for (const sql of ['DROP DATABASE shop', 'CREATE DATABASE shop', 'USE shop']) await mysql.run(sql);
    for (const { sql } of splitScript(exported)) await mysql.run(sql);
    expect(await contents(mysql)).toEqual(original);

    const product = await startProduct({ directory });
    const second = fs.readFileSync(dump(product.port));
    await product.stop();
    for (const sql of ['DROP DATABASE shop', 'CREATE DATABASE shop', 'USE shop']) await mysql.run(sql);
    const client = DUMPER === 'mysqldump' ? 'mysql' : 'mariadb';
    execFileSync(client, ['--no-defaults', '-h127.0.0.1', `-P${reference.port}`, '-uroot', 'shop'], { input: second });
    expect(await contents(mysql)).toEqual(original);
  });
});
