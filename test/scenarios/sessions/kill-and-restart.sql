-- @title After a kill, what was committed is there and nothing else

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 1;
-- > 1 row affected
/* B */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* B */ UPDATE t SET v = 2;
-- > waits
-- @kill
-- > B: error 2013: Lost connection to the server
-- @restart
/* C */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 0 |
-- > | 2  | 0 |
-- > | 3  | 0 |
