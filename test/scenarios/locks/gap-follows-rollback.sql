-- @title A gap lock grows when the record that bounds it is rolled back

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ INSERT INTO t (id) VALUES (25);
-- > 1 row affected
/* B */ BEGIN;
/* B */ SELECT id FROM t WHERE id = 22 FOR UPDATE;
-- > no rows
/* A */ ROLLBACK;
/* C */ INSERT INTO t (id) VALUES (28);
-- > waits
/* B */ COMMIT;
-- > C: 1 row affected
