-- @title LOCK TABLES

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

CREATE TABLE other (id INT);
CREATE VIEW over_other AS SELECT * FROM other;
/* A */ LOCK TABLES t READ;
/* A */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 2        |
/* A */ DELETE FROM t;
-- > error 1099: Table 't' was locked with a READ lock and can't be updated
/* A */ SELECT * FROM other;
-- > error 1100: Table 'other' was not locked with LOCK TABLES
/* A */ DROP TABLE t;
-- > error 1099: Table 't' was locked with a READ lock and can't be updated
/* B */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 2        |
/* B */ INSERT INTO t VALUES (3, 0);
-- > waits
/* A */ UNLOCK TABLES;
-- > B: 1 row affected

-- A write lock keeps readers out, outlasts COMMIT, and ends at BEGIN.
/* A */ LOCK TABLES t WRITE, over_other READ;
/* A */ SELECT * FROM over_other;
-- > no rows
/* B */ SELECT COUNT(*) FROM t;
-- > waits
/* A */ INSERT INTO t VALUES (4, 0);
-- > 1 row affected
/* A */ ALTER TABLE t ADD KEY (v);
/* A */ COMMIT;
/* A */ BEGIN;
-- > B: | COUNT(*) |
-- > B: | 4        |

-- It waits for open transactions.
/* A */ UPDATE t SET v = 1;
-- > 4 rows affected
/* B */ LOCK TABLE t READ LOCAL;
-- > waits
/* A */ COMMIT;
-- > B: ok
/* B */ LOCK TABLES missing READ;
-- > error 1146: Table 'test.missing' doesn't exist
/* B */ SELECT * FROM other;
-- > no rows
