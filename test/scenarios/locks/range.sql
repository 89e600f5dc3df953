-- @title A range locks up to the first record beyond it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id, v FROM t WHERE id >= 20 AND id < 35 FOR UPDATE;
-- > | id | v |
-- > | 20 | 0 |
-- > | 30 | 0 |

-- The range starts on an existing key, so the gap before that is free.
/* B */ INSERT INTO t (id) VALUES (15), (45);
-- > 2 rows affected
/* B */ INSERT INTO t (id) VALUES (37);
-- > waits
/* C */ UPDATE t SET v = 1 WHERE id = 40;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
-- > C: 1 row affected
