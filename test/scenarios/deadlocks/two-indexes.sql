-- @title One row, reached through two indexes

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id FROM t WHERE id = 40 FOR UPDATE;
-- > | id |
-- > | 40 |

-- B locks the entry in k, then waits for the row. A's delete needs that entry.
/* B */ UPDATE t SET v = 1 WHERE k = 40;
-- > waits
/* A */ DELETE FROM t WHERE id = 40;
-- > 1 row affected
-- > B: error 1213: Deadlock found when trying to get lock; try restarting transaction
