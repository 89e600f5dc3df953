import { describe, expect, test } from 'vitest';
import { openSql } from '../support/sql';

const filesIn = (db, directory) => db.env.disk.list(directory).map(({ name }) => name);

test('what we do not provide is refused by name', () => {
  const db = openSql();
  db.run('CREATE TABLE t (a CHAR(1))');
  const refusals = [
    ['CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET @a = 1', 'triggers'],
    [
      '/*!50003 CREATE*/ /*!50017 DEFINER=`a`@`b`*/ /*!50003 TRIGGER g AFTER DELETE ON t FOR EACH ROW SET @a = 1 */',
      'triggers',
    ],
    ['CREATE PROCEDURE p() SELECT 1', 'stored routines'],
    ['CREATE DEFINER = CURRENT_USER FUNCTION f() RETURNS INT RETURN 1', 'stored routines'],
    ['CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO SELECT 1', 'events'],
    ['CREATE TABLE n (a TEXT, FULLTEXT (a))', 'FULLTEXT indexes'],
    ['CREATE FULLTEXT INDEX f ON t (a)', 'FULLTEXT indexes'],
    ['CREATE TABLE n (a POINT NOT NULL, SPATIAL KEY (a))', 'spatial indexes'],
    ['CREATE TABLE n (a POINT)', 'spatial types'],
    ['CREATE TABLE n (a INT) PARTITION BY HASH (a) PARTITIONS 2', 'partitioned tables'],
    ['ALTER TABLE t ADD PARTITION PARTITIONS 2', 'partitioned tables'],
    ['CREATE TABLE n (a INT, b INT AS (a + 1))', 'generated columns'],
    ['CREATE TABLE n (a INT) ENGINE=MyISAM', 'the MyISAM storage engine'],
    ["CREATE TABLE n (a INT) DATA DIRECTORY='/tmp'", 'DATA DIRECTORY'],
    ["CREATE TABLE n (a INT) ENCRYPTION='Y'", 'encrypted tables'],
    ['CREATE TABLE n (a CHAR(1)) CHARSET big5', 'the collation big5_chinese_ci'],
    ['ALTER TABLE t DISCARD TABLESPACE', 'DISCARD TABLESPACE'],
  ];
  for (const [sql, feature] of refusals)
    expect(db.error(sql), sql).toMatchObject({ errno: 1235, message: expect.stringContaining(`'${feature}'`) });
  expect(filesIn(db, 'test')).toEqual(['db.opt', 't.frm', 't.ibd']);
});

test('in the SQL mode of a dump, a table of another engine becomes InnoDB with a warning', () => {
  const db = openSql();
  db.run("SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'; CREATE TABLE t (a INT) ENGINE=MyISAM ROW_FORMAT=FIXED");
  expect(db.warnings()).toEqual([1266]);
  expect(db.rows('SHOW CREATE TABLE t')[0][1]).toMatch(/ENGINE=InnoDB DEFAULT CHARSET=utf8mb4$/);
});

test('no name leads out of the data directory, or onto one of its files', () => {
  const db = openSql();
  db.run('CREATE DATABASE `..`; CREATE TABLE `..`.`../../x` (a INT)');
  expect(filesIn(db, '@002e@002e')).toEqual([
    '@002e@002e@002f@002e@002e@002fx.frm',
    '@002e@002e@002f@002e@002e@002fx.ibd',
    'db.opt',
  ]);
  for (const file of ['../x.ibd', '/tmp/x.ibd', 'test/x.ibd', 'c:x.ibd', '..\\\\x.ibd', '.ibd', 'nul.ibd']) {
    expect(db.outcome(`CREATE TABLESPACE s ADD DATAFILE '${file}'`), file).toBe('error 3121');
  }
  expect(db.outcome('CREATE DATABASE ib_logfile2')).toBe('error 1006');
  expect(db.outcome(`CREATE TABLE \`${'表'.repeat(64)}\` (a INT)`)).toBe('error 1860');
  expect(db.outcome(`CREATE DATABASE \`${'表'.repeat(64)}\``)).toBe('error 1860');
});

