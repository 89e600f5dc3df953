-- @title Both lock a gap, then both insert into it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* B */ BEGIN;
/* A */ SELECT id FROM t WHERE u = 25 FOR UPDATE;
-- > no rows
/* B */ SELECT id FROM t WHERE u = 26 FOR UPDATE;
-- > no rows
/* A */ INSERT INTO t (id, u) VALUES (25, 25);
-- > waits
/* B */ INSERT INTO t (id, u) VALUES (26, 26);
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
