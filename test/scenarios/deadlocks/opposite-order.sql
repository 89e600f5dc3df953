-- @title Two rows, in opposite orders

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* B */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected
/* B */ UPDATE t SET v = 2 WHERE id = 20;
-- > 1 row affected
/* A */ UPDATE t SET v = 1 WHERE id = 20;
-- > waits

-- They weigh the same, so the one that closes the cycle loses its whole transaction.
/* B */ UPDATE t SET v = 2 WHERE id = 10;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
/* B */ SELECT id, v FROM t WHERE id <= 20;
-- > | id | v |
-- > | 10 | 0 |
-- > | 20 | 0 |
/* A */ COMMIT;

-- B is back in autocommit: there is nothing left for ROLLBACK to undo.
/* B */ UPDATE t SET v = 2 WHERE id = 30;
-- > 1 row affected
/* B */ ROLLBACK;
/* B */ SELECT id, v FROM t WHERE id <= 30;
-- > | id | v |
-- > | 10 | 1 |
-- > | 20 | 1 |
-- > | 30 | 2 |
