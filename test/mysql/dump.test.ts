// Files that real servers wrote must give the rows that those servers return.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { TablespaceFile } from '../../engine/reader/tablespace-file';
import type { TextRow } from '../support/client';
import { dumpRows, insertRows, MIXED_COLUMNS, mixedRow } from '../support/dead-files';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { cleanUp, scratchDirectory, type ServerProcess, startProcess } from '../support/server-process';

const QUICK = ['--innodb-log-file-size=8M', '--innodb-flush-log-at-trx-commit=0'];

/** In each statement, `$` is the table. */
type Tables = Record<string, string[]>;

const churned = (options: string) => [
  `CREATE TABLE $ (${MIXED_COLUMNS}) ${options}`,
  insertRows('$', 200, mixedRow),
  'DELETE FROM $ WHERE id % 5 = 0',
  "UPDATE $ SET name = 'longer than before' WHERE id % 3 = 0",
];

const EITHER_SERVER: Tables = {
  redundant: churned('ROW_FORMAT=REDUNDANT'),
  compressed: churned('KEY_BLOCK_SIZE=2'),
  computed: [
    'CREATE TABLE $ (id INT PRIMARY KEY, a INT, v INT AS (a * 2) VIRTUAL, s CHAR(9) AS (CONCAT("s", a)) STORED, KEY (v))',
    'INSERT INTO $ (id, a) VALUES (1, 2), (2, NULL)',
  ],
  once_fulltext: [
    'CREATE TABLE $ (a TEXT, FULLTEXT f (a))',
    "INSERT INTO $ VALUES ('words')",
    'ALTER TABLE $ DROP INDEX f',
  ],
  shapes: [
    'CREATE TABLE $ (id INT PRIMARY KEY, g POINT NOT NULL, SPATIAL (g))',
    'INSERT INTO $ VALUES (1, POINT(1, 2))',
  ],
  descending: [
    'CREATE TABLE $ (a INT, b CHAR(3) CHARSET utf16, PRIMARY KEY (a DESC))',
    "INSERT INTO $ VALUES (1, '中'), (2, 'b')",
  ],
};

const altered = (options: string) => [
  `CREATE TABLE $ (id VARCHAR(9) PRIMARY KEY, a VARCHAR(300), b INT NOT NULL, c TEXT) ${options}`,
  insertRows('$', 400, (n) => `${n}, REPEAT('x', ${n % 200}), ${n}, 'c'`),
  `ALTER TABLE $ ADD d VARCHAR(5) NOT NULL DEFAULT 'hé', ${[1, 2, 3, 4, 5, 6, 7].map((n) => `ADD n${n} INT`)}, ALGORITHM=INSTANT`,
  "INSERT INTO $ (id, b, d, n7) VALUES ('added', 1, 'new', NULL), ('more', 2, 'hé', 7)",
];
const reshaped = (options: string) => [
  ...altered(options),
  'ALTER TABLE $ DROP a, DROP b, ADD e DECIMAL(8,2) DEFAULT 1.5 FIRST, MODIFY c TEXT AFTER n3, ALGORITHM=INSTANT',
  "INSERT INTO $ (id, e) VALUES ('last', 9)",
];

/** Fills the tables, stops the server, and checks each table's dump, by its .frm file and by its CREATE TABLE. */
async function expectSameRows(server: ServerProcess, tables: Tables) {
  const client = await server.connect();
  await client.run('CREATE DATABASE d');
  await client.run('USE d');
  const expected: [string, TextRow[], string][] = [];
  for (const [table, statements] of Object.entries(tables)) {
    for (const statement of statements) await client.run(statement.replace('$', table));
    const [[, ddl]] = await client.rows(`SHOW CREATE TABLE ${table}`);
    expected.push([table, await client.rows(`SELECT * FROM ${table} USE INDEX ()`), ddl!]);
  }
  client.close();
  await server.stop();
  const fileOf = (name: string) => path.join(server.directory, 'd', name);
  for (const [table, rows, ddl] of expected) {
    const files = fs.readdirSync(fileOf('')).filter((name) => new RegExp(`^${table}(#P#.*)?\\.ibd`).test(name));
    for (const options of [{}, { ddl: Buffer.from(ddl) }]) {
      const dumps = files.sort().map((name) => dumpRows(fileOf(name), options));
      expect(
        dumps.flatMap((dump) => dump.rows),
        table,
      ).toEqual(rows);
      expect(
        dumps.flatMap((dump) => dump.problems),
        table,
      ).toEqual([]);
    }
  }
  return (table: string) => TablespaceFile.using(fileOf(`${table}.ibd`), ({ traits }) => traits);
}

