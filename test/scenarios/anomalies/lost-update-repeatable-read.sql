-- @title Lost update at REPEATABLE READ

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* B */ BEGIN;

-- Possible: both add to the balance that they read, and B's write replaces A's.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* A */ UPDATE account SET balance = 100 + 10 WHERE id = 1;
-- > 1 row affected
/* B */ UPDATE account SET balance = 100 + 20 WHERE id = 1;
-- > waits
/* A */ COMMIT;
-- > B: 1 row affected
/* B */ COMMIT;
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 120     |
