-- @title A locking read sees rows that a plain read does not

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id, v FROM t WHERE id > 30;
-- > | id | v |
-- > | 40 | 0 |
-- > | 50 | 0 |
/* B */ INSERT INTO t (id) VALUES (45);
-- > 1 row affected

-- The plain read keeps to the snapshot. FOR UPDATE reads the newest committed rows.
/* A */ SELECT id, v FROM t WHERE id > 30;
-- > | id | v |
-- > | 40 | 0 |
-- > | 50 | 0 |
/* A */ SELECT id, v FROM t WHERE id > 30 FOR UPDATE;
-- > | id | v |
-- > | 40 | 0 |
-- > | 45 | 0 |
-- > | 50 | 0 |
/* A */ SELECT id, v FROM t WHERE id > 30;
-- > | id | v |
-- > | 40 | 0 |
-- > | 50 | 0 |

-- Once A has written the new row, the row is its own, and plain reads show it too.
/* A */ UPDATE t SET v = 1 WHERE id > 30;
-- > 3 rows affected
/* A */ SELECT id, v FROM t WHERE id > 30;
-- > | id | v |
-- > | 40 | 1 |
-- > | 45 | 1 |
-- > | 50 | 1 |