describeWithReference('files of MySQL 5.7', () => {
  test('with 8 KiB pages, the old checksum, page compression and partitions', async () => {
    const flags = [...QUICK, '--innodb-page-size=8k', '--innodb-checksum-algorithm=innodb'];
    const traitsOf = await expectSameRows(await startReference({ flags }), {
      ...EITHER_SERVER,
      zlib: churned("COMPRESSION='zlib'"),
      lz4: churned("ROW_FORMAT=COMPACT COMPRESSION='lz4'"),
      parted: churned(
        'PARTITION BY RANGE (id) (PARTITION p0 VALUES LESS THAN (0), PARTITION p1 VALUES LESS THAN MAXVALUE)',
      ),
    });
    expect(traitsOf('compressed')).toMatchObject({ pageSize: 8192, physicalPageSize: 2048, checksum: 'innodb' });
  });

  test('with 64 KiB pages and no checksum', async () => {
    const flags = [...QUICK, '--innodb-page-size=64k', '--innodb-checksum-algorithm=none', '--innodb-doublewrite=OFF'];
    const traitsOf = await expectSameRows(await startReference({ flags }), { dynamic: churned('') });
    expect(traitsOf('dynamic')).toMatchObject({ pageSize: 65536, checksum: 'none' });
  });
});

const hasMariadb = spawnSync('mariadbd', ['--version']).status === 0;

describe.skipIf(!hasMariadb)(`files of MariaDB${hasMariadb ? '' : ' (skipped: mariadbd is not installed)'}`, () => {
  afterAll(cleanUp);

  test('with full_crc32, page compression, instant changes and its own column types', async () => {
    const [directory, own] = [scratchDirectory(), scratchDirectory()];
    const common = ['--no-defaults', `--datadir=${directory}`, `--tmpdir=${own}`, ...QUICK];
    execFileSync('mariadb-install-db', common, { stdio: 'ignore' });
    const server = await startProcess(directory, (port) => [
      ...['mariadbd', ...common, `--user=${os.userInfo().username}`, `--socket=${own}/socket`, `--pid-file=${own}/pid`],
      ...['--bind-address=127.0.0.1', `--port=${port}`, '--skip-grant-tables', '--character-set-server=utf8mb4'],
    ]);
    const traitsOf = await expectSameRows(server, {
      ...EITHER_SERVER,
      packed: churned('PAGE_COMPRESSED=1'),
      added: altered(''),
      added_redundant: altered('ROW_FORMAT=REDUNDANT'),
      dropped: reshaped(''),
      dropped_redundant: reshaped('ROW_FORMAT=REDUNDANT'),
      typed: [
        'CREATE TABLE $ (u UUID, six INET6, four INET4, t TEXT COMPRESSED, v VARBINARY(255) COMPRESSED)',
        `INSERT INTO $ VALUES (UUID(), '2001:db8::1', '10.0.0.1', REPEAT('ab', 400), REPEAT('c', 255)),
          ('0190a8c0-1234-7abc-9def-0123456789ab', '::ffff:1.2.3.4', NULL, '', 'short')`,
      ],
      old_checksum: ['SET GLOBAL innodb_checksum_algorithm = crc32', ...churned('PAGE_COMPRESSED=1')],
    });
    expect(traitsOf('packed')).toMatchObject({ vendor: 'MariaDB', checksum: 'full_crc32', compression: 'zlib' });
    expect(traitsOf('old_checksum')).toMatchObject({ vendor: 'MariaDB', checksum: 'crc32', compression: 'zlib' });
  });
});
