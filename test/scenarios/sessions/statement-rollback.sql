-- @title A failed statement undoes only itself

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ INSERT INTO t VALUES (3, 0);
-- > 1 row affected
/* A */ INSERT INTO t VALUES (4, 0), (5, 0), (1, 0);
-- > error 1062: Duplicate entry '1' for key 'PRIMARY'
/* A */ SHOW ERRORS;
-- > | Level | Code | Message                               |
-- > | Error | 1062 | Duplicate entry '1' for key 'PRIMARY' |
/* A */ SELECT ROW_COUNT();
-- > | ROW_COUNT() |
-- > | -1          |
/* A */ SELEC 1;
-- > error 1064: You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near 'SELEC 1' at line 1
/* A */ COMMIT;
/* B */ SELECT id FROM t;
-- > | id |
-- > | 1  |
-- > | 2  |
-- > | 3  |
