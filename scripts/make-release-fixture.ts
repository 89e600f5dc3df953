// Keeps what this version stores for its users in test/fixtures/releases/VERSION, which every later one must open.
// Run `npm run fixture` once for each release. A fixture is never made again.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { JOB_NAMES } from '../engine/background/job';
import { simulatedEnvironment } from '../engine/io/environment';
import { RealDisk } from '../engine/io/real-disk';
import { version } from '../package.json';
import type { TextRow } from '../test/support/client';
import { runCommand } from '../test/support/product-server';
import { abridged, DIRECTORY_PLACEHOLDER, pack, type Recorded, RELEASES } from '../test/support/release-fixtures';
import { scratchDirectory } from '../test/support/server-process';
import { openSql, type TestDatabase } from '../test/support/sql';
import { SAMPLE_TABLE } from '../test/support/typed-columns';
import { openWorkbench, runSql, typeSql } from '../test/support/workbench';

const FORMATS = ['redundant', 'compact', 'dynamic', 'compressed'];
const ONLY_IN_REDO = 'committed, and only in redo';

const rowsOf = (format: string): string[] => [
  `CREATE TABLE ${format}_rows (id INT PRIMARY KEY, k INT, tag VARCHAR(40), body LONGTEXT, KEY (k), UNIQUE (tag))
     ROW_FORMAT=${format}`,
  `INSERT INTO ${format}_rows VALUES ${Array.from({ length: 12 }, (_, id) => `(${id}, ${id % 5}, 'tag ${id}', REPEAT(MD5(${id}), 90))`)}`,
  `UPDATE ${format}_rows SET body = REPEAT('溢出 overflow ', 3000) WHERE id = 3`,
  `DELETE FROM ${format}_rows WHERE id = 7`,
];

const CONTENT = [
  ...SAMPLE_TABLE,
  `CREATE TABLE more_types (tt TINYTEXT, mt MEDIUMTEXT CHARSET gbk, tb TINYBLOB, mb MEDIUMBLOB, lb LONGBLOB,
     vb VARBINARY(8), u3 CHAR(2) CHARSET utf8, KEY (tt(4))) TABLESPACE=innodb_system`,
  "INSERT INTO more_types VALUES ('tiny', '国标', 0x00, 0xff01, REPEAT(0x00ff, 9000), 0x0102, 'é')",
  ...FORMATS.flatMap(rowsOf),
  "CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd'",
  `CREATE TABLE 订单 (id INT AUTO_INCREMENT PRIMARY KEY, item INT, 数量 INT NOT NULL DEFAULT 1 COMMENT '件',
     CONSTRAINT to_item FOREIGN KEY (item) REFERENCES dynamic_rows (id) ON DELETE CASCADE,
     CONSTRAINT positive CHECK (数量 > 0))`,
  'INSERT INTO 订单 (item, 数量) VALUES (1, 2), (1, 3), (2, 5)',
  'CREATE TABLE notes (id INT PRIMARY KEY, note VARCHAR(60)) TABLESPACE=shared',
  "INSERT INTO notes VALUES (1, 'first')",
  'CREATE VIEW totals AS SELECT item, SUM(数量) AS total FROM 订单 GROUP BY item',
];

const SCENARIO = `-- @title A wait, and a crash
-- @title [zh] 等待与崩溃
-- @setting innodb_lock_wait_timeout = 3

CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v VARBINARY(9), s TEXT);
-- @repeat 2
INSERT INTO t (v, s) VALUES (0x01, 'a | b');

-- B waits for A.
-- [zh] B 等待 A。
/* A */ BEGIN; UPDATE t SET v = NULL WHERE id = 1;
/* B */ DELETE FROM t;
-- @await B
DELETE FROM t WHERE id = 1;
-- @cancel B
-- @disconnect B
-- @pause purge
-- @step purge
-- @resume purge
-- @sleep 500ms
-- @power-cut tear
-- @restart
-- @kill at before-commit-sync
/* A */ INSERT INTO t (s) VALUES ('cut off');
-- @restart
SELECT * FROM t WHERE id < 3;
-- @varies
SELECT NOW();
-- @shutdown
`;

/** Every definition and every row. */
function describe(db: TestDatabase): Record<string, TextRow[]> {
  const queries = db
    .rows('SHOW FULL TABLES')
    .flatMap(([name, kind]) => [
      `SHOW CREATE ${kind === 'VIEW' ? 'VIEW' : 'TABLE'} ${name}`,
      `SELECT * FROM ${name} ORDER BY 1`,
    ]);
  return Object.fromEntries(['SHOW FULL TABLES', ...queries].map((sql) => [sql, abridged(db.rows(sql))]));
}

