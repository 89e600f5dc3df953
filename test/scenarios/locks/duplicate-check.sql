-- @title A failed insert keeps a shared lock on the duplicate

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ INSERT INTO t (id, u) VALUES (99, 20);
-- > error 1062: Duplicate entry '20' for key 'u'

-- In a unique secondary index that lock covers the gap before the entry too.
/* B */ INSERT INTO t (id, u) VALUES (15, 15);
-- > waits
/* C */ DELETE FROM t WHERE id = 20;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
-- > C: 1 row affected
