-- @title Read-only transactions, and chains

CREATE TABLE t (id INT PRIMARY KEY, v INT);
INSERT INTO t VALUES (1, 0), (2, 0);
-- > 2 rows affected

/* A */ CREATE TEMPORARY TABLE scratch (id INT);
/* A */ START TRANSACTION READ ONLY;
/* A */ UPDATE t SET v = 1;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ SELECT * FROM t FOR UPDATE;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ SELECT id FROM t WHERE id = 1 LOCK IN SHARE MODE;
-- > | id |
-- > | 1  |
/* A */ CREATE TEMPORARY TABLE another (id INT);
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ INSERT INTO scratch SELECT id FROM t;
-- > 2 rows affected
/* A */ SET TRANSACTION READ WRITE;
-- > error 1568: Transaction characteristics can't be changed while a transaction is in progress

-- A chained transaction inherits the access mode.
/* A */ COMMIT AND CHAIN;
/* A */ DELETE FROM t;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ COMMIT AND NO CHAIN;
/* A */ UPDATE t SET v = 1;
-- > 2 rows affected

-- DDL ends a read-only transaction first, and so is refused only by a read-only session.
/* A */ START TRANSACTION READ ONLY;
/* A */ CREATE TABLE other (id INT);
/* A */ SET SESSION TRANSACTION READ ONLY;
/* A */ DROP TABLE other;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ UPDATE t SET v = 2;
-- > error 1792: Cannot execute statement in a READ ONLY transaction.
/* A */ START TRANSACTION READ WRITE;
/* A */ UPDATE t SET v = 2;
-- > 2 rows affected
/* A */ ROLLBACK AND CHAIN;
/* A */ UPDATE t SET v = 3;
-- > 2 rows affected
/* A */ ROLLBACK;
/* A */ SELECT v, @@tx_read_only FROM t;
-- > | v | @@tx_read_only |
-- > | 1 | 1              |
-- > | 1 | 1              |
/* A */ START TRANSACTION READ ONLY, READ WRITE;
-- > error 1064: You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near '' at line 1
