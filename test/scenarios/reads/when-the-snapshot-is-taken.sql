-- @title BEGIN alone takes no snapshot

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* B */ START TRANSACTION WITH CONSISTENT SNAPSHOT;
/* C */ UPDATE t SET v = 1 WHERE id = 10;
-- > 1 row affected
/* A */ SELECT v FROM t WHERE id = 10;
-- > | v |
-- > | 1 |
/* B */ SELECT v FROM t WHERE id = 10;
-- > | v |
-- > | 0 |

-- At any other level the phrase is ignored, with a warning.
/* C */ SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* C */ START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT;
/* C */ SHOW WARNINGS;
-- > | Level   | Code | Message                                  |
-- > | Warning | 138  | InnoDB: WITH CONSISTENT SNAPSHOT was ignored because this phrase can only be used with REPEATABLE READ isolation level. |