/** Each ends a filled directory in its own way, and describes what must come back. */
const ENDINGS: Record<string, (db: TestDatabase) => Record<string, TextRow[]>> = {
  stopped(db) {
    const description = describe(db);
    db.env.clock.run(db.server.close());
    return description;
  },

  killed(db) {
    for (const job of JOB_NAMES) db.server.storage.background.pause(job);
    const unfinished = db.connect();
    unfinished.run("BEGIN; INSERT INTO notes VALUES (2, 'unfinished')");
    for (const format of FORMATS) {
      unfinished.run(`UPDATE ${format}_rows SET k = 99, body = 'unfinished' WHERE id = 3`);
      unfinished.run(`DELETE FROM ${format}_rows WHERE id = 9`);
      db.run(`INSERT INTO ${format}_rows VALUES (20, 1, '${ONLY_IN_REDO}', REPEAT('late ', 5000))`);
    }
    const description = describe(db);
    db.env.disk.kill();
    const holds = (path: string): boolean => db.env.disk.medium.readFile(path).includes(ONLY_IN_REDO);
    assert(holds('ib_logfile0') && !holds('test/dynamic_rows.ibd'));
    return description;
  },

  /** The dictionary has committed, and the new definitions are only in the DDL journal. */
  'killed-in-ddl'(db) {
    const alter = 'ALTER TABLE notes ADD n INT DEFAULT 4, ADD CONSTRAINT small CHECK (n < 9), RENAME TO renamed';
    const twin = openSql();
    for (const sql of [...CONTENT, alter]) twin.run(sql);
    const { disk } = db.env;
    disk.fault = ({ path }) => (path.endsWith('.frm') ? 'EIO' : undefined);
    assert.throws(() => db.run(alter), /EIO/);
    disk.kill();
    assert(disk.medium.exists('innoscope-ddl.journal'));
    return describe(twin);
  },
};

function makeDirectory(name: string, folder: string): Record<string, TextRow[]> {
  const directory = scratchDirectory();
  const db = openSql({}, simulatedEnvironment(1, new RealDisk(directory)));
  for (const sql of CONTENT) db.run(sql);
  db.restart();
  const description = ENDINGS[name](db);
  fs.writeFileSync(join(folder, `${name}.tar.br`), pack(directory));
  return description;
}

function makeScenario(folder: string): void {
  const file = join(folder, 'scenario.sql');
  fs.writeFileSync(file, SCENARIO);
  const { status, stderr } = runCommand(['play', file, '--update']);
  assert.equal(status, 0, stderr);
}

async function makePreferences(folder: string): Promise<Recorded['workbench']> {
  const shown = { script: "SELECT '未运行'", historyEntry: "SELECT 'run once'", theme: 'dark', language: 'zh-Hans' };
  const path = scratchDirectory();
  const { page, product, close } = await openWorkbench({ path });
  await runSql(page, shown.historyEntry);
  await typeSql(page, shown.script);
  for (const name of ['Dark', '简体中文']) {
    await page.getByRole('button', { name: 'Appearance and help' }).click();
    await page.getByRole('menuitem', { name }).click();
  }
  // The page saves a moment after each change.
  await page.waitForTimeout(2000);
  fs.mkdirSync(join(folder, 'preferences'));
  for (const file of fs.readdirSync(join(product.home, 'preferences'))) {
    const text = fs.readFileSync(join(product.home, 'preferences', file), 'utf8');
    fs.writeFileSync(join(folder, 'preferences', file), text.replaceAll(JSON.stringify(path), DIRECTORY_PLACEHOLDER));
  }
  await close();
  return shown;
}

const target = join(RELEASES, version);
if (fs.existsSync(target)) throw new Error(`Version ${version} already has its fixture`);
const draft = scratchDirectory();
makeScenario(draft);
const recorded: Recorded = {
  directories: Object.fromEntries(Object.keys(ENDINGS).map((name) => [name, makeDirectory(name, draft)])),
  workbench: await makePreferences(draft),
};
// A row on each line.
const text = JSON.stringify(recorded, null, 1).replace(/\n {5}|\n {4}(?=\])/g, '');
fs.writeFileSync(join(draft, 'recorded.json'), `${text}\n`);
fs.cpSync(draft, target, { recursive: true });
console.log(`Wrote ${target}`);
