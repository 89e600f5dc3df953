-- @title A missing key locks the gap where it would be

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id FROM t WHERE id = 25 FOR UPDATE;
-- > no rows

-- Gap locks do not conflict with each other, nor with locks on the records around them.
/* B */ SELECT id FROM t WHERE id = 26 FOR UPDATE;
-- > no rows
/* B */ UPDATE t SET v = 1 WHERE id IN (20, 30);
-- > 2 rows affected
/* B */ INSERT INTO t (id) VALUES (29);
-- > waits
/* A */ ROLLBACK;
-- > B: 1 row affected
