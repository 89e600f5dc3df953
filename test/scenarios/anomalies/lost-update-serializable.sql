-- @title Lost update at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: each holds a shared lock that the other must wait for, and B loses the deadlock.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* A */ UPDATE account SET balance = 100 + 10 WHERE id = 1;
-- > waits
/* B */ UPDATE account SET balance = 100 + 20 WHERE id = 1;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
/* A */ COMMIT;
/* B */ COMMIT;
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 110     |
