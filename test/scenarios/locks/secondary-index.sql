-- @title Equality on a non-unique index locks the gaps on both sides, and the rows

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id, v FROM t FORCE INDEX (k) WHERE k = 20 FOR UPDATE;
-- > | id | v |
-- > | 20 | 0 |
-- > | 30 | 0 |
/* B */ UPDATE t SET v = 1 WHERE k = 40;
-- > 1 row affected

-- An entry is ordered by k and then id: (40, 45) lies beyond the locked gap, and (40, 35) inside it.
/* B */ INSERT INTO t (id, k) VALUES (45, 40);
-- > 1 row affected
/* B */ INSERT INTO t (id, k) VALUES (35, 40);
-- > waits
/* C */ UPDATE t SET v = 1 WHERE id = 30;
-- > waits
/* D */ INSERT INTO t (id, k) VALUES (60, 15);
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
-- > C: 1 row affected
-- > D: 1 row affected