test('files that are not ours stop the statement, and stay', () => {
  const db = openSql();
  db.run('CREATE TABLE t (a INT)');
  db.env.disk.writeFile('test/n.ibd', 'precious');
  expect(db.outcome('CREATE TABLE n (a INT)')).toBe('error 1813');
  expect(db.outcome('RENAME TABLE t TO n')).toBe('error 1813');
  expect(db.outcome('DROP DATABASE test')).toBe('error 1010');
  expect(filesIn(db, 'test')).toEqual(['db.opt', 'n.ibd', 't.frm', 't.ibd']);
});

test('a table with a damaged or missing file is named, and can be dropped', () => {
  const db = openSql();
  db.run('CREATE TABLE garbled (a INT); CREATE TABLE bare (a INT); CREATE TABLE nameless (a INT)');
  db.env.clock.run(db.server.close());
  db.env.disk.writeFile('test/garbled.frm', 'not a definition');
  db.env.disk.remove('test/bare.ibd');
  db.env.disk.remove('test/nameless.frm');
  db.restart('kill');
  expect(
    ['SELECT * FROM garbled', 'SELECT * FROM bare', 'CREATE TABLE nameless (a INT)'].map((sql) => db.outcome(sql)),
  ).toEqual(['error 1033', 'error 1812', 'error 1050']);
  expect(db.column('SELECT table_comment FROM information_schema.tables WHERE table_name = "bare"')).toEqual([
    'Tablespace is missing for table test.bare.',
  ]);
  db.run('DROP TABLE garbled, bare, nameless');
  expect(filesIn(db, 'test')).toEqual(['db.opt']);
});

test('pages that DDL frees in a shared tablespace are used again', () => {
  const db = openSql({ filePerTable: false });
  const { size } = db.server.storage.pages.spaces.system;
  // The rounds together write more than the tablespace holds.
  for (let round = 0; round < 8; round++) {
    db.run(`CREATE TABLE t (a INT, b LONGTEXT, KEY (a)); INSERT INTO t VALUES (1, REPEAT('x', 1000000));
      ALTER TABLE t FORCE; ALTER TABLE t DROP KEY a; ${round % 2 ? 'TRUNCATE t;' : ''} DROP TABLE t`);
  }
  expect(db.server.storage.pages.spaces.system.size).toBe(size);
});

