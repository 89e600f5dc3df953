-- @title DDL waits for open transactions, and readers wait behind it

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ BEGIN;
/* A */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 2        |
/* B */ TRUNCATE t;
-- > waits
/* C */ SELECT COUNT(*) FROM t;
-- > waits
/* A */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 2        |
/* D */ SELECT state, info FROM information_schema.PROCESSLIST WHERE state LIKE 'Waiting%' ORDER BY info;
-- > | state                           | info                   |
-- > | Waiting for table metadata lock | SELECT COUNT(*) FROM t |
-- > | Waiting for table metadata lock | TRUNCATE t             |
/* A */ COMMIT;
-- > B: ok
-- > C: | COUNT(*) |
-- > C: | 0        |

-- When the DDL gives up, those behind it go on.
/* A */ BEGIN;
/* A */ SELECT COUNT(*) FROM t;
-- > | COUNT(*) |
-- > | 0        |
/* B */ SET lock_wait_timeout = 1;
/* B */ DROP TABLE t;
-- > waits
-- @await B
-- > B: error 1205: Lock wait timeout exceeded; try restarting transaction
/* B */ SET lock_wait_timeout = 100;
/* B */ RENAME TABLE t TO u;
-- > waits
/* C */ INSERT INTO t VALUES (1, 1);
-- > waits
-- @cancel B
-- > B: error 1317: Query execution was interrupted
-- > C: 1 row affected

-- A name that was not found, or only described, stays unlocked.
/* A */ BEGIN;
/* A */ SELECT * FROM later;
-- > error 1146: Table 'test.later' doesn't exist
/* A */ SHOW COLUMNS FROM t LIKE 'v';
-- > | Field | Type    | Null | Key | Default | Extra |
-- > | v     | int(11) | YES  | ""  | NULL    | ""    |
/* B */ CREATE TABLE later (id INT);
/* B */ DROP TABLE t;
