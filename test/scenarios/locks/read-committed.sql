-- @title READ COMMITTED locks no gaps, and lets go of rows that do not match

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE v + id = 20;
-- > 1 row affected
/* B */ INSERT INTO t (id) VALUES (15);
-- > 1 row affected

-- An UPDATE tests a locked row's committed version first, and passes over it if that does not match.
/* B */ UPDATE t SET v = 2 WHERE v + id = 40;
-- > 1 row affected

-- A DELETE has no such semi-consistent read.
/* B */ DELETE FROM t WHERE v + id = 50;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
