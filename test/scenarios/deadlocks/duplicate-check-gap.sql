-- @title A waiting duplicate check blocks the gap before it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* B */ BEGIN;
/* A */ INSERT INTO t (id, u) VALUES (61, 25);
-- > 1 row affected
/* B */ INSERT INTO t (id, u) VALUES (62, 25);
-- > waits
/* A */ INSERT INTO t (id, u) VALUES (63, 24);
-- > 1 row affected
-- > B: error 1213: Deadlock found when trying to get lock; try restarting transaction
