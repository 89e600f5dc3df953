-- Databases, tablespaces, and the statements that list things.
CREATE DATABASE other CHARACTER SET latin1 COLLATE latin1_bin;
CREATE DATABASE other;
CREATE DATABASE IF NOT EXISTS other;
CREATE DATABASE `bad `;
CREATE DATABASE bad CHARSET nothing;
CREATE DATABASE information_schema;
SHOW CREATE DATABASE other;
SHOW CREATE DATABASE IF NOT EXISTS test;
SHOW CREATE DATABASE nothing;
CREATE TABLE other.t (a CHAR(1));
ALTER DATABASE other DEFAULT CHARSET gbk;
CREATE TABLE other.u (a CHAR(1) PRIMARY KEY) CHARSET DEFAULT;
CREATE VIEW other.v AS SELECT 1 AS one;
SHOW CREATE TABLE other.t;
SHOW CREATE TABLE other.u;
SELECT * FROM information_schema.schemata WHERE schema_name = 'other';
SHOW DATABASES LIKE 'oth%';
SHOW DATABASES LIKE 'OTH%';
SHOW DATABASES WHERE `Database` = 'other';
CREATE TABLE child (a CHAR(1) CHARSET gbk, FOREIGN KEY (a) REFERENCES other.u (a));
SHOW CREATE TABLE child;
RENAME TABLE other.t TO moved;
RENAME TABLE other.v TO moved_view;
DROP TABLE child;
DROP DATABASE other;
DROP DATABASE other;
DROP DATABASE IF EXISTS other;
SHOW TABLES FROM other;

CREATE TABLESPACE shared ADD DATAFILE 'shared.ibd' ENGINE=InnoDB;
CREATE TABLESPACE shared ADD DATAFILE 'second.ibd';
CREATE TABLESPACE second ADD DATAFILE 'shared.ibd';
CREATE TABLESPACE second ADD DATAFILE 'second.txt';
CREATE TABLESPACE innodb_second ADD DATAFILE 'second.ibd';
CREATE TABLESPACE second ADD DATAFILE 'second.ibd' FILE_BLOCK_SIZE = 3K;
CREATE TABLE tenant (a INT PRIMARY KEY, b INT, KEY (b)) TABLESPACE shared ROW_FORMAT=REDUNDANT;
CREATE TABLE bad (a INT) TABLESPACE shared KEY_BLOCK_SIZE=8;
CREATE TEMPORARY TABLE bad (a INT) TABLESPACE shared;
INSERT INTO tenant VALUES (1, 1);
ALTER TABLE moved TABLESPACE shared;
SET GLOBAL innodb_file_per_table = OFF;
CREATE TABLE in_system (a INT);
CREATE TABLE bad (a INT) ROW_FORMAT=COMPRESSED;
SET GLOBAL innodb_file_per_table = ON;
SELECT name, flag, n_cols, file_format, row_format, zip_page_size, space_type FROM information_schema.innodb_sys_tables ORDER BY name;
SELECT name, flag, file_format, row_format, page_size, space_type, path FROM information_schema.innodb_sys_tablespaces
  JOIN information_schema.innodb_sys_datafiles USING (space) ORDER BY name;
SELECT t.name, i.name, i.type, i.n_fields, f.name, f.pos FROM information_schema.innodb_sys_tables t
  JOIN information_schema.innodb_sys_indexes i USING (table_id) LEFT JOIN information_schema.innodb_sys_fields f USING (index_id) ORDER BY 1, 2, 6;
DROP TABLESPACE shared;
TRUNCATE tenant;
DROP TABLE tenant, moved;
DROP TABLESPACE shared;
DROP TABLESPACE shared;

CREATE TABLE t_1 (id INT UNSIGNED AUTO_INCREMENT, u VARCHAR(20) NOT NULL UNIQUE COMMENT 'c', ts TIMESTAMP(2) DEFAULT NOW(2) ON UPDATE NOW(2), e ENUM('a','bb'),
  x TEXT, PRIMARY KEY (id), KEY k (e, u(3)) COMMENT 'kc', UNIQUE (ts, e)) MAX_ROWS=5 STATS_PERSISTENT=0 COMMENT 'hi';
CREATE TABLE tx1 (a INT NOT NULL, b INT NOT NULL, UNIQUE (a, b));
SHOW TABLES LIKE 't_1';
SHOW TABLES LIKE 't\_1';
SHOW FULL TABLES IN test WHERE Table_type != 'VIEW';
SHOW FULL COLUMNS FROM t_1;
SHOW FIELDS IN t_1 FROM test LIKE 'U%';
SHOW COLUMNS FROM t_1 WHERE `Null` = 'NO';
SHOW COLUMNS FROM nothing;
DESC t_1 e;
EXPLAIN tx1;
SHOW KEYS FROM t_1 WHERE Key_name <> 'u';
SELECT table_name, table_type, engine, version, row_format, table_rows, avg_row_length, data_length, max_data_length, index_length,
  auto_increment, table_collation, create_options, table_comment FROM information_schema.tables WHERE table_schema = 'test' ORDER BY 1;
SHOW TABLE STATUS LIKE 'nothing';
SHOW TRIGGERS LIKE 't_1';
SHOW COLLATION LIKE 'utf8mb4_unicode_ci';
SHOW COLLATION WHERE Charset = 'gbk';
SHOW CHARACTER SET LIKE 'utf8m%';
DROP TRIGGER IF EXISTS nothing;
