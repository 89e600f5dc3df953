-- @title A reader that starts to write while ALTER waits for it

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 0 |
-- > | 2  | 0 |
/* B */ ALTER TABLE t ADD COLUMN w INT;
-- > waits

-- A's write must queue behind B, which waits for A. DDL never loses to a change.
/* A */ UPDATE t SET v = 1;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > B: ok
/* A */ SELECT * FROM t;
-- > | id | v | w    |
-- > | 1  | 0 | NULL |
-- > | 2  | 0 | NULL |
