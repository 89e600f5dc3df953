-- @title Write skew at SERIALIZABLE

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
/* B */ BEGIN;

-- Prevented: each write waits for the other's shared lock, and B loses the deadlock.
/* A */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | 300          |
/* B */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | 300          |
/* A */ UPDATE account SET balance = balance - 250 WHERE id = 1;
-- > waits
/* B */ UPDATE account SET balance = balance - 250 WHERE id = 2;
-- > error 1213: Deadlock found when trying to get lock; try restarting transaction
-- > A: 1 row affected
/* A */ COMMIT;
/* B */ COMMIT;
/* A */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | 50           |
