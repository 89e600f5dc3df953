-- @title At SERIALIZABLE, only reads inside a transaction lock

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ SELECT v FROM t WHERE id = 10;
-- > | v |
-- > | 0 |
/* B */ SET autocommit = 0;
/* B */ SELECT v FROM t WHERE id = 10;
-- > waits
/* A */ COMMIT;
-- > B: | v |
-- > B: | 1 |
