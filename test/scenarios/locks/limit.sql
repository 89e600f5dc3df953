-- @title LIMIT ends the scan, and its locks, early

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ DELETE FROM t WHERE k = 20 LIMIT 2;
-- > 2 rows affected
/* B */ INSERT INTO t (id, k) VALUES (35, 30);
-- > 1 row affected
/* B */ INSERT INTO t (id, k) VALUES (25, 20);
-- > waits
/* A */ ROLLBACK;
-- > B: 1 row affected
