-- @title A deadlock of named locks keeps the transaction

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ SELECT GET_LOCK('one', 10);
-- > | GET_LOCK('one', 10) |
-- > | 1                   |
/* B */ SELECT GET_LOCK('two', 10), GET_LOCK('one', 0), IS_FREE_LOCK('ONE'), RELEASE_LOCK('one'), RELEASE_LOCK('none');
-- > | GET_LOCK('two', 10) | GET_LOCK('one', 0) | IS_FREE_LOCK('ONE') | RELEASE_LOCK('one') | RELEASE_LOCK('none') |
-- > | 1                   | 0                  | 0                   | 0                   | NULL                 |
/* A */ SELECT GET_LOCK('two', 10);
-- > waits
/* B */ BEGIN;
/* B */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* B */ SELECT GET_LOCK('one', 10);
-- > error 3058: Deadlock found when trying to get user-level lock; try rolling back transaction/releasing locks and restarting lock acquisition.
/* B */ COMMIT;
-- @disconnect B
-- > A: | GET_LOCK('two', 10) |
-- > A: | 1                   |
/* A */ SELECT GET_LOCK('two', 0), RELEASE_ALL_LOCKS(), COUNT(*) FROM t;
-- > | GET_LOCK('two', 0) | RELEASE_ALL_LOCKS() | COUNT(*) |
-- > | 1                  | 3                   | 3        |
