-- @title Locking reads lock at READ UNCOMMITTED too

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* B */ SELECT v FROM t WHERE id = 10;
-- > | v |
-- > | 1 |
/* B */ SELECT v FROM t WHERE id = 10 LOCK IN SHARE MODE;
-- > waits
/* A */ ROLLBACK;
-- > B: | v |
-- > B: | 0 |
