-- @title Which transactions a change of level reaches

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* B */ BEGIN;
/* B */ UPDATE t SET v = 1 WHERE id = 1;
-- > 1 row affected

-- Without SESSION it is for the next transaction alone. A statement that reads no table does not use it up.
/* A */ SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* A */ SELECT @@tx_isolation;
-- > | @@tx_isolation  |
-- > | REPEATABLE-READ |
/* A */ SELECT v FROM t WHERE id = 1;
-- > | v |
-- > | 1 |
/* A */ SELECT v FROM t WHERE id = 1;
-- > | v |
-- > | 0 |
/* A */ SET @@tx_isolation = 'read-uncommitted';
/* A */ SELECT v, @@tx_isolation FROM t WHERE id = 1;
-- > | v | @@tx_isolation  |
-- > | 1 | REPEATABLE-READ |
/* A */ SELECT v FROM t WHERE id = 1;
-- > | v |
-- > | 0 |

-- With SESSION it waits for the open transaction to end.
/* A */ BEGIN;
/* A */ SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
-- > error 1568: Transaction characteristics can't be changed while a transaction is in progress
/* A */ SET transaction_isolation = 'READ-UNCOMMITTED';
/* A */ SELECT v, @@tx_isolation FROM t WHERE id = 1;
-- > | v | @@tx_isolation   |
-- > | 0 | READ-UNCOMMITTED |
/* A */ BEGIN;
/* A */ SELECT v FROM t WHERE id = 1;
-- > | v |
-- > | 0 |
/* A */ COMMIT;
/* A */ SELECT v FROM t WHERE id = 1;
-- > | v |
-- > | 1 |
