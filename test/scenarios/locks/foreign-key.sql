-- @title A child row share-locks its parent

CREATE TABLE t (id INT PRIMARY KEY, u INT, k INT, v INT NOT NULL DEFAULT 0, UNIQUE KEY (u), KEY (k));
INSERT INTO t (id, u, k) VALUES (10, 10, 10), (20, 20, 20), (30, 30, 20), (40, 40, 40), (50, 50, 50);
-- > 5 rows affected

CREATE TABLE child (id INT PRIMARY KEY, parent INT, FOREIGN KEY (parent) REFERENCES t (id));
/* A */ BEGIN;
/* A */ INSERT INTO child VALUES (1, 10);
-- > 1 row affected
/* B */ SELECT id FROM t WHERE id = 10 LOCK IN SHARE MODE;
-- > | id |
-- > | 10 |
/* B */ DELETE FROM t WHERE id = 10;
-- > waits
/* A */ COMMIT;
-- > B: error 1451: Cannot delete or update a parent row: a foreign key constraint fails (`test`.`child`, CONSTRAINT `child_ibfk_1` FOREIGN KEY (`parent`) REFERENCES `t` (`id`))
