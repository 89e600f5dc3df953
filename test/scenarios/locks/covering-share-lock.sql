-- @title A shared read that an index covers leaves the row unlocked

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id FROM t FORCE INDEX (k) WHERE k = 40 LOCK IN SHARE MODE;
-- > | id |
-- > | 40 |
/* B */ UPDATE t SET v = 1 WHERE id = 40;
-- > 1 row affected

-- A change that touches the locked entry does wait.
/* B */ UPDATE t SET k = 60 WHERE id = 40;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
