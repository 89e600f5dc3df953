-- @title Dirty read at READ UNCOMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* B */ BEGIN;

-- Possible: B reads a balance that is never committed.
/* A */ UPDATE account SET balance = 0 WHERE id = 1;
-- > 1 row affected
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 0       |
/* A */ ROLLBACK;
/* B */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
