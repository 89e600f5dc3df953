-- @title FLUSH TABLES WITH READ LOCK holds up changes and their commits

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* B */ BEGIN;
/* B */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* A */ FLUSH TABLES WITH READ LOCK;
/* A */ DELETE FROM t;
-- > error 1223: Can't execute the query because you have a conflicting read lock
/* B */ COMMIT;
-- > waits
/* C */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 2        |
/* C */ INSERT INTO t VALUES (4, 0);
-- > waits
/* D */ CREATE TABLE other (id INT);
-- > waits
/* A */ UNLOCK TABLES;
-- > B: ok
-- > C: 1 row affected
-- > D: ok