describe('CHECK constraints', () => {
  test('hold for new rows and old, and outlast a restart, a rebuild and a rename', () => {
    const db = openSql();
    db.run(
      'CREATE TABLE t (a INT CHECK (a > 0), b INT, CONSTRAINT ordered CHECK (a < b)); INSERT INTO t VALUES (1, 9), (NULL, 0)',
    );
    expect(db.error('ALTER TABLE t ADD CHECK (b < 5)').message).toBe("Check constraint 't_chk_2' is violated.");
    expect(db.outcome('ALTER TABLE t ADD c INT DEFAULT 1 CHECK (c = 2)')).toBe('error 3819');
    db.run('ALTER TABLE t ADD CONSTRAINT idle CHECK (b < 5) NOT ENFORCED, FORCE; RENAME TABLE t TO u');
    db.restart('power-cut');
    expect(db.error('INSERT INTO u VALUES (0, 1)').message).toBe("Check constraint 'u_chk_1' is violated.");
    expect(db.outcome('ALTER TABLE u ALTER CHECK idle ENFORCED')).toBe('error 3819');
    expect(db.rows('SHOW CREATE TABLE u')[0][1]).toContain('CONSTRAINT `idle` CHECK (b < 5) /*!80016 NOT ENFORCED */');
    expect(db.column('SELECT constraint_name FROM information_schema.check_constraints')).toEqual([
      'u_chk_1',
      'ordered',
      'idle',
    ]);
    db.run('ALTER TABLE u DROP CONSTRAINT ordered, DROP a, DROP CHECK idle');
    expect(filesIn(db, '')).not.toContain('innoscope-checks.json');
  });

  test('follow the rules of MySQL 8.0', () => {
    const db = openSql();
    db.run('CREATE TABLE t (a INT PRIMARY KEY, b INT, CONSTRAINT k CHECK (a < b))');
    const refusals = {
      'CREATE TABLE n (a INT CHECK (b > 0), b INT)': 3813,
      'CREATE TABLE n (a DATE CHECK (a < NOW()))': 3814,
      'CREATE TABLE n (a INT CHECK (a IN (SELECT 1)))': 3815,
      'CREATE TABLE n (a INT CHECK (a > @least))': 3816,
      'CREATE TABLE n (a INT, CHECK (z > 0))': 3820,
      'ALTER TABLE t DROP CHECK nothing': 3821,
      'ALTER TABLE t ADD CONSTRAINT K CHECK (a > 0)': 3822,
      'CREATE TABLE n (a INT CHECK (a > 0), FOREIGN KEY (a) REFERENCES t (a) ON UPDATE CASCADE)': 3823,
      'ALTER TABLE t DROP b': 3959,
      'ALTER TABLE t RENAME COLUMN b TO c': 3959,
    };
    expect(Object.keys(refusals).map((sql) => db.error(sql).errno)).toEqual(Object.values(refusals));
  });
});

describe('beside other connections', () => {
  test('a snapshot from before a rebuild or a new index cannot read through it', () => {
    const db = openSql();
    db.run(
      'CREATE TABLE t (a INT PRIMARY KEY, b INT); CREATE TABLE u LIKE t; INSERT INTO t VALUES (1, 1); INSERT INTO u VALUES (1, 1)',
    );
    const reader = db.connect();
    reader.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
    db.run('ALTER TABLE t ADD c INT; UPDATE u SET b = 2; CREATE INDEX by_b ON u (b)');
    expect(reader.outcome('SELECT * FROM t')).toBe('error 1412');
    expect(reader.outcome('SELECT b FROM u FORCE INDEX (by_b) WHERE b = 1')).toBe('error 1412');
    expect(reader.rows('SELECT b FROM u WHERE a = 1')).toEqual([['1']]);
  });

  test('DDL on a child waits for a transaction that cascades into it, but not for one that reads the parent', () => {
    const db = openSql();
    db.run(`CREATE TABLE p (id INT PRIMARY KEY); CREATE TABLE c (p INT, FOREIGN KEY (p) REFERENCES p (id) ON DELETE CASCADE);
      INSERT INTO p VALUES (1); INSERT INTO c VALUES (1)`);
    const other = db.connect();
    other.run('BEGIN; SELECT * FROM p');
    db.run('ALTER TABLE c ADD x INT');
    other.run('DELETE FROM p');
    const rebuild = db.start('ALTER TABLE c ADD y INT');
    expect(rebuild.waiting).toBe(true);
    other.run('ROLLBACK');
    rebuild.finish();
    expect(db.rows('SELECT * FROM c')).toEqual([['1', null, null]]);
    expect(other.rows('DELETE FROM p; SELECT * FROM c')).toEqual([]);
  });

  test('temporary tables belong to their connection, write no file, and go with it', () => {
    const db = openSql();
    const other = db.connect();
    other.run('CREATE TEMPORARY TABLE t (a INT PRIMARY KEY); INSERT INTO t VALUES (1)');
    expect(db.outcome('SELECT * FROM t')).toBe('error 1146');
    expect(filesIn(db, 'test')).toEqual(['db.opt']);
    expect(db.value('SELECT COUNT(*) FROM information_schema.innodb_temp_table_info')).toBe('1');
    other.close();
    expect(db.value('SELECT COUNT(*) FROM information_schema.innodb_temp_table_info')).toBe('0');
  });
});
