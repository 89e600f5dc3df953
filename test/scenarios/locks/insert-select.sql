-- @title INSERT … SELECT share-locks its source at REPEATABLE READ only

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

CREATE TABLE copy (id INT PRIMARY KEY);
/* A */ BEGIN;
/* A */ INSERT INTO copy SELECT id FROM t WHERE v = 0;
-- > 5 rows affected
/* B */ UPDATE t SET v = 1 WHERE id = 10;
-- > waits
/* A */ ROLLBACK;
-- > B: 1 row affected
/* A */ SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* A */ INSERT INTO copy SELECT id FROM t WHERE v = 0;
-- > 4 rows affected
/* B */ UPDATE t SET v = 1 WHERE id = 20;
-- > 1 row affected
