import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeSettings } from '../../engine/common/settings';
import { simulatedEnvironment } from '../../engine/io/environment';
import { RealDisk } from '../../engine/io/real-disk';
import { SqlServer } from '../../engine/sql/server';
import { splitScript } from '../../engine/sql/syntax/session-script';
import { buildAwkwardIndexes, ROW_FORMATS } from '../support/built-indexes';
import { DDL_CASES, DDL_SETUP } from '../support/ddl-cases';
import { startReference } from '../support/reference-server';
import { describeWithReference } from '../support/reference-suite';
import { scratchDirectory } from '../support/server-process';
import { openSql, TestDatabase } from '../support/sql';
import { TABLE_DEFINITIONS } from '../support/table-definitions';

const FLAGS = ['--innodb-log-file-size=4M', '--innodb-buffer-pool-size=16M'];
const SETTINGS = { logFileSize: 4 << 20, bufferPoolSize: 16 << 20 };

const onDisk = (directory) => simulatedEnvironment(1, new RealDisk(directory));

async function runScript(db, script) {
  for (const { sql } of splitScript(script)) await db.run(sql);
}

/** The definition, row count and health of every base table. */
async function survey(db) {
  const tables = await db.rows("SHOW FULL TABLES FROM test WHERE Table_type = 'BASE TABLE'");
  const found = [];
  for (const [name] of tables) {
    const table = `test.\`${name}\``;
    const definition = (await db.rows(`SHOW CREATE TABLE ${table}`))[0][1].replace(
      /,\n {2}CONSTRAINT \S+ CHECK .*\)/g,
      '',
    );
    found.push([
      definition,
      await db.rows(`SELECT COUNT(*) FROM ${table}`),
      (await db.rows(`CHECK TABLE ${table}`))[0][3],
    ]);
  }
  return found;
}

