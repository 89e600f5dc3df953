// Names as files: on a disk that, like those of Windows and macOS, keeps letter case but does not tell names by it.
import { expect, test } from 'vitest';
import { directoryOf, type OpenMode } from '../../engine/io/disk';
import { simulatedEnvironment } from '../../engine/io/environment';
import { MemoryDisk } from '../../engine/io/memory-disk';
import { openSql } from '../support/sql';

class CaselessDisk extends MemoryDisk {
  private spelled(path: string): string {
    if (path === '') return path;
    const folder = this.spelled(directoryOf(path));
    const name = path.slice(path.lastIndexOf('/') + 1);
    const known = super.exists(folder) ? super.list(folder) : [];
    return (folder && `${folder}/`) + (known.find((at) => at.name.toLowerCase() === name.toLowerCase())?.name ?? name);
  }
  override open = (path: string, mode: OpenMode) => super.open(this.spelled(path), mode);
  override exists = (path: string) => super.exists(this.spelled(path));
  override makeDirectory = (path: string) => super.makeDirectory(this.spelled(path));
  override remove = (path: string) => super.remove(this.spelled(path));
  override rename(from: string, to: string) {
    const [source, target] = [this.spelled(from), this.spelled(to)];
    const bytes = this.readFile(source);
    super.remove(source);
    this.using(source === target ? to : target, 'create', (file) => file.write(bytes, 0));
  }
}

const openCaseless = () => openSql({}, simulatedEnvironment(1, new CaselessDisk()));

test.each([
  ['CREATE TABLE T (b INT)', 1050],
  ['CREATE TABLE `É` (b INT)', 1050],
  ['CREATE VIEW T AS SELECT 1', 1050],
  ['CREATE OR REPLACE VIEW T AS SELECT 1', 1347],
  ['CREATE TABLE V (b INT)', 1050],
  ['RENAME TABLE `é` TO T', 1050],
  ['ALTER TABLE `é` RENAME T', 1050],
  ['RENAME TABLE `é` TO x, t TO X', 1050],
  ['RENAME TABLE v TO T', 1050],
  ['DROP TABLE T', 1051],
  ['DROP VIEW V', 1051],
  ['CREATE DATABASE TEST', 1007],
  ['DROP DATABASE TEST', 1008],
  ['CREATE TABLE TEST.u (b INT)', 1049],
])('another spelling never reaches the files of the first: %s', (sql, errno) => {
  const db = openCaseless();
  db.run('CREATE TABLE t (a INT); CREATE TABLE `é` (a INT); CREATE VIEW v AS SELECT 3 a');
  db.run('INSERT INTO t VALUES (1); INSERT INTO `é` VALUES (2)');
  expect(db.outcome(sql)).toBe(`error ${errno}`);
  db.restart('kill');
  expect(db.column('SELECT a FROM t UNION ALL SELECT a FROM `é` UNION ALL SELECT a FROM v')).toEqual(['1', '2', '3']);
});

test('a table can be renamed to another spelling of its name', () => {
  const db = openCaseless();
  db.run('CREATE TABLE t (a INT); INSERT INTO t VALUES (1); RENAME TABLE t TO T');
  db.restart('kill');
  expect([db.column('SHOW TABLES'), db.column('SELECT a FROM T')]).toEqual([['T'], ['1']]);
});

test('two tables can swap names and spellings at once', () => {
  const db = openCaseless();
  db.run('CREATE TABLE a (n INT) SELECT 1 n; CREATE TABLE b (n INT) SELECT 2 n');
  db.run('RENAME TABLE a TO t, b TO A, t TO B');
  db.restart('kill');
  expect(db.rows('SELECT A.n, B.n FROM A, B')).toEqual([['2', '1']]);
});

test.each(['con', 'NUL', 'aux.txt', 'COM1', '..', '../x', 'a\\b', 'C:x', 'a*?"<>|', 'end.', '订单', 'e\u0301'])(
  'the name %s becomes files that every system allows, inside the directory',
  (name) => {
    const db = openCaseless();
    const table = `\`${name}\`.\`${name}\``;
    db.run(`CREATE DATABASE \`${name}\`; CREATE TABLE ${table} (a INT); INSERT INTO ${table} VALUES (1)`);
    const { disk } = db.env;
    const [folder] = disk.list('').filter((entry) => entry.isDirectory && entry.name !== 'test');
    expect(folder.name).toMatch(/^(?!(con|nul|aux|com1)$)[\w@]+$/i);
    expect(disk.exists(`${folder.name}/${folder.name}.ibd`)).toBe(true);
    db.restart('kill');
    expect(db.column(`SELECT a FROM ${table}`)).toEqual(['1']);
  },
);
