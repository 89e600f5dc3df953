-- @title An update builds on the newest version, not on the snapshot

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT k, v FROM t WHERE id = 10;
-- > | k  | v |
-- > | 10 | 0 |
/* B */ UPDATE t SET k = 11 WHERE id = 10;
-- > 1 row affected
/* A */ SELECT k, v FROM t WHERE id = 10;
-- > | k  | v |
-- > | 10 | 0 |
/* A */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected

-- A now sees B's change as well, in a row that never existed in its snapshot.
/* A */ SELECT k, v FROM t WHERE id = 10;
-- > | k  | v |
-- > | 11 | 1 |
