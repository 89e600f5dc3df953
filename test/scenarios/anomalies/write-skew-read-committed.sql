-- @title Write skew at READ COMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED;
/* B */ BEGIN;

-- Possible: each checks that the total covers its withdrawal, and together they overdraw it.
/* A */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | 300          |
/* B */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | 300          |
/* A */ UPDATE account SET balance = balance - 250 WHERE id = 1;
-- > 1 row affected
/* B */ UPDATE account SET balance = balance - 250 WHERE id = 2;
-- > 1 row affected
/* A */ COMMIT;
/* B */ COMMIT;
/* A */ SELECT SUM(balance) FROM account;
-- > | SUM(balance) |
-- > | -200         |
