-- @title A snapshot read through a secondary index

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ START TRANSACTION WITH CONSISTENT SNAPSHOT;
/* B */ UPDATE t SET k = 45 WHERE id = 20;
-- > 1 row affected
/* B */ UPDATE t SET k = 20 WHERE id = 50;
-- > 1 row affected
/* B */ DELETE FROM t WHERE id = 30;
-- > 1 row affected
/* B */ UPDATE t SET id = 35 WHERE id = 40;
-- > 1 row affected

-- Index entries have no versions, so each is checked against the version of its row that A may see.
/* A */ SELECT k, id FROM t FORCE INDEX (k) WHERE k >= 20;
-- > | k  | id |
-- > | 20 | 20 |
-- > | 20 | 30 |
-- > | 40 | 40 |
-- > | 50 | 50 |
/* B */ SELECT k, id FROM t FORCE INDEX (k) WHERE k >= 20;
-- > | k  | id |
-- > | 20 | 50 |
-- > | 40 | 35 |
-- > | 45 | 20 |
