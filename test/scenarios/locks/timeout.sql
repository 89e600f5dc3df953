-- @title A lock wait timeout undoes only its statement

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 30;
-- > 1 row affected
/* B */ SET innodb_lock_wait_timeout = 1;
/* B */ BEGIN;
/* B */ UPDATE t SET v = 2 WHERE id = 50;
-- > 1 row affected
/* B */ UPDATE t SET v = 3 WHERE id <= 30;
-- > waits
-- @await B
-- > B: error 1205: Lock wait timeout exceeded; try restarting transaction
/* B */ SELECT id, v FROM t;
-- > | id | v |
-- > | 10 | 0 |
-- > | 20 | 0 |
-- > | 30 | 0 |
-- > | 40 | 0 |
-- > | 50 | 2 |

-- The locks that the statement took stay with the transaction.
/* C */ UPDATE t SET v = 4 WHERE id = 10;
-- > waits
/* B */ COMMIT;
-- > C: 1 row affected
