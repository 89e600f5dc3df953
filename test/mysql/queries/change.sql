CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, s VARCHAR(20), UNIQUE KEY (u), KEY (k));
CREATE TABLE b (bid INT AUTO_INCREMENT PRIMARY KEY, id INT, n INT, KEY (id));
CREATE TABLE h (a INT, b INT, c VARCHAR(5));
INSERT INTO t VALUES (10,10,10,0,'abc'), (20,20,20,1,'abd'), (30,30,20,2,'b'), (40,NULL,40,1,NULL), (50,50,NULL,0,'ABC');
INSERT INTO b (id, n) VALUES (10,1), (10,2), (20,NULL), (60,4), (NULL,5);
INSERT INTO h VALUES (1,1,'a'), (1,2,'B'), (2,1,'c'), (NULL,3,NULL), (2,NULL,'d');

-- Duplicates
INSERT INTO t VALUES (10,1,1,1,'');
INSERT IGNORE INTO t VALUES (10,1,1,1,''), (11,11,1,NULL,'');
INSERT INTO t VALUES (10,1,1,1,''), (12,12,1,1,'') ON DUPLICATE KEY UPDATE v = v + VALUES(v), k = v;
INSERT INTO t (id) VALUES (10) ON DUPLICATE KEY UPDATE v = v;
INSERT INTO t (id) SELECT bid * 10 FROM b WHERE bid < 3 ON DUPLICATE KEY UPDATE k = n;
REPLACE INTO t VALUES (10,20,1,1,'r');
REPLACE INTO t VALUES (10,20,1,1,'r');
REPLACE t SET id = 13, u = id;
SELECT * FROM t;

-- AUTO_INCREMENT, with the gaps that batches leave
INSERT INTO b (id, n) SELECT id, n FROM b ORDER BY bid;
INSERT INTO b VALUES ();
INSERT INTO b VALUES (NULL,1,1), (100,1,1), (0,1,1);
INSERT IGNORE INTO b VALUES (NULL,2,2), (100,2,2), (NULL,2,2);
INSERT INTO b (bid) VALUES (200);
INSERT INTO b (bid) VALUES (200) ON DUPLICATE KEY UPDATE bid = LAST_INSERT_ID(bid), n = 9;
SET auto_increment_increment = 10, auto_increment_offset = 3;
INSERT INTO b VALUES (), ();
SET auto_increment_increment = 1, auto_increment_offset = 1;
SELECT LAST_INSERT_ID();
SELECT * FROM b;
CREATE TABLE tiny (id TINYINT AUTO_INCREMENT PRIMARY KEY) AUTO_INCREMENT = 127;
INSERT INTO tiny VALUES ();
INSERT INTO tiny VALUES ();

-- Missing values
INSERT INTO t (u) VALUES (1);
INSERT INTO t (id, id) VALUES (1, 1);
INSERT INTO t VALUES (1);
INSERT INTO t (id, v) VALUES (1, NULL);
INSERT INTO t (id, v, k) VALUES (1, DEFAULT, DEFAULT(v) + id);
SET sql_mode = 'NO_AUTO_CREATE_USER';
INSERT INTO t (id, v) VALUES (2, NULL);
INSERT INTO t (id, v) VALUES (2, NULL), (3, 0);
INSERT INTO t (u) VALUES (1);
UPDATE t SET v = NULL WHERE id = 30;
SET sql_mode = DEFAULT;

-- Updates
UPDATE t SET id = id + 1;
UPDATE t SET id = id + 1 ORDER BY id DESC;
UPDATE t SET v = v WHERE id > 20;
UPDATE t SET k = k + 100 WHERE k > 0 ORDER BY k, id LIMIT 2;
UPDATE IGNORE t SET u = 1;
UPDATE t SET v = NULL;
UPDATE t SET v = DEFAULT, k = v WHERE id < 12;
UPDATE t SET v = (SELECT MAX(v) FROM t);
UPDATE t SET v = (SELECT m FROM (SELECT MAX(v) AS m FROM t) x) + v;
UPDATE IGNORE t SET s = (SELECT c FROM h) WHERE id = 11;
UPDATE h SET a = b, b = a ORDER BY c LIMIT 3;
UPDATE t JOIN h ON h.a = t.v SET t.k = 5, h.c = 'm';
UPDATE t, h SET t.k = 1 LIMIT 1;
UPDATE (SELECT 1 AS a) d SET a = 2;
SELECT * FROM t;
SELECT * FROM h;
CREATE TABLE stamped (id INT PRIMARY KEY, v INT, at DATETIME DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP);
SET timestamp = 1000;
INSERT INTO stamped (id, v) VALUES (1, 1), (2, 2), (3, 3);
SET timestamp = 2000;
UPDATE stamped SET v = 1 WHERE id < 3;
INSERT INTO stamped (id) VALUES (3) ON DUPLICATE KEY UPDATE v = 4;
SELECT * FROM stamped;

-- Deletes
DELETE FROM b WHERE n > 3 ORDER BY n DESC, bid LIMIT 3;
DELETE b FROM b LEFT JOIN h ON h.a = b.n WHERE h.a IS NULL;
DELETE FROM h, b USING h JOIN b ON a = n WHERE a = 1;
DELETE missing FROM h;
SELECT * FROM b;
SET sql_safe_updates = 1;
DELETE FROM h;
DELETE FROM t WHERE id = 1;
SET sql_safe_updates = 0;

-- Through views
CREATE VIEW w AS SELECT id, k AS kk, v + 1 AS e FROM t WHERE id > 12 WITH CHECK OPTION;
CREATE VIEW plain AS SELECT id, k FROM t WHERE k > 0 WITH CHECK OPTION;
CREATE VIEW joined AS SELECT t.id, t.k, h.c FROM t JOIN h;
CREATE VIEW total AS SELECT SUM(k) AS k FROM t;
UPDATE w SET kk = 7 WHERE e > 2;
UPDATE w SET e = 1;
UPDATE w SET id = 1 LIMIT 1;
DELETE FROM w WHERE id = 14;
INSERT INTO w (id) VALUES (99);
INSERT IGNORE INTO plain VALUES (98, 0), (99, 1);
UPDATE joined SET k = 8 WHERE id = 99;
UPDATE joined SET k = 8, c = '';
DELETE FROM joined;
UPDATE total SET k = 0;
UPDATE t SET k = (SELECT MAX(kk) FROM w);
CREATE TEMPORARY TABLE t (other INT);
SELECT * FROM w;
DROP TEMPORARY TABLE t;
SELECT * FROM t;

-- Texts that share a plan, and rows that are read from the text as they are stored
CREATE TABLE kinds (i BIGINT, d DECIMAL(6,2), s VARCHAR(3000), b VARBINARY(4), day DATE);
INSERT INTO kinds VALUES (1, 2, 'a', 'b', '2020-01-31');
INSERT INTO kinds VALUES (2, 3, 'é', 'é', '2021-01-31');
INSERT INTO kinds VALUES ('3', '4.567', 5, 6, 20220131);
INSERT INTO kinds VALUES (4, 99999, 'a', 'b', '2020-01-31');
SELECT i FROM kinds WHERE s = 'E' OR i BETWEEN 3 AND 9;
SELECT i FROM kinds WHERE s = 'A' OR i BETWEEN 4 AND 9;
SELECT i FROM kinds WHERE day > 0;
SELECT i FROM kinds WHERE day > '2021-01-01';
