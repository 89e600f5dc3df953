/** A small directory with something of every kind, and DDL statements to interrupt on it. */
export const DDL_SETUP = `
  CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd';
  CREATE TABLE p (id INT PRIMARY KEY, v VARCHAR(20), KEY by_v (v), CHECK (id > 0));
  CREATE TABLE c (id INT PRIMARY KEY, p INT, FOREIGN KEY (p) REFERENCES p (id));
  CREATE TABLE s (id INT PRIMARY KEY, v INT, KEY by_v (v)) TABLESPACE innodb_system;
  CREATE VIEW w AS SELECT id FROM p;
  INSERT INTO p VALUES (1, 'a'), (2, 'b');
  INSERT INTO c VALUES (7, 1);
  INSERT INTO s VALUES (3, 4)`;

/** Each statement, with the script that takes it back. */
export const DDL_CASES: [statement: string, undo: string][] = [
  ['CREATE DATABASE more CHARSET latin1', 'DROP DATABASE more'],
  ['CREATE TABLE n (a INT CHECK (a < 5), FOREIGN KEY (a) REFERENCES p (id))', 'DROP TABLE n'],
  ['CREATE TABLE n (a INT UNIQUE) TABLESPACE shared', 'DROP TABLE n'],
  ['CREATE TABLE n (KEY (v)) SELECT * FROM p', 'DROP TABLE n'],
  ['CREATE TABLESPACE second ADD DATAFILE "second.ibd"', 'DROP TABLESPACE second'],
  ['CREATE OR REPLACE VIEW w AS SELECT v FROM p', 'ALTER VIEW w AS SELECT id FROM p'],
  ['ALTER TABLE p ADD z INT DEFAULT 5 FIRST, MODIFY v CHAR(3)', 'ALTER TABLE p DROP z, MODIFY v VARCHAR(20)'],
  ['ALTER TABLE s DROP KEY by_v, ADD KEY pair (v, id)', 'ALTER TABLE s DROP KEY pair, ADD KEY by_v (v)'],
  [
    'ALTER TABLE p ALTER v SET DEFAULT "x", ADD CONSTRAINT short CHECK (v < "x")',
    'ALTER TABLE p ALTER v SET DEFAULT NULL, DROP CHECK short',
  ],
  [
    'ALTER TABLE s TABLESPACE innodb_file_per_table, RENAME moved',
    'ALTER TABLE moved TABLESPACE innodb_system, RENAME s',
  ],
  ['RENAME TABLE p TO spare, c TO p, spare TO c', 'RENAME TABLE p TO spare, c TO p, spare TO c'],
  ['TRUNCATE c', 'INSERT INTO c VALUES (7, 1)'],
  ['DROP DATABASE test', `DROP TABLESPACE shared; CREATE DATABASE test; USE test; ${DDL_SETUP}`],
];
