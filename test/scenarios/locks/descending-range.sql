-- @title A descending scan locks the gap above the range and the record below it

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

/* A */ BEGIN;
/* A */ SELECT id, v FROM t WHERE id > 15 AND id <= 30 ORDER BY id DESC FOR UPDATE;
-- > | id | v |
-- > | 30 | 0 |
-- > | 20 | 0 |
/* B */ UPDATE t SET v = 1 WHERE id = 40;
-- > 1 row affected
/* B */ INSERT INTO t (id) VALUES (35);
-- > waits
/* C */ UPDATE t SET v = 1 WHERE id = 10;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
-- > C: 1 row affected
