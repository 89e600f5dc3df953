-- @title Non-repeatable read at READ UNCOMMITTED

CREATE TABLE account (id INT PRIMARY KEY, balance INT NOT NULL);
INSERT INTO account VALUES (1, 100), (2, 200);
-- > 2 rows affected

/* A */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* A */ BEGIN;
/* B */ SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED;
/* B */ BEGIN;

-- Possible: each statement of A sees what was committed before it.
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 100     |
/* B */ UPDATE account SET balance = 150 WHERE id = 1;
-- > 1 row affected
/* B */ COMMIT;
/* A */ SELECT balance FROM account WHERE id = 1;
-- > | balance |
-- > | 150     |
