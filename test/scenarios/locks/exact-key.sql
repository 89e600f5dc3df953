-- @title An exact key locks its record and no gap

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id FROM t WHERE id = 20 FOR UPDATE;
-- > | id |
-- > | 20 |
/* B */ INSERT INTO t (id) VALUES (19), (21);
-- > 2 rows affected
/* B */ SELECT id FROM t WHERE id = 20;
-- > | id |
-- > | 20 |
/* B */ SELECT id FROM t WHERE id = 20 LOCK IN SHARE MODE;
-- > waits
/* A */ COMMIT;
-- > B: | id |
-- > B: | 20 |
