-- @title A cycle of three

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* B */ BEGIN;
/* C */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected
/* B */ UPDATE t SET v = 2 WHERE id IN (20, 25);
-- > 1 row affected
/* C */ UPDATE t SET v = 3 WHERE id IN (30, 40, 50);
-- > 3 rows affected
/* A */ UPDATE t SET v = 1 WHERE id = 20;
-- > waits
/* B */ UPDATE t SET v = 2 WHERE id = 30;
-- > waits

-- A is the lightest, but InnoDB weighs only C and the one that waits for C.
/* C */ UPDATE t SET v = 3 WHERE id = 10;
-- > waits
-- > A: 1 row affected
-- > B: error 1213: Deadlock found when trying to get lock; try restarting transaction
/* A */ COMMIT;
-- > C: 1 row affected
