import fs from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { editPage, insertRows } from '../support/dead-files';
import { copyOutDirectory } from '../support/inspect';
import { runCommand, startProduct } from '../support/product-server';
import { cleanUp, scratchDirectory } from '../support/server-process';
import { openSql } from '../support/sql';

afterAll(cleanUp);

const db = openSql({ logFileSize: 1024 * 1024 });
db.run('CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(300))');
db.run(insertRows('t', 200, (n) => `${n}, REPEAT('v', 200)`));
db.run("BEGIN; UPDATE t SET v = CONCAT('red', CHAR(27), '[31m') WHERE id = 7");
db.server.storage.pages.flushPages();
db.server.storage.pages.checkpoint();
const directory = copyOutDirectory(db);

const inspect = (...args: string[]) => runCommand(['inspect', directory, ...args]);

test('inspect prints tables, in which stored text cannot command the terminal', () => {
  expect(inspect().stdout).toMatch(/\| test\/t\.ibd +\| table /);
  const { stdout } = inspect('versions', '7', '--table', 't');
  expect(stdout).toMatch(/red\\x1b\[31m[^]*\| v{200} \|[^]*The row was inserted/);
  expect(inspect('undo').stdout).toMatch(/update \| ACTIVE/);
  expect(inspect('redo', '--type', 'undo_insert', '--limit', '1').stdout).toMatch(
    /MLOG_UNDO_INSERT .* UPD_EXIST_REC 7/,
  );
});

test('with --json a search leads to a page whose bytes are those of the file', () => {
  const { page, offset } = JSON.parse(inspect('tree', '150', '--table', 'test.t', '--json').stdout).search.match;
  const view = JSON.parse(
    inspect('page', `${page}`, '--space', 'test/t.ibd', '--offset', `${offset}`, '--json').stdout,
  );
  expect(view.bytes).toBe(fs.readFileSync(`${directory}/test/t.ibd`).toString('hex', page * 16384, (page + 1) * 16384));
  expect(view.index.focused.row.key).toEqual(['80000096']);
});

test('what cannot be shown is refused with the reason', () => {
  const empty = `${scratchDirectory()}/empty.ibd`;
  fs.writeFileSync(empty, '');
  expect(runCommand(['inspect', empty])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('empty.ibd is empty'),
  });
  expect(inspect('page', '3')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Name a tablespace with --space'),
  });
  expect(inspect('page', '999', '--table', 't').stderr).toMatch(/has \d+ pages, so there is no page 999/);
});

test('check exits with 0 for sound files, and with 2 and the page for damaged ones', () => {
  expect(runCommand(['check', directory])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No problems found'),
  });
  editPage(`${directory}/test/t.ibd`, 5, (page) => page.writeUInt32BE(5, 12), true);
  const { status, stdout } = runCommand(['check', directory, '--json']);
  const findings = JSON.parse(stdout).spaces.flatMap((space: { findings: unknown[] }) => space.findings);
  expect([status, findings]).toEqual([2, [{ page: 6, message: expect.stringMatching(/do not link to each other/) }]]);
});

test('check says when it walked no tree for want of a definition, and takes one', () => {
  const folder = scratchDirectory();
  const [lone, ddl] = [`${folder}/t.ibd`, `${folder}/definition.sql`];
  const sound = copyOutDirectory(db);
  fs.copyFileSync(`${sound}/test/t.ibd`, lone);
  fs.writeFileSync(ddl, 'CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(300)) CHARSET utf8mb4');
  expect(runCommand(['check', lone]).stdout).toMatch(/ 0 \| +0 \|[^]*only page by page/);
  const { stdout } = runCommand(['check', lone, '--ddl', ddl]);
  expect(stdout).toMatch(/ 1 \| +0 \|\n\S+\n\nNo problems found/);
  expect(runCommand(['check', sound]).stdout).not.toMatch(/page by page/);
});

test('dump warns of a file that lags behind its log, and is not stopped by a ruined log', () => {
  const dump = (root: string) => runCommand(['dump', `${root}/test/t.ibd`]);
  const behind = openSql({ logFileSize: 1024 * 1024 });
  behind.run('CREATE TABLE t (id INT PRIMARY KEY)');
  behind.server.storage.pages.flushPages();
  behind.server.storage.pages.checkpoint();
  expect(dump(copyOutDirectory(behind))).toMatchObject({ status: 0, stderr: '' });
  behind.run('INSERT INTO t VALUES (1)');
  const killed = copyOutDirectory(behind);
  expect(dump(killed)).toMatchObject({ status: 0, stderr: expect.stringMatching(/may lack committed changes/) });
  const heldForExport = `${killed}/test/t.cfg`;
  fs.writeFileSync(heldForExport, '');
  expect(dump(killed)).toMatchObject({ status: 0, stderr: '' });
  fs.rmSync(heldForExport);
  fs.writeFileSync(`${killed}/ib_logfile0`, 'ruined');
  expect(dump(killed)).toMatchObject({ status: 0, stderr: '' });
});

test('dump warns of an open transaction whose changes have all reached the files', () => {
  expect(runCommand(['dump', `${copyOutDirectory(db)}/test/t.ibd`])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("(7,'red"),
    stderr: expect.stringMatching(/transaction open, so this file may hold uncommitted changes/),
  });
});

test('check and dump say when a server is running in the directory', async () => {
  const server = await startProduct({ flags: ['--innodb-log-file-size=2M'] });
  const client = await server.connect();
  for (const sql of ['CREATE DATABASE d', 'CREATE TABLE d.t (a INT)']) await client.run(sql);
  expect(runCommand(['check', server.directory]).stdout).toMatch(/in use by a running Innoscope/);
  await server.stop();
  expect(JSON.parse(runCommand(['check', server.directory, '--json']).stdout).inUseBy).toBe(null);
  const again = await startProduct({ directory: server.directory });
  expect(runCommand(['dump', `${server.directory}/d/t.ibd`]).stderr).toMatch(/^Its server is running/);
  await again.stop();
});

test('dump -o takes its format from the extension, and replaces no file of a database', () => {
  const [root, output] = [copyOutDirectory(db), `${scratchDirectory()}/rows.csv`];
  const file = `${root}/test/t.ibd`;
  expect(runCommand(['dump', file, '-o', output])).toMatchObject({ status: 0, stdout: '' });
  expect(fs.readFileSync(output, 'utf8')).toBe(runCommand(['dump', file, '--format=csv']).stdout);
  for (const kept of [file, `${root}/ibdata1`]) {
    const before = fs.readFileSync(kept);
    expect(runCommand(['dump', file, '-o', kept]).stderr).toMatch(/Give -o another name/);
    expect(fs.readFileSync(kept).equals(before)).toBe(true);
  }
});
