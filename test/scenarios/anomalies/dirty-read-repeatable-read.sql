-- @title Dirty read at REPEATABLE READ

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ;
/* B */ BEGIN;

-- Prevented: B's read view takes it past A's version to the committed one.
/* A */ UPDATE account SET balance = 0 WHERE id = 1;
-- > 1 row affected
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* A */ ROLLBACK;
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
