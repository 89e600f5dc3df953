-- @title What commits without being asked

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* A */ BEGIN;
/* A */ INSERT INTO t VALUES (4, 0);
-- > 1 row affected

-- DDL commits first, even if it then fails. A temporary table does not commit.
/* A */ CREATE TABLE t (id INT);
-- > error 1050: Table 't' already exists
/* A */ ROLLBACK;
/* A */ BEGIN;
/* A */ INSERT INTO t VALUES (5, 0);
-- > 1 row affected
/* A */ CREATE TEMPORARY TABLE scratch (id INT);
/* A */ DROP TEMPORARY TABLE scratch;
/* A */ ROLLBACK;
/* A */ SET autocommit = OFF;
/* A */ INSERT INTO t VALUES (6, 0);
-- > 1 row affected
/* A */ CREATE TABLE copy SELECT * FROM t;
-- > 5 rows affected
/* A */ ROLLBACK;
/* A */ INSERT INTO t VALUES (7, 0);
-- > 1 row affected
/* B */ SELECT GROUP_CONCAT(id), (SELECT COUNT(*) FROM copy) FROM t;
-- > | GROUP_CONCAT(id) | (SELECT COUNT(*) FROM copy) |
-- > | 1,2,3,4,6        | 5                           |
/* A */ SET autocommit = 1;
/* B */ SELECT GROUP_CONCAT(id) FROM t;
-- > | GROUP_CONCAT(id) |
-- > | 1,2,3,4,6,7      |

-- Setting autocommit to the value that it has commits nothing.
/* A */ BEGIN;
/* A */ DELETE FROM t;
-- > 6 rows affected
/* A */ SET autocommit = 1;
/* A */ ROLLBACK;
/* A */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 6        |
