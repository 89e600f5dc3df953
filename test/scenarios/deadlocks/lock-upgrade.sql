-- @title Upgrading a shared lock behind a waiter

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id FROM t WHERE id = 10 LOCK IN SHARE MODE;
-- > | id |
-- > | 10 |
/* B */ BEGIN;
/* B */ DELETE FROM t WHERE id = 10;
-- > waits
/* A */ DELETE FROM t WHERE id = 10;
-- > 1 row affected
-- > B: error 1213: Deadlock found when trying to get lock; try restarting transaction
