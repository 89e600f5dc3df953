-- @title An inserted row is locked without a lock

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ INSERT INTO t (id, u, k) VALUES (25, 25, 25);
-- > 1 row affected
/* B */ INSERT INTO t (id) VALUES (24);
-- > 1 row affected
/* B */ SELECT id FROM t WHERE u = 25 FOR UPDATE;
-- > waits
/* C */ INSERT INTO t (id) VALUES (25);
-- > waits
/* A */ COMMIT;
-- > B: | id |
-- > B: | 25 |
-- > C: error 1062: Duplicate entry '25' for key 'PRIMARY'
