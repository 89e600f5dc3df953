-- @title KILL QUERY ends a statement, and a lost client its transaction

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 2;
-- > 1 row affected
/* B */ BEGIN;
/* B */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* B */ UPDATE t SET v = 2;
-- > waits
-- @cancel B
-- > B: error 1317: Query execution was interrupted
/* B */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 0 |
-- > | 2  | 0 |
-- > | 3  | 0 |
/* B */ UPDATE t SET v = v + 10;
-- > waits
-- @disconnect A
-- > B: 3 rows affected
/* B */ SELECT * FROM t;
-- > | id | v  |
-- > | 1  | 10 |
-- > | 2  | 10 |
-- > | 3  | 10 |
/* B */ KILL 999999;
-- > error 1094: Unknown thread id: 999999
