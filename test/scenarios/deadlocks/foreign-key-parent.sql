-- @title Two children, then their parent

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

CREATE TABLE child (id INT PRIMARY KEY, parent INT, FOREIGN KEY (parent) REFERENCES t (id));
/* A */ BEGIN;
/* B */ BEGIN;
/* A */ INSERT INTO child VALUES (1, 10);
-- > 1 row affected
/* B */ INSERT INTO child VALUES (2, 10);
-- > 1 row affected
/* A */ UPDATE t SET v = v + 1 WHERE id = 10;
-- > waits
/* B */ UPDATE t SET v = v + 1 WHERE id = 10;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