describeWithReference('DDL across a hand-over', () => {
  test('MySQL takes over what our DDL made, changes it, and we take it back', async () => {
    const directory = scratchDirectory();
    const ours = openSql({}, onDisk(directory));
    ours.run(DDL_SETUP);
    for (const [statement, undo] of DDL_CASES) ours.run(`${statement}; ${undo}`);
    for (const name of ['times', 'strings', 'members', 'blobs', 'promoted', 'compressed'])
      ours.run(`CREATE TABLE \`${name} é\` ${TABLE_DEFINITIONS[name]}`);
    ours.run(`CREATE TABLE tenant (a INT, KEY (a)) TABLESPACE shared; ALTER TABLE p MODIFY v VARCHAR(30), RENAME KEY by_v TO renamed;
      ALTER TABLE c CHANGE p parent INT; CREATE DATABASE other; CREATE VIEW other.far (n) AS SELECT COUNT(*) FROM p JOIN w USING (id)`);
    const made = await survey(ours);
    ours.env.disk.kill();

    const server = await startReference({ directory, flags: FLAGS });
    const theirs = await server.connect('test');
    expect(await survey(theirs)).toEqual(made);
    expect(await theirs.rows('SELECT n FROM other.far')).toEqual([['2']]);
    expect(await theirs.outcome('DELETE FROM p')).toBe('error 1451');
    await runScript(
      theirs,
      `RENAME TABLE p TO q; ALTER TABLE c ADD z INT, ADD KEY (z); DROP INDEX by_v ON s; DROP TABLE tenant;
      DROP TABLESPACE shared; DROP DATABASE other; CREATE VIEW theirs AS SELECT q.id + 1 AS next FROM q JOIN c ON c.parent = q.id`,
    );
    const changed = await survey(theirs);
    await server.kill();

    ours.restart('kill');
    expect(await survey(ours)).toEqual(changed);
    expect(ours.rows('SELECT next FROM theirs')).toEqual([['2']]);
    expect([ours.outcome('DELETE FROM q'), ours.outcome("INSERT INTO q VALUES (0, '')")]).toEqual([
      'error 1451',
      'error 3819',
    ]);
    ours.env.disk.kill();
  });

  test('MySQL redoes the indexes that we built, and finds every entry in them', async () => {
    const directory = scratchDirectory();
    const ours = openSql({ logFileSize: 32 << 20, bufferPoolSize: 64 << 20 }, onDisk(directory));
    for (const format of ROW_FORMATS) buildAwkwardIndexes(ours, format, 1500);
    const made = await survey(ours);
    ours.env.disk.kill();

    const server = await startReference({ directory, flags: ['--innodb-log-file-size=32M'] });
    const theirs = await server.connect('test');
    expect(await survey(theirs)).toEqual(made);
    for (const format of ROW_FORMATS) await theirs.run(`UPDATE ${format}_t SET id = -1 - id`);
    expect(await survey(theirs)).toEqual(made);
    await server.kill();
  });

  test('MySQL starts in the middle of our rebuild, and we still finish or undo it afterwards', async () => {
    const directory = scratchDirectory();
    const ours = openSql({}, onDisk(directory));
    ours.run(DDL_SETUP);
    const moments = { before: 'create test/#sql-innoscope-1.ibd', after: 'rename test/#sql-innoscope-1.ibd' };
    for (const [side, moment] of Object.entries(moments)) {
      let seen = false;
      ours.env.disk.fault = ({ action, path }) => {
        const stop = seen || (side === 'after' && action === 'remove' && path === 'test/p.ibd');
        seen ||= `${action} ${path}` === moment;
        return stop ? 'EIO' : undefined;
      };
      expect(() => ours.run('ALTER TABLE p ADD z INT')).toThrow();
      ours.env.disk.fault = undefined;
      ours.env.disk.kill();

      const server = await startReference({ directory, flags: FLAGS });
      expect(await (await server.connect('test')).rows('SELECT * FROM s')).toEqual([['3', '4']]);
      await server.stop();
      ours.restart('kill');
      expect(ours.rows('SELECT * FROM p')[0]).toEqual(side === 'before' ? ['1', 'a'] : ['1', 'a', null]);
    }
    expect(readdirSync(`${directory}/test`).filter((file) => file.startsWith('#'))).toEqual([]);
    ours.env.disk.kill();
  });

  test('tables that we do not support are refused by name and left as they are', async () => {
    const server = await startReference({ flags: FLAGS });
    const theirs = await server.connect();
    await runScript(
      theirs,
      `CREATE DATABASE test; USE test;
      CREATE TABLE isam (a INT) ENGINE=MyISAM; CREATE TABLE parts (a INT) PARTITION BY HASH (a) PARTITIONS 2;
      CREATE TABLE words (a TEXT, FULLTEXT (a)); CREATE TABLE places (a POINT NOT NULL, SPATIAL KEY (a));
      CREATE TABLE computed (a INT, b INT AS (a + 1), c INT DEFAULT 3, KEY (b)); CREATE TABLE czech (a CHAR(1) COLLATE utf8_czech_ci);
      CREATE TABLE watched (a INT); INSERT INTO watched VALUES (1); CREATE TRIGGER g BEFORE INSERT ON watched FOR EACH ROW SET @a = 1`,
    );
    const shown = (await theirs.rows('SHOW CREATE TABLE computed'))[0][1];
    await server.stop();
    const digests = () =>
      readdirSync(`${server.directory}/test`).map((file) =>
        createHash('md5')
          .update(file)
          .update(readFileSync(`${server.directory}/test/${file}`))
          .digest('hex'),
      );
    const before = digests();

    const env = onDisk(server.directory);
    env.clock.run(SqlServer.open(env, makeSettings(SETTINGS), { adopt: true }).close());
    const ours = new TestDatabase(env, SETTINGS);
    const features = {
      isam: 'MyISAM',
      parts: 'partitioned',
      words: 'FULLTEXT',
      places: 'spatial',
      computed: 'generated',
      czech: 'utf8_czech_ci',
    };
    for (const [table, feature] of Object.entries(features)) {
      for (const verb of ['SELECT * FROM', 'DROP TABLE', 'TRUNCATE']) {
        expect(ours.error(`${verb} ${table}`)).toMatchObject({
          errno: 1235,
          message: expect.stringContaining(feature),
        });
      }
    }
    expect(ours.rows('SHOW CREATE TABLE computed')[0][1]).toBe(shown);
    expect(ours.rows('SELECT * FROM watched')).toEqual([['1']]);
    expect([ours.outcome('INSERT INTO watched VALUES (2)'), ours.outcome('DROP DATABASE test')]).toEqual([
      'error 1235',
      'error 1235',
    ]);
    expect(ours.value("SELECT COUNT(*) FROM information_schema.columns WHERE table_schema = 'test'")).toBe('9');
    env.clock.run(ours.server.close());
    expect(digests()).toEqual(before);
  });

  test('a change that MySQL left uncommitted in such a table is not taken for committed', async () => {
    const server = await startReference({ flags: FLAGS });
    const theirs = await server.connect();
    await runScript(
      theirs,
      'CREATE DATABASE test; CREATE TABLE test.t (a INT, b INT AS (a + 1), KEY (b)); BEGIN; INSERT INTO test.t (a) VALUES (1)',
    );
    // Another connection's DDL takes the log, and so the uncommitted row, to the disk.
    await (await server.connect()).run('CREATE TABLE test.later (a INT)');
    await server.kill();
    expect(() => SqlServer.open(onDisk(server.directory), makeSettings(SETTINGS), { adopt: true })).toThrow(
      /generated columns|virtual/i,
    );

    const again = await startReference({ directory: server.directory, flags: FLAGS });
    expect(await (await again.connect()).rows('SELECT * FROM test.t')).toEqual([]);
    await again.kill();
  });
});
