-- @title A waiting request holds up those behind it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT v FROM t WHERE id = 10 LOCK IN SHARE MODE;
-- > | v |
-- > | 0 |
/* B */ BEGIN;
/* B */ UPDATE t SET v = 1 WHERE id = 10;
-- > waits

-- C's shared lock would agree with A's, but B asked first.
/* C */ SELECT v FROM t WHERE id = 10 LOCK IN SHARE MODE;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
/* B */ COMMIT;
-- > C: | v |
-- > C: | 1 |
