-- @title Without an index, REPEATABLE READ locks every record and gap

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 2 WHERE v = 1;
/* B */ UPDATE t SET v = 3 WHERE id = 30;
-- > waits
/* C */ INSERT INTO t (id) VALUES (99);
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
-- > C: 1 row affected
