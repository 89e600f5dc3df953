-- @title Savepoints

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ SAVEPOINT outside;
/* A */ ROLLBACK TO outside;
-- > error 1305: SAVEPOINT outside does not exist
/* A */ BEGIN;
/* A */ UPDATE t SET v = 1 WHERE id = 1;
-- > 1 row affected
/* A */ SAVEPOINT one;
/* A */ UPDATE t SET v = 2 WHERE id = 2;
-- > 1 row affected
/* A */ SAVEPOINT two;
/* A */ INSERT INTO t VALUES (3, 3);
-- > 1 row affected
/* A */ ROLLBACK WORK TO SAVEPOINT ONE;
/* A */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 1 |
-- > | 2  | 0 |
/* A */ ROLLBACK TO two;
-- > error 1305: SAVEPOINT two does not exist

-- Nothing is committed, and the lock of the undone change stays.
/* B */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 0 |
-- > | 2  | 0 |
/* B */ UPDATE t SET v = 9 WHERE id = 2;
-- > waits
/* A */ RELEASE SAVEPOINT one;
/* A */ ROLLBACK TO one;
-- > error 1305: SAVEPOINT one does not exist
/* A */ COMMIT;
-- > B: 1 row affected

-- A savepoint from before the first table access takes the locks and the snapshot with it.
/* A */ BEGIN;
/* A */ SAVEPOINT early;
/* A */ SELECT v FROM t WHERE id = 2;
-- > | v |
-- > | 9 |
/* A */ UPDATE t SET v = 5 WHERE id = 1;
-- > 1 row affected
/* B */ UPDATE t SET v = 7;
-- > waits
/* A */ ROLLBACK TO early;
-- > B: 2 rows affected
/* A */ SELECT * FROM t;
-- > | id | v |
-- > | 1  | 7 |
-- > | 2  | 7 |

-- Setting a name again moves it.
/* A */ SAVEPOINT moved;
/* A */ DELETE FROM t WHERE id = 1;
-- > 1 row affected
/* A */ SAVEPOINT moved;
/* A */ DELETE FROM t;
-- > 1 row affected
/* A */ ROLLBACK TO moved;
/* A */ SELECT * FROM t;
-- > | id | v |
-- > | 2  | 7 |
/* A */ ROLLBACK;
/* A */ ROLLBACK TO early;
-- > error 1305: SAVEPOINT early does not exist
