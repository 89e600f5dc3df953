-- @title Dirty write at READ COMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* B */ BEGIN;

-- Prevented: a written row stays locked until its transaction ends, so the two sets of writes cannot interleave.
/* A */ UPDATE account SET balance = 101 WHERE id = 1;
-- > 1 row affected
/* B */ UPDATE account SET balance = 102 WHERE id = 1;
-- > waits
/* A */ UPDATE account SET balance = 201 WHERE id = 2;
-- > 1 row affected
/* A */ COMMIT;
-- > B: 1 row affected
/* B */ UPDATE account SET balance = 202 WHERE id = 2;
-- > 1 row affected
/* B */ COMMIT;
/* A */ SELECT * FROM account;
-- > | id | balance |
-- > | 1  | 102     |
-- > | 2  | 202     |
